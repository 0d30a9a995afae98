/* Keeps the direct parents of classes, and the transitive chains that follow from them. */
#ifndef ONTODB_CHAINS_H
#define ONTODB_CHAINS_H

#include "catalog/hierarchy.h"
#include "catalog/row_batch.h"

/* The rows of ontodb.parents alone, for a class or a property that has none. */
void parents_insert(RowBatch *batch, ElementId member, const IdList parents[PARENT_KIND_COUNT],
                    bool is_class);

/* Enters a class that has no children. Its parents are distinct; none means Root. */
void chains_add(ElementId class_id, const IdList *parents);

/* Replaces its parents of one kind. None of the new ones is under it, or a parent of another kind.
 */
void chains_move(ElementId class_id, ParentKind kind, const IdList *parents);

/* Removes a class. All its descendants must be removed too, before the next catalog_changed(). */
void chains_remove(ElementId class_id);

#endif
