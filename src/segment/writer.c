/*
 * Sorts the changes in each order, and merges them into the segments, each of which is rewritten
 * once.
 */
#include "segment/writer.h"

#include "graph/probe.h"
#include "segment/adjacency_cache.h"
#include "segment/cursor.h"
#include "segment/estimate.h"
#include "segment/sorter.h"
#include "storage/row_writer.h"

#include "access/sysattr.h"
#include "access/xact.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

struct SegmentWriter {
    MemoryContext context;
    Sorter *changes; /* a group is a position in `sources` and the number of an order */
    IdList sources;
    int last_source;
};

typedef struct Merge {
    SortReader *reader;
    SortRow next;
    bool has_next;
    int group;
    const Order *order;
    RowWriter *rows;
    int64 changes;
    int count;
    IdTuple merged[2 * SEGMENT_TUPLES];
} Merge;

SegmentWriter *segment_writer_open(void)
{
    SegmentWriter *writer = new_zeroed(SegmentWriter);

    writer->context = CurrentMemoryContext;
    writer->changes = sorter_create();
    return writer;
}

static int source_position(SegmentWriter *writer, ElementId source)
{
    IdList *sources = &writer->sources;

    if (sources->count > 0 && sources->ids[writer->last_source] == source)
        return writer->last_source;
    for (writer->last_source = 0; writer->last_source < sources->count; writer->last_source++) {
        if (sources->ids[writer->last_source] == source)
            return writer->last_source;
    }

    MemoryContext caller = MemoryContextSwitchTo(writer->context);
    ids_append(sources, source);
    MemoryContextSwitchTo(caller);
    return writer->last_source;
}

void segment_write(SegmentWriter *writer, Source source, const int64 *ids, TupleChange change)
{
    const Order *orders = source_shape(source.id)->orders;
    int first_group = source_position(writer, source.id) * MAX_ORDERS;

    for (int number = source_order_count(source) - 1; number >= 0; number--) {
        SortRow row = {.group = first_group + number, .mark = change};

        for (int i = 0; i < orders[number].width; i++)
            row.ids[i] = ids[orders[number].columns[i]];
        sorter_add(writer->changes, &row);
    }
}

static bool has_change(const Merge *merge)
{
    return merge->has_next && merge->next.group == merge->group;
}

static SortRow take_change(Merge *merge)
{
    SortRow change;

    do {
        change = merge->next;
        merge->has_next = sorter_next(merge->reader, &merge->next);
    } while (has_change(merge) && compare_ids(merge->next.ids, change.ids, MAX_WIDTH) == 0);
    merge->changes++;
    return change;
}

/*
 * A row that keeps its fence can be updated without a new index entry. But while its versions
 * cannot be pruned, each takes a higher stamp, so that it is found before them all.
 */
static uint32 stamp_after(TupleTableSlot *old)
{
    bool is_null;

    if (old == NULL)
        return GetCurrentCommandId(true);

    Datum writer = slot_getsysattr(old, MinTransactionIdAttributeNumber, &is_null);
    return fence_stamp(old->tts_values[SEGMENT_FENCE]) +
           !GlobalVisCheckRemovableXid(NULL, DatumGetTransactionId(writer));
}

/* Writes the first `count` merged tuples: in place of `old`, or if that is NULL as a new row. */
static void store(Merge *merge, int count, const int64 *fence_ids, TupleTableSlot *old)
{
    static const bool nulls[2] = {false};
    const Order *order = merge->order;
    bytea *bytes = segment_encode(merge->merged, count, order->width);
    Fence fence;
    Datum values[] = {
        fence_encode(&fence, order->number, fence_ids, order->width, stamp_after(old)),
        PointerGetDatum(bytes)};

    if (old != NULL)
        writer_update_at(merge->rows, old->tts_tid, values, nulls, NULL);
    else
        writer_insert(merge->rows, values, nulls, NULL);
    pfree(bytes);
    merge->count -= count;
    memmove(merge->merged, merge->merged + count, merge->count * sizeof(IdTuple));
}

static void split_off(Merge *merge, int count)
{
    store(merge, count, merge->merged[count - 1].ids, NULL);
}

static void keep(Merge *merge, const int64 *ids, bool is_inferred)
{
    if (merge->count == lengthof(merge->merged))
        split_off(merge, SEGMENT_TUPLES);

    IdTuple *tuple = &merge->merged[merge->count++];
    memcpy(tuple->ids, ids, sizeof(tuple->ids));
    tuple->is_inferred = is_inferred;
}

static void merge_segment(Merge *merge, const Segment *old)
{
    const IdTuple *next = old->tuples;
    const IdTuple *end = next + old->count;

    while (has_change(merge) && compare_ids(merge->next.ids, old->fence, MAX_WIDTH) <= 0) {
        SortRow change = take_change(merge);

        for (int order; next < end && (order = compare_ids(next->ids, change.ids, MAX_WIDTH)) <= 0;
             next++) {
            if (order < 0)
                keep(merge, next->ids, next->is_inferred);
        }
        if (change.mark != TUPLE_REMOVED)
            keep(merge, change.ids, change.mark == TUPLE_INFERRED);
    }
    for (; next < end; next++)
        keep(merge, next->ids, next->is_inferred);

    if (merge->count > SEGMENT_TUPLES)
        split_off(merge, merge->count / 2);
    if (merge->count > 0)
        store(merge, merge->count, old->fence, old->row);
    else if (old->row != NULL)
        writer_delete_at(merge->rows, old->row->tts_tid);
}

/* The cursor is asked only for tuples above the fences that have been dealt with. */
static void merge_order(Merge *merge, ElementId source)
{
    merge->group = merge->next.group;
    merge->order = &source_shape(source)->orders[merge->group % MAX_ORDERS];

    SegmentCursor *cursor = cursor_open(source, merge->order, SnapshotSelf);
    while (has_change(merge))
        merge_segment(merge, cursor_segment_for(cursor, merge->next.ids));
    cursor_close(cursor);
}

static void report_duplicate(const Datum *values, const char *note)
{
    errhint("A unique index on a table of segments refused a row.");
}

static void merge_source(Merge *merge, const IdList *sources)
{
    int position = merge->next.group / MAX_ORDERS;
    ElementId source = sources->ids[position];
    Oid table = source_lock(source);
    BlockNumber pages = relation_pages(table);

    merge->changes = 0;
    merge->rows = writer_open(source_table_name(source), report_duplicate);
    while (merge->has_next && merge->next.group / MAX_ORDERS == position)
        merge_order(merge, source);
    estimates_note_changes(table, pages, merge->changes);
    adjacency_cache_note_write();
    writer_close(merge->rows);
    cursors_note_write();
}

void segment_writer_close(SegmentWriter *writer)
{
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "ontodb merge", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(scratch);
    Merge *merge = palloc(sizeof(Merge));

    merge->count = 0;
    merge->reader = sorter_read(writer->changes);
    merge->has_next = sorter_next(merge->reader, &merge->next);
    while (merge->has_next)
        merge_source(merge, &writer->sources);
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
    sorter_free(writer->changes);
    pfree(writer);
}
