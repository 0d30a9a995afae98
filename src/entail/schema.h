/*
 * The schema triples that are entailed, by RDFS or by OWL. They follow from the axioms of all
 * graphs and from OntoQL's own concepts, and change only with the catalog. Needs catalog_run().
 */
#ifndef ONTODB_SCHEMA_H
#define ONTODB_SCHEMA_H

#include "catalog/ids.h"
#include "reason/expression.h"

/* Two lists of one length. */
typedef struct IdPairs {
    IdList first;
    IdList second;
} IdPairs;

static inline void pairs_append(IdPairs *pairs, int64 first, int64 second)
{
    ids_append(&pairs->first, first);
    ids_append(&pairs->second, second);
}

/* A preorder of terms. Each set holds the term itself, or is empty if that is not in `all`. */
typedef struct Hierarchy {
    const IdList *(*all)(void);
    const IdList *(*above)(TermId term);
    const IdList *(*below)(TermId term);
} Hierarchy;

/* owl_hierarchies.c */
extern const Hierarchy owl_classes;
extern const Hierarchy owl_properties;
const IdList *stored_predicates(void);
bool property_is_of_kind(TermId property, TermId kind);

/* rdfs_closure.c */
extern const Hierarchy rdfs_classes;
extern const Hierarchy rdfs_properties;

/* What RDFS makes of the property's subjects, or of its objects, superclasses included. */
IdList rdfs_types_of_end(TermId property, bool of_object);

/* schema_atoms.c. The object only matters with rdf:type. */
bool is_schema_atom(bool is_owl, TermId predicate, TermId object);

/* The subjects and objects of the triples, each pair once. NO_TERM stands for any. */
IdPairs schema_triples(bool is_owl, TermId subject, TermId predicate, TermId object);

/* The ends of the stored triples with the predicate and, unless it is NO_TERM, that other end. */
IdList told_objects(TermId subject, TermId predicate);
IdList told_subjects(TermId predicate, TermId object);

IdList ids_intersection(const IdList *a, const IdList *b);
IdList hierarchy_equivalents(const Hierarchy *hierarchy, TermId term);

/* schema_expressions.c: atoms of which one end is a class expression, or both are. */
IdList terms_related_to(const ClassExpr *expression, TermId predicate, bool expression_is_subject,
                        const char **gap);
bool expressions_are_related(const ClassExpr *subject, TermId predicate, const ClassExpr *object,
                             const char **gap);
ClassExpr *without_complements(const ClassExpr *expression, const char **gap);
IdList disjoint_classes(const ClassExpr *expression, const char **gap);

#endif
