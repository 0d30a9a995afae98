/* Reads and writes ontodb_data.instances directly: no role needs, or gets, a privilege on it. */
#include "storage/directory.h"

#include "storage/mapped.h"
#include "storage/row_writer.h"
#include "storage/tables.h"

#include "access/genam.h"
#include "access/table.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#define DIRECTORY_TABLE "instances"

enum {
    DIRECTORY_OID = 1,
    DIRECTORY_CLASS
};

typedef struct Entry {
    int64 oid;
    ElementId class_id; /* NO_ELEMENT if there is no entry */
    ItemPointerData place;
} Entry;

static ScanKeyData oid_equal_to(int64 oid)
{
    ScanKeyData key;

    ScanKeyInit(&key, DIRECTORY_OID, BTEqualStrategyNumber, F_INT8EQ, Int64GetDatum(oid));
    return key;
}

static Entry first_entry(Relation directory, ScanKeyData key, Snapshot snapshot)
{
    SysScanDesc scan = systable_beginscan(directory, RelationGetPrimaryKeyIndex(directory), true,
                                          snapshot, 1, &key);
    HeapTuple row = systable_getnext(scan);
    Entry entry = {0};

    if (row != NULL) {
        TupleDesc columns = RelationGetDescr(directory);
        bool is_null;

        entry.oid = DatumGetInt64(heap_getattr(row, DIRECTORY_OID, columns, &is_null));
        entry.class_id = DatumGetInt64(heap_getattr(row, DIRECTORY_CLASS, columns, &is_null));
        entry.place = row->t_self;
    }
    systable_endscan(scan);
    return entry;
}

static Entry look_up(ScanKeyData key, Snapshot snapshot)
{
    Relation directory = table_open(data_relation_oid(DIRECTORY_TABLE), AccessShareLock);
    Entry entry = first_entry(directory, key, snapshot);

    table_close(directory, NoLock);
    return entry;
}

ElementId instance_class(int64 oid)
{
    return look_up(oid_equal_to(oid), GetActiveSnapshot()).class_id;
}

int64 directory_next_used(int64 oid)
{
    SnapshotData dirty;
    ScanKeyData key;

    InitDirtySnapshot(dirty);
    ScanKeyInit(&key, DIRECTORY_OID, BTGreaterEqualStrategyNumber, F_INT8GE, Int64GetDatum(oid));

    Entry entry = look_up(key, &dirty);
    return entry.class_id != NO_ELEMENT ? entry.oid : PG_INT64_MAX;
}

/* As SELECT FOR KEY SHARE does: a change of IRI is no obstacle, so only a deletion can fail it. */
static bool lock_entry(Relation directory, Entry *entry, Snapshot snapshot)
{
    TupleTableSlot *slot = table_slot_create(directory, NULL);
    TM_FailureData failure;
    int flags = TUPLE_LOCK_FLAG_LOCK_UPDATE_IN_PROGRESS |
                (IsolationUsesXactSnapshot() ? 0 : TUPLE_LOCK_FLAG_FIND_LAST_VERSION);
    TM_Result result =
        table_tuple_lock(directory, &entry->place, snapshot, slot, GetCurrentCommandId(true),
                         LockTupleKeyShare, LockWaitBlock, flags, &failure);

    ExecDropSingleTupleTableSlot(slot);
    if (result != TM_Ok && IsolationUsesXactSnapshot())
        ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                errmsg("could not serialize access due to concurrent delete"));
    return result == TM_Ok;
}

static ElementId lock_mapped(int64 oid)
{
    const StoredRelation *relation = relation_with_tag(oid_tag(oid));

    return relation != NULL && mapped_instance_lock(relation, oid, NULL)
               ? relation->mapping->class_id
               : NO_ELEMENT;
}

ElementId instance_lock(int64 oid)
{
    if (oid < 0)
        return lock_mapped(oid);

    Relation directory = table_open(data_relation_oid(DIRECTORY_TABLE), RowShareLock);

    CommandCounterIncrement();
    Snapshot snapshot = RegisterSnapshot(GetTransactionSnapshot());
    Entry entry = first_entry(directory, oid_equal_to(oid), snapshot);
    bool locked = entry.class_id != NO_ELEMENT && lock_entry(directory, &entry, snapshot);

    UnregisterSnapshot(snapshot);
    table_close(directory, NoLock);
    return locked ? entry.class_id : NO_ELEMENT;
}

static void report_conflict(const Datum *values, const char *iri)
{
    int64 oid = DatumGetInt64(values[DIRECTORY_OID - 1]);

    if (geterrcode() == ERRCODE_UNIQUE_VIOLATION) {
        errmsg("an instance with oid " INT64_FORMAT " already exists", oid);
        errdetail("An oid identifies one instance among those of all classes.");
    } else {
        errcode(ERRCODE_UNIQUE_VIOLATION);
        errmsg("an instance with IRI \"%s\" already exists", iri);
        errdetail("Instance " INT64_FORMAT " cannot have it too.", oid);
    }
}

DirectoryWriter *directory_open(void)
{
    return writer_open(DIRECTORY_TABLE, report_conflict);
}

static const char *iri_text(NullableDatum iri)
{
    return iri.isnull ? NULL : TextDatumGetCString(iri.value);
}

void directory_add(DirectoryWriter *writer, int64 oid, ElementId class_id, NullableDatum iri)
{
    Datum values[] = {Int64GetDatum(oid), Int64GetDatum(class_id), iri.value};
    bool nulls[] = {false, false, iri.isnull};

    writer_insert(writer, values, nulls, iri_text(iri));
}

void directory_set_iri(DirectoryWriter *writer, int64 oid, ElementId class_id, NullableDatum iri)
{
    Datum values[] = {Int64GetDatum(oid), Int64GetDatum(class_id), iri.value};
    bool nulls[] = {false, false, iri.isnull};
    ScanKeyData key = oid_equal_to(oid);

    writer_update(writer, &key, values, nulls, iri_text(iri));
}

void directory_remove(DirectoryWriter *writer, int64 oid)
{
    ScanKeyData key = oid_equal_to(oid);

    writer_delete(writer, 1, &key);
}

void directory_close(DirectoryWriter *writer)
{
    writer_close(writer);
}
