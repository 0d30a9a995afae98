/* Finds what the graphs and their axioms contradict. Needs catalog_run(). */
#ifndef ONTODB_CONSISTENCY_H
#define ONTODB_CONSISTENCY_H

#include "rdf/vocabulary.h"

typedef struct Violation {
    bool is_of_class; /* an unsatisfiable class, rather than a clash of facts */
    TermId graph;
    TermId subject;
    List *facts;       /* char *, in Turtle */
    const char *axiom; /* NULL if no single one is to blame */
} Violation;

/* What it is given lasts only for the call. */
typedef void (*ViolationVisitor)(const Violation *violation, void *argument);

void find_violations(ViolationVisitor visit, void *argument);

#endif
