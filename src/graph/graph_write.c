/* Collects a write's changes, and applies them at its end. */
#include "graph/graph_write.h"

#include "loaded/refresh.h"
#include "reason/reason.h"
#include "catalog/access.h"
#include "catalog/cache.h"
#include "catalog/rows.h"
#include "graph/dictionary.h"
#include "graph/layout.h"
#include "graph/layout_moves.h"
#include "graph/named_graphs.h"
#include "graph/schema_triples.h"
#include "graph/term_batch.h"
#include "graph/triple_ddl.h"
#include "graph/triple_store.h"
#include "graph/typed_facts.h"
#include "segment/adjacency_cache.h"

#include "access/xact.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

struct GraphWrite {
    MemoryContext context;
    TermBatch *terms;
    QuadSpool *links; /* additions to the hierarchies, which the layout must see first */
    QuadSpool *additions;
    QuadSpool *removals;
    QuadSpool *typed_facts; /* never stored */
    ConceptNews *news;
    IdList cleared;
    IdList dropped;
    IdList named; /* created or added to, with repeats */
    int named_when_sorted;
    TermId last_named;
    bool has_schema;
    bool has_list_cells;
};

static int64 last_writer_under(Snapshot snapshot)
{
    return rows_first_int(rows_all_under("graph_version", snapshot), 1);
}

/* A writer acts on the latest state, which must then be the one that its transaction reads. */
void advance_graph_version(void)
{
    int64 self = graph_writer_id(GetTopFullTransactionId());
    int64 last = last_writer_under(catalog_snapshot());

    if (last == self)
        return;
    if (IsolationUsesXactSnapshot() && last_writer_under(GetTransactionSnapshot()) != last)
        ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
                errmsg("could not serialize access due to a concurrent change to the graphs"),
                errhint("The transaction might succeed if retried."));
    if (last == 0)
        row_insert("graph_version", cell_int(self));
    for (RowScan *scan = rows_all("graph_version"); rows_next(scan);)
        row_update(scan, 1, cell_int(self));
    adjacency_cache_note_write();
    CommandCounterIncrement();
}

void graph_write_take_turn(void)
{
    rdf_require_encoding();
    catalog_begin_graph_write();
    advance_graph_version();
}

GraphWrite *graph_write_begin(void)
{
    graph_write_take_turn();

    MemoryContext context =
        AllocSetContextCreate(CurrentMemoryContext, "ontodb graph write", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(context);
    GraphWrite *write = palloc(sizeof(GraphWrite));
    *write = (GraphWrite){.context = context,
                          .terms = term_batch_open(),
                          .news = concept_news_open(),
                          .links = spool_create(),
                          .additions = spool_create(),
                          .removals = spool_create(),
                          .typed_facts = spool_create()};
    MemoryContextSwitchTo(caller);
    return write;
}

TermId graph_write_term(GraphWrite *write, const Term *term)
{
    return term_batch_id(write->terms, term);
}

TermId graph_write_blank(GraphWrite *write)
{
    return term_batch_blank(write->terms);
}

static void note_id(GraphWrite *write, IdList *list, TermId id)
{
    MemoryContext caller = MemoryContextSwitchTo(write->context);

    ids_append(list, id);
    MemoryContextSwitchTo(caller);
}

static void refuse_term(TermId term, const char *place)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s cannot be %s", term_shown(term), place));
}

static void note_vocabulary(GraphWrite *write, const Quad *quad)
{
    if (!write->has_schema && quad_is_schema(quad)) {
        access_require(ACCESS_DEFINE);
        write->has_schema = true;
    }
    write->has_list_cells |= quad_is_list_cell(quad);
}

void graph_write_create(GraphWrite *write, TermId graph)
{
    if (graph == NO_TERM || graph == write->last_named)
        return;
    if (term_id_kind(graph) == TERM_LITERAL)
        refuse_term(graph, "the name of a graph");
    write->last_named = graph;
    note_id(write, &write->named, graph);
    if (write->named.count / 2 > write->named_when_sorted) {
        ids_sort(&write->named);
        write->named_when_sorted = write->named.count;
    }
}

static bool is_complete(const Quad *quad)
{
    return quad->subject != NO_TERM && quad->predicate != NO_TERM && quad->object != NO_TERM;
}

void graph_write_add(GraphWrite *write, Quad quad)
{
    if (!is_complete(&quad))
        elog(ERROR, "a triple to be added lacks a term");
    if (term_id_kind(quad.subject) == TERM_LITERAL)
        refuse_term(quad.subject, "the subject of a triple");
    if (term_id_kind(quad.predicate) != TERM_IRI)
        refuse_term(quad.predicate, "the predicate of a triple");
    note_vocabulary(write, &quad);
    concept_news_add(write->news, &quad);
    graph_write_create(write, quad.graph);
    spool_add(quad_is_typed_fact(&quad) ? write->typed_facts
              : quad_is_link(&quad)     ? write->links
                                        : write->additions,
              quad);
}

/* A term without an id is in no triple. */
void graph_write_remove(GraphWrite *write, Quad quad)
{
    if (!is_complete(&quad))
        return;
    note_vocabulary(write, &quad);
    concept_news_remove(write->news, &quad);
    spool_add(write->removals, quad);
}

void graph_write_clear(GraphWrite *write, TermId graph)
{
    note_id(write, &write->cleared, graph);
}

void graph_write_drop(GraphWrite *write, TermId graph)
{
    graph_write_clear(write, graph);
    if (graph != NO_TERM)
        note_id(write, &write->dropped, graph);
}

static void check_typed_facts(GraphWrite *write)
{
    MemoryContext scratch =
        AllocSetContextCreate(write->context, "ontodb typed fact", ALLOCSET_DEFAULT_SIZES);
    Quad quad;

    for (QuadReader *reader = spool_read(write->typed_facts); spool_next(reader, &quad);) {
        MemoryContextSwitchTo(scratch);
        typed_fact_require(&quad);
        MemoryContextSwitchTo(write->context);
        MemoryContextReset(scratch);
    }
    spool_free(write->typed_facts);
}

static void collect_cleared(GraphWrite *write)
{
    TripleScan *scan = triple_scan_open();
    StoredTriple triple;

    ids_sort(&write->cleared);
    each_id(graph, &write->cleared) {
        triple_scan_start(scan, (Quad){.graph = graph});
        while (triple_scan_next(scan, &triple))
            if (!triple.is_inferred)
                graph_write_remove(write, triple.quad);
    }
    triple_scan_close(scan);
}

/* Consumes `quads`. */
static QuadSpool *without(QuadSpool *quads, QuadSpool *others)
{
    if (spool_is_empty(quads) || spool_is_empty(others))
        return quads;

    QuadSpool *rest = spool_create();
    QuadReader *other_reader = spool_read(others);
    Quad other = {0};
    Quad quad;
    bool has_other = spool_next(other_reader, &other);
    for (QuadReader *reader = spool_read(quads); spool_next(reader, &quad);) {
        while (has_other && quad_compare(&other, &quad) < 0)
            has_other = spool_next(other_reader, &other);
        if (!has_other || quad_compare(&other, &quad) != 0)
            spool_add(rest, quad);
    }
    if (has_other)
        spool_end(other_reader);
    spool_free(quads);
    return rest;
}

static GraphChanges apply(GraphWrite *write, GraphDelta *delta)
{
    GraphChanges changes;

    collect_cleared(write);
    write->removals = without(without(write->removals, write->links), write->additions);
    changes.removed = asserted_remove(delta, write->removals);
    spool_free(write->removals);
    each_id(graph, &write->dropped)
        named_graph_remove(graph);

    changes.added = asserted_add(delta, write->links);
    spool_free(write->links);
    changes.added += asserted_add(delta, write->additions);
    spool_free(write->additions);
    ids_sort(&write->named);
    named_graphs_add(&write->named);
    if (write->named.count > 0)
        layout_anchor();
    return changes;
}

static bool changes_schema(const GraphWrite *write, QuadSpool *changed)
{
    bool has_schema = false;
    Quad quad;

    if (write->has_schema) {
        QuadReader *reader = spool_read(changed);

        while (!has_schema && spool_next(reader, &quad))
            has_schema = quad_is_schema(&quad);
        if (has_schema)
            spool_end(reader);
    }
    return has_schema || (write->has_list_cells && quads_touch_axiom_list(changed));
}

GraphChanges graph_write_end(GraphWrite *write)
{
    MemoryContext caller = MemoryContextSwitchTo(write->context);
    int64 new_terms = term_batch_close(write->terms);
    GraphDelta delta = {
        .added = spool_create(), .removed = spool_create(), .context = write->context};

    layout_watch(&delta);
    check_typed_facts(write);

    GraphChanges changes = apply(write, &delta);
    delta.schema_changed =
        changes_schema(write, delta.added) || changes_schema(write, delta.removed);
    if (delta.schema_changed) {
        catalog_begin_definition();
        catalog_changed();
    }
    reason_about(&delta);
    layout_settle(&delta);
    loaded_concepts_follow(write->news, &delta);

    dictionary_analyze(new_terms);
    spool_free(delta.added);
    spool_free(delta.removed);
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(write->context);
    return changes;
}
