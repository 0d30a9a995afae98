/* Changes to what a class is under, or imports, and the checks that what exists still holds. */
#ifndef ONTODB_MOVES_H
#define ONTODB_MOVES_H

#include "catalog/ids.h"

typedef struct Move {
    ElementId class_id;
    IdList former_ancestors;
    IdList former_properties;
} Move;

/* An error if one of the parents is the class, or is under it. */
void check_no_cycle(ElementId class_id, const IdList *parents);

/* These two stand on either side of the change. */
Move *move_begin(ElementId class_id);

/* With `cascade`, extents lose the properties that no longer apply; else that is an error. */
void move_finish(const Move *move, bool cascade);

#endif
