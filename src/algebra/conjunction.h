/* Inner joins and selections seen as one conjunctive query, and what that says about types. */
#ifndef ONTODB_CONJUNCTION_H
#define ONTODB_CONJUNCTION_H

#include "algebra/passes.h"
#include "rdf/vocabulary.h"

typedef struct Conjunction {
    Op *root;
    List *items;      /* Op: what is joined */
    List *conditions; /* OntoExpr */
    List *equals;     /* lists of OntoExpr: variables and constants that the conditions equate */
} Conjunction;

/* That a value is of some classes in every row, and why. */
typedef struct TypeFact {
    Op *leaf;           /* NULL if the variable's own type says so */
    const char *column; /* of the leaf */
    OntoExpr *value;
    OntoExpr *graph; /* NULL for the default one */
    IdList classes;  /* terms */
} TypeFact;

/* Visits each largest one, unless no graph has been loaded and so there can be no axiom. */
typedef void (*ConjunctionVisitor)(Conjunction *conjunction, Tree *tree);
void visit_conjunctions(Tree *tree, ConjunctionVisitor visit);

/* Puts the items and conditions, as they now are, in the root's place. */
void conjunction_rebuild(const Conjunction *conjunction);

/* TypeFact */
List *conjunction_facts(const Conjunction *conjunction);

/* Whether they are about the same value in the same graph. */
bool facts_agree(const Conjunction *conjunction, const TypeFact *a, const TypeFact *b);

/* For messages: "the domain of teacherOf", or NULL for a type test. */
const char *fact_reason(const TypeFact *fact);
const char *term_local_name(TermId term);

/* The variables of an equality between ids; false for any other condition. */
bool equality_sides(const OntoExpr *condition, OntoExpr **left, OntoExpr **right);

/* Holds unless the id is that of a literal. */
OntoExpr *is_resource_id(OntoExpr *id);

#endif
