/* Reads and writes catalog tables as PostgreSQL does its own, through the access methods. */
#include "catalog/rows.h"

#include "catalog/cache.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "catalog/index.h"
#include "catalog/indexing.h"
#include "catalog/namespace.h"
#include "commands/sequence.h"
#include "storage/lmgr.h"
#include "utils/datum.h"
#include "utils/fmgroids.h"
#include "utils/hsearch.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

struct RowScan {
    Relation table;
    Relation index; /* NULL when the whole table is read */
    Snapshot snapshot;
    SysScanDesc scan;
    ScanDirection direction;
    HeapTuple row;
};

typedef struct KnownRelation {
    NameData name;
    Oid oid; /* InvalidOid until looked up again */
} KnownRelation;

static HTAB *known_relations;

static Oid look_up_relation(const char *name)
{
    Oid schema = get_namespace_oid("ontodb", true);
    Oid relation = OidIsValid(schema) ? get_relname_relid(name, schema) : InvalidOid;

    if (!OidIsValid(relation))
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_TABLE),
                        errmsg("catalog relation \"ontodb.%s\" does not exist", name),
                        errhint("Run CREATE EXTENSION ontodb in this database.")));
    return relation;
}

Oid catalog_relation(const char *name)
{
    KnownRelation *known;
    bool found;

    if (known_relations == NULL) {
        HASHCTL options = {.keysize = NAMEDATALEN, .entrysize = sizeof(KnownRelation)};

        known_relations = hash_create("ontodb relations", 64, &options, HASH_ELEM | HASH_STRINGS);
    }
    known = hash_search(known_relations, name, HASH_ENTER, &found);
    if (!found)
        known->oid = InvalidOid;
    if (!OidIsValid(known->oid))
        known->oid = look_up_relation(name);
    return known->oid;
}

void catalog_relation_forget(Oid relation)
{
    HASH_SEQ_STATUS status;
    KnownRelation *known;

    if (known_relations == NULL)
        return;
    hash_seq_init(&status, known_relations);
    while ((known = hash_seq_search(&status)) != NULL)
        if (!OidIsValid(relation) || known->oid == relation)
            known->oid = InvalidOid;
}

/* The relation may be replaced while we wait for its lock, as by REINDEX CONCURRENTLY. */
static Oid lock_relation(const char *name, LOCKMODE mode)
{
    for (;;) {
        Oid relation = catalog_relation(name);

        LockRelationOid(relation, mode);
        if (relation == catalog_relation(name))
            return relation;
        UnlockRelationOid(relation, mode);
    }
}

static RowScan *scan_open(Oid locked_table, Snapshot snapshot)
{
    RowScan *scan = new_zeroed(RowScan);

    scan->table = table_open(locked_table, NoLock);
    scan->snapshot = RegisterSnapshot(snapshot);
    scan->direction = ForwardScanDirection;
    return scan;
}

RowScan *rows_all_under(const char *table, Snapshot snapshot)
{
    RowScan *scan = scan_open(lock_relation(table, AccessShareLock), snapshot);

    scan->scan = systable_beginscan(scan->table, InvalidOid, false, scan->snapshot, 0, NULL);
    return scan;
}

RowScan *rows_all(const char *table)
{
    return rows_all_under(table, catalog_snapshot());
}

static RowScan *scan_index(const char *index, int key_count, const int64 *keys, bool last_is_bound)
{
    Snapshot snapshot = catalog_snapshot();
    Oid table = IndexGetRelation(catalog_relation(index), false);
    ScanKeyData scan_keys[INDEX_MAX_KEYS];
    RowScan *scan;

    LockRelationOid(table, AccessShareLock);
    scan = scan_open(table, snapshot);
    scan->index = index_open(lock_relation(index, AccessShareLock), NoLock);
    for (int i = 0; i < key_count; i++) {
        bool is_bound = last_is_bound && i == key_count - 1;

        ScanKeyInit(&scan_keys[i], scan->index->rd_index->indkey.values[i],
                    is_bound ? BTGreaterStrategyNumber : BTEqualStrategyNumber,
                    is_bound ? F_INT8GT : F_INT8EQ, Int64GetDatum(keys[i]));
    }
    scan->scan =
        systable_beginscan_ordered(scan->table, scan->index, scan->snapshot, key_count, scan_keys);
    return scan;
}

RowScan *rows_matching(const char *index, int key_count, const int64 *keys)
{
    return scan_index(index, key_count, keys, false);
}

RowScan *rows_above(const char *index, int64 key, int64 bound)
{
    return scan_index(index, 2, (int64[]){key, bound}, true);
}

RowScan *rows_backwards(RowScan *scan)
{
    scan->direction = BackwardScanDirection;
    return scan;
}

bool rows_next(RowScan *scan)
{
    CHECK_FOR_INTERRUPTS();
    scan->row = scan->index ? systable_getnext_ordered(scan->scan, scan->direction)
                            : systable_getnext(scan->scan);
    if (scan->row != NULL)
        return true;
    rows_end(scan);
    return false;
}

/* Read locks go at once, which leaves the backend's few fast-path slots to the data tables. */
void rows_end(RowScan *scan)
{
    if (scan->index) {
        systable_endscan_ordered(scan->scan);
        index_close(scan->index, AccessShareLock);
    } else {
        systable_endscan(scan->scan);
    }
    UnregisterSnapshot(scan->snapshot);
    table_close(scan->table, AccessShareLock);
    pfree(scan);
}

bool rows_exist(RowScan *scan)
{
    if (!rows_next(scan))
        return false;
    rows_end(scan);
    return true;
}

int64 rows_first_int(RowScan *scan, int column)
{
    int64 value;

    if (!rows_next(scan))
        return 0;
    value = row_int(scan, column);
    rows_end(scan);
    return value;
}

void rows_collect(RowScan *scan, int column, IdList *into)
{
    while (rows_next(scan))
        ids_append(into, row_int(scan, column));
}

void rows_delete(RowScan *scan)
{
    while (rows_next(scan))
        row_delete(scan);
}

static NullableDatum cell_in_place(RowScan *scan, int column)
{
    NullableDatum cell;

    cell.value = heap_getattr(scan->row, column, RelationGetDescr(scan->table), &cell.isnull);
    return cell;
}

int64 row_int(RowScan *scan, int column)
{
    NullableDatum cell = cell_in_place(scan, column);

    if (cell.isnull)
        return 0;
    if (TupleDescAttr(RelationGetDescr(scan->table), column - 1)->atttypid == INT4OID)
        return DatumGetInt32(cell.value);
    return DatumGetInt64(cell.value);
}

bool row_bool(RowScan *scan, int column)
{
    NullableDatum cell = cell_in_place(scan, column);

    return !cell.isnull && DatumGetBool(cell.value);
}

char *row_text(RowScan *scan, int column)
{
    NullableDatum cell = cell_in_place(scan, column);

    return cell.isnull ? NULL : TextDatumGetCString(cell.value);
}

NullableDatum row_datum(RowScan *scan, int column)
{
    Form_pg_attribute type = TupleDescAttr(RelationGetDescr(scan->table), column - 1);
    NullableDatum cell = cell_in_place(scan, column);

    if (cell.isnull)
        return cell;
    if (type->attlen == -1)
        return cell_datum(PointerGetDatum(PG_DETOAST_DATUM_COPY(cell.value)));
    return cell_datum(datumCopy(cell.value, type->attbyval, type->attlen));
}

static void check_column_count(Relation table, int count)
{
    if (count != RelationGetNumberOfAttributes(table))
        elog(ERROR, "ontodb.%s does not have %d columns", RelationGetRelationName(table), count);
}

void row_insert_values(const char *table, int count, const NullableDatum *values)
{
    Relation relation = table_open(lock_relation(table, RowExclusiveLock), NoLock);
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "ontodb row", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(scratch);
    Datum *datums = palloc(count * sizeof(Datum));
    bool *nulls = palloc(count * sizeof(bool));

    check_column_count(relation, count);
    for (int i = 0; i < count; i++) {
        datums[i] = values[i].value;
        nulls[i] = values[i].isnull;
    }
    CatalogTupleInsert(relation, heap_form_tuple(RelationGetDescr(relation), datums, nulls));
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
    table_close(relation, NoLock);
}

void row_update_values(RowScan *scan, int first_column, int count, const NullableDatum *values)
{
    TupleDesc columns = RelationGetDescr(scan->table);
    Datum *datums = palloc(columns->natts * sizeof(Datum));
    bool *nulls = palloc(columns->natts * sizeof(bool));

    heap_deform_tuple(scan->row, columns, datums, nulls);
    for (int i = 0; i < count; i++) {
        datums[first_column - 1 + i] = values[i].value;
        nulls[first_column - 1 + i] = values[i].isnull;
    }
    LockRelationOid(RelationGetRelid(scan->table), RowExclusiveLock);
    CatalogTupleUpdate(scan->table, &scan->row->t_self, heap_form_tuple(columns, datums, nulls));
}

void row_update(RowScan *scan, int column, NullableDatum value)
{
    row_update_values(scan, column, 1, &value);
}

void row_delete(RowScan *scan)
{
    LockRelationOid(RelationGetRelid(scan->table), RowExclusiveLock);
    CatalogTupleDelete(scan->table, &scan->row->t_self);
}

bool row_lock(RowScan *scan)
{
    TupleTableSlot *slot = table_slot_create(scan->table, NULL);
    ItemPointerData place = scan->row->t_self;
    TM_FailureData failure;
    TM_Result result;

    LockRelationOid(RelationGetRelid(scan->table), RowShareLock);
    result = table_tuple_lock(scan->table, &place, scan->snapshot, slot, GetCurrentCommandId(true),
                              LockTupleKeyShare, LockWaitBlock, TUPLE_LOCK_FLAG_FIND_LAST_VERSION,
                              &failure);
    ExecDropSingleTupleTableSlot(slot);
    return result == TM_Ok;
}

NullableDatum cell_datum(Datum value)
{
    return (NullableDatum){.value = value};
}

NullableDatum cell_null(void)
{
    return (NullableDatum){.isnull = true};
}

NullableDatum cell_int(int64 value)
{
    return cell_datum(Int64GetDatum(value));
}

NullableDatum cell_id(ElementId id)
{
    return id == NO_ELEMENT ? cell_null() : cell_int(id);
}

NullableDatum cell_bool(bool value)
{
    return cell_datum(BoolGetDatum(value));
}

NullableDatum cell_text(const char *value)
{
    return value == NULL ? cell_null() : cell_datum(CStringGetTextDatum(value));
}

ElementId catalog_new_id(void)
{
    return nextval_internal(catalog_relation("ids"), false);
}
