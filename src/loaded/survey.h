/* What the asserted triples of all graphs say that the classes and properties are. */
#ifndef ONTODB_SURVEY_H
#define ONTODB_SURVEY_H

#include "catalog/id_table.h"
#include "graph/triple_scan.h"

typedef enum Role {
    ROLE_CLASS,
    ROLE_PROPERTY,
    ROLE_COUNT
} Role;

/* An IRI in one role. */
typedef struct Mention {
    TermId term;
    ElementId concept; /* NO_ELEMENT while it has none */
    bool is_own;       /* the concept was made in OntoQL */
    bool is_mentioned; /* else only its concept is left */
    bool is_new;

    /* Of a property. */
    bool has_objects;
    bool has_literals;
    TermId domain;
    TermId range;
} Mention;

typedef struct Survey {
    TripleScan *scan;
    HTAB *mentions[ROLE_COUNT];
    List *in_order[ROLE_COUNT]; /* Mention */
    IdList datatypes;           /* the set of terms that are declared to be */
} Survey;

Survey survey_open(void);
void survey_all(Survey *survey);

Mention *survey_enter(Survey *survey, Role role, TermId term);

/* NO_ELEMENT if the term has none in that role. */
ElementId survey_concept(const Survey *survey, Role role, TermId term);

/* False for a blank node, a literal, and the vocabulary of RDF, RDFS, OWL and XML Schema. */
bool term_may_be_concept(TermId term);

/* Whether an asserted triple has it as its predicate, or as the class of rdf:type. */
bool term_is_used(TripleScan *scan, Role role, TermId term);

/* Passes over inferred triples. */
bool next_asserted(TripleScan *scan, Quad *quad);

/*
 * The source of both hierarchies: pairs of named classes, or of named properties, whose transitive
 * closure is subsumption. Repeats and cycles are allowed.
 */
typedef void (*SubsumptionVisitor)(TermId sub, TermId super, void *context);
void visit_subsumptions(Role role, SubsumptionVisitor visit, void *context);

#endif
