/*
 * A tuple belongs in the first segment whose fence is not below it. The segment last decoded is
 * kept, so look-ups in order cost little.
 */
#include "segment/cursor.h"

#include "graph/probe.h"

#include "utils/fmgroids.h"
#include "utils/snapmgr.h"

struct SegmentCursor {
    Oid table;
    const Order *order;
    Snapshot snapshot;
    ResourceOwner owner;
    Probe *probe;
    Fence sought; /* the probe reads it until it starts again */

    bool has_segment;
    uint64 writes_seen;
    int64 low[MAX_WIDTH]; /* no earlier segment has a tuple from here on */
    Segment segment;

    int64 last[MAX_WIDTH]; /* of the range */
    int next;
    int end;       /* of the range in this segment */
    bool has_more; /* in later segments */
    bool has_given;
    int64 resume[MAX_WIDTH]; /* the first ids of the range, or those last given */
};

static uint64 writes;

void cursors_note_write(void)
{
    writes++;
}

SegmentCursor *cursor_open(ElementId source, const Order *order, Snapshot snapshot)
{
    SegmentCursor *cursor = palloc(sizeof(SegmentCursor));

    cursor->table = source_lock(source);
    cursor->order = order;
    cursor->owner = CurrentResourceOwner;
    cursor->snapshot = IsMVCCSnapshot(snapshot) ? RegisterSnapshot(snapshot) : snapshot;
    cursor->probe = probe_open(source_index_name(source), 1, cursor->snapshot);
    cursor->has_segment = cursor->has_more = false;
    cursor->next = cursor->end = 0;
    cursor->writes_seen = writes;
    return cursor;
}

void cursor_close(SegmentCursor *cursor)
{
    if (cursor == NULL)
        return;
    probe_close(cursor->probe);
    if (IsMVCCSnapshot(cursor->snapshot))
        UnregisterSnapshotFromOwner(cursor->snapshot, cursor->owner);
    pfree(cursor);
}

Oid cursor_table(const SegmentCursor *cursor)
{
    return cursor->table;
}

void ids_from_prefix(int64 *ids, const int64 *prefix, int length, int width, int64 rest)
{
    for (int i = 0; i < MAX_WIDTH; i++)
        ids[i] = i < length ? prefix[i] : i < width ? rest : 0;
}

static bool is_outdated(const SegmentCursor *cursor)
{
    return cursor->writes_seen != writes && !IsMVCCSnapshot(cursor->snapshot);
}

static void read_segment(SegmentCursor *cursor)
{
    const Order *order = cursor->order;
    Segment *segment = &cursor->segment;
    TupleTableSlot *row = probe_next(cursor->probe);

    cursor->has_segment = true;
    segment->count = 0;
    ids_from_prefix(segment->fence, NULL, 0, order->width, PG_INT64_MAX);
    segment->row = NULL;
    if (row == NULL ||
        !fence_decode(row->tts_values[SEGMENT_FENCE], order->number, segment->fence, order->width))
        return;
    segment->row = row;

    bytea *bytes = DatumGetByteaPP(row->tts_values[SEGMENT_BYTES]);
    segment->count = segment_decode(bytes, order->width, segment->tuples);
    if (PointerGetDatum(bytes) != row->tts_values[SEGMENT_BYTES])
        pfree(bytes);
    if (segment->count > 0 && compare_ids(segment->tuples[0].ids, cursor->low, order->width) < 0)
        memcpy(cursor->low, segment->tuples[0].ids, sizeof(cursor->low));
}

const Segment *cursor_segment_for(SegmentCursor *cursor, const int64 *ids)
{
    const Order *order = cursor->order;
    static ScanKeyData model;

    if (cursor->has_segment && !is_outdated(cursor) &&
        compare_ids(cursor->low, ids, order->width) <= 0 &&
        compare_ids(ids, cursor->segment.fence, order->width) <= 0)
        return &cursor->segment;
    if (model.sk_attno == 0)
        ScanKeyInit(&model, 1, BTGreaterEqualStrategyNumber, F_BYTEAGE, 0);
    model.sk_argument =
        fence_encode(&cursor->sought, order->number, ids, order->width, HIGHEST_STAMP);
    cursor->writes_seen = writes;
    memcpy(cursor->low, ids, sizeof(cursor->low));
    probe_start(cursor->probe, &model);
    read_segment(cursor);
    return &cursor->segment;
}

/* How many of the segment's tuples are below the ids, or with `or_equal` not above them. */
static int count_below(const SegmentCursor *cursor, const int64 *ids, bool or_equal)
{
    int low = 0;
    int high = cursor->segment.count;

    while (low < high) {
        int middle = (low + high) / 2;

        if (compare_ids(cursor->segment.tuples[middle].ids, ids, cursor->order->width) < or_equal)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void find_end(SegmentCursor *cursor)
{
    cursor->has_more = compare_ids(cursor->segment.fence, cursor->last, cursor->order->width) < 0;
    cursor->end =
        cursor->has_more ? cursor->segment.count : count_below(cursor, cursor->last, true);
}

static void resume(SegmentCursor *cursor)
{
    cursor_segment_for(cursor, cursor->resume);
    cursor->next = count_below(cursor, cursor->resume, cursor->has_given);
    find_end(cursor);
}

void cursor_start_between(SegmentCursor *cursor, const int64 *first, const int64 *last)
{
    memcpy(cursor->resume, first, sizeof(cursor->resume));
    memcpy(cursor->last, last, sizeof(cursor->last));
    cursor->has_given = false;
    resume(cursor);
}

void cursor_start(SegmentCursor *cursor, const int64 *prefix, int length)
{
    int64 first[MAX_WIDTH];
    int64 last[MAX_WIDTH];

    ids_from_prefix(first, prefix, length, cursor->order->width, PG_INT64_MIN);
    ids_from_prefix(last, prefix, length, cursor->order->width, PG_INT64_MAX);
    cursor_start_between(cursor, first, last);
}

void cursor_skip_past(SegmentCursor *cursor, const int64 *ids, int length)
{
    ids_from_prefix(cursor->resume, ids, length, cursor->order->width, PG_INT64_MAX);
    cursor->has_given = true;
    resume(cursor);
}

static bool has_next(SegmentCursor *cursor)
{
    if (is_outdated(cursor) && cursor->has_segment)
        resume(cursor);
    while (cursor->next >= cursor->end) {
        if (!cursor->has_more)
            return false;
        ids_from_prefix(cursor->low, NULL, 0, cursor->order->width, PG_INT64_MAX);
        read_segment(cursor);
        cursor->next = 0;
        find_end(cursor);
    }
    return true;
}

static const IdTuple *give(SegmentCursor *cursor, int count)
{
    const IdTuple *first = &cursor->segment.tuples[cursor->next];

    cursor->next += count;
    cursor->has_given = true;
    memcpy(cursor->resume, first[count - 1].ids, sizeof(cursor->resume));
    return first;
}

const IdTuple *cursor_next(SegmentCursor *cursor)
{
    return has_next(cursor) ? give(cursor, 1) : NULL;
}

int cursor_next_batch(SegmentCursor *cursor, const IdTuple **tuples)
{
    if (!has_next(cursor))
        return 0;

    int count = cursor->end - cursor->next;
    *tuples = give(cursor, count);
    return count;
}

IdList cursor_first_ids(SegmentCursor *cursor, int most)
{
    IdList firsts = {0};

    cursor_start(cursor, NULL, 0);
    for (const IdTuple *tuple; firsts.count < most && (tuple = cursor_next(cursor)) != NULL;) {
        CHECK_FOR_INTERRUPTS();
        ids_append(&firsts, tuple->ids[0]);
        cursor_skip_past(cursor, &firsts.ids[firsts.count - 1], 1);
    }
    return firsts;
}
