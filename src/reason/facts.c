/* Keeps nodes and edges in arrays, and reads them from the store when they are first asked for. */
#include "reason/facts.h"

#include "graph/dictionary.h"
#include "reason/clusters.h"
#include "reason/normalise.h"

/* The second key of by_term. */
enum {
    KEY_OF_NODE,
    KEY_OF_PREDICATE
};

enum {
    ITEMS_BETWEEN_CHECKS = 1024
};

void facts_init(Facts *facts, Labels *labels, TripleScan *scan, Members *members, TermId graph)
{
    *facts = (Facts){.labels = labels,
                     .scan = scan,
                     .members = members,
                     .graph = graph,
                     .by_term = pair_map_create(),
                     .by_ends = pair_map_create()};
}

int64 ground_of(TermId term, int64 aspect)
{
    return hash_step(term, aspect);
}

int64 ground_of_fan(TermId term, TermId predicate, bool is_inverse)
{
    return hash_step(hash_step(term, predicate), is_inverse);
}

void facts_note_read(Facts *facts, int64 ground)
{
    if (facts->reads != NULL)
        ids_append(facts->reads, ground);
}

static int add_free_property(Facts *facts, TermId predicate)
{
    int property = facts->labels->rules->properties.count + facts->free_properties.count;
    PropertyInfo *info = new_zeroed(PropertyInfo);

    info->term = predicate;
    info->flags = predicate_is_built_in_annotation(predicate) ? PROPERTY_IS_ANNOTATION : 0;
    info->self = ABSENT;
    for (int side = 0; side < 2; side++) {
        ids_append(&info->roles[side].supers, role_of(property) + side);
        info->roles[side].subs = info->roles[side].supers;
    }
    vector_push(&facts->free_properties, info);
    return property;
}

int facts_property(Facts *facts, TermId predicate)
{
    if (predicate_is_reserved(predicate))
        return ABSENT;

    int property = pair_map_get(facts->by_term, predicate, KEY_OF_PREDICATE);
    if (property != ABSENT)
        return property;
    property = rules_property(facts->labels->rules, predicate);
    if (property == ABSENT)
        property = add_free_property(facts, predicate);
    pair_map_put(facts->by_term, predicate, KEY_OF_PREDICATE, property);
    return property;
}

const PropertyInfo *facts_property_info(const Facts *facts, int property)
{
    const Rules *rules = facts->labels->rules;

    return property < rules->properties.count
               ? &rules->properties.items[property]
               : facts->free_properties.items[property - rules->properties.count];
}

const RoleInfo *facts_role_info(const Facts *facts, Role role)
{
    return &facts_property_info(facts, role_property(role))->roles[role & 1];
}

static void check_growth(const Facts *facts, int count)
{
    if (count % ITEMS_BETWEEN_CHECKS == 0)
        reasoning_memory_check(facts->labels->saturation->memory);
}

static bool is_in_store(const Facts *facts, TermId term)
{
    return facts->source == FACTS_STORED && term != SUPPOSED_TERM;
}

static Label stored_label(Facts *facts, TermId term)
{
    if (term_id_kind(term) == TERM_LITERAL)
        return label_of_literal(facts->labels, term);
    if (!is_in_store(facts, term))
        return NO_LABEL;

    ClusterId cluster = member_cluster(facts->members, facts->graph, term);
    facts_note_read(facts, ground_of(term, GROUND_LABEL));
    return cluster != NO_ELEMENT ? cluster_label(facts->labels, cluster) : NO_LABEL;
}

NodeId facts_find_node(const Facts *facts, TermId term)
{
    return pair_map_get(facts->by_term, term, KEY_OF_NODE);
}

NodeId facts_node(Facts *facts, TermId term)
{
    NodeId node = facts_find_node(facts, term);

    if (node != ABSENT)
        return node;

    Label label = stored_label(facts, term);
    node = facts->nodes.count;
    vector_push(&facts->nodes, (FactNode){.term = term,
                                          .label = label,
                                          .stored = label,
                                          .fired = label,
                                          .first_fan = ABSENT,
                                          .is_literal = term_id_kind(term) == TERM_LITERAL});
    pair_map_put(facts->by_term, term, KEY_OF_NODE, node);
    check_growth(facts, node);
    return node;
}

static int find_fan(const Facts *facts, NodeId node, Role role)
{
    int fan = fact_node(facts, node)->first_fan;

    while (fan != ABSENT && facts->fans.items[fan].role != role)
        fan = facts->fans.items[fan].next;
    return fan;
}

static Fan *require_fan(Facts *facts, NodeId node, Role role)
{
    int fan = find_fan(facts, node, role);

    if (fan == ABSENT) {
        fan = facts->fans.count;
        vector_push(&facts->fans, (Fan){.role = role,
                                        .next = fact_node(facts, node)->first_fan,
                                        .first = {ABSENT, ABSENT}});
        fact_node(facts, node)->first_fan = fan;
    }
    return &facts->fans.items[fan];
}

static int64 ends_key(NodeId from, Role role, NodeId to)
{
    return role_is_inverse(role) ? (int64)to << 32 | from : (int64)from << 32 | to;
}

EdgeId facts_find_edge(const Facts *facts, NodeId from, Role role, NodeId to)
{
    return pair_map_get(facts->by_ends, ends_key(from, role, to), role_property(role));
}

EdgeId facts_add_edge(Facts *facts, NodeId from, Role role, NodeId to, bool is_composed)
{
    EdgeId id = facts->edges.count;
    FactEdge edge = {.property = role_property(role), .is_composed = is_composed};

    edge.ends[role & 1] = from;
    edge.ends[role_inverse(role) & 1] = to;
    for (int side = 0; side < 2; side++) {
        Fan *fan = require_fan(facts, edge.ends[side], role_of(edge.property) + side);

        edge.next[side] = fan->first[is_composed];
        fan->first[is_composed] = id;
        fan->size++;
    }
    vector_push(&facts->edges, edge);
    pair_map_put(facts->by_ends, ends_key(from, role, to), edge.property, id);
    check_growth(facts, id);
    return id;
}

static EdgeId enter_stored(Facts *facts, NodeId from, Role role, NodeId to, bool is_asserted)
{
    EdgeId edge = facts_find_edge(facts, from, role, to);

    if (edge == ABSENT) {
        edge = facts_add_edge(facts, from, role, to, false);
        fact_edge(facts, edge)->is_stored = true;
        fact_edge(facts, edge)->is_asserted = is_asserted;
    }
    return edge;
}

static void load_matches(Facts *facts, Quad pattern)
{
    StoredTriple triple;

    triple_scan_start(facts->scan, pattern);
    while (triple_scan_next(facts->scan, &triple)) {
        int property = facts_property(facts, triple.quad.predicate);

        if (property == ABSENT || (triple.is_inferred && facts->source == FACTS_ASSERTED))
            continue;

        NodeId subject = facts_node(facts, triple.quad.subject);
        enter_stored(facts, subject, role_of(property), facts_node(facts, triple.quad.object),
                     !triple.is_inferred);
    }
}

Quad facts_quad(const Facts *facts, TermId from, Role role, TermId to)
{
    TermId predicate = facts_property_info(facts, role_property(role))->term;

    return role_is_inverse(role) ? (Quad){to, predicate, from, facts->graph}
                                 : (Quad){from, predicate, to, facts->graph};
}

/* These edges have no rows: a stored label says which its individual has. */
static void load_reports_of(Facts *facts, NodeId node)
{
    const Context *context = label_info(facts->labels, fact_node(facts, node)->stored)->context;

    each_id(nominal, &context->rare->reported)
        enter_stored(facts, node, role_of(PROPERTY_REPORT),
                     facts_node(facts, facts->labels->rules->atoms.items[nominal].term), false);
}

static void load_reporters(Facts *facts, NodeId node)
{
    const Rules *rules = facts->labels->rules;
    Atom nominal = rules_atom(rules, KIND_NOMINAL, fact_node(facts, node)->term);
    Member member;

    if (nominal == ABSENT || !(rules->atoms.items[nominal].flags & ATOM_IS_IMPLIED))
        return;

    IdList clusters = clusters_in_use(rules);
    each_id(cluster, &clusters) {
        if (!label_has(facts->labels, cluster_label(facts->labels, cluster),
                       report_atom(nominal, ATOM_ANY)))
            continue;
        members_scan_cluster(facts->members, cluster, facts->graph);
        while (members_next(facts->members, &member))
            enter_stored(facts, facts_node(facts, member.term), role_of(PROPERTY_REPORT), node,
                         false);
    }
    ids_free(&clusters);
}

static void note_fan_read(Facts *facts, NodeId node, Role role)
{
    facts_note_read(facts, ground_of_fan(fact_node(facts, node)->term,
                                         facts_property_info(facts, role_property(role))->term,
                                         role_is_inverse(role)));
}

static int loaded_fan(Facts *facts, NodeId node, Role role)
{
    TermId term = fact_node(facts, node)->term;

    if (is_in_store(facts, term) && !require_fan(facts, node, role)->is_loaded) {
        require_fan(facts, node, role)->is_loaded = true;
        note_fan_read(facts, node, role);
        if (role_property(role) != PROPERTY_REPORT)
            load_matches(facts, facts_quad(facts, term, role, NO_TERM));
        else if (role_is_inverse(role))
            load_reporters(facts, node);
        else
            load_reports_of(facts, node);
    }
    return find_fan(facts, node, role);
}

static bool fan_is_loaded(const Facts *facts, NodeId node, Role role)
{
    int fan = find_fan(facts, node, role);

    return !is_in_store(facts, fact_node(facts, node)->term) ||
           (fan != ABSENT && facts->fans.items[fan].is_loaded);
}

EdgeId facts_load_edge(Facts *facts, NodeId from, Role role, NodeId to)
{
    EdgeId edge = facts_find_edge(facts, from, role, to);

    if (edge != ABSENT || fan_is_loaded(facts, from, role) ||
        fan_is_loaded(facts, to, role_inverse(role)))
        return edge;
    note_fan_read(facts, from, role);
    if (role_property(role) == PROPERTY_REPORT)
        load_reports_of(facts, role_is_inverse(role) ? to : from);
    else
        load_matches(facts, facts_quad(facts, fact_node(facts, from)->term, role,
                                       fact_node(facts, to)->term));
    return facts_find_edge(facts, from, role, to);
}

bool facts_hold(Facts *facts, NodeId from, Role role, NodeId to)
{
    EdgeId edge = facts_load_edge(facts, from, role, to);

    return edge != ABSENT && !fact_edge(facts, edge)->is_dead;
}

static void append_far_ends(const Facts *facts, int fan, bool is_composed, IdList *into)
{
    if (fan == ABSENT)
        return;

    int side = facts->fans.items[fan].role & 1;
    for (EdgeId edge = facts->fans.items[fan].first[is_composed]; edge != ABSENT;
         edge = fact_edge(facts, edge)->next[side])
        if (!fact_edge(facts, edge)->is_dead)
            ids_append(into, fact_edge(facts, edge)->ends[!side]);
}

void facts_next_steps(Facts *facts, NodeId node, Role role, IdList *into)
{
    CHECK_FOR_INTERRUPTS();
    append_far_ends(facts, loaded_fan(facts, node, role), false, into);
}

void facts_neighbours(Facts *facts, NodeId node, Role role, IdList *into)
{
    facts_next_steps(facts, node, role, into);
    append_far_ends(facts, find_fan(facts, node, role), true, into);
}

int facts_degree(Facts *facts, NodeId node, Role role)
{
    int fan = loaded_fan(facts, node, role);

    return fan != ABSENT ? facts->fans.items[fan].size : 0;
}

static void load_node(Facts *facts, NodeId node)
{
    TermId term = fact_node(facts, node)->term;

    if (fact_node(facts, node)->is_loaded || term == SUPPOSED_TERM)
        return;
    fact_node(facts, node)->is_loaded = true;
    facts_note_read(facts, ground_of(term, GROUND_ALL_EDGES));
    load_matches(facts, (Quad){.subject = term, .graph = facts->graph});
    load_matches(facts, (Quad){.object = term, .graph = facts->graph});
    loaded_fan(facts, node, role_of(PROPERTY_REPORT));
    loaded_fan(facts, node, role_inverse(role_of(PROPERTY_REPORT)));
}

void facts_edges(Facts *facts, NodeId node, IdList *into)
{
    load_node(facts, node);
    for (int at = fact_node(facts, node)->first_fan; at != ABSENT;
         at = facts->fans.items[at].next) {
        const Fan *fan = &facts->fans.items[at];

        for (int list = 0; list < 2; list++)
            for (EdgeId edge = fan->first[list]; edge != ABSENT;
                 edge = fact_edge(facts, edge)->next[fan->role & 1])
                if (!fact_edge(facts, edge)->is_dead)
                    ids_append(into, edge);
    }
}
