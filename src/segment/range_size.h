/* How many tuples a range of an order has. Exact for a few segments, and otherwise sampled. */
#ifndef ONTODB_RANGE_SIZE_H
#define ONTODB_RANGE_SIZE_H

#include "segment/cursor.h"

typedef struct RangeSize {
    double prefixes[MAX_WIDTH]; /* distinct ones, by their last position; so the last is the rows */
    Oid table;
} RangeSize;

/* Set the source and the order alone. */
typedef struct RangeSizer {
    ElementId source;
    const Order *order;
    SegmentCursor *cursor;
} RangeSizer;

/* Registers the callback that drops the sizes kept; once, at library load. */
void range_sizes_init(void);

/* Sizes are of the latest state, since a plan outlives the snapshot that it was made under. */
Snapshot range_size_snapshot(void);

RangeSize range_size(RangeSizer *sizer, const int64 *prefix, int length);

/* The ids of the order's first position, or the lowest of them if they are very many. */
IdList range_first_ids(RangeSizer *sizer);

void range_sizer_close(RangeSizer *sizer);

#endif
