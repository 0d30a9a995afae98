/* Turns a pattern into ranges of segments: one for each table, or for each of its predicates. */
#include "graph/triple_scan.h"

#include "catalog/cache.h"
#include "graph/layout_choice.h"
#include "graph/triple_sources.h"
#include "segment/cursor.h"

typedef struct OpenOrder {
    ElementId table;
    const Order *order;
    SegmentCursor *cursor;
} OpenOrder;

struct TripleScan {
    MemoryContext context;
    Snapshot snapshot; /* NULL for the latest state */
    PartitionSet partitions;
    List *orders;             /* OpenOrder */
    TermId wanted[MAX_WIDTH]; /* by column; NO_TERM for any */
    Bounds bounds;
    List *tables; /* TripleTable */
    int next_table;
    const TripleTable *table;
    Access access;
    const IdList *predicates; /* to try in turn in this table; or NULL */
    int next_predicate;
    SegmentCursor *cursor; /* NULL between ranges */
};

TripleScan *triple_scan_open(void)
{
    TripleScan *scan = new_zeroed(TripleScan);

    scan->context = CurrentMemoryContext;
    scan->partitions = ALL_PARTITIONS;
    return scan;
}

TripleScan *triple_scan_open_under(Snapshot snapshot)
{
    TripleScan *scan = triple_scan_open();

    scan->snapshot = snapshot;
    layout_require_version(layout_version(), snapshot);
    return scan;
}

void triple_scan_keep_to(TripleScan *scan, PartitionSet partitions)
{
    scan->partitions = partitions;
}

void triple_scan_start(TripleScan *scan, Quad pattern)
{
    MemoryContext caller = MemoryContextSwitchTo(scan->context);

    list_free(scan->tables);
    scan->tables = pattern.graph == NO_TERM || pattern.graph == ANY_GRAPH
                       ? triple_tables(pattern.predicate, pattern.object)
                       : NIL;
    if (pattern.graph != NO_TERM && quads_may_hold(pattern.predicate, pattern.object))
        scan->tables = lappend(scan->tables, (TripleTable *)quad_table());
    scan->wanted[COLUMN_S] = pattern.subject;
    scan->wanted[COLUMN_P] = pattern.predicate;
    scan->wanted[COLUMN_O] = pattern.object;
    scan->wanted[COLUMN_G] = pattern.graph == ANY_GRAPH ? NO_TERM : pattern.graph;
    scan->bounds = (Bounds){0};
    for (int column = 0; column < MAX_WIDTH; column++)
        scan->bounds.equal |= scan->wanted[column] != NO_TERM ? COLUMN_BIT(column) : 0;
    scan->next_table = 0;
    scan->predicates = NULL;
    scan->cursor = NULL;
    MemoryContextSwitchTo(caller);
}

static SegmentCursor *cursor_for(TripleScan *scan)
{
    const Order *order = scan->access.order;

    each(OpenOrder, open, scan->orders)
        if (open->table == scan->table->id && open->order == order)
            return open->cursor;

    MemoryContext caller = MemoryContextSwitchTo(scan->context);
    OpenOrder *open = palloc(sizeof(OpenOrder));
    *open = (OpenOrder){scan->table->id, order,
                        cursor_open(scan->table->id, order,
                                    scan->snapshot ? scan->snapshot : catalog_latest_snapshot())};
    scan->orders = lappend(scan->orders, open);
    MemoryContextSwitchTo(caller);
    return open->cursor;
}

static void start_range(TripleScan *scan, TermId predicate)
{
    int64 prefix[MAX_WIDTH];

    for (int i = 0; i < scan->access.length; i++) {
        ShapeColumn column = scan->access.order->columns[i];

        prefix[i] = column == COLUMN_P ? predicate : scan->wanted[column];
    }
    scan->cursor = cursor_for(scan);
    cursor_start(scan->cursor, prefix, scan->access.length);
}

static bool start_next_range(TripleScan *scan)
{
    while (scan->predicates == NULL || scan->next_predicate == scan->predicates->count) {
        if (scan->next_table == list_length(scan->tables))
            return false;
        scan->table = list_nth(scan->tables, scan->next_table++);
        scan->predicates = NULL;
        if ((scan->partitions & PARTITION_BIT(scan->table->partition)) == 0)
            continue;
        scan->access = best_access(triple_table_source(scan->table), scan->bounds);
        if (scan->access.length == 0 || scan->wanted[scan->access.order->columns[0]] != NO_TERM) {
            start_range(scan, scan->wanted[COLUMN_P]);
            return true;
        }
        scan->predicates = triple_table_predicates(scan->table);
        scan->next_predicate = 0;
    }
    start_range(scan, scan->predicates->ids[scan->next_predicate++]);
    return true;
}

bool triple_scan_next(TripleScan *scan, StoredTriple *triple)
{
    while (scan->cursor != NULL || start_next_range(scan)) {
        const IdTuple *tuple = cursor_next(scan->cursor);
        const Order *order = scan->access.order;
        TermId ids[MAX_WIDTH] = {NO_TERM};
        bool matches = true;

        CHECK_FOR_INTERRUPTS();
        if (tuple == NULL) {
            scan->cursor = NULL;
            continue;
        }
        for (int i = 0; i < order->width; i++) {
            TermId wanted = scan->wanted[order->columns[i]];

            ids[order->columns[i]] = tuple->ids[i];
            matches &= wanted == NO_TERM || wanted == tuple->ids[i];
        }
        *triple = (StoredTriple){{ids[COLUMN_S], ids[COLUMN_P], ids[COLUMN_O], ids[COLUMN_G]},
                                 tuple->is_inferred};
        if (matches)
            return true;
    }
    return false;
}

bool triple_scan_finds(TripleScan *scan, Quad pattern)
{
    StoredTriple triple;

    triple_scan_start(scan, pattern);
    return triple_scan_next(scan, &triple);
}

const TripleTable *triple_scan_table(const TripleScan *scan)
{
    return scan->table;
}

void triple_scan_close(TripleScan *scan)
{
    each(OpenOrder, open, scan->orders)
        cursor_close(open->cursor);
    list_free_deep(scan->orders);
    list_free(scan->tables);
    pfree(scan);
}
