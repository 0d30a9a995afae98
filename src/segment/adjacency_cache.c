/*
 * Writers of graphs run one at a time, and each puts its transaction id in graph_version before it
 * changes anything. So two snapshots that see the same row there see the same triples.
 */
#include "segment/adjacency_cache.h"

#include "base/settings.h"
#include "catalog/rows.h"

#include "access/table.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "utils/memutils.h"

/* Runs keep the table small enough for the processor's cache. */
typedef struct Run {
    CacheName name;
    const void **entries;
    char status;
} Run;

static inline uint32 hash_name(const CacheName *name)
{
    const uint64 golden_ratio = UINT64CONST(0x9E3779B97F4A7C15);
    uint64 list = ((uint64)name->source << 34) + ((uint64)name->kind << 31) +
                  (uint64)name->prefix[0] + (uint64)name->prefix[1] * golden_ratio;

    return (uint32)((((list * golden_ratio >> 20) + name->number) * golden_ratio) >> 32);
}

#define SH_PREFIX runs
#define SH_ELEMENT_TYPE Run
#define SH_KEY_TYPE CacheName
#define SH_KEY name
#define SH_HASH_KEY(table, key) hash_name(&(key))
#define SH_EQUAL(table, a, b)                                                                      \
    ((a).number == (b).number && (a).prefix[0] == (b).prefix[0] && (a).source == (b).source &&     \
     (a).kind == (b).kind && (a).prefix[1] == (b).prefix[1])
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
static runs_hash *runs; /* NULL when the cache is empty */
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
    runs = NULL;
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

static CacheName run_name(const CacheName *name)
{
    CacheName run = *name;

    run.number /= RUN_ENTRIES;
    return run;
}

const void *const *adjacency_cache_run(const CacheName *name)
{
    const Run *run = runs != NULL ? runs_lookup(runs, run_name(name)) : NULL;

    return run != NULL ? run->entries : NULL;
}

const void *adjacency_cache_find(const CacheName *name)
{
    const void *const *entries = adjacency_cache_run(name);

    return entries != NULL ? entries[name->number % RUN_ENTRIES] : NULL;
}

static const void **run_for(const CacheName *name)
{
    const Run *run = runs_lookup(runs, run_name(name));
    bool found;

    if (run != NULL)
        return run->entries;

    const void **unread = MemoryContextAllocZero(context, sizeof(void *) * RUN_ENTRIES);
    return runs_insert(runs, run_name(name), &found)->entries = unread;
}

const void *adjacency_cache_add(const CacheName *name, const void *entry, size_t size)
{
    if (context == NULL)
        context = GenerationContextCreate(TopMemoryContext, "ontodb adjacency", 0,
                                          ALLOCSET_DEFAULT_INITSIZE, (Size)256 * 1024);
    if (MemoryContextMemAllocated(context, false) > (Size)setting_adjacency_cache_size * 1024)
        empty_cache();
    if (runs == NULL)
        runs = runs_create(context, 64, NULL);
    if (size > 0)
        entry = memcpy(MemoryContextAlloc(context, size), entry, size);
    return run_for(name)[name->number % RUN_ENTRIES] = entry;
}
