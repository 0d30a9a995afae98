/*
 * Adds and removes triples. An addition reads its quads twice: to learn which predicates and
 * classes need placing, and then to write. A kind that is new cannot have duplicates, so it is
 * written unchecked.
 */
#include "graph/triple_store.h"

#include "graph/layout_choice.h"

#include "utils/hsearch.h"
#include "utils/memutils.h"

enum {
    LEAST_ARRIVALS = 5000
};

typedef struct DestinationKey {
    TripleKind kind;
    int64 is_named; /* as wide as the others, so that the key has no padding */
} DestinationKey;

typedef struct Destination {
    DestinationKey key;
    Placement placement;
    bool is_new;   /* no table has had the kind */
    Source source; /* once a triple has gone there */
} Destination;

typedef struct Addition {
    GraphDelta *delta;
    MemoryContext caller;
    bool is_move;
    bool is_inferred;
    KindFinder *kinds;   /* NULL if all go to one partition */
    Partition partition; /* which is this */
    HTAB *destinations;
    Destination *last;
    List *new_placements;
    IdList new_predicates;
    IdList new_classes;
    TripleScan *scan;
    SegmentWriter *writer;
} Addition;

static void write_triple(GraphDelta *delta, SegmentWriter *writer, Source source, const Quad *quad,
                         TupleChange change)
{
    const int64 ids[] = {[COLUMN_S] = quad->subject,
                         [COLUMN_P] = quad->predicate,
                         [COLUMN_O] = quad->object,
                         [COLUMN_G] = quad->graph};

    segment_write(writer, source, ids, change);
    if (delta->touched != NULL)
        spool_add(delta->touched, (Quad){.subject = quad->subject});
}

void stored_triple_remove(GraphDelta *delta, SegmentWriter *writer, const TripleTable *table,
                          const Quad *quad)
{
    write_triple(delta, writer, triple_table_source(table), quad, TUPLE_REMOVED);
}

static void find_placement(Addition *addition, Destination *destination)
{
    TripleKind kind = destination->key.kind;
    List *tables = triple_tables(kind.predicate, kind.class_term);

    destination->placement = (Placement){.kind = kind};
    destination->source.id = NO_ELEMENT;
    if (destination->key.is_named) {
        destination->placement.table = QUAD_SOURCE;
        destination->is_new = !quads_may_hold(kind.predicate, kind.class_term);
    } else {
        destination->is_new = tables == NIL;
        each(TripleTable, table, tables)
            if (table->partition == kind.partition)
                destination->placement.table = table->id;
    }
    list_free(tables);
    if (!destination->is_new && destination->placement.table != NO_ELEMENT)
        return;
    addition->new_placements = lappend(addition->new_placements, &destination->placement);
    if (!predicate_is_stored(kind.predicate))
        ids_append(&addition->new_predicates, kind.predicate);
    if (kind.class_term != NO_TERM && !class_is_stored(kind.class_term))
        ids_append(&addition->new_classes, kind.class_term);
}

static Partition partition_for(const Addition *addition, const Quad *quad)
{
    if (quad->graph != NO_TERM)
        return PARTITION_NEITHER;
    return addition->kinds != NULL ? subject_partition(addition->kinds, quad->subject)
                                   : addition->partition;
}

static Destination *destination_of(Addition *addition, const Quad *quad)
{
    DestinationKey key = {{quad->predicate,
                           quad->predicate == KNOWN(RDF_TYPE) ? quad->object : NO_TERM,
                           partition_for(addition, quad)},
                          quad->graph != NO_TERM};
    bool found;

    if (addition->last != NULL && memcmp(&addition->last->key, &key, sizeof(key)) == 0)
        return addition->last;
    addition->last = hash_search(addition->destinations, &key, HASH_ENTER, &found);
    if (!found)
        find_placement(addition, addition->last);
    return addition->last;
}

static void note_firsts(GraphDelta *delta, IdList *noted, IdList *firsts)
{
    ids_sort(firsts);

    MemoryContext caller = MemoryContextSwitchTo(delta->context);
    ids_append_all(noted, firsts);
    MemoryContextSwitchTo(caller);
}

static void count_rows(Addition *addition, QuadSpool *quads)
{
    Quad quad;

    for (QuadReader *reader = spool_read(quads); spool_next(reader, &quad);)
        destination_of(addition, &quad)->placement.rows++;
}

static void place(Addition *addition)
{
    if (addition->new_placements != NIL)
        layout_place(addition->new_placements);
}

/* An inferred triple makes way for an asserted one. */
static bool make_way(Addition *addition, const Quad *quad)
{
    StoredTriple present;

    triple_scan_start(addition->scan, *quad);
    if (!triple_scan_next(addition->scan, &present))
        return true;
    if (addition->is_inferred || !present.is_inferred)
        return false;
    stored_triple_remove(addition->delta, addition->writer, triple_scan_table(addition->scan),
                         quad);
    return true;
}

static bool write_quad(Addition *addition, const Quad *quad)
{
    Destination *destination = destination_of(addition, quad);

    if (!destination->is_new && !addition->is_move && !make_way(addition, quad))
        return false;
    if (destination->source.id == NO_ELEMENT)
        destination->source = triple_table_source(triple_table_get(destination->placement.table));
    write_triple(addition->delta, addition->writer, destination->source, quad,
                 addition->is_inferred ? TUPLE_INFERRED : TUPLE_ASSERTED);
    return true;
}

/* The kinds of a large write's subjects are known only later, so it waits in a table of its own. */
static bool must_wait(GraphDelta *delta, QuadSpool *quads)
{
    delta->has_arrivals |= spool_size(quads) >= LEAST_ARRIVALS;
    return delta->has_arrivals;
}

static Addition addition_begin(GraphDelta *delta, bool is_move, QuadSpool *quads)
{
    MemoryContext scratch =
        AllocSetContextCreate(CurrentMemoryContext, "ontodb addition", ALLOCSET_DEFAULT_SIZES);
    HASHCTL options = {
        .keysize = sizeof(DestinationKey), .entrysize = sizeof(Destination), .hcxt = scratch};
    Addition addition = {
        .delta = delta, .is_move = is_move, .caller = MemoryContextSwitchTo(scratch)};

    addition.destinations =
        hash_create("ontodb destinations", 16, &options, HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
    addition.scan = triple_scan_open();
    addition.writer = segment_writer_open();
    if (!layout_in_force()->splits_by_kind)
        return addition;
    if (!is_move && must_wait(delta, quads))
        addition.partition = PARTITION_ARRIVALS;
    else
        addition.kinds = kind_finder_open();
    return addition;
}

static void addition_end(Addition *addition)
{
    triple_scan_close(addition->scan);
    if (addition->kinds != NULL)
        kind_finder_close(addition->kinds);
    segment_writer_close(addition->writer);
    MemoryContextDelete(MemoryContextSwitchTo(addition->caller));
}

static int64 write_quads(Addition *addition, QuadSpool *quads, bool is_inferred, QuadSpool *changed)
{
    int64 count = 0;
    Quad quad;

    addition->is_inferred = is_inferred;
    for (QuadReader *reader = spool_read(quads); spool_next(reader, &quad);) {
        if (!write_quad(addition, &quad))
            continue;
        count++;
        if (changed != NULL)
            spool_add(changed, quad);
    }
    return count;
}

static int64 add_quads(GraphDelta *delta, QuadSpool *quads, bool is_inferred, QuadSpool *changed)
{
    if (spool_is_empty(quads))
        return 0;

    Addition addition = addition_begin(delta, false, quads);
    count_rows(&addition, quads);
    place(&addition);
    note_firsts(delta, &delta->new_predicates, &addition.new_predicates);
    note_firsts(delta, &delta->new_classes, &addition.new_classes);

    int64 count = write_quads(&addition, quads, is_inferred, changed);
    addition_end(&addition);
    return count;
}

void moved_add(GraphDelta *delta, QuadSpool *asserted, QuadSpool *inferred)
{
    if (spool_is_empty(asserted) && (inferred == NULL || spool_is_empty(inferred)))
        return;

    Addition addition = addition_begin(delta, true, asserted);
    count_rows(&addition, asserted);
    if (inferred != NULL)
        count_rows(&addition, inferred);
    place(&addition);
    write_quads(&addition, asserted, false, NULL);
    if (inferred != NULL)
        write_quads(&addition, inferred, true, NULL);
    addition_end(&addition);
}

static int64 remove_quads(GraphDelta *delta, QuadSpool *quads, bool is_inferred, QuadSpool *changed)
{
    TripleScan *scan = triple_scan_open();
    SegmentWriter *writer = segment_writer_open();
    StoredTriple present;
    int64 count = 0;
    Quad quad;

    for (QuadReader *reader = spool_read(quads); spool_next(reader, &quad);) {
        triple_scan_start(scan, quad);
        if (!triple_scan_next(scan, &present) || present.is_inferred != is_inferred)
            continue;
        stored_triple_remove(delta, writer, triple_scan_table(scan), &quad);
        count++;
        if (changed != NULL)
            spool_add(changed, quad);
    }
    triple_scan_close(scan);
    segment_writer_close(writer);
    return count;
}

int64 asserted_add(GraphDelta *delta, QuadSpool *quads)
{
    return add_quads(delta, quads, false, delta->added);
}

int64 asserted_remove(GraphDelta *delta, QuadSpool *quads)
{
    return remove_quads(delta, quads, false, delta->removed);
}

int64 inferred_add(GraphDelta *delta, QuadSpool *quads, QuadSpool *changed)
{
    return add_quads(delta, quads, true, changed);
}

int64 inferred_remove(GraphDelta *delta, QuadSpool *quads, QuadSpool *changed)
{
    return remove_quads(delta, quads, true, changed);
}
