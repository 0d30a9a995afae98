/*
 * The backend's view of the catalog. A store holds entries that were all read from one state of
 * the catalog, named by its version. A run takes a snapshot, and shares the backend's stores only
 * if that snapshot shows their version. docs/catalog.md gives the reasons.
 */
#include "catalog/cache.h"

#include "catalog/access.h"
#include "catalog/rows.h"

#include "access/xact.h"
#include "catalog/pg_class.h"
#include "commands/sequence.h"
#include "common/hashfn.h"
#include "lib/ilist.h"
#include "storage/lmgr.h"
#include "tcop/utility.h"
#include "utils/inval.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

/* A store that has grown past this is started afresh by the next run. */
#define STORE_BYTES (48 * 1024 * 1024)

typedef struct EntryKey {
    CacheLoader load;
    ElementId id;
} EntryKey;

typedef struct Entry {
    EntryKey key;
    void *value;
    char status;
} Entry;

#define SH_PREFIX entries
#define SH_ELEMENT_TYPE Entry
#define SH_KEY_TYPE EntryKey
#define SH_KEY key
#define SH_HASH_KEY(table, key)                                                                    \
    murmurhash32((uint32)(key).id ^ murmurhash32((uint32)(uintptr_t)(key).load))
#define SH_EQUAL(table, a, b) ((a).load == (b).load && (a).id == (b).id)
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

typedef enum Part {
    PART_ONTOLOGY,
    PART_METASCHEMA,
    PART_COUNT
} Part;

typedef struct Store {
    MemoryContext context;
    entries_hash *entries;
    int references;
    bool is_pinned; /* by the outermost run that was handed one of its entries */
    slist_node pin;
} Store;

typedef struct Run {
    struct Run *outer;
    ResourceOwner owner;
    Snapshot snapshot;
    Store *stores[PART_COUNT];
    slist_head pinned;
    uint64 generation;
    uint64 epoch;
    bool has_changed;
} Run;

/* Two snapshots that agree on these see the same transactions. */
typedef struct SnapshotMark {
    TransactionId xmin;
    TransactionId xmax;
    uint32 running;
    int32 running_subtransactions;
} SnapshotMark;

/* What the next run will share. A missing store is made when it is wanted. */
static struct {
    Store *stores[PART_COUNT];
    int64 version;
    SnapshotMark checked; /* the last snapshot that showed the version; zero if there is none */
    bool is_provisional;  /* filled in parallel mode, where the snapshot may be an old one */
} shared;

static Run *innermost;
static uint64 generation = 1;

/* Advances when open runs must leave their snapshot, because this backend changed the catalog. */
static uint64 epoch = 1;

static Oid watched_marker;
static Oid watched_access;
static bool is_announcing;

/* Subtransaction ids only grow, so an abort undoes what happened at or after its own id. */
static SubTransactionId version_set_in;
static SubTransactionId last_change_in;

static Store *store_create(void)
{
    MemoryContext context =
        AllocSetContextCreate(TopMemoryContext, "ontodb catalog", ALLOCSET_START_SMALL_SIZES);
    Store *store = MemoryContextAllocZero(context, sizeof(Store));

    store->context = context;
    store->entries = entries_create(context, 8, NULL);
    store->references = 1;
    return store;
}

static void store_release(Store **holder)
{
    Store *store = *holder;

    *holder = NULL;
    if (store != NULL && --store->references == 0)
        MemoryContextDelete(store->context);
}

static void flush(void)
{
    for (int part = 0; part < PART_COUNT; part++)
        store_release(&shared.stores[part]);
    shared.checked = (SnapshotMark){0};
    shared.is_provisional = false;
    generation++;
}

static void on_relation_invalidated(Datum unused, Oid relation)
{
    if (is_announcing && relation == watched_marker)
        return;
    catalog_relation_forget(relation);
    if (!OidIsValid(relation) || relation == watched_marker || relation == watched_access)
        flush();
}

static void on_transaction_event(XactEvent event, void *unused)
{
    bool is_undone = event == XACT_EVENT_ABORT || event == XACT_EVENT_PREPARE;

    if (!is_undone && event != XACT_EVENT_COMMIT)
        return;
    if (is_undone && last_change_in != InvalidSubTransactionId)
        flush();
    version_set_in = last_change_in = InvalidSubTransactionId;
    is_announcing = false;
}

static void on_subtransaction_event(SubXactEvent event, SubTransactionId id,
                                    SubTransactionId parent, void *unused)
{
    if (event != SUBXACT_EVENT_ABORT_SUB || last_change_in < id)
        return;
    flush();
    epoch++;
    is_announcing = false;
    last_change_in = parent;
    if (version_set_in >= id)
        version_set_in = InvalidSubTransactionId;
}

void catalog_cache_init(void)
{
    CacheRegisterRelcacheCallback(on_relation_invalidated, 0);
    RegisterXactCallback(on_transaction_event, NULL);
    RegisterSubXactCallback(on_subtransaction_event, NULL);
}

Oid catalog_marker(void)
{
    watched_access = catalog_relation("access");
    watched_marker = catalog_relation("catalog_version");
    return watched_marker;
}

uint64 catalog_generation(void)
{
    AcceptInvalidationMessages();
    if (shared.is_provisional && !IsInParallelMode())
        flush();
    return generation;
}

int64 catalog_version_under(Snapshot snapshot)
{
    return rows_first_int(rows_all_under("catalog_version", snapshot), 1);
}

static SnapshotMark snapshot_mark(Snapshot snapshot)
{
    return (SnapshotMark){snapshot->xmin, snapshot->xmax, snapshot->xcnt, snapshot->subxcnt};
}

static void run_leave_view(Run *run)
{
    run->epoch = 0;
    UnregisterSnapshotFromOwner(run->snapshot, run->owner);
    run->snapshot = NULL;
    for (int part = 0; part < PART_COUNT; part++)
        store_release(&run->stores[part]);
}

/* False if an invalidation arrived meanwhile: the snapshot may then be older than its generation.
 */
static bool run_take_snapshot(Run *run)
{
    uint64 expected = catalog_generation();
    SnapshotMark mark;
    int64 version;

    run_leave_view(run);
    run->snapshot = RegisterSnapshotOnOwner(
        IsInParallelMode() ? GetActiveSnapshot() : GetLatestSnapshot(), run->owner);
    mark = snapshot_mark(run->snapshot);
    if (memcmp(&mark, &shared.checked, sizeof(mark)) == 0)
        return true;

    catalog_marker();
    version = catalog_version_under(run->snapshot);
    if (generation != expected)
        return false;
    if (version != shared.version) {
        flush();
        shared.is_provisional = IsInParallelMode();
    }
    shared.version = version;
    shared.checked = mark;
    return true;
}

static void run_enter_view(Run *run)
{
    while (!run_take_snapshot(run))
        CHECK_FOR_INTERRUPTS();
    if (IsInParallelMode() && last_change_in != InvalidSubTransactionId)
        shared.is_provisional = true;

    for (int part = 0; part < PART_COUNT; part++) {
        Store **store = &shared.stores[part];

        if (*store != NULL && MemoryContextMemAllocated((*store)->context, false) > STORE_BYTES)
            store_release(store);
        if (*store == NULL)
            *store = store_create();
        (*store)->references++;
        run->stores[part] = *store;
    }
    run->generation = generation;
    run->epoch = epoch;
}

static Run *current_run(void)
{
    if (innermost == NULL)
        elog(ERROR, "the ontodb catalog was used outside catalog_run()");
    if (innermost->epoch != epoch)
        run_enter_view(innermost);
    return innermost;
}

/* Invalidates plans: this backend's now, and those of the others at commit. */
static void announce(void)
{
    CacheInvalidateRelcacheByRelid(catalog_marker());
    is_announcing = true;
    CommandCounterIncrement();
    is_announcing = false;
}

static void run_end(Run *run)
{
    innermost = run->outer;
    run_leave_view(run);
    while (!slist_is_empty(&run->pinned)) {
        Store *store = slist_container(Store, pin, slist_pop_head_node(&run->pinned));

        store->is_pinned = false;
        store_release(&store);
    }
    pfree(run);
}

void catalog_run(void (*work)(void *), void *argument)
{
    Run *run = MemoryContextAllocZero(TopMemoryContext, sizeof(Run));
    MemoryContext caller = CurrentMemoryContext;

    run->outer = innermost;
    run->owner = CurrentResourceOwner;
    innermost = run;
    PG_TRY();
    {
        run_enter_view(run);
        work(argument);
        /* A plan may have been made since the run's first change was announced. */
        if (run->has_changed)
            announce();
    }
    PG_CATCH();
    {
        /* An error in a loader leaves a store current, and that store may go now. */
        MemoryContextSwitchTo(caller);
        run_end(run);
        PG_RE_THROW();
    }
    PG_END_TRY();
    run_end(run);
}

void catalog_run_in_scratch(void (*work)(void *), void *argument)
{
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "ontodb scratch", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(scratch);

    catalog_run(work, argument);
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
}

static void do_nothing(void *unused)
{
}

uint64 catalog_generation_covering(Snapshot snapshot)
{
    SnapshotMark mark = snapshot_mark(snapshot);

    if (memcmp(&mark, &shared.checked, sizeof(mark)) != 0)
        catalog_run(do_nothing, NULL);
    return catalog_generation();
}

uint64 catalog_generation_in_use(void)
{
    return current_run()->generation;
}

Snapshot catalog_snapshot(void)
{
    return current_run()->snapshot;
}

Snapshot catalog_latest_snapshot(void)
{
    LOCKTAG turn;

    SET_LOCKTAG_OBJECT(turn, MyDatabaseId, RelationRelationId, catalog_marker(), 0);
    return LockHeldByMe(&turn, ExclusiveLock) ? SnapshotSelf : catalog_snapshot();
}

void catalog_report_overtaken(void)
{
    ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
            errmsg("could not serialize access due to a concurrent change to the ontology"),
            errhint("The transaction might succeed if retried."));
}

/* Waits for other definers, and moves the view to the latest state. */
static void take_turn(void)
{
    /* An object lock, so that neither readers nor autovacuum have anything to do with it. */
    LockDatabaseObject(RelationRelationId, catalog_marker(), 0, ExclusiveLock);
    epoch++;
    if (IsolationUsesXactSnapshot() && catalog_version_under(GetTransactionSnapshot()) !=
                                           catalog_version_under(catalog_snapshot()))
        catalog_report_overtaken();
}

static void advance_version(void)
{
    int64 version = nextval_internal(catalog_relation("catalog_versions"), false);
    RowScan *scan = rows_all("catalog_version");

    last_change_in = GetCurrentSubTransactionId();
    while (rows_next(scan))
        row_update(scan, 1, cell_int(version));
    version_set_in = GetCurrentSubTransactionId();
    shared.version = version;
    catalog_changed();
}

void catalog_begin_change(void)
{
    if (version_set_in != InvalidSubTransactionId)
        return;
    take_turn();
    advance_version();
}

void catalog_begin_definition(void)
{
    access_require(ACCESS_DEFINE);
    PreventCommandIfReadOnly("an OntoQL definition");
    PreventCommandIfParallelMode("an OntoQL definition");
    catalog_begin_change();
}

void catalog_begin_graph_write(void)
{
    access_require(ACCESS_WRITE);
    PreventCommandIfReadOnly("a change to a graph");
    PreventCommandIfParallelMode("a change to a graph");
    take_turn();
}

void catalog_note_undoable(void)
{
    last_change_in = Max(last_change_in, GetCurrentSubTransactionId());
}

void catalog_changed(void)
{
    catalog_note_undoable();
    if (innermost != NULL && innermost->has_changed)
        CommandCounterIncrement();
    else
        announce();
    if (innermost != NULL)
        innermost->has_changed = true;
    store_release(&shared.stores[PART_ONTOLOGY]);
    generation++;
    epoch++;
}

void catalog_metaschema_changed(void)
{
    catalog_changed();
    store_release(&shared.stores[PART_METASCHEMA]);
}

static void *cached(Part part, CacheLoader load, ElementId id)
{
    Run *run = current_run();
    Store *store = run->stores[part];
    EntryKey key = {load, id};
    Entry *entry = entries_lookup(store->entries, key);
    MemoryContext caller;
    void *value;
    bool found;

    if (!store->is_pinned) {
        store->is_pinned = true;
        store->references++;
        slist_push_head(&run->pinned, &store->pin);
    }
    if (entry != NULL)
        return entry->value;

    check_recursion();
    caller = MemoryContextSwitchTo(store->context);
    value = load(id);
    MemoryContextSwitchTo(caller);
    entries_insert(store->entries, key, &found)->value = value;
    return value;
}

void *catalog_cached(CacheLoader load, ElementId id)
{
    return cached(PART_ONTOLOGY, load, id);
}

void *catalog_cached_metaschema(CacheLoader load, ElementId id)
{
    return cached(PART_METASCHEMA, load, id);
}
