/*
 * A few triples move by being deleted and added. Whole tables move by being read, forgotten and,
 * last of all so that readers wait briefly, dropped.
 */
#include "graph/layout_moves.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "catalog/rows.h"
#include "graph/dictionary.h"
#include "graph/layout_choice.h"
#include "graph/layout_rows.h"
#include "graph/property_tables.h"
#include "graph/triple_ddl.h"
#include "graph/triple_store.h"
#include "segment/adjacency_cache.h"
#include "segment/cursor.h"

#include "access/xact.h"
#include "utils/snapmgr.h"

/* Triples that are between tables. */
typedef struct Cargo {
    QuadSpool *links; /* only for a rule that must see them first */
    QuadSpool *asserted;
    QuadSpool *inferred;
} Cargo;

static Cargo cargo_create(void)
{
    return (Cargo){spool_create(), spool_create(), spool_create()};
}

static void cargo_add(Cargo *cargo, const LayoutRule *rule, const StoredTriple *triple)
{
    spool_add(triple->is_inferred                                ? cargo->inferred
              : rule->reads_links && quad_is_link(&triple->quad) ? cargo->links
                                                                 : cargo->asserted,
              triple->quad);
}

static void cargo_unload(Cargo *cargo, GraphDelta *delta)
{
    moved_add(delta, cargo->links, NULL);
    moved_add(delta, cargo->asserted, cargo->inferred);
    spool_free(cargo->links);
    spool_free(cargo->asserted);
    spool_free(cargo->inferred);
}

static void read_table(Cargo *cargo, ElementId table)
{
    const LayoutRule *rule = layout_in_force();
    const Order *order = &shapes[SHAPE_TRIPLES].orders[0];
    SegmentCursor *cursor = cursor_open(table, order, SnapshotSelf);
    TermId ids[MAX_WIDTH] = {NO_TERM};

    cursor_start(cursor, NULL, 0);
    for (const IdTuple *tuple; (tuple = cursor_next(cursor)) != NULL;) {
        tuple_by_column(tuple, order, ids);
        cargo_add(cargo, rule,
                  &(StoredTriple){{ids[COLUMN_S], ids[COLUMN_P], ids[COLUMN_O], NO_TERM},
                                  tuple->is_inferred});
    }
    cursor_close(cursor);
}

/* Each kind that the table held goes into `kinds`, as a predicate and an object. */
static void forget_table(ElementId id, QuadSpool *kinds)
{
    for (RowScan *scan = rows_with("placements_by_table", id); rows_next(scan);) {
        spool_add(kinds, (Quad){.predicate = row_int(scan, PLACEMENTS_PREDICATE),
                                .object = row_int(scan, PLACEMENTS_CLASS)});
        row_delete(scan);
    }
    rows_delete(rows_with("triple_tables_pkey", id));
    adjacency_cache_note_write();
}

/* A predicate or class that has lost its last triple keeps a placement: compilers rely on that. */
static void keep_placements(QuadSpool *kinds)
{
    List *placements = NIL;
    Quad kind;

    for (QuadReader *reader = spool_read(kinds); spool_next(reader, &kind);) {
        if (triple_tables(kind.predicate, kind.object) != NIL)
            continue;

        Placement *placement = new_zeroed(Placement);
        placement->kind = (TripleKind){kind.predicate, kind.object, PARTITION_NEITHER};
        placements = lappend(placements, placement);
    }
    spool_free(kinds);
    if (placements != NIL)
        layout_place(placements);
}

static void replace_tables(GraphDelta *delta, const IdList *tables)
{
    Cargo cargo = cargo_create();
    QuadSpool *kinds = spool_create();

    CommandCounterIncrement();
    each_id(table, tables)
        read_table(&cargo, table);
    each_id(table, tables)
        forget_table(table, kinds);
    catalog_changed();
    cargo_unload(&cargo, delta);
    keep_placements(kinds);
}

static void drop_tables(const IdList *tables)
{
    each_id(table, tables)
        triple_table_drop(table);
}

void layout_watch(GraphDelta *delta)
{
    delta->reclassified = layout_in_force()->splits_by_kind ? spool_create() : NULL;
    delta->touched = layout_in_force()->has_property_tables ? spool_create() : NULL;
}

void layout_note_reclassified(GraphDelta *delta, TermId graph, TermId individual, int64 old_cluster)
{
    if (delta->reclassified != NULL && graph == NO_TERM)
        spool_add(delta->reclassified, (Quad){.subject = individual, .object = old_cluster});
}

static void take_subject(GraphDelta *delta, TripleScan *scan, SegmentWriter *writer, TermId subject,
                         Cargo *cargo)
{
    StoredTriple triple;

    triple_scan_start(scan, (Quad){.subject = subject});
    while (triple_scan_next(scan, &triple)) {
        cargo_add(cargo, layout_in_force(), &triple);
        stored_triple_remove(delta, writer, triple_scan_table(scan), &triple.quad);
    }
}

static void move_reclassified(GraphDelta *delta)
{
    Cargo cargo = cargo_create();
    KindFinder *finder = kind_finder_open();
    TripleScan *scan = triple_scan_open();
    SegmentWriter *writer = segment_writer_open();
    Quad change;

    for (QuadReader *reader = spool_read(delta->reclassified); spool_next(reader, &change);) {
        Partition before = cluster_partition(change.object);

        if (before == subject_partition(finder, change.subject))
            continue;
        triple_scan_keep_to(scan, PARTITION_BIT(before));
        take_subject(delta, scan, writer, change.subject, &cargo);
    }
    triple_scan_close(scan);
    kind_finder_close(finder);
    segment_writer_close(writer);
    cargo_unload(&cargo, delta);
}

void layout_settle(GraphDelta *delta)
{
    IdList arrivals = {0};

    if (delta->reclassified == NULL)
        return;
    move_reclassified(delta);
    spool_free(delta->reclassified);
    each(TripleTable, table, triple_tables(NO_TERM, NO_TERM))
        if (table->partition == PARTITION_ARRIVALS)
            ids_append(&arrivals, table->id);
    if (arrivals.count > 0) {
        replace_tables(delta, &arrivals);
        drop_tables(&arrivals);
    }
    if (delta->touched != NULL) {
        property_tables_refresh(delta->touched);
        spool_free(delta->touched);
        if (arrivals.count > 0)
            property_tables_create();
    }

    /* Queries are narrowed by domains and ranges, which older snapshots need not satisfy. */
    if (delta->schema_changed || delta->hierarchy_changed)
        layout_record(layout_in_force());
}

static void lay_out(const LayoutRule *rule)
{
    GraphDelta delta = {.context = CurrentMemoryContext};
    IdList old_tables = {0};

    layout_record(rule);
    each(TripleTable, table, triple_tables(NO_TERM, NO_TERM))
        ids_append(&old_tables, table->id);

    IdList old_property_tables = property_tables_forget();
    replace_tables(&delta, &old_tables);
    if (old_tables.count > 0)
        layout_anchor();
    if (rule->has_property_tables)
        property_tables_create();
    sources_lock_out_readers();
    drop_tables(&old_tables);
    drop_tables(&old_property_tables);
}

/* It counts as a write to the graphs, which a writer with an older snapshot must not miss. */
static void begin_move(void)
{
    access_require(ACCESS_DEFINE);
    graph_write_take_turn();
    catalog_begin_definition();
}

void layout_set(const char *name)
{
    const LayoutRule *rule = layout_named(name);

    begin_move();
    lay_out(rule);
}

static void roots_changed(void)
{
    catalog_changed();
    if (layout_in_force()->splits_by_kind)
        lay_out(layout_in_force());
}

/* NULL if it is no root. The caller ends the scan. */
static RowScan *root_row(const char *iri)
{
    for (RowScan *scan = rows_all("layout_roots"); rows_next(scan);)
        if (same_text(row_text(scan, LAYOUT_ROOTS_IRI), iri))
            return scan;
    return NULL;
}

void layout_add_root(const char *iri, const char *kind)
{
    kind_named(kind);
    if (!iri_is_absolute(iri))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("\"%s\" is not an absolute IRI", iri));
    begin_move();
    if (root_row(iri) != NULL)
        ereport(ERROR, errcode(ERRCODE_DUPLICATE_OBJECT), errmsg("<%s> is already a root", iri));
    row_insert("layout_roots", cell_text(iri), cell_text(kind), cell_bool(false));
    roots_changed();
}

void layout_drop_root(const char *iri)
{
    begin_move();

    RowScan *scan = root_row(iri);
    if (scan == NULL)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT), errmsg("<%s> is not a root", iri));
    if (row_bool(scan, LAYOUT_ROOTS_IS_BUILT_IN))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("the built-in root <%s> cannot be dropped", iri));
    row_delete(scan);
    rows_end(scan);
    roots_changed();
}
