/* Runs an engine for each graph that a write has touched, and stores the differences. */
#include "reason/realisation.h"

#include "reason/clusters.h"
#include "reason/engine.h"

#include "utils/snapmgr.h"

/* A graph is done afresh if more triples change than both this and all graphs' individuals. */
enum {
    MANY_CHANGES = 1000
};

typedef struct Changes {
    QuadReader *reader;
    Quad next;
    bool has_next;
} Changes;

typedef struct Realisation {
    Labels *labels;
    TripleScan *scan;
    Members *members;
    Changes added;
    Changes removed;
    QuadSpool *inferred; /* all of a graph that is done afresh, and what is new in the others */
    QuadSpool *former;   /* all that such a graph had, and what the others lose */
    const IdList *grounds;
    bool touches_grounds;
} Realisation;

static Changes changes_open(QuadSpool *quads)
{
    Changes changes = {.reader = spool_read(quads)};

    changes.has_next = spool_next(changes.reader, &changes.next);
    return changes;
}

static bool changes_take(Changes *changes, TermId graph, Quad *quad)
{
    if (!changes->has_next || changes->next.graph != graph)
        return false;
    *quad = changes->next;
    changes->has_next = spool_next(changes->reader, &changes->next);
    return true;
}

static void touch(Realisation *realisation, int64 ground)
{
    realisation->touches_grounds |= ids_contain(realisation->grounds, ground);
}

static void touch_quads(Realisation *realisation, QuadSpool *quads)
{
    Quad quad;

    if (realisation->grounds->count == 0)
        return;
    for (QuadReader *reader = spool_read(quads); spool_next(reader, &quad);) {
        if (quad.graph != NO_TERM)
            continue;
        touch(realisation, ground_of_fan(quad.subject, quad.predicate, false));
        touch(realisation, ground_of_fan(quad.object, quad.predicate, true));
        touch(realisation, ground_of(quad.subject, GROUND_ALL_EDGES));
        touch(realisation, ground_of(quad.object, GROUND_ALL_EDGES));
        touch(realisation, ground_of(quad.predicate, GROUND_VALUES));
    }
}

static void touch_node(Realisation *realisation, const FactNode *node)
{
    const Labels *labels = realisation->labels;

    touch(realisation, ground_of(node->term, GROUND_LABEL));
    each_id(nominal, &label_info(labels, node->label)->context->rare->reported)
        touch(realisation, ground_of_fan(labels->rules->atoms.items[nominal].term, NO_TERM, true));
}

static void store_edges(Realisation *realisation, const Facts *facts)
{
    each_position(i, &facts->edges) {
        const FactEdge *edge = fact_edge(facts, i);

        CHECK_FOR_INTERRUPTS();
        if (edge->property != PROPERTY_REPORT && edge->is_stored == edge->is_dead)
            spool_add(edge->is_dead ? realisation->former : realisation->inferred,
                      facts_quad(facts, fact_node(facts, edge->ends[0])->term,
                                 role_of(edge->property), fact_node(facts, edge->ends[1])->term));
    }
}

/* Leaves each node's `stored` equal to its label if its row is right, and otherwise has no row. */
static void remove_wrong_members(Realisation *realisation, Facts *facts)
{
    Member member;

    members_scan_graph(realisation->members, facts->graph);
    while (members_next(realisation->members, &member)) {
        NodeId id = facts_find_node(facts, member.term);
        Label label = id != ABSENT ? fact_node(facts, id)->label : NO_LABEL;

        if (label != NO_LABEL &&
            label_cluster(realisation->labels, label, member.cluster) == member.cluster)
            fact_node(facts, id)->stored = label;
        else
            member_remove(realisation->members, facts->graph, member.term);
    }
}

/* In the order of the index. */
static void store_labels(Realisation *realisation, const Facts *facts)
{
    IdList changed = {0};

    each_position(i, &facts->nodes)
        if (fact_node(facts, i)->label != fact_node(facts, i)->stored)
            ids_append(&changed, fact_node(facts, i)->term);
    ids_sort(&changed);
    each_id(term, &changed) {
        const FactNode *node = fact_node(facts, facts_find_node(facts, term));

        CHECK_FOR_INTERRUPTS();
        if (facts->graph == NO_TERM)
            touch_node(realisation, node);
        if (node->stored != NO_LABEL)
            member_remove(realisation->members, facts->graph, term);
        if (node->label != NO_LABEL)
            member_add(realisation->members,
                       (Member){facts->graph, term,
                                label_cluster(realisation->labels, node->label, NO_ELEMENT)});
    }
}

static void reason_afresh(Realisation *realisation, Engine *engine)
{
    TermId graph = engine->facts.graph;
    StoredTriple triple;

    while (changes_take(&realisation->removed, graph, &triple.quad) ||
           changes_take(&realisation->added, graph, &triple.quad))
        continue;
    triple_scan_start(realisation->scan, (Quad){.graph = graph});
    while (triple_scan_next(realisation->scan, &triple)) {
        if (triple.is_inferred)
            spool_add(realisation->former, triple.quad);
        else
            engine_add(engine, &triple.quad);
    }
    engine_add_nominals(engine);
    engine_run(engine);
    remove_wrong_members(realisation, &engine->facts);
    realisation->touches_grounds |= graph == NO_TERM && realisation->grounds->count > 0;
}

static void reason_on_changes(Realisation *realisation, Engine *engine)
{
    Quad quad;

    while (changes_take(&realisation->removed, engine->facts.graph, &quad))
        engine_remove(engine, &quad);
    engine_retract(engine);
    while (changes_take(&realisation->added, engine->facts.graph, &quad))
        engine_add(engine, &quad);
    engine_run(engine);
}

static void realise_graph(Realisation *realisation, TermId graph, bool afresh)
{
    MemoryContext caller = MemoryContextSwitchTo(reasoning_memory_create());
    Engine *engine = engine_create(realisation->labels, realisation->scan, realisation->members,
                                   graph, afresh ? FACTS_ASSERTED : FACTS_STORED);

    engine->streamed = realisation->inferred;
    if (afresh)
        reason_afresh(realisation, engine);
    else
        reason_on_changes(realisation, engine);
    store_edges(realisation, &engine->facts);
    store_labels(realisation, &engine->facts);
    MemoryContextDelete(MemoryContextSwitchTo(caller));
}

/* Appends the graphs that the quads are in, and to `busy` those that have over `many`. */
static void collect_graphs(QuadSpool *quads, int64 many, IdList *graphs, IdList *busy)
{
    Quad quad;

    for (Changes changes = changes_open(quads); changes.has_next;) {
        TermId graph = changes.next.graph;
        int64 count = 0;

        while (changes_take(&changes, graph, &quad))
            count++;
        ids_append(graphs, graph);
        if (count > many)
            ids_append(busy, graph);
    }
}

static void realise_graphs(Realisation *realisation, GraphDelta *delta, bool afresh)
{
    int64 individuals = members_estimate();
    IdList graphs = {0};
    IdList busy = {0};

    /* A removal costs several times what an addition does. */
    collect_graphs(delta->added, Max(MANY_CHANGES, individuals), &graphs, &busy);
    collect_graphs(delta->removed, Max(MANY_CHANGES, individuals / 4), &graphs, &busy);
    if (afresh) {
        ids_append(&graphs, NO_TERM);
        each(TermId, name, graph_names())
            ids_append(&graphs, *name);
    }
    ids_sort(&graphs);
    ids_sort(&busy);
    realisation->added = changes_open(delta->added);
    realisation->removed = changes_open(delta->removed);
    each_id(graph, &graphs)
        realise_graph(realisation, graph, afresh || ids_contain(&busy, graph));
}

/* Leaves in each only what the other lacks. */
static void cancel_out(QuadSpool **first, QuadSpool **second)
{
    if (spool_is_empty(*first) || spool_is_empty(*second))
        return;

    QuadSpool *rests[] = {spool_create(), spool_create()};
    Changes sides[] = {changes_open(*first), changes_open(*second)};
    while (sides[0].has_next || sides[1].has_next) {
        int order = sides[0].has_next && sides[1].has_next
                        ? quad_compare(&sides[0].next, &sides[1].next)
                        : sides[1].has_next - sides[0].has_next;
        Quad quad = sides[order > 0].next;

        changes_take(&sides[order > 0], quad.graph, &quad);
        if (order == 0)
            changes_take(&sides[1], quad.graph, &quad);
        else
            spool_add(rests[order > 0], quad);
    }
    spool_free(*first);
    spool_free(*second);
    *first = rests[0];
    *second = rests[1];
}

bool realise(Labels *labels, GraphDelta *delta, bool afresh, const IdList *grounds)
{
    /* The spools bound their own memory, and so stay outside the reasoner's. */
    MemoryContext caller = MemoryContextSwitchTo(delta->context);
    Realisation realisation = {.labels = labels,
                               .scan = triple_scan_open(),
                               .members = members_open(SnapshotSelf),
                               .inferred = spool_create(),
                               .former = spool_create(),
                               .grounds = grounds};

    members_report_to(realisation.members, delta);
    MemoryContextSwitchTo(labels->saturation->memory);
    realise_graphs(&realisation, delta, afresh);
    MemoryContextSwitchTo(delta->context);
    triple_scan_close(realisation.scan);
    members_close(realisation.members);
    cancel_out(&realisation.inferred, &realisation.former);
    touch_quads(&realisation, delta->added);
    touch_quads(&realisation, delta->removed);
    touch_quads(&realisation, realisation.inferred);
    touch_quads(&realisation, realisation.former);
    if (!spool_is_empty(realisation.former))
        inferred_remove(delta, realisation.former, NULL);
    inferred_add(delta, realisation.inferred, NULL);
    spool_free(realisation.former);
    spool_free(realisation.inferred);
    MemoryContextSwitchTo(caller);
    return realisation.touches_grounds;
}
