/* DDL and maintenance statements on triple tables. Every name in them is built from an id. */
#include "graph/triple_ddl.h"

#include "graph/layout_rows.h"
#include "graph/term_finder.h"
#include "storage/grants.h"
#include "storage/tables.h"

#include "access/table.h"
#include "utils/rel.h"

/* Autovacuum's own default rule. */
#define STALE_ROWS 50
#define STALE_SHARE 0.1

void graph_table_create(ElementId id, const char *columns)
{
    const char *table = psprintf(DATA_SCHEMA ".t" INT64_FORMAT, id);

    owner_command("CREATE TABLE %s (%s)", table, columns);
    owner_command("CREATE TRIGGER " TRIGGER_PREFIX "refuse BEFORE INSERT OR UPDATE OR DELETE OR "
                  "TRUNCATE ON %s EXECUTE FUNCTION ontodb.refuse_write()",
                  table);
    grants_let_read(table);
}

void triple_table_create(ElementId id)
{
    graph_table_create(
        id, "s bigint NOT NULL, p bigint NOT NULL, o bigint NOT NULL, inferred boolean NOT NULL");
}

void triple_table_drop(ElementId id)
{
    owner_command("DROP TABLE " DATA_SCHEMA ".t" INT64_FORMAT, id);
}

void triple_table_index(const TripleTable *table)
{
    const char *name = table->name;

    owner_command("ALTER TABLE " DATA_SCHEMA ".%s ADD CONSTRAINT %s" BY_SUBJECT_SUFFIX
                  " PRIMARY KEY (p, s, o)",
                  name, name);
    owner_command("CREATE INDEX %s" BY_OBJECT_SUFFIX " ON " DATA_SCHEMA ".%s (p, o, s)", name,
                  name);
    if (table->is_shared)
        owner_command("CREATE INDEX %s" SUBJECT_ALONE_SUFFIX " ON " DATA_SCHEMA ".%s (s)", name,
                      name);
}

typedef struct Statistics {
    bool are_stale;
    bool are_extended;
} Statistics;

/* A table that was never analysed is taken by the planner to have ten pages. */
static Statistics statistics_of(Oid table, int64 changed_rows)
{
    Relation relation = table_open(table, AccessShareLock);
    double rows = relation->rd_rel->reltuples;
    Statistics statistics = {rows <= 0 || (double)changed_rows > STALE_ROWS + STALE_SHARE * rows,
                             RelationGetStatExtList(relation) != NIL};

    table_close(relation, NoLock);
    return statistics;
}

/* With several predicates in a table, how common an object is depends on the predicate. */
void triple_table_analyze(const TripleTable *table, int64 changed_rows)
{
    Statistics statistics = statistics_of(table->oid, changed_rows);

    if (!statistics.are_stale)
        return;
    if (!statistics.are_extended && table->id != QUAD_TABLE_ID &&
        triple_table_predicates(table)->count > 1)
        owner_command("CREATE STATISTICS " DATA_SCHEMA ".%s" INDEX_INFIX "po (mcv) ON p, o "
                      "FROM " DATA_SCHEMA ".%s",
                      table->name, table->name);
    owner_command("ANALYZE " DATA_SCHEMA ".%s", table->name);
}

void data_table_analyze(const char *name, int64 changed_rows)
{
    if (changed_rows > 0 && statistics_of(data_relation_require(name), changed_rows).are_stale)
        owner_command("ANALYZE " DATA_SCHEMA ".%s", name);
}

void dictionary_analyze(int64 changed_rows)
{
    if (changed_rows > 0 &&
        statistics_of(data_relation_require(TERMS_TABLE), changed_rows).are_stale)
        owner_command("ANALYZE " DATA_SCHEMA "." TERMS_TABLE " (id, number, moment)");
}
