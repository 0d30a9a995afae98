/*
 * What the reasoner has concluded, for those who read it. Needs catalog_run(). Any answer here
 * changes only with the catalog's generation. Classes and properties are given by their terms,
 * every IdList is a set, and the const ones belong to the catalog's cache.
 *
 * In SQL:
 *   ontodb_data.members(g, id, cluster)   a row for each individual of each graph (g = 0 for the
 *       default one)
 *   ontodb.cluster_classes(cluster, class)   every named class of a cluster, indexed both ways:
 *       owl:Thing always, and owl:Nothing for one that clashes. A cluster's classes never change.
 *   ontodb.subsumptions(sub, super, is_equivalence)   see class_links()
 *
 * An individual is what has a type outside the RDF, RDFS and OWL vocabulary (or owl:Thing, or
 * owl:NamedIndividual), is at an end of a triple that is neither schema nor annotation, or is named
 * in a class expression. A typed instance is a member only as far as loaded triples speak of it.
 *
 * Every entailed property triple is stored, with owl:sameAs and owl:differentFrom both ways round.
 * Not stored: `x owl:sameAs x`, and the pairs of an owl:AllDifferent (ask whether the intersection
 * of two CLASS_ONE is satisfiable).
 */
#ifndef ONTODB_INFERENCES_H
#define ONTODB_INFERENCES_H

#include "catalog/ids.h"
#include "reason/expression.h"

typedef int64 ClusterId;

/* Some may have no members. */
const IdList *clusters_under(TermId class_term);
const IdList *cluster_classes(ClusterId cluster);

/* The most specific ones, with their equivalents; owl:Thing if there is no other. */
IdList cluster_direct_classes(ClusterId cluster);

typedef struct ClassLink {
    TermId sub;
    TermId super;
    bool is_equivalence;
} ClassLink;

/*
 * ClassLink: the fewest links whose closure is the inferred hierarchy. Of equivalent classes one
 * stands for all (owl:Thing if it is among them): each other is linked to it both ways, and only it
 * has direct links. No direct link leads to owl:Thing. An unsatisfiable class keeps the links that
 * were derived for it, and has one more to owl:Nothing. A class in no axiom has none.
 */
List *class_links(void);

/*
 * Each holds the class itself and its equivalents, and follows the links alone: so all classes are
 * under owl:Thing and those equivalent to it, and an unsatisfiable one is under all, without being
 * listed. Only inferred_superclasses() always has owl:Thing and its equivalents.
 */
const IdList *inferred_superclasses(TermId class_term);
const IdList *inferred_subclasses(TermId class_term);
const IdList *inferred_equivalent_classes(TermId class_term);

/* With their equivalents. The first gives owl:Thing if there is no other; neither owl:Nothing. */
IdList inferred_direct_superclasses(TermId class_term);
IdList inferred_direct_subclasses(TermId class_term);

/* These do know about owl:Thing and unsatisfiable classes. */
bool class_is_satisfiable(TermId class_term);
bool class_is_subsumed(TermId sub, TermId super);

/* The classes and the properties that logical axioms name. */
IdList reasoned_classes(void);
bool class_is_reasoned(TermId class_term);
IdList reasoned_properties(void);

/*
 * Named properties above or below a property or its inverse; a property is above and below itself.
 * The inverses of P are those both above and below {P, true}.
 */
IdList inferred_superproperties(PropertyTerm property);
IdList inferred_subproperties(PropertyTerm property);
bool properties_are_disjoint(PropertyTerm a, PropertyTerm b);

/* `characteristic` is OWL_FUNCTIONAL_PROPERTY or one of the six that follow it. */
bool property_has_characteristic(TermId property, KnownTerm characteristic);

/*
 * Named classes, owl:Thing included, or datatypes. A domain is the range of the inverse. An
 * annotation property has neither, since its triples make no individuals.
 */
IdList inferred_ranges(PropertyTerm property);

/* If it or a property above it does, the ends of its triples need not be in those classes. */
bool property_may_annotate(TermId property);

/*
 * Questions about expressions, which run the reasoner over the schema. Answers are sound. Each
 * sets *gap, unless it is NULL, to a construct that it could not use in that place, or to NULL.
 */

/*
 * The clusters whose members are in the expression by their classes alone, through successors that
 * need not have names. Members that are in it through stored triples are for the caller to find.
 * A whole expression "some owl:topObjectProperty.E" finds E at any depth, the member included.
 */
IdList clusters_under_expression(const ClassExpr *expression, const char **gap);
IdList classes_under_expression(const ClassExpr *expression, const char **gap);

/* What a node of the stored schema stands for. It reads the whole schema. */
ClassExpr *stored_class_expression(TermId node);

/* With owl:Thing, and with owl:Nothing if it is unsatisfiable. */
IdList classes_above_expression(const ClassExpr *expression, const char **gap);
bool expression_is_subsumed(const ClassExpr *sub, const ClassExpr *super, const char **gap);

/* The satisfiable classes among reasoned_classes() that can share no individual with it. */
IdList classes_disjoint_with(const ClassExpr *expression, const char **gap);

/* Whether no individual can be in all of these named classes. Cheaper than the above. */
bool classes_clash(const IdList *classes);

#endif
