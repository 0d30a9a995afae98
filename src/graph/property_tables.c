/* Makes property tables from the partitions' triple tables, and keeps them equal to those. */
#include "graph/property_tables.h"

#include "catalog/cache.h"
#include "catalog/rows.h"
#include "graph/layout_choice.h"
#include "graph/layout_rows.h"
#include "graph/triple_ddl.h"
#include "storage/tables.h"

enum {
    MOST_COLUMNS = 32,
    BATCH_SUBJECTS = 10000
};

static void *load_property_table(ElementId partition)
{
    ElementId id = rows_first_int(rows_with("property_tables_pkey", partition), PROPERTY_TABLES_ID);

    if (id == NO_ELEMENT)
        return NULL;

    PropertyTable *table = new_zeroed(PropertyTable);
    table->id = id;
    table->name = psprintf("t" INT64_FORMAT, id);
    table->oid = triple_table_oid(table->name);
    rows_collect(rows_with("property_columns_pkey", id), PROPERTY_COLUMNS_PREDICATE,
                 &table->predicates);
    return table;
}

const PropertyTable *property_table_of(Partition partition)
{
    return catalog_cached(load_property_table, partition);
}

char *property_column_name(TermId predicate)
{
    return psprintf("p" INT64_FORMAT, predicate);
}

/* A partition has one table of triples; NULL before it has had any. */
static const char *triples_of(Partition partition)
{
    each(TripleTable, table, triple_tables(NO_TERM, NO_TERM))
        if (table->partition == partition)
            return psprintf("(SELECT * FROM " DATA_SCHEMA ".triples WHERE source = " INT64_FORMAT
                            ") AS triples",
                            table->id);
    return NULL;
}

/* For each predicate: a comma, and its id between the two texts. */
static char *for_each_column(const IdList *predicates, const char *before, const char *after)
{
    StringInfo sql = makeStringInfo();

    each_id(predicate, predicates)
        appendStringInfo(sql, ", %s" INT64_FORMAT "%s", before, predicate, after);
    return sql->data;
}

/* Every subject that meets the condition gets a row if it has a value for some column. */
static void fill(const PropertyTable *table, const char *triples, const char *condition,
                 const IdList *subjects)
{
    const IdList *predicates = &table->predicates;

    owner_query(psprintf("INSERT INTO " DATA_SCHEMA ".%s (s%s) SELECT s%s FROM %s "
                         "WHERE %s GROUP BY s HAVING bool_or(p IN (0%s)) ORDER BY s",
                         table->name, for_each_column(predicates, "p", ""),
                         for_each_column(predicates, "min(o) FILTER (WHERE p = ", ")"), triples,
                         condition, for_each_column(predicates, "", "")),
                subjects);
}

static IdList choose_columns(const char *triples)
{
    return owner_query(psprintf("SELECT p FROM %s WHERE p <> " INT64_FORMAT " GROUP BY p "
                                "HAVING count(*) = count(DISTINCT s) AND NOT bool_or(inferred) "
                                "ORDER BY count(*) DESC, p LIMIT %d",
                                triples, KNOWN(RDF_TYPE), MOST_COLUMNS),
                       NULL);
}

static void index_property_table(const PropertyTable *table)
{
    const char *name = table->name;

    owner_command("ALTER TABLE " DATA_SCHEMA ".%s ADD CONSTRAINT %s" INDEX_INFIX
                  "s PRIMARY KEY (s)",
                  name, name);
    each_id(predicate, &table->predicates) {
        const char *column = property_column_name(predicate);

        owner_command("CREATE INDEX %s" INDEX_INFIX "%s ON " DATA_SCHEMA
                      ".%s (%s) WHERE %s IS NOT NULL",
                      name, column, name, column, column);
    }
    owner_command("ANALYZE " DATA_SCHEMA ".%s", name);
}

static void create_property_table(Partition partition, const char *triples)
{
    IdList predicates = choose_columns(triples);

    if (predicates.count < 2)
        return;
    layout_record(layout_in_force());

    ElementId id = catalog_new_id();
    row_insert("property_tables", cell_int(partition), cell_int(id));
    each_id(predicate, &predicates)
        row_insert("property_columns", cell_int(id), cell_int(predicate));
    graph_table_create(
        id, psprintf("s bigint NOT NULL%s", for_each_column(&predicates, "p", " bigint")));
    catalog_changed();
    fill(property_table_of(partition), triples, "true", NULL);
    index_property_table(property_table_of(partition));
}

void property_tables_create(void)
{
    for (Partition kind = PARTITION_ENDURANT; kind <= PARTITION_PERDURANT; kind++)
        if (property_table_of(kind) == NULL && triples_of(kind) != NULL)
            create_property_table(kind, triples_of(kind));
}

/* The column stays in the table, unread, since dropping it would make readers wait. */
static void give_up_columns(const PropertyTable *table, const char *triples, const IdList *subjects)
{
    IdList unfit = owner_query(psprintf("SELECT DISTINCT p FROM %s WHERE s = ANY ($1) "
                                        "GROUP BY s, p HAVING count(*) > 1 OR bool_or(inferred)",
                                        triples),
                               subjects);

    each_id(predicate, &unfit) {
        if (!ids_contain(&table->predicates, predicate))
            continue;
        catalog_begin_change();
        rows_delete(rows_with("property_columns_pkey", table->id, predicate));
        catalog_changed();
    }
}

static void refresh_batch(IdList *subjects)
{
    for (Partition kind = PARTITION_ENDURANT; kind <= PARTITION_PERDURANT; kind++) {
        if (subjects->count == 0 || property_table_of(kind) == NULL)
            continue;

        const char *triples = triples_of(kind);
        give_up_columns(property_table_of(kind), triples, subjects);

        const PropertyTable *table = property_table_of(kind);
        owner_query(psprintf("DELETE FROM " DATA_SCHEMA ".%s WHERE s = ANY ($1)", table->name),
                    subjects);
        fill(table, triples, "s = ANY ($1)", subjects);
    }
    subjects->count = 0;
}

void property_tables_refresh(QuadSpool *subjects)
{
    IdList batch = {0};
    Quad quad;

    for (QuadReader *reader = spool_read(subjects); spool_next(reader, &quad);) {
        ids_append(&batch, quad.subject);
        if (batch.count == BATCH_SUBJECTS)
            refresh_batch(&batch);
    }
    refresh_batch(&batch);
}

IdList property_tables_forget(void)
{
    IdList tables = {0};

    rows_collect(rows_all("property_tables"), PROPERTY_TABLES_ID, &tables);
    rows_delete(rows_all("property_tables"));
    rows_delete(rows_all("property_columns"));
    catalog_changed();
    return tables;
}
