/* The rules on labels and edges: universals, sub-roles, chains, and what a label says of edges. */
#include "reason/engine.h"

#include "graph/dictionary.h"
#include "graph/triple_sources.h"

Engine *engine_create(Labels *labels, TripleScan *scan, Members *members, TermId graph,
                      FactSource source)
{
    Engine *engine = new_zeroed(Engine);

    facts_init(&engine->facts, labels, scan, members, graph);
    engine->facts.source = source;
    engine->labels = labels;
    engine->rules = labels->rules;
    engine->has_equality = predicate_is_stored(KNOWN(OWL_SAME_AS));
    return engine;
}

Label first_label(Engine *engine, NodeId node)
{
    Atom nominal = rules_atom(engine->rules, KIND_NOMINAL, fact_node(&engine->facts, node)->term);

    return nominal != ABSENT ? label_of_atom(engine->labels, nominal) : engine->labels->thing;
}

void conclude_label(Engine *engine, NodeId node, Label label, Role role)
{
    FactNode *target = fact_node(&engine->facts, node);

    if (label == NO_LABEL || target->is_literal)
        return;
    if (engine->is_retracting) {
        suspect_label(engine, node, label, role);
        return;
    }
    label = label_join(engine->labels, label,
                       target->label != NO_LABEL ? target->label : first_label(engine, node));
    if (label == target->label)
        return;
    target->label = label;
    if (!target->is_queued)
        vector_push(&engine->changed_nodes, node);
    target->is_queued = true;
}

static bool annotates(const Engine *engine, Role role)
{
    return facts_property_info(&engine->facts, role_property(role))->flags & PROPERTY_IS_ANNOTATION;
}

Label edge_flow(Engine *engine, Label label, NodeId from, Role role, NodeId to)
{
    const Facts *facts = &engine->facts;

    if (role_property(role) == PROPERTY_REPORT) {
        TermId nominal = fact_node(facts, role_is_inverse(role) ? from : to)->term;

        return label_reports(engine->labels, label,
                             rules_atom(engine->rules, KIND_NOMINAL, nominal));
    }
    if (annotates(engine, role))
        return NO_LABEL;

    Label flow = label_flow(engine->labels, label, role);
    return role_property(role) == PROPERTY_SAME && !fact_node(facts, from)->is_literal
               ? label_join(engine->labels, flow, label)
               : flow;
}

static void flow(Engine *engine, NodeId from, Role role, NodeId to)
{
    Label label = fact_node(&engine->facts, from)->label;

    conclude_label(engine, to, edge_flow(engine, label, from, role, to), role);
}

void flow_both_ways(Engine *engine, NodeId from, Role role, NodeId to)
{
    Atom self = facts_property_info(&engine->facts, role_property(role))->self;

    flow(engine, from, role, to);
    flow(engine, to, role_inverse(role), from);
    if (from == to && self != ABSENT)
        conclude_label(engine, from, label_of_atom(engine->labels, self), ABSENT);
}

static bool is_storable(const Engine *engine, NodeId from, Role role, NodeId to)
{
    const Facts *facts = &engine->facts;

    if (role_property(role) == PROPERTY_SAME)
        return from != to && !fact_node(facts, from)->is_literal &&
               !fact_node(facts, to)->is_literal;
    return !fact_node(facts, role_is_inverse(role) ? to : from)->is_literal;
}

static void record_edge(Engine *engine, NodeId from, Role role, NodeId to, bool is_composed)
{
    Facts *facts = &engine->facts;

    if (!is_storable(engine, from, role, to))
        return;

    EdgeId edge = facts_load_edge(facts, from, role, to);
    if (engine->is_retracting) {
        if (edge != ABSENT)
            doom_edge(engine, edge);
        return;
    }
    if (edge == ABSENT)
        edge = facts_add_edge(facts, from, role, to, is_composed);
    else if (!fact_edge(facts, edge)->is_dead)
        return;
    fact_edge(facts, edge)->is_dead = false;
    engine->has_equality |= role_property(role) == PROPERTY_SAME;
    vector_push(&engine->changed_edges, edge);
}

void conclude_edge(Engine *engine, NodeId from, Role role, NodeId to, bool is_composed)
{
    CHECK_FOR_INTERRUPTS();
    each_id(super, &facts_role_info(&engine->facts, role)->supers)
        record_edge(engine, from, (Role)super, to, is_composed);
}

IdList chain_walk(Engine *engine, const Rule *chain, NodeId start, int first, int end,
                  bool backwards)
{
    IdList reached = {0};

    ids_append(&reached, start);
    for (int i = first; i < end; i++) {
        Role step = listed_role(engine->rules, chain, backwards ? first + end - 1 - i : i);
        IdList next = {0};

        each_id(node, &reached)
            facts_neighbours(&engine->facts, (NodeId)node, step ^ backwards, &next);
        ids_sort(&next);
        ids_free(&reached);
        reached = next;
    }
    return reached;
}

/* Every path is a first step and the rest, so a composed edge need never come first. */
static void compose(Engine *engine, NodeId from, Role role, NodeId to, bool is_composed)
{
    IdList nodes = {0};

    facts_next_steps(&engine->facts, from, role_inverse(role), &nodes);
    each_id(earlier, &nodes)
        conclude_edge(engine, (NodeId)earlier, role, to, true);
    nodes.count = 0;
    if (!is_composed)
        facts_neighbours(&engine->facts, to, role, &nodes);
    each_id(later, &nodes)
        conclude_edge(engine, from, role, (NodeId)later, true);
    ids_free(&nodes);
}

static void extend(Engine *engine, const Rule *chain, int step, NodeId from, NodeId to)
{
    IdList ends = chain_walk(engine, chain, to, step + 1, chain->head, false);
    IdList starts = ends.count > 0 ? chain_walk(engine, chain, from, 0, step, true) : (IdList){0};

    each_id(start, &starts)
        each_id(end, &ends)
            conclude_edge(engine, (NodeId)start, chain->role, (NodeId)end, false);
    ids_free(&starts);
    ids_free(&ends);
}

static void fire_chains(Engine *engine, NodeId from, Role role, NodeId to, bool is_composed)
{
    const RuleList *chains = &facts_role_info(&engine->facts, role)->chains;

    each_position(i, chains) {
        const Rule *chain = chains->items[i];

        if (rule_is_transitivity(engine->rules, chain))
            compose(engine, from, role, to, is_composed);
        else
            for (int step = 0; step < chain->head; step++)
                if (listed_role(engine->rules, chain, step) == role)
                    extend(engine, chain, step, from, to);
    }
}

void fire_edge(Engine *engine, EdgeId id)
{
    FactEdge edge = *fact_edge(&engine->facts, id);
    Role role = role_of(edge.property);

    CHECK_FOR_INTERRUPTS();
    flow_both_ways(engine, edge.ends[0], role, edge.ends[1]);
    if (edge.property == PROPERTY_REPORT)
        return;
    fire_chains(engine, edge.ends[0], role, edge.ends[1], edge.is_composed);
    fire_chains(engine, edge.ends[1], role_inverse(role), edge.ends[0], edge.is_composed);
    equality_on_edge(engine, &edge);
}

static void flow_to_neighbours(Engine *engine, NodeId node, Role role, Label label)
{
    IdList neighbours = {0};

    facts_neighbours(&engine->facts, node, role, &neighbours);
    each_id(neighbour, &neighbours) {
        CHECK_FOR_INTERRUPTS();
        conclude_label(engine, (NodeId)neighbour,
                       edge_flow(engine, label, node, role, (NodeId)neighbour), role);
    }
    ids_free(&neighbours);
}

static bool has_edge(const LabelInfo *info, LabelEdge edge)
{
    each_position(i, &info->edges)
        if (info->edges.items[i].role == edge.role && info->edges.items[i].target == edge.target)
            return true;
    return false;
}

void fire_label_edges(Engine *engine, NodeId node, Label narrow, Label wide)
{
    const LabelInfo *info = label_info(engine->labels, wide);

    each_position(i, &info->edges) {
        LabelEdge edge = info->edges.items[i];

        if (!has_edge(label_info(engine->labels, narrow), edge))
            conclude_edge(engine, node, edge.role, facts_node(&engine->facts, edge.target), false);
    }
    each_id(loop, &info->context->rare->loops)
        if (!label_has(engine->labels, narrow,
                       engine->rules->properties.items[role_property(loop)].self))
            conclude_edge(engine, node, (Role)loop, node, false);
}

static void fire_reports(Engine *engine, NodeId node, Label narrow, Label wide)
{
    Labels *labels = engine->labels;

    each_id(nominal, &label_info(labels, wide)->context->rare->reported) {
        Label reports = label_reports(labels, wide, nominal);
        Role role = role_of(PROPERTY_REPORT);

        if (label_covers(labels, label_reports(labels, narrow, nominal), reports))
            continue;

        NodeId subject = facts_node(&engine->facts, engine->rules->atoms.items[nominal].term);
        if (subject == node)
            flow_to_neighbours(engine, node, role_inverse(role), wide);
        else
            conclude_label(engine, subject, reports, role);
    }
}

void fire_label(Engine *engine, NodeId node, Label narrow, Label wide)
{
    Labels *labels = engine->labels;

    CHECK_FOR_INTERRUPTS();
    fire_reports(engine, node, narrow, wide);
    each_id(role, &label_info(labels, wide)->roles)
        if (!label_covers(labels, label_flow(labels, narrow, (Role)role),
                          label_flow(labels, wide, (Role)role)))
            flow_to_neighbours(engine, node, (Role)role, wide);
    if (node_has_equals(engine, node))
        flow_to_neighbours(engine, node, role_of(PROPERTY_SAME), wide);
    fire_label_edges(engine, node, narrow, wide);
    equality_on_label(engine, node, narrow, wide);
}

void engine_run(Engine *engine)
{
    while (engine->changed_edges.count > 0 || engine->changed_nodes.count > 0) {
        each_position(i, &engine->changed_edges)
            fire_edge(engine, engine->changed_edges.items[i]);
        engine->changed_edges.count = 0;
        while (engine->changed_nodes.count > 0) {
            NodeId id = engine->changed_nodes.items[--engine->changed_nodes.count];
            FactNode *node = fact_node(&engine->facts, id);
            Label fired = node->fired;

            node->is_queued = false;
            node->fired = node->label;
            fire_label(engine, id, fired, node->label);
        }
    }
}

/* Whether the triple's consequences are only ranges, domains and triples that no rule reads. */
static bool can_stream(Engine *engine, NodeId subject, int property, const Quad *quad)
{
    Facts *facts = &engine->facts;

    if (engine->streamed == NULL || quad->subject == quad->object)
        return false;
    each_id(super, &facts_role_info(facts, role_of(property))->supers)
        if (facts_property_info(facts, (int)role_property(super))->is_joined)
            return false;
    return !engine->has_equality || !(node_has_equals(engine, subject) ||
                                      (term_id_kind(quad->object) != TERM_LITERAL &&
                                       node_has_equals(engine, facts_node(facts, quad->object))));
}

static void stream(Engine *engine, NodeId subject, Role role, const Quad *quad)
{
    Facts *facts = &engine->facts;
    bool is_literal = term_id_kind(quad->object) == TERM_LITERAL;

    each_id(item, &facts_role_info(facts, role)->supers) {
        Role super = (Role)item;

        if (is_literal && role_is_inverse(super))
            continue;
        if (super != role)
            spool_add(engine->streamed, facts_quad(facts, quad->subject, super, quad->object));
        if (annotates(engine, super) || (super != role && !annotates(engine, role)))
            continue;
        conclude_label(engine, subject, label_flow(engine->labels, NO_LABEL, role_inverse(super)),
                       ABSENT);
        if (!is_literal)
            conclude_label(engine, facts_node(facts, quad->object),
                           label_flow(engine->labels, NO_LABEL, super), ABSENT);
    }
}

static void add_edge(Engine *engine, NodeId subject, Role role, NodeId object)
{
    Facts *facts = &engine->facts;
    EdgeId edge = facts_find_edge(facts, subject, role, object);

    if (edge == ABSENT)
        edge = facts_add_edge(facts, subject, role, object, false);
    fact_edge(facts, edge)->is_asserted = true;
    fact_edge(facts, edge)->is_stored = true;
    vector_push(&engine->changed_edges, edge);
    conclude_edge(engine, subject, role, object, false);
}

void engine_add(Engine *engine, const Quad *quad)
{
    Facts *facts = &engine->facts;

    if (quad->predicate == KNOWN(RDF_TYPE)) {
        Label label = label_of_type(engine->labels, quad->object);

        if (label != NO_LABEL)
            conclude_label(engine, facts_node(facts, quad->subject), label, ABSENT);
        return;
    }

    int property = facts_property(facts, quad->predicate);
    if (property == ABSENT)
        return;

    NodeId subject = facts_node(facts, quad->subject);
    if (can_stream(engine, subject, property, quad))
        stream(engine, subject, role_of(property), quad);
    else
        add_edge(engine, subject, role_of(property), facts_node(facts, quad->object));
}

bool nominal_is_present(const Engine *engine, Atom nominal)
{
    const Rules *rules = engine->rules;

    each_trigger(rule, rules, nominal)
        if (rule->kind == RULE_PRESENT &&
            (rules->axioms.items[rule->axiom].graph == engine->facts.graph ||
             (rule->other && engine->facts.graph == NO_TERM)))
            return true;
    return false;
}

void engine_add_nominals(Engine *engine)
{
    const Rules *rules = engine->rules;

    each_position(atom, &rules->atoms)
        if (rules->atoms.items[atom].kind == KIND_NOMINAL && nominal_is_present(engine, atom))
            conclude_label(engine, facts_node(&engine->facts, rules->atoms.items[atom].term),
                           engine->labels->thing, ABSENT);
}
