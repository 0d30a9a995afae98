/* Reusable index scans. Locks are kept to the end of the transaction, so reopening is cheap. */
#include "graph/probe.h"

#include "storage/tables.h"

#include "access/table.h"
#include "access/tableam.h"
#include "catalog/index.h"
#include "storage/bufmgr.h"
#include "storage/lmgr.h"
#include "utils/fmgroids.h"
#include "utils/snapmgr.h"

enum {
    MAX_PROBE_KEYS = 4
};

struct Probe {
    MemoryContext context; /* a scan allocates as it goes, and keeps what it allocates */
    Relation table;
    Relation index;
    IndexScanDesc scan;
    TupleTableSlot *slot;
    SnapshotData dirty;
    int key_count;
    ScanKeyData keys[MAX_PROBE_KEYS];
};

Oid data_relation_require(const char *name)
{
    Oid relation = data_relation_oid(name);

    if (!OidIsValid(relation))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
                errmsg("relation \"" DATA_SCHEMA ".%s\" does not exist", name));
    return relation;
}

BlockNumber relation_pages(Oid table)
{
    Relation relation = table_open(table, AccessShareLock);
    BlockNumber pages = RelationGetNumberOfBlocks(relation);

    table_close(relation, AccessShareLock);
    return pages;
}

/* REINDEX CONCURRENTLY may replace the index until its table is locked. */
static void open_relations(Probe *probe, const char *index)
{
    probe->table =
        table_open(IndexGetRelation(data_relation_require(index), false), AccessShareLock);
    probe->index = index_open(data_relation_require(index), AccessShareLock);
}

Probe *probe_open(const char *index, int key_count, Snapshot snapshot)
{
    Probe *probe = new_zeroed(Probe);

    Assert(key_count <= MAX_PROBE_KEYS);
    if (snapshot == NULL) {
        InitDirtySnapshot(probe->dirty);
        snapshot = &probe->dirty;
    }
    probe->context = CurrentMemoryContext;
    open_relations(probe, index);
    probe->key_count = key_count;
    probe->slot = table_slot_create(probe->table, NULL);
    probe->scan = index_beginscan(probe->table, probe->index, snapshot, key_count, 0);
    return probe;
}

ScanKeyData key_equal_to(int column, int64 value)
{
    static ScanKeyData model;

    if (model.sk_attno == 0)
        ScanKeyInit(&model, 1, BTEqualStrategyNumber, F_INT8EQ, 0);

    ScanKeyData key = model;
    key.sk_attno = (AttrNumber)column;
    key.sk_argument = Int64GetDatum(value);
    return key;
}

static void restart(Probe *probe)
{
    MemoryContext caller = MemoryContextSwitchTo(probe->context);

    index_rescan(probe->scan, probe->keys, probe->key_count, NULL, 0);
    MemoryContextSwitchTo(caller);
}

static bool advance(Probe *probe)
{
    MemoryContext caller = MemoryContextSwitchTo(probe->context);
    bool has_row = index_getnext_slot(probe->scan, ForwardScanDirection, probe->slot);

    MemoryContextSwitchTo(caller);
    return has_row;
}

void probe_start(Probe *probe, const ScanKeyData *keys)
{
    memcpy(probe->keys, keys, probe->key_count * sizeof(ScanKeyData));
    restart(probe);
}

void probe_start_at(Probe *probe, int64 first_column)
{
    probe->keys[0] = key_equal_to(1, first_column);
    restart(probe);
}

TupleTableSlot *probe_next(Probe *probe)
{
    while (advance(probe)) {
        TransactionId writer =
            TransactionIdIsValid(probe->dirty.xmin) ? probe->dirty.xmin : probe->dirty.xmax;

        CHECK_FOR_INTERRUPTS();
        if (!TransactionIdIsValid(writer)) {
            slot_getallattrs(probe->slot);
            return probe->slot;
        }
        XactLockTableWait(writer, probe->table, &probe->slot->tts_tid, XLTW_InsertIndex);
        restart(probe);
    }
    return NULL;
}

void probe_delete(Probe *probe)
{
    LockRelationOid(RelationGetRelid(probe->table), RowExclusiveLock);
    simple_table_tuple_delete(probe->table, &probe->slot->tts_tid, SnapshotSelf);
}

void probe_close(Probe *probe)
{
    if (probe == NULL)
        return;
    index_endscan(probe->scan);
    ExecDropSingleTupleTableSlot(probe->slot);
    index_close(probe->index, NoLock);
    table_close(probe->table, NoLock);
    pfree(probe);
}
