/* Subsumption, answered from the transitive chains (TRANS §2). */
#ifndef ONTODB_HIERARCHY_H
#define ONTODB_HIERARCHY_H

#include "catalog/ids.h"

/* Sets that hold neither the class itself nor Root. Root's descendants are all classes. */
const IdList *class_ancestors(ElementId class_id);
const IdList *class_descendants(ElementId class_id);
const IdList *class_parents(ElementId class_id);
const IdList *class_children(ElementId class_id);

/* Reflexive, and true whenever `super` is Root. */
bool class_is_under(ElementId sub, ElementId super);

/* The lowest classes that both are under; empty when that is only Root. */
IdList class_least_common_ancestors(ElementId a, ElementId b);

#endif
