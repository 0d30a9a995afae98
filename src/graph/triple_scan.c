/* Turns a pattern into index scans: one for each table, or for each of a table's predicates. */
#include "graph/triple_scan.h"

#include "graph/layout_choice.h"
#include "graph/layout_rows.h"
#include "graph/probe.h"
#include "graph/triple_sources.h"

#include "storage/lmgr.h"
#include "utils/snapmgr.h"

enum {
    MAX_INDEX_COLUMNS = 4
};

typedef struct IndexShape {
    const char *suffix;
    int column_count;
    int columns[MAX_INDEX_COLUMNS]; /* a table without TRIPLE_G leaves it out */
} IndexShape;

static const IndexShape by_subject = {
    BY_SUBJECT_SUFFIX, 4, {TRIPLE_P, TRIPLE_S, TRIPLE_O, TRIPLE_G}};
static const IndexShape by_object = {BY_OBJECT_SUFFIX, 4, {TRIPLE_P, TRIPLE_O, TRIPLE_S, TRIPLE_G}};
static const IndexShape by_graph = {BY_GRAPH_SUFFIX, 4, {TRIPLE_G, TRIPLE_P, TRIPLE_S, TRIPLE_O}};
static const IndexShape subject_alone = {SUBJECT_ALONE_SUFFIX, 1, {TRIPLE_S}};

typedef struct OpenIndex {
    ElementId table;
    const IndexShape *shape;
    int key_count;
    Probe *probe;
} OpenIndex;

struct TripleScan {
    MemoryContext context;
    Snapshot snapshot;
    PartitionSet partitions;
    const IdList *skipped;
    List *indexes;               /* OpenIndex */
    TermId wanted[TRIPLE_G + 1]; /* by column; NO_TERM for any */
    List *tables;                /* TripleTable */
    int next_table;
    const TripleTable *table;
    const IdList *predicates; /* to try in turn in this table; or NULL */
    int next_predicate;
    Probe *probe; /* NULL between index scans */
};

TripleScan *triple_scan_open_under(Snapshot snapshot)
{
    TripleScan *scan = new_zeroed(TripleScan);

    scan->context = CurrentMemoryContext;
    scan->snapshot = snapshot;
    scan->partitions = ALL_PARTITIONS;
    if (IsMVCCSnapshot(snapshot))
        layout_require_version(layout_version(), snapshot);
    return scan;
}

TripleScan *triple_scan_open(void)
{
    return triple_scan_open_under(SnapshotSelf);
}

void triple_scan_keep_to(TripleScan *scan, PartitionSet partitions)
{
    scan->partitions = partitions;
}

void triple_scan_skip(TripleScan *scan, const IdList *tables)
{
    scan->skipped = tables;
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
    scan->wanted[TRIPLE_S] = pattern.subject;
    scan->wanted[TRIPLE_P] = pattern.predicate;
    scan->wanted[TRIPLE_O] = pattern.object;
    scan->wanted[TRIPLE_G] = pattern.graph == ANY_GRAPH ? NO_TERM : pattern.graph;
    scan->next_table = 0;
    scan->predicates = NULL;
    scan->probe = NULL;
    MemoryContextSwitchTo(caller);
}

static const IndexShape *best_index(const TripleScan *scan)
{
    const TermId *wanted = scan->wanted;

    if (wanted[TRIPLE_P] == NO_TERM && wanted[TRIPLE_S] != NO_TERM && scan->table->is_shared)
        return &subject_alone;
    if (wanted[TRIPLE_S] == NO_TERM && wanted[TRIPLE_O] != NO_TERM)
        return &by_object;
    return wanted[TRIPLE_G] != NO_TERM ? &by_graph : &by_subject;
}

static Probe *probe_for(TripleScan *scan, const IndexShape *shape, int key_count)
{
    each(OpenIndex, index, scan->indexes)
        if (index->table == scan->table->id && index->shape == shape &&
            index->key_count == key_count)
            return index->probe;

    /* A move may drop the table until it is locked. */
    LockRelationOid(scan->table->oid, AccessShareLock);
    triple_table_oid(scan->table->name);

    OpenIndex *index = palloc(sizeof(OpenIndex));
    *index = (OpenIndex){
        scan->table->id, shape, key_count,
        probe_open(psprintf("%s%s", scan->table->name, shape->suffix), key_count, scan->snapshot)};
    scan->indexes = lappend(scan->indexes, index);
    return index->probe;
}

static void start_index(TripleScan *scan, TermId predicate)
{
    MemoryContext caller = MemoryContextSwitchTo(scan->context);
    const IndexShape *shape = best_index(scan);
    ScanKeyData keys[MAX_INDEX_COLUMNS];
    int count = 0;

    for (int i = 0; i < shape->column_count; i++) {
        TermId value = shape->columns[i] == TRIPLE_P ? predicate : scan->wanted[shape->columns[i]];

        if (value != NO_TERM)
            keys[count++] = key_equal_to(i + 1, value);
    }
    scan->probe = probe_for(scan, shape, count);
    probe_start(scan->probe, keys);
    MemoryContextSwitchTo(caller);
}

static bool needs_predicates(const TripleScan *scan)
{
    return scan->wanted[TRIPLE_P] == NO_TERM && best_index(scan) != &subject_alone &&
           (scan->wanted[TRIPLE_S] != NO_TERM || scan->wanted[TRIPLE_O] != NO_TERM);
}

static bool start_next_index(TripleScan *scan)
{
    while (scan->predicates == NULL || scan->next_predicate == scan->predicates->count) {
        if (scan->next_table == list_length(scan->tables))
            return false;
        scan->table = list_nth(scan->tables, scan->next_table++);
        scan->predicates = NULL;
        if ((scan->partitions & PARTITION_BIT(scan->table->partition)) == 0 ||
            (scan->skipped != NULL && ids_contain(scan->skipped, scan->table->id)))
            continue;
        scan->predicates = needs_predicates(scan) ? triple_table_predicates(scan->table) : NULL;
        scan->next_predicate = 0;
        if (scan->predicates == NULL) {
            start_index(scan, scan->wanted[TRIPLE_P]);
            return true;
        }
    }
    start_index(scan, scan->predicates->ids[scan->next_predicate++]);
    return true;
}

static bool matches(const TripleScan *scan, const Quad *quad)
{
    return (scan->wanted[TRIPLE_O] == NO_TERM || scan->wanted[TRIPLE_O] == quad->object) &&
           (scan->wanted[TRIPLE_G] == NO_TERM || scan->wanted[TRIPLE_G] == quad->graph);
}

bool triple_scan_next(TripleScan *scan, StoredTriple *triple)
{
    while (scan->probe != NULL || start_next_index(scan)) {
        TupleTableSlot *row = probe_next(scan->probe);

        CHECK_FOR_INTERRUPTS();
        if (row == NULL) {
            scan->probe = NULL;
            continue;
        }

        const Datum *values = row->tts_values;
        triple->is_inferred = DatumGetBool(values[TRIPLE_INFERRED]);
        triple->quad =
            (Quad){DatumGetInt64(values[TRIPLE_S]), DatumGetInt64(values[TRIPLE_P]),
                   DatumGetInt64(values[TRIPLE_O]),
                   scan->table->id == QUAD_TABLE_ID ? DatumGetInt64(values[TRIPLE_G]) : NO_TERM};
        if (matches(scan, &triple->quad))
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

int64 triple_scan_delete(TripleScan *scan)
{
    probe_delete(scan->probe);
    return scan->table->id;
}

void triple_scan_close(TripleScan *scan)
{
    each(OpenIndex, index, scan->indexes)
        probe_close(index->probe);
    list_free_deep(scan->indexes);
    list_free(scan->tables);
    pfree(scan);
}
