/* Inserts many catalog rows, keeping their tables and indexes open. */
#include "catalog/row_batch.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/indexing.h"
#include "utils/memutils.h"
#include "utils/rel.h"

typedef struct OpenTable {
    const char *name;
    Relation relation;
    CatalogIndexState indexes;
} OpenTable;

struct RowBatch {
    MemoryContext context;
    MemoryContext scratch;
    List *tables;
};

RowBatch *batch_open(void)
{
    RowBatch *batch = new_zeroed(RowBatch);

    batch->context = CurrentMemoryContext;
    batch->scratch = AllocSetContextCreate(batch->context, "ontodb row", ALLOCSET_DEFAULT_SIZES);
    return batch;
}

static const OpenTable *open_table(RowBatch *batch, const char *name)
{
    each(OpenTable, known, batch->tables)
        if (same_text(known->name, name))
            return known;

    MemoryContext caller = MemoryContextSwitchTo(batch->context);
    OpenTable *table = palloc(sizeof(OpenTable));
    table->name = name;
    table->relation = table_open(catalog_relation(name), RowExclusiveLock);
    table->indexes = CatalogOpenIndexes(table->relation);
    batch->tables = lappend(batch->tables, table);
    MemoryContextSwitchTo(caller);
    return table;
}

void batch_insert_values(RowBatch *batch, const char *table, int count, const NullableDatum *values)
{
    const OpenTable *open = open_table(batch, table);
    MemoryContext caller = MemoryContextSwitchTo(batch->scratch);
    TupleDesc columns = RelationGetDescr(open->relation);
    Datum *datums = palloc(count * sizeof(Datum));
    bool *nulls = palloc(count * sizeof(bool));

    CHECK_FOR_INTERRUPTS();
    if (count != columns->natts)
        elog(ERROR, "ontodb.%s does not have %d columns", table, count);
    for (int i = 0; i < count; i++) {
        datums[i] = values[i].value;
        nulls[i] = values[i].isnull;
    }
    CatalogTupleInsertWithInfo(open->relation, heap_form_tuple(columns, datums, nulls),
                               open->indexes);
    MemoryContextSwitchTo(caller);
    MemoryContextReset(batch->scratch);
}

void batch_close(RowBatch *batch)
{
    each(OpenTable, table, batch->tables) {
        CatalogCloseIndexes(table->indexes);
        table_close(table->relation, NoLock);
    }
    MemoryContextDelete(batch->scratch);
}
