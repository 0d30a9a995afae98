/* DDL and maintenance statements on data tables. Every name in them is built from ids. */
#include "storage/tables.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "catalog/names.h"
#include "storage/grants.h"
#include "storage/mapped.h"

#include "catalog/namespace.h"
#include "executor/spi.h"
#include "nodes/makefuncs.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"

typedef struct OwnerStatement {
    const char *sql;
    const IdList *ids;
    Oid rewritten_table;
    MemoryContext result_context;
    IdList result;
} OwnerStatement;

static const OwnerStatement *running;

static void collect_result(OwnerStatement *statement)
{
    MemoryContext previous = MemoryContextSwitchTo(statement->result_context);

    for (uint64 i = 0; SPI_tuptable != NULL && i < SPI_tuptable->numvals; i++) {
        bool is_null;
        Datum value = SPI_getbinval(SPI_tuptable->vals[i], SPI_tuptable->tupdesc, 1, &is_null);

        if (!is_null)
            ids_append(&statement->result, DatumGetInt64(value));
    }
    MemoryContextSwitchTo(previous);
}

static void execute(void *argument)
{
    OwnerStatement *statement = argument;
    Oid type = INT8ARRAYOID;
    Oid owner;
    int security;

    GetUserIdAndSecContext(&owner, &security);
    SetUserIdAndSecContext(owner, security | SECURITY_NOFORCE_RLS);
    SPI_connect();

    Datum ids = statement->ids != NULL ? ids_to_array(statement->ids) : (Datum)0;
    SPIPlanPtr plan = SPI_prepare(statement->sql, statement->ids != NULL ? 1 : 0, &type);
    int status = SPI_execute_snapshot(plan, &ids, NULL, GetLatestSnapshot(), InvalidSnapshot, false,
                                      true, 0);
    if (status < 0)
        elog(ERROR, "could not run \"%s\": %s", statement->sql, SPI_result_code_string(status));
    collect_result(statement);

    SPI_finish();
    SetUserIdAndSecContext(owner, security);
}

static IdList run(const char *sql, const IdList *ids, Oid rewritten_table)
{
    OwnerStatement statement = {sql, ids, rewritten_table, CurrentMemoryContext, {0}};
    const OwnerStatement *outer = running;

    running = &statement;
    PG_TRY();
    {
        as_owner(execute, &statement);
    }
    PG_FINALLY();
    {
        running = outer;
    }
    PG_END_TRY();
    return statement.result;
}

IdList owner_query(const char *sql, const IdList *ids)
{
    return run(sql, ids, InvalidOid);
}

void owner_command(const char *format, ...)
{
    StringInfoData sql;

    initStringInfo(&sql);
    for (;;) {
        va_list arguments;

        va_start(arguments, format);
        int needed = appendStringInfoVA(&sql, format, arguments);
        va_end(arguments);
        if (needed == 0)
            break;
        enlargeStringInfo(&sql, needed);
    }
    run(sql.data, NULL, InvalidOid);
}

bool owner_command_is_running(void)
{
    return running != NULL;
}

void table_rewrite(const StoredRelation *relation, const char *sql, const IdList *ids)
{
    run(sql, ids, stored_relation_oid(relation));
}

bool table_is_being_rewritten(Oid table)
{
    return running != NULL && running->rewritten_table == table;
}

DataName data_name_parse(const char *name)
{
    char *rest;

    if (name[0] == '\0' || !isdigit((unsigned char)name[1]))
        return (DataName){.rest = name};

    ElementId id = strtoi64(name + 1, &rest, 10);
    return (DataName){name[0], id, rest};
}

Oid data_relation_oid(const char *name)
{
    return get_relname_relid(name, get_namespace_oid(DATA_SCHEMA, false));
}

char *table_sql_name(const StoredRelation *relation)
{
    return quote_qualified_identifier(relation->schema, relation->name);
}

Oid table_lock(const StoredRelation *relation, LOCKMODE mode)
{
    return RangeVarGetRelid(makeRangeVar((char *)relation->schema, (char *)relation->name, -1),
                            mode, false);
}

char *extent_condition(const Extent *extent)
{
    if (extent->relation->kind != RELATION_SHARED)
        return "true";
    return psprintf("%s = %d", extent->relation->filter_column, extent->number);
}

bool extent_has_row(const Extent *extent, const char *condition)
{
    if (extent->relation->mapping != NULL)
        return mapped_has_row(extent->relation, condition);

    char *sql = psprintf("SELECT rid FROM %s WHERE %s AND %s LIMIT 1",
                         table_sql_name(extent->relation), extent_condition(extent), condition);

    return owner_query(sql, NULL).count > 0;
}

Oid property_column_type(ElementId property)
{
    const Datatype *range = property_get(property)->range;

    return range->multilingual || property_has_contexts(property_get(property))
               ? JSONBOID
               : datatype_sql_type(range);
}

PropertySource *dedicated_source(ElementId property)
{
    PropertySource *source = new_zeroed(PropertySource);

    source->property = property;
    source->column = psprintf("p" INT64_FORMAT, property);
    return source;
}

static char *column_definition(const PropertySource *source)
{
    return psprintf("%s %s", quote_identifier(source->column),
                    format_type_be_qualified(property_column_type(source->property)));
}

/* For plain SQL. It is set apart from ADD COLUMN, which would number the existing rows. */
static void set_counter_defaults(const StoredRelation *relation, const List *sources)
{
    if (relation->kind != RELATION_DEDICATED)
        return;
    each(PropertySource, source, sources)
        if (property_get(source->property)->range->kind == DATATYPE_COUNT)
            owner_command("ALTER TABLE %s ALTER %s SET DEFAULT ontodb.next_count(" INT64_FORMAT ")",
                          table_sql_name(relation), source->column, source->property);
}

static void create_triggers(const char *table)
{
    static const struct {
        const char *event;
        const char *transitions;
    } triggers[] = {{"insert", "NEW TABLE AS new_rows"},
                    {"update", "OLD TABLE AS old_rows NEW TABLE AS new_rows"},
                    {"delete", "OLD TABLE AS old_rows"}};

    for (size_t i = 0; i < lengthof(triggers); i++)
        owner_command("CREATE TRIGGER " TRIGGER_PREFIX "%s AFTER %s ON %s REFERENCING %s "
                      "EXECUTE FUNCTION ontodb.rows_changed()",
                      triggers[i].event, triggers[i].event, table, triggers[i].transitions);
    owner_command("CREATE TRIGGER " TRIGGER_PREFIX "refuse BEFORE TRUNCATE ON %s "
                  "EXECUTE FUNCTION ontodb.refuse_write()",
                  table);
}

void table_create(const StoredRelation *relation, const List *sources)
{
    const char *table = table_sql_name(relation);
    bool shared = relation->kind == RELATION_SHARED;
    StringInfoData columns;

    initStringInfo(&columns);
    appendStringInfoString(
        &columns, shared ? "class bigint NOT NULL, extent integer NOT NULL, iri text" : "iri text");
    each(PropertySource, source, sources)
        appendStringInfo(&columns, ", %s", column_definition(source));

    /* The key's name is what a user reads on giving an oid twice. */
    owner_command("CREATE TABLE %s (rid bigint DEFAULT ontodb.next_oid() CONSTRAINT "
                  "\"" KEY_NAME_PREFIX " (" INT64_FORMAT ")\" PRIMARY KEY, %s)",
                  table, relation->id, columns.data);
    if (shared)
        owner_command("CREATE INDEX %s" EXTENT_INDEX_SUFFIX " ON %s (extent)", relation->name,
                      table);
    set_counter_defaults(relation, sources);
    create_triggers(table);
    grants_copy_to(relation);
}

void table_add_columns(const StoredRelation *relation, const List *sources)
{
    StringInfoData additions;

    if (sources == NIL)
        return;
    initStringInfo(&additions);
    each(PropertySource, source, sources)
        appendStringInfo(&additions, "%s ADD %s", each_index(source) > 0 ? "," : "",
                         column_definition(source));
    owner_command("ALTER TABLE %s%s", table_sql_name(relation), additions.data);
    set_counter_defaults(relation, sources);
}

void table_drop_if_unused(const StoredRelation *relation, bool cascade)
{
    if (relation_extent_count(relation, 1) > 0)
        return;
    owner_command("DROP TABLE %s%s", table_sql_name(relation), cascade ? " CASCADE" : "");
    relation_unregister(relation);
    catalog_changed();
}

const char *label_of(ElementId element)
{
    const char *language = name_settings_current().language;

    if (element == ROOT_CLASS)
        return class_get(ROOT_CLASS)->declared_name;
    return element_label(element, language[0] != '\0' ? language : NULL);
}
