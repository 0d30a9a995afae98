/* Chooses the table and the columns of an extent, and moves extents between tables. */
#ifndef ONTODB_PLACEMENT_H
#define ONTODB_PLACEMENT_H

#include "storage/sources.h"

/* Each makes the table or columns that it needs, and returns an extent not yet in the catalog. */
Extent *place_dedicated(ElementId class_id, const IdList *properties);

/* NULL if the extent is too wide to share a table. */
Extent *place_shared(ElementId class_id, const IdList *properties);

/* A column for one more property of a shared extent, or NULL if its table has none to give. */
PropertySource *place_property(const Extent *extent, ElementId property);

/* Places a new extent by the ontology's size, and enters it in the catalog. */
void place_extent(ElementId class_id, const IdList *properties);

/* Moves a shared extent, with its rows, to a table of its own. */
void extent_move_out(const Extent *extent);

#endif
