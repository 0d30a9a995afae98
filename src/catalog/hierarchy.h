/* Subsumption, answered from the transitive chains (TRANS §2). */
#ifndef ONTODB_HIERARCHY_H
#define ONTODB_HIERARCHY_H

#include "catalog/ids.h"

/* Every kind of edge subsumes. Only is-a passes on properties. The numbers are stored. */
typedef enum ParentKind {
    PARENT_IS_A,
    PARENT_CASE_OF,
    PARENT_AXIOM, /* it follows from the graphs, and may close a cycle; properties have these too */
    PARENT_KIND_COUNT
} ParentKind;

/* The first two also take a property, and hold those that are equivalent. */

/* Sets that hold neither the class itself nor Root. Root's descendants are all classes. */
const IdList *class_ancestors(ElementId class_id);
const IdList *class_descendants(ElementId class_id);
const IdList *class_parents(ElementId class_id);
const IdList *class_children(ElementId class_id);

/* Reflexive, and true whenever `super` is Root. */
bool class_is_under(ElementId sub, ElementId super);

/* The lowest classes that both are under; empty when that is only Root. */
IdList class_least_common_ancestors(ElementId a, ElementId b);

/* Orders classes so that each comes after its ancestors. */
void classes_sort_top_down(IdList *classes);

/* The ancestors, each after all of its own. */
const IdList *class_ancestors_top_down(ElementId class_id);

/* The parents in the order declared. */
IdList class_declared_parents(ElementId class_id);
IdList class_parents_of_kind(ElementId class_id, ParentKind kind);

/* The set of ancestors that is-a alone leads to. */
const IdList *class_inherited_ancestors(ElementId class_id);

/* The class and its descendants, as a set. Root's is all classes, without Root. */
IdList class_family(ElementId class_id);

#endif
