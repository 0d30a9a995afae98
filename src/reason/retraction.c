/*
 * Delete and rederive. All that followed from a removed triple is doomed, judging by the old state;
 * then it is taken away, and what still follows comes back. A label is spared if asserted triples
 * near its node give what it would lose, which keeps the doom from passing through hubs.
 */
#include "reason/engine.h"

#include "graph/dictionary.h"
#include "reason/clusters.h"

enum {
    MOST_WITNESSES = 8
};

static Label asserted_label(Engine *engine, NodeId node)
{
    Facts *facts = &engine->facts;
    TermId term = fact_node(facts, node)->term;
    Atom nominal = rules_atom(engine->rules, KIND_NOMINAL, term);
    Label label =
        nominal != ABSENT && nominal_is_present(engine, nominal) ? engine->labels->thing : NO_LABEL;
    StoredTriple triple;

    triple_scan_start(facts->scan, (Quad){term, KNOWN(RDF_TYPE), NO_TERM, facts->graph});
    while (triple_scan_next(facts->scan, &triple))
        label =
            label_join(engine->labels, label, label_of_type(engine->labels, triple.quad.object));
    return label;
}

static Label assure(Engine *engine, NodeId node, Label label)
{
    if (label != NO_LABEL)
        label = label_join(engine->labels, label, first_label(engine, node));
    pair_map_put(engine->sure, node, 0, label);
    return label;
}

static Label sure_label(Engine *engine, NodeId node)
{
    Label label = pair_map_get(engine->sure, node, 0);

    if (fact_node(&engine->facts, node)->is_literal)
        return fact_node(&engine->facts, node)->label;
    return label != ABSENT ? label : assure(engine, node, asserted_label(engine, node));
}

/* A few terms from which an asserted triple leads to the node by the role. */
static IdList asserted_witnesses(Engine *engine, NodeId node, Role role)
{
    Facts *facts = &engine->facts;
    IdList witnesses = {0};
    StoredTriple triple;

    triple_scan_start(facts->scan,
                      facts_quad(facts, fact_node(facts, node)->term, role_inverse(role), NO_TERM));
    for (int i = 0; i < MOST_WITNESSES && triple_scan_next(facts->scan, &triple); i++)
        if (!triple.is_inferred)
            ids_append(&witnesses,
                       role_is_inverse(role) ? triple.quad.object : triple.quad.subject);
    return witnesses;
}

static bool reports_on(const Engine *engine, Label label, NodeId node)
{
    Atom nominal = rules_atom(engine->rules, KIND_NOMINAL, fact_node(&engine->facts, node)->term);

    return label_has(engine->labels, label, report_atom(nominal, ATOM_ANY));
}

/* A few members of each cluster that reports on the node. */
static IdList reporting_witnesses(Engine *engine, NodeId node)
{
    Facts *facts = &engine->facts;
    IdList clusters = clusters_in_use(engine->rules);
    IdList witnesses = {0};
    Member member;

    each_id(cluster, &clusters) {
        if (!reports_on(engine, cluster_label(engine->labels, cluster), node))
            continue;
        members_scan_cluster(facts->members, cluster, facts->graph);
        for (int i = 0; i < MOST_WITNESSES && members_next(facts->members, &member); i++)
            ids_append(&witnesses, member.term);
    }
    ids_free(&clusters);
    return witnesses;
}

static bool is_witnessed(Engine *engine, NodeId node, Label label, Role role)
{
    bool is_reported = role_property(role) == PROPERTY_REPORT;

    if (is_reported && role_is_inverse(role))
        return false;

    IdList witnesses =
        is_reported ? reporting_witnesses(engine, node) : asserted_witnesses(engine, node, role);
    bool is_covered = false;
    for (int i = 0; i < witnesses.count && !is_covered; i++) {
        NodeId witness = facts_node(&engine->facts, witnesses.ids[i]);
        Label known = sure_label(engine, witness);

        if (is_reported && !reports_on(engine, known, node))
            continue;

        Label given = edge_flow(engine, known, witness, role, node);
        Label sure =
            assure(engine, node, label_join(engine->labels, sure_label(engine, node), given));
        is_covered = label_covers(engine->labels, sure, label);
    }
    ids_free(&witnesses);
    return is_covered;
}

void suspect_label(Engine *engine, NodeId node, Label label, Role role)
{
    if (fact_node(&engine->facts, node)->is_doomed ||
        label_covers(engine->labels, sure_label(engine, node), label) ||
        (role != ABSENT && is_witnessed(engine, node, label, role)))
        return;
    fact_node(&engine->facts, node)->is_doomed = true;
    vector_push(&engine->doomed_nodes, node);
}

void doom_edge(Engine *engine, EdgeId id)
{
    FactEdge *edge = fact_edge(&engine->facts, id);

    if (edge->is_asserted || edge->is_doomed)
        return;
    edge->is_doomed = true;
    vector_push(&engine->doomed_edges, id);
}

void engine_remove(Engine *engine, const Quad *quad)
{
    Facts *facts = &engine->facts;
    int property = facts_property(facts, quad->predicate);

    if (!engine->is_retracting) {
        engine->is_retracting = true;
        engine->streamed = NULL;
        engine->sure = pair_map_create();
    }
    if (quad->predicate == KNOWN(RDF_TYPE)) {
        conclude_label(engine, facts_node(facts, quad->subject),
                       label_of_type(engine->labels, quad->object), ABSENT);
    } else if (property != ABSENT) {
        NodeId subject = facts_node(facts, quad->subject);
        NodeId object = facts_node(facts, quad->object);

        doom_edge(engine, facts_add_edge(facts, subject, role_of(property), object, false));
    }
}

static void spread_doom(Engine *engine)
{
    Facts *facts = &engine->facts;

    for (int nodes = 0, edges = 0;
         nodes < engine->doomed_nodes.count || edges < engine->doomed_edges.count;) {
        if (edges < engine->doomed_edges.count) {
            EdgeId id = engine->doomed_edges.items[edges++];
            FactEdge edge = *fact_edge(facts, id);

            fire_edge(engine, id);
            conclude_edge(engine, edge.ends[0], role_of(edge.property), edge.ends[1], false);
        } else {
            NodeId node = engine->doomed_nodes.items[nodes++];
            Label sure = sure_label(engine, node);

            fire_label(engine, node, sure, fact_node(facts, node)->label);
        }
    }
}

static bool follows_by_chain(Engine *engine, NodeId from, Role role, NodeId to)
{
    const RuleList *chains = &facts_role_info(&engine->facts, role)->results;
    bool follows = false;

    for (int i = 0; i < chains->count && !follows; i++) {
        int last = chains->items[i]->head - 1;
        IdList reached = chain_walk(engine, chains->items[i], from, 0, last, false);

        for (int j = 0; j < reached.count && !follows; j++)
            follows = facts_hold(&engine->facts, (NodeId)reached.ids[j],
                                 listed_role(engine->rules, chains->items[i], last), to);
        ids_free(&reached);
    }
    return follows;
}

static bool follows_by_equality(Engine *engine, NodeId from, Role role, NodeId to)
{
    IdList equals = {0};
    bool follows = false;

    /* Copies go the way of the edge, and the two ways need not be alive together. */
    if (node_has_equals(engine, from))
        facts_neighbours(&engine->facts, from, role_inverse(role_of(PROPERTY_SAME)), &equals);
    for (int i = 0; i < equals.count && !follows; i++)
        follows = !fact_node(&engine->facts, equals.ids[i])->is_literal &&
                  facts_hold(&engine->facts, (NodeId)equals.ids[i], role, to);
    ids_free(&equals);
    return follows;
}

static bool follows_from_edges(Engine *engine, const FactEdge *edge)
{
    Role role = role_of(edge->property);

    each_id(sub, &facts_role_info(&engine->facts, role)->subs)
        if (facts_hold(&engine->facts, edge->ends[0], (Role)sub, edge->ends[1]))
            return true;
    for (int side = 0; side < 2; side++)
        if (follows_by_chain(engine, edge->ends[side], role + side, edge->ends[!side]) ||
            follows_by_equality(engine, edge->ends[side], role + side, edge->ends[!side]))
            return true;
    return false;
}

static void rederive_edge(Engine *engine, EdgeId id)
{
    Facts *facts = &engine->facts;
    FactEdge edge = *fact_edge(facts, id);

    CHECK_FOR_INTERRUPTS();
    if (edge.is_dead && edge.property != PROPERTY_REPORT && follows_from_edges(engine, &edge))
        conclude_edge(engine, edge.ends[0], role_of(edge.property), edge.ends[1], false);
    for (int side = 0; side < 2 && fact_edge(facts, id)->is_dead; side++) {
        FactNode node = *fact_node(facts, edge.ends[side]);

        if (node.is_literal)
            continue;
        fire_label_edges(engine, edge.ends[side], NO_LABEL, node.label);
        if (edge.property == PROPERTY_SAME && side == 0)
            equality_on_label(engine, edge.ends[side], NO_LABEL, node.label);
    }
}

static void rederive_label(Engine *engine, NodeId node)
{
    IdList edges = {0};

    conclude_label(engine, node, sure_label(engine, node), ABSENT);
    facts_edges(&engine->facts, node, &edges);
    each_id(id, &edges) {
        FactEdge edge = *fact_edge(&engine->facts, id);

        CHECK_FOR_INTERRUPTS();
        flow_both_ways(engine, edge.ends[0], role_of(edge.property), edge.ends[1]);
    }
    ids_free(&edges);
}

void engine_retract(Engine *engine)
{
    Facts *facts = &engine->facts;

    spread_doom(engine);
    engine->is_retracting = false;
    each_position(i, &engine->doomed_edges)
        fact_edge(facts, engine->doomed_edges.items[i])->is_dead = true;
    each_position(i, &engine->doomed_nodes) {
        FactNode *node = fact_node(facts, engine->doomed_nodes.items[i]);

        node->label = node->fired = NO_LABEL;
    }
    each_position(i, &engine->doomed_nodes)
        rederive_label(engine, engine->doomed_nodes.items[i]);
    each_position(i, &engine->doomed_edges)
        rederive_edge(engine, engine->doomed_edges.items[i]);
}
