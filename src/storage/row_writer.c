/* Batched heap and index writes, with conflicts worded for the user. */
#include "storage/row_writer.h"

#include "storage/tables.h"

#include "access/genam.h"
#include "access/heapam.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "executor/executor.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

enum {
    BATCH_ROWS = 500,
    BATCH_NOTE_BYTES = 256 * 1024 /* a note is about as long as its row */
};

struct RowWriter {
    Relation table;
    EState *estate;
    ResultRelInfo *target;
    TupleDesc columns; /* a copy, which slots need not pin */
    ConflictReporter report;
    int current; /* the row whose index entries are being made */
    int count;
    size_t note_bytes;
    TupleTableSlot *slots[BATCH_ROWS];
    char *notes[BATCH_ROWS];
};

RowWriter *writer_open(const char *table, ConflictReporter report)
{
    EState *estate = CreateExecutorState();
    MemoryContext previous = MemoryContextSwitchTo(estate->es_query_cxt);
    RowWriter *writer = new_zeroed(RowWriter);

    writer->table = table_open(data_relation_oid(table), RowExclusiveLock);
    writer->estate = estate;
    writer->columns = CreateTupleDescCopy(RelationGetDescr(writer->table));
    writer->report = report;
    writer->target = makeNode(ResultRelInfo);
    InitResultRelInfo(writer->target, writer->table, 0, NULL, 0);
    ExecOpenIndices(writer->target, false);
    MemoryContextSwitchTo(previous);
    return writer;
}

static void reword_conflict(void *argument)
{
    RowWriter *writer = argument;
    TupleTableSlot *slot = writer->slots[writer->current];

    if (geterrcode() != ERRCODE_UNIQUE_VIOLATION && geterrcode() != ERRCODE_EXCLUSION_VIOLATION)
        return;
    slot_getallattrs(slot);
    writer->report(slot->tts_values, writer->notes[writer->current]);
}

static void index_batch(RowWriter *writer)
{
    ErrorContextCallback callback = {error_context_stack, reword_conflict, writer};

    for (int i = 0; i < writer->count; i++) {
        MemoryContext previous = MemoryContextSwitchTo(GetPerTupleMemoryContext(writer->estate));

        writer->current = i;
        error_context_stack = &callback;
        insert_index_entries(writer->target, writer->slots[i], writer->estate);
        error_context_stack = callback.previous;
        MemoryContextSwitchTo(previous);
        ResetPerTupleExprContext(writer->estate);
    }
}

static void clear_batch(RowWriter *writer)
{
    for (int i = 0; i < writer->count; i++) {
        ExecClearTuple(writer->slots[i]);
        if (writer->notes[i] != NULL)
            pfree(writer->notes[i]);
    }
    writer->count = 0;
    writer->note_bytes = 0;
}

static void flush(RowWriter *writer)
{
    if (writer->count == 0)
        return;

    MemoryContext previous = MemoryContextSwitchTo(GetPerTupleMemoryContext(writer->estate));
    table_multi_insert(writer->table, writer->slots, writer->count, GetCurrentCommandId(true), 0,
                       NULL);
    MemoryContextSwitchTo(previous);
    index_batch(writer);
    clear_batch(writer);
}

static TupleTableSlot *add_to_batch(RowWriter *writer, const Datum *values, const bool *nulls,
                                    const char *note)
{
    MemoryContext previous = MemoryContextSwitchTo(writer->estate->es_query_cxt);
    int row = writer->count++;

    if (writer->slots[row] == NULL)
        writer->slots[row] =
            MakeSingleTupleTableSlot(writer->columns, table_slot_callbacks(writer->table));
    writer->notes[row] = note != NULL ? pstrdup(note) : NULL;
    writer->note_bytes += note != NULL ? strlen(note) : 0;
    MemoryContextSwitchTo(previous);

    TupleTableSlot *slot = writer->slots[row];
    for (int i = 0; i < writer->columns->natts; i++) {
        slot->tts_values[i] = values[i];
        slot->tts_isnull[i] = nulls[i];
    }
    ExecMaterializeSlot(ExecStoreVirtualTuple(slot));
    return slot;
}

void writer_insert(RowWriter *writer, const Datum *values, const bool *nulls, const char *note)
{
    add_to_batch(writer, values, nulls, note);
    if (writer->count == BATCH_ROWS || writer->note_bytes > BATCH_NOTE_BYTES)
        flush(writer);
}

static SysScanDesc begin_key_scan(RowWriter *writer, int key_count, ScanKey keys)
{
    flush(writer);
    return systable_beginscan(writer->table, RelationGetPrimaryKeyIndex(writer->table), true,
                              SnapshotSelf, key_count, keys);
}

void writer_update_at(RowWriter *writer, ItemPointerData place, const Datum *values,
                      const bool *nulls, const char *note)
{
    IndexUpdateNeed needs_index_entries;

    flush(writer);
    simple_table_tuple_update(writer->table, &place, add_to_batch(writer, values, nulls, note),
                              SnapshotSelf, &needs_index_entries);
    if (needs_index_entries)
        index_batch(writer);
    clear_batch(writer);
}

void writer_delete_at(RowWriter *writer, ItemPointerData place)
{
    simple_table_tuple_delete(writer->table, &place, SnapshotSelf);
}

void writer_update(RowWriter *writer, ScanKey key, const Datum *values, const bool *nulls,
                   const char *note)
{
    SysScanDesc scan = begin_key_scan(writer, 1, key);
    HeapTuple old = systable_getnext(scan);

    if (old != NULL)
        writer_update_at(writer, old->t_self, values, nulls, note);
    systable_endscan(scan);
}

void writer_delete(RowWriter *writer, int key_count, ScanKey keys)
{
    SysScanDesc scan = begin_key_scan(writer, key_count, keys);

    for (HeapTuple row; (row = systable_getnext(scan)) != NULL;) {
        CHECK_FOR_INTERRUPTS();
        writer_delete_at(writer, row->t_self);
    }
    systable_endscan(scan);
}

void writer_close(RowWriter *writer)
{
    flush(writer);
    ExecCloseIndices(writer->target);
    table_close(writer->table, NoLock);
    FreeExecutorState(writer->estate);
    CommandCounterIncrement();
}
