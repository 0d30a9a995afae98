/* Reads ranges of one order of one source. Checks no privilege. */
#ifndef ONTODB_CURSOR_H
#define ONTODB_CURSOR_H

#include "segment/shape.h"

#include "executor/tuptable.h"
#include "utils/snapshot.h"

typedef struct SegmentCursor SegmentCursor;

/*
 * SnapshotSelf is for the holder of the definers' lock alone: another's commit could hide a whole
 * segment from it. Such a cursor keeps its place when its own transaction writes.
 */
SegmentCursor *cursor_open(ElementId source, const Order *order, Snapshot snapshot);

/* Takes NULL too. */
void cursor_close(SegmentCursor *cursor);

/* The tuples whose first `length` ids are these. */
void cursor_start(SegmentCursor *cursor, const int64 *prefix, int length);

/* Those from `first` to `last`, which each have all the order's ids. */
void cursor_start_between(SegmentCursor *cursor, const int64 *first, const int64 *last);

/* Goes on after these ids, in the range that was started. */
void cursor_skip_past(SegmentCursor *cursor, const int64 *ids, int length);

/* NULL at the end. Valid until the next call. */
const IdTuple *cursor_next(SegmentCursor *cursor);

/* The same, but as many as are at hand; 0 at the end. */
int cursor_next_batch(SegmentCursor *cursor, const IdTuple **tuples);

/* The ids that the order has in its first position: the lowest `most` of them. */
IdList cursor_first_ids(SegmentCursor *cursor, int most);

Oid cursor_table(const SegmentCursor *cursor);

/* The whole segment in which a tuple belongs, for the writer. */
typedef struct Segment {
    TupleTableSlot *row; /* if NULL, it is empty, and its fence is the greatest */
    int64 fence[MAX_WIDTH];
    int count;
    IdTuple tuples[SEGMENT_TUPLES];
} Segment;

const Segment *cursor_segment_for(SegmentCursor *cursor, const int64 *ids);

/* Tells the cursors under SnapshotSelf that what they have decoded may be out of date. */
void cursors_note_write(void);

/* Ids with this prefix, and `rest` in the other positions. */
void ids_from_prefix(int64 *ids, const int64 *prefix, int length, int width, int64 rest);

#endif
