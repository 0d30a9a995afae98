/* Reads the placements: which tables hold which predicates and classes. */
#include "graph/triple_sources.h"

#include "catalog/cache.h"
#include "catalog/rows.h"
#include "graph/layout_choice.h"
#include "graph/layout_rows.h"
#include "graph/probe.h"
#include "storage/tables.h"

#include "access/xact.h"
#include "utils/snapmgr.h"

typedef struct Holders {
    List *tables; /* of the default graph */
    bool has_quads;
} Holders;

Oid triple_table_oid(const char *name)
{
    Oid oid = data_relation_oid(name);

    if (OidIsValid(oid))
        return oid;
    if (!IsInParallelMode() && rows_first_int(rows_all_under("layout_choice", GetLatestSnapshot()),
                                              LAYOUT_CHOICE_VERSION) != layout_version())
        layout_report_moved();
    return data_relation_require(name);
}

static void *load_table(ElementId id)
{
    TripleTable *table = new_zeroed(TripleTable);

    table->id = id;
    table->name = source_table_name(id);
    for (RowScan *scan = rows_with("triple_tables_pkey", id); rows_next(scan);) {
        table->is_shared = row_bool(scan, TRIPLE_TABLES_IS_SHARED);
        table->partition = (Partition)row_int(scan, TRIPLE_TABLES_PARTITION);
    }
    return table;
}

const TripleTable *triple_table_get(ElementId id)
{
    return catalog_cached(load_table, id);
}

const TripleTable *quad_table(void)
{
    return triple_table_get(QUAD_SOURCE);
}

double triple_tables_rows(const List *tables, const Pattern *pattern)
{
    double rows = 0;

    each(TripleTable, table, tables)
        rows += estimate_rows(triple_table_source(table), pattern);
    return rows;
}

/* NULL if the scan has no rows. */
static Holders *holders_in(RowScan *scan, int column)
{
    Holders *holders = NULL;

    while (rows_next(scan)) {
        ElementId id = row_int(scan, column);

        if (holders == NULL)
            holders = new_zeroed(Holders);
        if (id == QUAD_SOURCE)
            holders->has_quads = true;
        else
            holders->tables =
                list_append_unique_ptr(holders->tables, (TripleTable *)triple_table_get(id));
    }
    return holders;
}

static void *load_all(ElementId unused)
{
    Holders *holders = holders_in(rows_matching("triple_tables_pkey", 0, NULL), TRIPLE_TABLES_ID);

    if (holders != NULL)
        holders->has_quads = rows_exist(rows_with("placements_by_table", QUAD_SOURCE));
    return holders;
}

static void *load_by_predicate(TermId predicate)
{
    return holders_in(rows_with("placements_pkey", predicate), PLACEMENTS_TABLE);
}

static void *load_by_class(TermId class_term)
{
    return holders_in(rows_with("placements_pkey", KNOWN(RDF_TYPE), class_term), PLACEMENTS_TABLE);
}

static const Holders *holders_of(TermId predicate, TermId class_term)
{
    if (predicate == NO_TERM)
        return catalog_cached(load_all, 0);
    if (predicate == KNOWN(RDF_TYPE) && class_term != NO_TERM)
        return catalog_cached(load_by_class, class_term);
    return catalog_cached(load_by_predicate, predicate);
}

List *triple_tables(TermId predicate, TermId class_term)
{
    const Holders *holders = holders_of(predicate, class_term);

    return holders != NULL ? list_copy(holders->tables) : NIL;
}

bool quads_may_hold(TermId predicate, TermId class_term)
{
    const Holders *holders = holders_of(predicate, class_term);

    return holders != NULL && holders->has_quads;
}

bool predicate_is_stored(TermId predicate)
{
    return holders_of(predicate, NO_TERM) != NULL;
}

bool class_is_stored(TermId class_term)
{
    return holders_of(KNOWN(RDF_TYPE), class_term) != NULL;
}

static void *load_predicates(ElementId table)
{
    IdList *predicates = new_zeroed(IdList);

    for (TermId last = PG_INT64_MIN;;) {
        last = rows_first_int(rows_above("placements_by_table", table, last), PLACEMENTS_PREDICATE);
        if (last == NO_TERM)
            return predicates;
        ids_append(predicates, last);
    }
}

const IdList *triple_table_predicates(const TripleTable *table)
{
    return catalog_cached(load_predicates, table->id);
}
