/* The queries that ontodb itself runs on mapped relations. None depends on the search path. */
#include "storage/mapped.h"

#include "catalog/rows.h"
#include "storage/tables.h"

#include "access/relation.h"
#include "catalog/pg_inherits.h"
#include "executor/spi.h"
#include "nodes/nodeFuncs.h"
#include "rewrite/rewriteHandler.h"
#include "storage/lmgr.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

Oid mapped_table_require(const StoredRelation *relation)
{
    Oid table = stored_relation_oid(relation);

    if (!OidIsValid(table))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
                errmsg("relation %s, the extent of class \"%s\", no longer exists",
                       table_sql_name(relation), label_of(relation->mapping->class_id)),
                errhint("Use DROP EXTENT."));
    return table;
}

/* The first value of a query under the latest snapshot; NULL if it has no row. */
static NullableDatum first_value(const char *sql, int64 argument)
{
    NullableDatum result = {.isnull = true};
    Datum value = Int64GetDatum(argument);
    Oid type = INT8OID;

    SPI_connect();

    int status = SPI_execute_snapshot(SPI_prepare(sql, 1, &type), &value, NULL, GetLatestSnapshot(),
                                      InvalidSnapshot, false, true, 0);
    if (status < 0)
        elog(ERROR, "could not run \"%s\": %s", sql, SPI_result_code_string(status));
    if (SPI_processed > 0) {
        Form_pg_attribute column = TupleDescAttr(SPI_tuptable->tupdesc, 0);

        value = SPI_getbinval(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1, &result.isnull);
        if (!result.isnull)
            result.value = SPI_datumTransfer(value, column->attbyval, column->attlen);
    }
    SPI_finish();
    return result;
}

bool mapped_has_row(const StoredRelation *relation, const char *condition)
{
    mapped_table_require(relation);
    return !first_value(
                psprintf("SELECT 1 FROM %s WHERE %s LIMIT 1", table_sql_name(relation), condition),
                0)
                .isnull;
}

static bool reads_foreign_table(Oid table);

static bool query_reads_foreign_table(Node *node, void *view)
{
    if (node == NULL)
        return false;
    if (IsA(node, Query))
        return query_tree_walker((Query *)node, query_reads_foreign_table, view,
                                 QTW_EXAMINE_RTES_BEFORE);
    if (!IsA(node, RangeTblEntry))
        return expression_tree_walker(node, query_reads_foreign_table, view);

    const RangeTblEntry *entry = (RangeTblEntry *)node;
    return entry->rtekind == RTE_RELATION && entry->relid != *(Oid *)view &&
           reads_foreign_table(entry->relid);
}

static bool reads_foreign_table(Oid table)
{
    ListCell *cell;

    check_recursion();
    if (get_rel_relkind(table) == RELKIND_VIEW) {
        Relation view = relation_open(table, AccessShareLock);
        Node *query = copyObjectImpl(get_view_query(view));

        relation_close(view, NoLock);
        return query_reads_foreign_table(query, &table);
    }
    foreach(cell, find_all_inheritors(table, AccessShareLock, NULL))
        if (get_rel_relkind(lfirst_oid(cell)) == RELKIND_FOREIGN_TABLE)
            return true;
    return false;
}

bool mapped_is_local(const StoredRelation *relation)
{
    return !reads_foreign_table(mapped_table_require(relation));
}

static char *key_list(const Mapping *mapping, const char *after_each, const char *separator)
{
    StringInfoData list;

    initStringInfo(&list);
    each(MappedColumn, column, mapping->key)
        appendStringInfo(&list, "%s%s%s", each_index(column) > 0 ? separator : "",
                         quote_identifier(column->name), after_each);
    return list.data;
}

/* What tells the rows apart: the oid if keys are hashed, else the key. */
static char *identity_sql(const Mapping *mapping)
{
    char *key = key_list(mapping, "", ", ");

    return mapping->is_hashed ? psprintf("ontodb.hash_oid(%d, %s)", mapping->tag, key) : key;
}

void mapped_check_keys(const StoredRelation *relation)
{
    const Mapping *mapping = relation->mapping;
    const char *table = table_sql_name(relation);
    const char *key = key_list(mapping, "", ", ");

    if (mapped_has_row(relation, key_list(mapping, " IS NULL", " OR ")))
        ereport(ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
                errmsg("key (%s) is null in a row of %s", key, table));

    NullableDatum repeated =
        first_value(psprintf("SELECT pg_catalog.min(pg_catalog.concat_ws(', ', %s)) FROM %s "
                             "GROUP BY %s HAVING pg_catalog.count(*) OPERATOR(pg_catalog.>) 1 "
                             "ORDER BY 1 LIMIT 1",
                             key, table, identity_sql(mapping)),
                    0);
    if (!repeated.isnull)
        ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
                errmsg("key (%s) does not identify the rows of %s", key, table),
                errdetail("The row with key (%s) would share its oid with another.",
                          TextDatumGetCString(repeated.value)));
}

/* Row locks need the UPDATE privilege and a plain table, so the mapping stands for its rows. */
static void lock_mapping(const StoredRelation *relation, LOCKMODE mode)
{
    LockDatabaseObject(RelationRelationId, catalog_relation("mapped_tables"),
                       (uint16)relation->mapping->tag, mode);
}

bool mapped_instance_lock(const StoredRelation *relation, int64 oid, Datum *key)
{
    const Mapping *mapping = relation->mapping;

    if (oid_tag(oid) != mapping->tag)
        return false;
    lock_mapping(relation, ShareLock);
    mapped_table_require(relation);

    NullableDatum found =
        first_value(psprintf("SELECT %s FROM %s WHERE %s OPERATOR(pg_catalog.=) $1 LIMIT 1",
                             quote_identifier(((MappedColumn *)linitial(mapping->key))->name),
                             table_sql_name(relation), identity_sql(mapping)),
                    mapping->is_hashed ? oid : oid_key(oid));
    if (key != NULL)
        *key = found.value;
    return !found.isnull;
}

void mapped_await_referrers(const StoredRelation *relation)
{
    lock_mapping(relation, RowExclusiveLock);
}
