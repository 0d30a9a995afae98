/*
 * Writers of graphs run one at a time, and each puts its transaction id in graph_version before it
 * changes anything. So two snapshots that see the same row there see the same triples.
 */
#include "graph/adjacency_cache.h"

#include "base/settings.h"
#include "catalog/rows.h"

#include "access/table.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "utils/memutils.h"

enum {
    RUN_BLOCKS = 64
};

/* An entry is for a run of blocks, which keeps the table small enough for the processor's cache. */
typedef struct BlockEntry {
    BlockName name;
    const AdjacencyBlock **blocks;
    char status;
} BlockEntry;

static inline uint32 hash_name(BlockName name)
{
    const uint64 golden_ratio = UINT64CONST(0x9E3779B97F4A7C15);
    uint64 list = ((uint64)name.prefix + ((uint64)name.index << 32)) * golden_ratio;

    return (uint32)((((list >> 20) + (uint64)name.number) * golden_ratio) >> 32);
}

#define SH_PREFIX blocks
#define SH_ELEMENT_TYPE BlockEntry
#define SH_KEY_TYPE BlockName
#define SH_KEY name
#define SH_HASH_KEY(table, key) hash_name(key)
#define SH_EQUAL(table, a, b)                                                                      \
    ((a).number == (b).number && (a).prefix == (b).prefix && (a).index == (b).index)
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

/* These tell apart the snapshots of a connection that has no transaction id. */
typedef struct Seen {
    TransactionId xmax;
    uint32 running;
    int64 version;
} Seen;

uint64 adjacency_epoch;

static MemoryContext context;
static blocks_hash *blocks; /* NULL when the cache is empty */
static int64 cached_version;
static Seen last_seen;

static int64 read_version(Snapshot snapshot)
{
    Relation table = table_open(catalog_relation("graph_version"), AccessShareLock);
    TupleTableSlot *row = table_slot_create(table, NULL);
    TableScanDesc scan = table_beginscan(table, snapshot, 0, NULL);
    int64 version = NO_VERSION;
    bool is_null;

    if (table_scan_getnextslot(scan, ForwardScanDirection, row))
        version = DatumGetInt64(slot_getattr(row, 1, &is_null));
    table_endscan(scan);
    ExecDropSingleTupleTableSlot(row);
    table_close(table, AccessShareLock);
    return version;
}

/* A writer's version stands for many states. A serializable reader must lock what it reads. */
int64 adjacency_version(Snapshot snapshot)
{
    FullTransactionId self = GetTopFullTransactionIdIfAny();

    if (setting_adjacency_cache_size == 0 || IsolationIsSerializable())
        return NO_VERSION;
    if (FullTransactionIdIsValid(self) || snapshot->takenDuringRecovery) {
        int64 version = read_version(snapshot);

        return version == (int64)U64FromFullTransactionId(self) ? NO_VERSION : version;
    }
    if (last_seen.xmax != snapshot->xmax || last_seen.running != snapshot->xcnt)
        last_seen = (Seen){snapshot->xmax, snapshot->xcnt, read_version(snapshot)};
    return last_seen.version;
}

static void empty_cache(void)
{
    adjacency_epoch++;
    blocks = NULL;
    if (context != NULL)
        MemoryContextReset(context);
}

void adjacency_cache_adopt(int64 version)
{
    if (version != cached_version)
        empty_cache();
    cached_version = version;
}

bool adjacency_cache_holds(int64 version)
{
    return version != NO_VERSION && version == cached_version;
}

static BlockName run_of(BlockName name)
{
    return (BlockName){name.prefix, name.number / RUN_BLOCKS, name.index};
}

const AdjacencyBlock *adjacency_cache_find(BlockName name)
{
    const BlockEntry *run = blocks != NULL ? blocks_lookup(blocks, run_of(name)) : NULL;

    return run != NULL ? run->blocks[name.number % RUN_BLOCKS] : NULL;
}

static const AdjacencyBlock *kept_block(const AdjacencyBlock *block)
{
    static const AdjacencyBlock empty = {.is_usable = true};
    size_t size = sizeof(AdjacencyBlock) + sizeof(int64) * block->starts[BLOCK_PLACES];

    if (block->is_usable && block->starts[BLOCK_PLACES] == 0)
        return &empty;
    return memcpy(MemoryContextAlloc(context, size), block, size);
}

static const AdjacencyBlock **run_for(BlockName name)
{
    const BlockEntry *run = blocks_lookup(blocks, run_of(name));
    bool found;

    if (run != NULL)
        return run->blocks;

    const AdjacencyBlock **unread = MemoryContextAllocZero(context, sizeof(void *) * RUN_BLOCKS);
    return blocks_insert(blocks, run_of(name), &found)->blocks = unread;
}

const AdjacencyBlock *adjacency_cache_add(BlockName name, const AdjacencyBlock *block)
{
    if (context == NULL)
        context = GenerationContextCreate(TopMemoryContext, "ontodb adjacency", 0,
                                          ALLOCSET_DEFAULT_INITSIZE, (Size)256 * 1024);
    if (MemoryContextMemAllocated(context, false) > (Size)setting_adjacency_cache_size * 1024)
        empty_cache();
    if (blocks == NULL)
        blocks = blocks_create(context, 64, NULL);
    return run_for(name)[name.number % RUN_BLOCKS] = kept_block(block);
}
