/*
 * What the parts of the translation share. An RDF term travels as its id (bigint) wherever it comes
 * from a table, and as an ontodb.term wherever it is computed. Ids become text last.
 */
#ifndef ONTODB_TRANSLATE_H
#define ONTODB_TRANSLATE_H

#include "ontoql/binder.h"
#include "rdf/vocabulary.h"
#include "sparql/translator.h"

/* A variable of the query. Blank nodes and the middles of paths are variables that start with _: */
typedef struct Slot {
    const char *name;
    OntoExpr *value;  /* NULL in a solution that leaves it unbound */
    OntoExpr *id;     /* of a value that is a term: a cheaper way to its id, or none */
    bool is_certain;  /* bound in every solution */
    bool is_resource; /* never a literal */
} Slot;

typedef struct Solutions {
    Op *op;
    List *slots;
} Solutions;

typedef struct KindGraph KindGraph;

typedef struct Translator {
    Translation *translation;
    Binder binder; /* for typed properties and defined classes */
    const SparqlDataset *dataset;
    OntoExpr *graph;             /* the id of the active graph; NULL for the default one */
    const KindGraph *kind_graph; /* the part of the default graph that is active; NULL for all */
    List *outer_slots;           /* of the solution that EXISTS is testing */
    List *preceding_slots;       /* of the solutions that the current triples will be joined to */
    bool reads_preceding;        /* a path among them starts from one of those */
    List *aggregates;            /* Aggregate */
    int fresh_names;
    int work;
    List *rewrites; /* as a Tree's */
    List *notices;

    /* For src/entail. */
    List *node_facts;
    List *stand_ins;
    List *open_axioms;
    List *open_paths;
    int distance;
    const char *instance_name;
} Translator;

typedef struct Aggregate {
    const SparqlExpr *ast;
    const char *name; /* of the slot that holds its value */
} Aggregate;

/* Some triples. Each part is an id or a term. */
typedef struct Triples {
    Op *op;
    OntoExpr *parts[3];
    OntoExpr *object_id; /* as Slot's id */
} Triples;

enum {
    SUBJECT,
    PREDICATE,
    OBJECT
};

/* values.c */
ValueType term_value_type(void);
OntoExpr *term_constant(const Term *term);
bool constant_term(const OntoExpr *value, Term *term);
OntoExpr *term_call(const char *function, List *arguments);
bool is_id(const OntoExpr *value);
OntoExpr *as_term(OntoExpr *value);
OntoExpr *as_id(OntoExpr *value);
OntoExpr *as_text(OntoExpr *value);
OntoExpr *as_truth(OntoExpr *value);
OntoExpr *id_if_known(OntoExpr *value);
OntoExpr *native_value(const OntoExpr *value);
OntoExpr *same_term(OntoExpr *a, OntoExpr *b);
OntoExpr *first_bound(List *values);
OntoExpr *is_bound(OntoExpr *value);

/* solutions.c */
Slot *slot_new(const char *name, OntoExpr *value, bool is_certain);
Slot *find_slot(const List *slots, const char *name);
bool is_hidden(const Slot *slot);
Solutions no_bindings(void);
Solutions without_hidden(Solutions solutions);
Solutions projected(Solutions solutions);
Solutions filtered(Solutions solutions, OntoExpr *condition);
Solutions extended(Solutions solutions, const char *name, OntoExpr *value);
OntoExpr *slots_compatible(const List *left, const List *right);
List *merged_slots(const List *left, const List *right, bool right_is_optional);
Solutions joined(Solutions left, Solutions right);
Solutions joined_laterally(Solutions left, Solutions right);
Solutions united(const List *branches);
OntoExpr *solutions_exist(Solutions solutions);
Solutions *solutions_copy(Solutions solutions);
void spend_work(Translator *translator, int location);

/* patterns.c, triple_patterns.c, paths.c */
Solutions translate_group(Translator *translator, const SparqlPattern *group);
Solutions translate_values(Translator *translator, const SparqlPattern *values);
Solutions agreeing_with_outer(Translator *translator, Solutions solutions);
Solutions translate_triples(Translator *translator, const List *triples);
Solutions match_triples(Translator *translator, const SparqlTriple *pattern, Triples triples);
Solutions translate_path(Translator *translator, const SparqlTriple *triple, Solutions before);
SparqlNode *fresh_variable(Translator *translator);
SparqlNode *iri_node(const char *iri);
SparqlTriple *triple_new(SparqlNode *subject, SparqlNode *predicate, SparqlNode *object);
const char *node_name(const SparqlNode *node);
bool same_node(const SparqlNode *a, const SparqlNode *b);
List *spelled_out(Translator *translator, const List *triples);

/* kind_graphs.c, which adds to the stored graphs of patterns.c */
Solutions translate_graph(Translator *translator, const SparqlPattern *pattern);
Solutions translate_any_graph(Translator *translator, const SparqlPattern *pattern);
Solutions within_kind_graph(Translator *translator, Solutions solutions, const List *patterns);

/* triple_sources.c, typed_triples.c */
Triples *triples_new(Op *op, OntoExpr *subject, OntoExpr *predicate, OntoExpr *object);
Triples pattern_triples(Translator *translator, const SparqlTriple *pattern);
OntoExpr *triples_column(Op *op, const char *column, const SparqlNode *node);
Triples *in_active_graph(Translator *translator, Triples *triples);
Triples *loaded_triples(Translator *translator, const SparqlTriple *pattern);
Triples unite_triples(const List *sources, const SparqlTriple *pattern);
OntoExpr *graph_ids(const List *names);
Variable *scan_column(List **bindings, const char *column, ValueType type);
bool is_default_graph(const Translator *translator);
List *typed_triples(Translator *translator, const SparqlTriple *pattern);
Triples *instances_of(Translator *translator, ElementId class_id);
Triples *types_of_instances(Translator *translator);
Triples *computed_types(Translator *translator);
Triples *values_of_instances(void);
Triples *own_property_triples(Translator *translator, TermId term);
Triples *ontology_triples(const SparqlTriple *pattern);
bool is_star_pattern(Translator *translator, const SparqlTriple *pattern);
Solutions translate_star(Translator *translator, const List *patterns);

/* entail/basic_patterns.c */
Solutions translate_basic_pattern(Translator *translator, const List *triples);
Triples entailed_triples(Translator *translator, const SparqlTriple *pattern);
bool property_has_only_typed_values(const Translator *translator, const Property *property);

/* expressions.c, value_filters.c */
OntoExpr *translate_expr(Translator *translator, const List *slots, const SparqlExpr *ast);
OntoExpr *translate_filters(Translator *translator, const List *slots, const List *filters);
Solutions bind_expression(Translator *translator, Solutions solutions, const char *name,
                          const SparqlExpr *ast);
OntoExpr *blank_node(OntoExpr *distinguisher);
OntoExpr *native_comparison(const char *operator, OntoExpr * left, OntoExpr *right);
OntoExpr *value_index_filter(const List *slots, const List *filters);

/* select.c, forms.c */
void finish_translation(const Translator *translator);
Solutions translate_solutions(Translator *translator, const SparqlQuery *query,
                              const List *variables);
List *projected_names(const SparqlQuery *query);

#endif
