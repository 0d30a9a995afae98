/*
 * Writers of graphs run one at a time, and each puts an id of its own in graph_version before it
 * changes anything. So two snapshots that see the same row there see the same triples.
 */
#include "segment/adjacency_cache.h"

#include "base/settings.h"
#include "catalog/rows.h"

#include "access/xact.h"
#include "access/xlog.h"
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
    uint64 running; /* the sum of their ids */
    int64 version;
} Seen;

uint64 adjacency_epoch;

static MemoryContext context;
static runs_hash *runs; /* NULL when the cache is empty */
static int64 cached_version;
static Seen last_seen;

/* A writer's id stands for many states, so it numbers its own, downwards. */
static int64 own_version = -1;
static CommandId last_write;

/* A snapshot from before another's write that has been moved on past our own shows two. */
static int64 read_version(Snapshot snapshot)
{
    IdList writers = {0};

    rows_collect(rows_all_under("graph_version", snapshot), 1, &writers);
    return writers.count == 1 ? writers.ids[0] : NO_VERSION;
}

static void on_subtransaction_event(SubXactEvent event, SubTransactionId id,
                                    SubTransactionId parent, void *unused)
{
    if (event == SUBXACT_EVENT_ABORT_SUB)
        own_version--;
}

void adjacency_cache_init(void)
{
    RegisterSubXactCallback(on_subtransaction_event, NULL);
}

void adjacency_cache_note_write(void)
{
    own_version--;
    last_write = GetCurrentCommandId(false);
}

/* A dump may be restored in a cluster that has yet to use its last writer's transaction id. */
int64 graph_writer_id(FullTransactionId writer)
{
    uint64 id = GetSystemIdentifier() + U64FromFullTransactionId(writer);

    return (int64)(id % PG_INT64_MAX) + 1;
}

/* A serializable reader's look at the version is what makes it conflict with writers. */
int64 adjacency_version(Snapshot snapshot)
{
    FullTransactionId self = GetTopFullTransactionIdIfAny();

    if (setting_adjacency_cache_size == 0)
        return NO_VERSION;
    if (FullTransactionIdIsValid(self) || snapshot->takenDuringRecovery ||
        IsolationIsSerializable()) {
        int64 version = read_version(snapshot);

        if (!FullTransactionIdIsValid(self) || version != graph_writer_id(self))
            return version;
        return snapshot->curcid > last_write ? own_version : NO_VERSION;
    }

    uint64 running = 0;
    for (uint32 i = 0; i < snapshot->xcnt; i++)
        running += snapshot->xip[i];
    if (last_seen.xmax != snapshot->xmax || last_seen.running != running)
        last_seen = (Seen){snapshot->xmax, running, read_version(snapshot)};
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
