/*
 * A descent of a btree costs some twenty times as much as a look-up in an array. Keys with nearby
 * ids share a leaf page and tend to be asked for together, so a miss decodes all of their rows.
 */
#include "graph/adjacency.h"

#include "graph/adjacency_cache.h"
#include "graph/dictionary.h"
#include "graph/probe.h"

#include "access/genam.h"
#include "access/relscan.h"
#include "access/tableam.h"
#include "access/visibilitymap.h"
#include "storage/bufmgr.h"
#include "storage/predicate.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"

enum {
    BLOCK_KEYS = BLOCK_PLACES << TERM_KIND_BITS,
    FEW_VALUES = 8
};

struct Adjacency {
    MemoryContext context;
    Relation table;
    Snapshot snapshot;
    int64 version; /* UNREAD until the first look-up */

    BlockName name; /* of the last block, */
    const AdjacencyBlock *block;
    uint64 epoch; /* which is good while the cache is in this epoch */

    /* A copy, since another scan may empty the cache while these are read. */
    int64 *values;
    int room;
    int count;
    int next;
    int64 few_values[FEW_VALUES];

    /* Opened on the first miss. */
    Relation index;
    TupleTableSlot *heap_row;
    Buffer visibility;
    IndexScanDesc scans[ADJACENCY_COLUMNS + 1]; /* by number of keys */
    IndexScanDesc direct;                       /* the one that gives the values, or NULL */
    AdjacencyBlock *draft;
};

#define UNREAD (-1)

Adjacency *adjacency_open(Relation table, Oid index, Snapshot snapshot)
{
    Adjacency *adjacency = palloc(sizeof(Adjacency));

    *adjacency = (Adjacency){.context = CurrentMemoryContext,
                             .table = table,
                             .snapshot = snapshot,
                             .version = UNREAD,
                             .name = {.index = index},
                             .values = adjacency->few_values,
                             .room = FEW_VALUES,
                             .visibility = InvalidBuffer};
    return adjacency;
}

static IndexScanDesc start_scan(Adjacency *adjacency, ScanKey keys, int key_count)
{
    MemoryContext caller = MemoryContextSwitchTo(adjacency->context);
    IndexScanDesc *scan = &adjacency->scans[key_count];

    if (adjacency->index == NULL) {
        adjacency->index = index_open(adjacency->name.index, AccessShareLock);
        adjacency->heap_row = table_slot_create(adjacency->table, NULL);
    }
    if (*scan == NULL) {
        *scan =
            index_beginscan(adjacency->table, adjacency->index, adjacency->snapshot, key_count, 0);
        (*scan)->xs_want_itup = true;
    }
    index_rescan(*scan, keys, key_count, NULL, 0);
    MemoryContextSwitchTo(caller);
    return *scan;
}

/* As an index-only scan. NULL at the end; else the index's columns, none of which can be null. */
static const int64 *next_row(Adjacency *adjacency, IndexScanDesc scan)
{
    for (ItemPointer place; (place = index_getnext_tid(scan, ForwardScanDirection)) != NULL;) {
        BlockNumber page = ItemPointerGetBlockNumber(place);

        CHECK_FOR_INTERRUPTS();
        if (VM_ALL_VISIBLE(adjacency->table, page, &adjacency->visibility))
            PredicateLockPage(adjacency->table, page, adjacency->snapshot);
        else if (!index_fetch_heap(scan, adjacency->heap_row))
            continue;
        return (const int64 *)((char *)scan->xs_itup +
                               IndexInfoFindDataOffset(scan->xs_itup->t_info));
    }
    return NULL;
}

IdList adjacency_prefixes(Adjacency *adjacency)
{
    IdList prefixes = {0};
    ScanKeyData key;

    ScanKeyInit(&key, 1, BTGreaterEqualStrategyNumber, F_INT8GE, Int64GetDatum(PG_INT64_MIN));
    for (const int64 *row; (row = next_row(adjacency, start_scan(adjacency, &key, 1))) != NULL;) {
        ids_append(&prefixes, row[ADJACENCY_PREFIX]);
        ScanKeyInit(&key, 1, BTGreaterStrategyNumber, F_INT8GT,
                    Int64GetDatum(row[ADJACENCY_PREFIX]));
    }
    return prefixes;
}

static int place_of(int64 key)
{
    return (int)((uint64)key % BLOCK_KEYS) >> TERM_KIND_BITS;
}

/* False if there are too many rows, or if two keys share a place, as the oids of instances may. */
static bool fill_block(Adjacency *adjacency, IndexScanDesc scan, AdjacencyBlock *block)
{
    int places = 0;
    int count = 0;

    for (const int64 *row; (row = next_row(adjacency, scan)) != NULL;) {
        int place = place_of(row[ADJACENCY_KEY]);
        uint8 low_byte = (uint8)row[ADJACENCY_KEY];

        if (count == MOST_ADJACENT_ROWS || (place < places && block->low_bytes[place] != low_byte))
            return false;
        while (places <= place)
            block->starts[places++] = count;
        block->low_bytes[place] = low_byte;
        block->values[count++] = row[ADJACENCY_VALUE];
    }
    while (places <= BLOCK_PLACES)
        block->starts[places++] = count;
    return true;
}

static pg_noinline const AdjacencyBlock *read_block(Adjacency *adjacency)
{
    int64 first = (int64)((uint64)adjacency->name.number * BLOCK_KEYS);
    ScanKeyData keys[3] = {key_equal_to(1, adjacency->name.prefix)};

    if (adjacency->draft == NULL)
        adjacency->draft = MemoryContextAlloc(
            adjacency->context, sizeof(AdjacencyBlock) + sizeof(int64) * MOST_ADJACENT_ROWS);
    memset(adjacency->draft, 0, sizeof(AdjacencyBlock));
    ScanKeyInit(&keys[1], 2, BTGreaterEqualStrategyNumber, F_INT8GE, Int64GetDatum(first));
    ScanKeyInit(&keys[2], 2, BTLessEqualStrategyNumber, F_INT8LE,
                Int64GetDatum(first + (BLOCK_KEYS - 1)));
    adjacency->draft->is_usable =
        fill_block(adjacency, start_scan(adjacency, keys, lengthof(keys)), adjacency->draft);
    return adjacency_cache_add(adjacency->name, adjacency->draft);
}

/* NULL if the index must be read. */
static const AdjacencyBlock *block_of(Adjacency *adjacency, int64 key)
{
    int64 number = (int64)((uint64)key / BLOCK_KEYS);

    if (adjacency->block == NULL || adjacency->name.number != number ||
        adjacency->epoch != adjacency_epoch) {
        if (adjacency->version == UNREAD) {
            adjacency->version = adjacency_version(adjacency->snapshot);
            if (adjacency->version != NO_VERSION)
                adjacency_cache_adopt(adjacency->version);
        }
        if (!adjacency_cache_holds(adjacency->version))
            return NULL;
        adjacency->name.number = number;
        adjacency->block = adjacency_cache_find(adjacency->name);
        if (adjacency->block == NULL)
            adjacency->block = read_block(adjacency);
        adjacency->epoch = adjacency_epoch;
    }
    return adjacency->block->is_usable ? adjacency->block : NULL;
}

static bool holds_value(const int64 *values, int count, int64 value)
{
    for (int half; (half = count / 2) > 0; count -= half)
        values += values[half] <= value ? half : 0;
    return count > 0 && *values == value;
}

static void copy_values(Adjacency *adjacency, const int64 *values, int count)
{
    if (count > adjacency->room) {
        adjacency->values =
            MemoryContextAlloc(adjacency->context, sizeof(int64) * MOST_ADJACENT_ROWS);
        adjacency->room = MOST_ADJACENT_ROWS;
    }
    for (int i = 0; i < count; i++)
        adjacency->values[i] = values[i];
    adjacency->count = count;
}

static pg_noinline void start_direct(Adjacency *adjacency, int64 key, const int64 *value)
{
    ScanKeyData keys[] = {key_equal_to(1, adjacency->name.prefix), key_equal_to(2, key),
                          key_equal_to(3, value != NULL ? *value : 0)};

    adjacency->direct = start_scan(adjacency, keys, value != NULL ? 3 : 2);
}

void adjacency_start(Adjacency *adjacency, int64 prefix, int64 key, const int64 *value)
{
    if (prefix != adjacency->name.prefix)
        adjacency->block = NULL;
    adjacency->name.prefix = prefix;

    const AdjacencyBlock *block = block_of(adjacency, key);
    int place = place_of(key);

    adjacency->direct = NULL;
    adjacency->count = adjacency->next = 0;
    if (block == NULL) {
        start_direct(adjacency, key, value);
        return;
    }

    const int64 *values = block->values + block->starts[place];
    int count =
        block->low_bytes[place] == (uint8)key ? block->starts[place + 1] - block->starts[place] : 0;
    if (value == NULL)
        copy_values(adjacency, values, count);
    else if (holds_value(values, count, *value))
        copy_values(adjacency, value, 1);
}

static pg_noinline bool next_direct(Adjacency *adjacency, int64 *value)
{
    const int64 *row = next_row(adjacency, adjacency->direct);

    if (row != NULL)
        *value = row[ADJACENCY_VALUE];
    else
        adjacency->direct = NULL;
    return row != NULL;
}

bool adjacency_next(Adjacency *adjacency, int64 *value)
{
    if (adjacency->next == adjacency->count)
        return adjacency->direct != NULL && next_direct(adjacency, value);
    *value = adjacency->values[adjacency->next++];
    return true;
}

void adjacency_close(Adjacency *adjacency)
{
    if (adjacency->index == NULL)
        return;
    for (size_t i = 0; i < lengthof(adjacency->scans); i++) {
        if (adjacency->scans[i] != NULL)
            index_endscan(adjacency->scans[i]);
    }
    if (BufferIsValid(adjacency->visibility))
        ReleaseBuffer(adjacency->visibility);
    ExecDropSingleTupleTableSlot(adjacency->heap_row);
    index_close(adjacency->index, NoLock);
}
