/* DDL and maintenance statements on the graphs' tables. Every name in them is built from an id. */
#include "graph/triple_ddl.h"

#include "graph/term_finder.h"
#include "segment/shape.h"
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
    graph_table_create(id, psprintf("fence bytea CONSTRAINT %s PRIMARY KEY, tuples bytea NOT NULL",
                                    source_index_name(id)));
}

void triple_table_drop(ElementId id)
{
    owner_command("DROP TABLE " DATA_SCHEMA ".t" INT64_FORMAT, id);
}

/* A table that was never analysed is taken by the planner to have ten pages. */
void dictionary_analyze(int64 changed_rows)
{
    if (changed_rows == 0)
        return;

    Relation terms = table_open(data_relation_require(TERMS_TABLE), AccessShareLock);
    double rows = terms->rd_rel->reltuples;
    table_close(terms, NoLock);
    if (rows <= 0 || (double)changed_rows > STALE_ROWS + STALE_SHARE * rows)
        owner_command("ANALYZE " DATA_SCHEMA "." TERMS_TABLE " (id, number, moment)");
}
