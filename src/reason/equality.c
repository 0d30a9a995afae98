/* The rules that make individuals the same, maximums and keys, and the copies that follow. */
#include "reason/engine.h"

#include "graph/dictionary.h"
#include "reason/data_values.h"

#define SAME role_of(PROPERTY_SAME)

bool node_has_equals(Engine *engine, NodeId node)
{
    Facts *facts = &engine->facts;

    if (!engine->has_equality) {
        facts_note_read(facts,
                        ground_of_fan(fact_node(facts, node)->term, KNOWN(OWL_SAME_AS), false));
        return false;
    }
    return !fact_node(facts, node)->is_literal && facts_degree(facts, node, SAME) > 0;
}

static bool has_atom(const Engine *engine, NodeId node, Atom atom)
{
    return label_has(engine->labels, fact_node(&engine->facts, node)->label, atom);
}

static bool is_counted(const Engine *engine, NodeId node, const Rule *limit)
{
    return !fact_node(&engine->facts, node)->is_literal &&
           (limit->other == ATOM_ANY || has_atom(engine, node, limit->other));
}

/* Makes `pivot` the same as the others that the limit counts. If it is ABSENT, all are made so. */
static void apply_limit(Engine *engine, NodeId node, const Rule *limit, NodeId pivot)
{
    IdList counted = {0};

    if (!has_atom(engine, node, limit->body) ||
        (pivot != ABSENT && !is_counted(engine, pivot, limit)))
        return;
    facts_neighbours(&engine->facts, node, limit->role, &counted);
    each_id(other, &counted) {
        if (!is_counted(engine, (NodeId)other, limit))
            continue;
        if (pivot == ABSENT) {
            apply_limit(engine, node, limit, (NodeId)other);
            /* Transitivity gives the other pairs, but only if the first ones ever held. */
            if (!engine->is_retracting)
                break;
        } else {
            conclude_edge(engine, pivot, SAME, (NodeId)other, false);
        }
    }
    ids_free(&counted);
}

/* The node's values of a key's role, with every literal that is equal to one. */
static IdList key_values(Engine *engine, NodeId node, Role role)
{
    Facts *facts = &engine->facts;
    IdList values = {0};

    facts_neighbours(facts, node, role, &values);
    for (int i = 0, count = values.count; i < count; i++) {
        if (!fact_node(facts, values.ids[i])->is_literal)
            continue;

        IdList equals = literals_equal_to(fact_node(facts, values.ids[i])->term);
        facts_note_read(
            facts, ground_of(facts_property_info(facts, role_property(role))->term, GROUND_VALUES));
        each_id(equal, &equals)
            ids_append(&values, facts_node(facts, equal));
        ids_free(&equals);
    }
    ids_sort(&values);
    return values;
}

static bool has_any(Engine *engine, NodeId node, Role role, const IdList *values)
{
    each_id(value, values)
        if (facts_hold(&engine->facts, node, role, (NodeId)value))
            return true;
    return false;
}

static bool is_keyed(const Engine *engine, NodeId node, const Rule *key)
{
    TermId term = fact_node(&engine->facts, node)->term;

    return term != SUPPOSED_TERM && term_id_kind(term) == TERM_IRI &&
           has_atom(engine, node, key->body);
}

/* Those that share a value of the role whose values are shared least. */
static IdList key_candidates(Engine *engine, const Rule *key, const IdList *values)
{
    IdList candidates = {0};
    int64 fewest = PG_INT64_MAX;
    int best = 0;

    for (int i = 0; i < key->head && fewest > 1; i++) {
        int64 sharers = 0;

        each_id(value, &values[i])
            sharers += facts_degree(&engine->facts, (NodeId)value,
                                    role_inverse(listed_role(engine->rules, key, i)));
        best = sharers < fewest ? i : best;
        fewest = Min(sharers, fewest);
    }
    each_id(value, &values[best])
        facts_neighbours(&engine->facts, (NodeId)value,
                         role_inverse(listed_role(engine->rules, key, best)), &candidates);
    return candidates;
}

static void apply_key(Engine *engine, NodeId node, const Rule *key)
{
    if (!is_keyed(engine, node, key))
        return;

    IdList *values = palloc(key->head * sizeof(IdList));
    for (int i = 0; i < key->head; i++)
        values[i] = key_values(engine, node, listed_role(engine->rules, key, i));

    IdList candidates = key_candidates(engine, key, values);
    each_id(other, &candidates) {
        bool matches = other != node && is_keyed(engine, (NodeId)other, key);

        CHECK_FOR_INTERRUPTS();
        for (int i = 0; matches && i < key->head; i++)
            matches =
                has_any(engine, (NodeId)other, listed_role(engine->rules, key, i), &values[i]);
        if (matches)
            conclude_edge(engine, node, SAME, (NodeId)other, false);
    }
    ids_free(&candidates);
    for (int i = 0; i < key->head; i++)
        ids_free(&values[i]);
    pfree(values);
}

static void copy_edges(Engine *engine, NodeId original, NodeId copy)
{
    IdList edges = {0};

    facts_edges(&engine->facts, original, &edges);
    each_id(id, &edges) {
        FactEdge edge = *fact_edge(&engine->facts, id);

        if (edge.property == PROPERTY_SAME || edge.property == PROPERTY_REPORT)
            continue;
        for (int side = 0; side < 2; side++)
            if (edge.ends[side] == original)
                conclude_edge(engine, copy, role_of(edge.property) + side, edge.ends[!side], false);
    }
    ids_free(&edges);
}

static void copy_to_equals(Engine *engine, NodeId from, Role role, NodeId to)
{
    IdList equals = {0};

    if (role_property(role) == PROPERTY_SAME || !node_has_equals(engine, from))
        return;
    facts_next_steps(&engine->facts, from, SAME, &equals);
    each_id(equal, &equals)
        conclude_edge(engine, (NodeId)equal, role, to, false);
    ids_free(&equals);
}

/* Copies go along the edges that were not composed, which join all that are the same. */
void equality_on_edge(Engine *engine, const FactEdge *edge)
{
    if (edge->property == PROPERTY_SAME && !edge->is_composed &&
        !fact_node(&engine->facts, edge->ends[1])->is_literal)
        copy_edges(engine, edge->ends[0], edge->ends[1]);
    for (int side = 0; side < 2; side++) {
        Role role = role_of(edge->property) + side;
        const RoleInfo *info = facts_role_info(&engine->facts, role);

        copy_to_equals(engine, edge->ends[side], role, edge->ends[!side]);
        each_position(i, &info->limits)
            apply_limit(engine, edge->ends[side], info->limits.items[i], edge->ends[!side]);
        each_position(i, &info->keys)
            apply_key(engine, edge->ends[side], info->keys.items[i]);
    }
}

static void apply_limit_on(Engine *engine, NodeId counted, const Rule *limit)
{
    IdList owners = {0};

    facts_neighbours(&engine->facts, counted, role_inverse(limit->role), &owners);
    each_id(owner, &owners)
        apply_limit(engine, (NodeId)owner, limit, counted);
    ids_free(&owners);
}

void equality_on_label(Engine *engine, NodeId node, Label narrow, Label wide)
{
    const Labels *labels = engine->labels;
    const RuleList *keys = &label_info(labels, wide)->keys;

    each_position(i, &engine->rules->limits) {
        const Rule *limit = engine->rules->limits.items[i];

        if (label_has(labels, wide, limit->body) && !label_has(labels, narrow, limit->body))
            apply_limit(engine, node, limit, ABSENT);
        if (label_has(labels, wide, limit->other) && !label_has(labels, narrow, limit->other))
            apply_limit_on(engine, node, limit);
    }
    each_position(i, keys)
        if (!label_has(labels, narrow, keys->items[i]->body))
            apply_key(engine, node, keys->items[i]);
}
