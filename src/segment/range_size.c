/*
 * A large range is measured by its fences, which the index holds, and a few of its segments. A
 * connection keeps that size until the table's statistics are invalidated.
 */
#include "segment/range_size.h"

#include "graph/probe.h"

#include "access/relscan.h"
#include "access/table.h"
#include "access/xact.h"
#include "storage/bufmgr.h"
#include "utils/fmgroids.h"
#include "utils/hsearch.h"
#include "utils/inval.h"
#include "utils/snapmgr.h"

enum {
    MOST_COUNTED = 4 * SEGMENT_TUPLES,
    MOST_FENCES = 20000,
    MOST_SAMPLES = 16,
    MOST_FIRST_IDS = 256,
    MOST_KEPT = 1024,
    FENCES_A_PAGE = 170
};

typedef struct RangeName {
    ElementId source;
    int32 order;
    int32 length;
    int64 prefix[MAX_WIDTH];
} RangeName;

typedef struct KeptSize {
    RangeName name;
    RangeSize size;
} KeptSize;

typedef struct Fences {
    int count;
    double scale;           /* above 1 if the range goes on past those counted */
    int changes[MAX_WIDTH]; /* from one fence to the next, at or before each position */
    int stride;
    int sample_count;
    int64 samples[MOST_SAMPLES][MAX_WIDTH];
} Fences;

static HTAB *kept;

static void forget_sizes(Datum unused, Oid table)
{
    HASH_SEQ_STATUS status;

    if (kept == NULL || hash_get_num_entries(kept) == 0)
        return;
    hash_seq_init(&status, kept);
    for (KeptSize *entry; (entry = hash_seq_search(&status)) != NULL;) {
        if (!OidIsValid(table) || entry->size.table == table)
            hash_search(kept, &entry->name, HASH_REMOVE, NULL);
    }
}

void range_sizes_init(void)
{
    HASHCTL options = {.keysize = sizeof(RangeName), .entrysize = sizeof(KeptSize)};

    kept = hash_create("ontodb range sizes", 16, &options, HASH_ELEM | HASH_BLOBS);
    CacheRegisterRelcacheCallback(forget_sizes, 0);
}

Snapshot range_size_snapshot(void)
{
    return IsInParallelMode() ? GetActiveSnapshot() : GetLatestSnapshot();
}

static SegmentCursor *cursor_of(RangeSizer *sizer)
{
    if (sizer->cursor == NULL)
        sizer->cursor = cursor_open(sizer->source, sizer->order, range_size_snapshot());
    return sizer->cursor;
}

void range_sizer_close(RangeSizer *sizer)
{
    cursor_close(sizer->cursor);
    sizer->cursor = NULL;
}

IdList range_first_ids(RangeSizer *sizer)
{
    return cursor_first_ids(cursor_of(sizer), MOST_FIRST_IDS);
}

/* False if there are too many. */
static bool count_tuples(RangeSizer *sizer, const RangeName *name, RangeSize *size)
{
    int width = sizer->order->width;
    IdTuple before = {0};
    int count = 0;

    cursor_start(cursor_of(sizer), name->prefix, name->length);
    for (const IdTuple *tuple; (tuple = cursor_next(sizer->cursor)) != NULL; before = *tuple) {
        for (int i = count > 0 ? shared_ids(tuple->ids, before.ids, width) : 0; i < width; i++)
            size->prefixes[i]++;
        if (++count > MOST_COUNTED)
            return false;
    }
    return true;
}

/* The samples stay evenly spread, however many fences come. */
static void note_fence(Fences *fences, const int64 *ids)
{
    if (fences->count++ % fences->stride != 0)
        return;
    if (fences->sample_count == MOST_SAMPLES) {
        fences->sample_count /= 2;
        fences->stride *= 2;
        for (size_t i = 1; i < MOST_SAMPLES / 2; i++)
            memcpy(fences->samples[i], fences->samples[2 * i], sizeof(fences->samples[i]));
    }
    memcpy(fences->samples[fences->sample_count++], ids, sizeof(fences->samples[0]));
}

static void scan_fences(IndexScanDesc scan, const Order *order, const RangeName *name,
                        Fences *fences)
{
    int64 before[MAX_WIDTH];
    int64 ids[MAX_WIDTH] = {0};
    bool is_null;

    while (fences->count < MOST_FENCES && index_getnext_tid(scan, ForwardScanDirection) != NULL) {
        memcpy(before, ids, sizeof(ids));
        if (!fence_decode(index_getattr(scan->xs_itup, 1, scan->xs_itupdesc, &is_null),
                          order->number, ids, order->width) ||
            compare_ids(ids, name->prefix, name->length) != 0 || ids[0] == PG_INT64_MAX)
            return;

        /* The versions of a row have the same ids in their fences. */
        int shared = fences->count > 0 ? shared_ids(ids, before, order->width) : 0;
        for (int i = shared; i < order->width && fences->count > 0; i++)
            fences->changes[i]++;
        if (shared < order->width)
            note_fence(fences, ids);
    }
}

static void read_fences(const RangeSizer *sizer, const RangeName *name, Oid table_oid,
                        Fences *fences)
{
    const Order *order = sizer->order;
    Relation table = table_open(table_oid, NoLock);
    Relation index =
        index_open(data_relation_require(source_index_name(sizer->source)), AccessShareLock);
    IndexScanDesc scan = index_beginscan(table, index, SnapshotAny, 1, 0);
    int64 first[MAX_WIDTH];
    ScanKeyData key;
    Fence fence;

    ids_from_prefix(first, name->prefix, name->length, order->width, PG_INT64_MIN);
    ScanKeyInit(&key, 1, BTGreaterEqualStrategyNumber, F_BYTEAGE,
                fence_encode(&fence, order->number, first, order->width, HIGHEST_STAMP));
    scan->xs_want_itup = true;
    index_rescan(scan, &key, 1, NULL, 0);
    scan_fences(scan, order, name, fences);
    index_endscan(scan);

    /* An order has up to half of the table, and the range is taken to have half of that. */
    if (fences->count == MOST_FENCES)
        fences->scale =
            Max(1, (double)RelationGetNumberOfBlocks(index) * FENCES_A_PAGE / 4 / MOST_FENCES);
    index_close(index, NoLock);
    table_close(table, NoLock);
}

/* A prefix changes in as many segments as the fences show, and as often as in those sampled. */
static void sample_range(RangeSizer *sizer, const RangeName *name, RangeSize *size)
{
    Fences fences = {.scale = 1, .stride = 1};
    int width = sizer->order->width;
    double changes[MAX_WIDTH] = {0};
    double changing[MAX_WIDTH] = {0};

    read_fences(sizer, name, size->table, &fences);
    for (int sample = 0; sample < fences.sample_count; sample++) {
        const Segment *segment = cursor_segment_for(sizer->cursor, fences.samples[sample]);
        int least_shared = width;

        for (int next = 1; next < segment->count; next++) {
            int shared =
                shared_ids(segment->tuples[next].ids, segment->tuples[next - 1].ids, width);

            if (compare_ids(segment->tuples[next - 1].ids, name->prefix, name->length) != 0 ||
                shared < name->length)
                continue;
            least_shared = Min(least_shared, shared);
            for (int i = shared; i < width; i++)
                changes[i]++;
        }
        for (int i = least_shared; i < width; i++)
            changing[i]++;
    }
    for (int i = name->length; i < width; i++) {
        double segments = fences.changes[i] + (fences.changes[i] > 0);
        double each_has = changing[i] > 0 ? changes[i] / changing[i] : 1;

        size->prefixes[i] = Max(size->prefixes[i], segments * each_has * fences.scale);
    }
}

RangeSize range_size(RangeSizer *sizer, const int64 *prefix, int length)
{
    RangeName name = {sizer->source, sizer->order->number, length, {0}};

    ids_from_prefix(name.prefix, prefix, length, length, 0);

    const KeptSize *known = hash_search(kept, &name, HASH_FIND, NULL);
    if (known != NULL)
        return known->size;

    RangeSize size = {.table = cursor_table(cursor_of(sizer))};
    if (!count_tuples(sizer, &name, &size))
        sample_range(sizer, &name, &size);
    else if (length > 0)
        return size;
    if (hash_get_num_entries(kept) == MOST_KEPT)
        forget_sizes(0, InvalidOid);
    ((KeptSize *)hash_search(kept, &name, HASH_ENTER, NULL))->size = size;
    return size;
}
