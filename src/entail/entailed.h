/* What the parts of SPARQL's translation under entailment share. */
#ifndef ONTODB_ENTAILED_H
#define ONTODB_ENTAILED_H

#include "sparql/translate.h"

#include "entail/schema.h"

/* What a basic graph pattern says of one of its variables. */
typedef struct NodeFacts {
    const char *name;
    const ClassExpr *expression; /* the variable only stands for this */
    bool is_individual;
    bool is_concept;          /* it is an argument of a schema atom */
    const IdList *candidates; /* the values that the schema atoms leave it, or NULL */
    bool is_separated;        /* the data atoms are specialised to those */
} NodeFacts;

#define note_translation(translator, ...)                                                          \
    ((translator)->rewrites = lappend((translator)->rewrites, psprintf(__VA_ARGS__)))

static inline bool is_owl(const Translator *translator)
{
    return translator->translation->entailment >= ENTAILMENT_OWL;
}

/* nodes.c */
NodeFacts *node_facts(Translator *translator, const SparqlNode *node);
SparqlNode *expression_node(Translator *translator, const ClassExpr *expression, int location);
bool is_constant(const SparqlNode *node);
bool has_predicate(const SparqlTriple *atom, KnownTerm predicate);
bool is_same_name(const SparqlNode *a, const SparqlNode *b);
const char *node_shown(const SparqlNode *node);
void add_notice(Translator *translator, char *notice);

/* An id for any node: the dictionary's, or else one that stands in for it in this query. */
TermId node_id(Translator *translator, const SparqlNode *node);
SparqlNode *id_node(const Translator *translator, TermId id);
bool is_stand_in(const Translator *translator, TermId id);

/* sources.c */
Triples *stored_triples(Translator *translator, const SparqlTriple *pattern,
                        const IdList *predicates, bool only_asserted);
Triples *members_in_graph(Translator *translator, Op *members, OntoExpr *cluster);
Op *ids_rows(const IdList *ids, const char *name);
Op *pairs_rows(const IdPairs *pairs);
OntoExpr *row_column(const Op *rows, int index);
Triples *subjects_new(Op *op, OntoExpr *subject);
Triples *united_subjects(const List *sources);
Triples *all_triples(const List *sources, const SparqlTriple *pattern);
Triples *distinct_triples(const List *sources, const SparqlTriple *pattern);
Triples *solutions_as_triples(Solutions solutions, const SparqlNode *subject,
                              const SparqlNode *object);
Triples *extents_of_classes(const IdList *class_terms);
List *add_source(List *sources, Triples *source);
bool sees_typed_instances(const Translator *translator);
OntoExpr *differs_from(OntoExpr *a, OntoExpr *b);

/* class_expressions.c */
typedef struct Descriptions {
    Translator *translator;
    const List *atoms;
    List *used;     /* SparqlTriple: those that the expression is made of */
    List *nodes;    /* SparqlNode: its blank ones */
    int budget;     /* of nodes; it ends cycles */
    bool is_broken; /* they do not make a class expression */
} Descriptions;

ClassExpr *described_class(Descriptions *descriptions, TermId node);

/* pattern_expressions.c, undistinguished.c, schema_part.c */
List *with_class_expressions(Translator *translator, List *atoms);
Solutions translate_undistinguished(Translator *translator, List *atoms);
Solutions translate_atoms(Translator *translator, List *atoms);
Triples *schema_atom_triples(Translator *translator, const SparqlTriple *atom, OntoExpr *subject,
                             OntoExpr *object);
bool atom_is_schema(Translator *translator, const SparqlTriple *atom);
void refuse_gap(const char *gap, int location);

/* strategy.c */
void choose_strategy(Translator *translator, NodeFacts *variable, const List *data_atoms);
double estimated_bindings(Translator *translator, const SparqlNode *node, const List *atoms);
IdPairs cluster_class_pairs(const IdList *classes);

/* owl_instances.c: each instance once, as a subject; NULL if there can be none. */
Triples *class_instances(Translator *translator, const ClassExpr *expression, int location);
Triples *instances_by_rules(Translator *translator, const ClassExpr *expression);
Triples *with_equals(Translator *translator, Triples *typed);

/* owl_types.c, owl_properties.c, rdfs_triples.c */
Triples *owl_type_triples(Translator *translator, const SparqlTriple *pattern);
Triples *owl_direct_types(Translator *translator, const SparqlTriple *pattern);
Triples *owl_unstated_types(Translator *translator, const SparqlTriple *pattern);
Triples *owl_property_triples(Translator *translator, const SparqlTriple *pattern);
Triples *rdfs_triples(Translator *translator, const SparqlTriple *pattern);

#endif
