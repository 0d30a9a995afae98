/* What the parts of unfolding share. */
#ifndef ONTODB_UNFOLD_H
#define ONTODB_UNFOLD_H

#include "algebra/passes.h"
#include "storage/sources.h"

/* Some extents that are stored in one relation. */
typedef struct ExtentGroup {
    const StoredRelation *relation;
    List *extents;
} ExtentGroup;

List *group_extents(const List *extents);

/* The scan of a group that yields the variables of the OP_EXT. */
Op *group_scan(const ExtentGroup *group, const Op *ext);

/* Holds for the rows of these extents, all of one shared table. */
OntoExpr *extent_filter(const StoredRelation *relation, const List *extents);

/* Whether that filter is a plain range, which costs next to nothing. */
bool extents_are_contiguous(const List *extents);

void unfold_write(Op *write);

#endif
