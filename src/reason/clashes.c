/* Each triple of an individual gives it a label. A clash is explained by a few that suffice. */
#include "reason/clashes.h"

typedef struct Cause {
    Quad quad;
    Quad equality; /* that makes the triple a loop; or zero */
    Label label;
    const Rule *forbidding;
} Cause;

typedef struct Search {
    Engine *engine;
    const Rule *rule;
    Label start;
    Label reached;
    VECTOR(Cause) causes;
} Search;

static bool is_broken(const Rule *rule, const Context *context)
{
    return rule->head == ATOM_NOTHING &&
           (rule->kind == RULE_IMPLIES ||
            (rule->kind == RULE_BOTH && context_has(context, rule->body) &&
             context_has(context, rule->other)));
}

RuleList broken_rules(const Rules *rules, const Context *context)
{
    RuleList broken = {0};

    each_id(atom, &context->atoms)
        if (atom_is_listed(atom))
            each_trigger(rule, rules, atom)
                if (is_broken(rule, context))
                    vector_push(&broken, rule);
    return broken;
}

const Rule *forbidding_rule(const Rules *rules, const Context *context, Role role)
{
    IdList flow = {0};

    if (role_property(role) >= rules->properties.count)
        return NULL;
    context_flow(rules, context, role, &flow);
    ids_sort(&flow);
    for (int i = 0; ids_contain(&flow, ATOM_NOTHING) && i < rules->rules.count; i++) {
        const Rule *rule = &rules->rules.items[i];

        if (rule->kind == RULE_ALL && rule->head == ATOM_NOTHING &&
            role_is_under(rules, role, rule->role) &&
            (rule->body == ATOM_ANY || context_has(context, rule->body)))
            return rule;
    }
    return NULL;
}

static const Rule *rule_against(const Rules *rules, const Context *context,
                                const Successor *successor)
{
    const Rule *rule = successor->rule;
    const Rule *found = rule->head == ATOM_NOTHING ? rule : NULL;

    if (found == NULL)
        found = forbidding_rule(rules, context, rule->role);
    if (found == NULL)
        found = forbidding_rule(rules, successor->context, role_inverse(rule->role));
    return found;
}

const Rule *nearest_broken_rule(const Rules *rules, const Context *context)
{
    VECTOR(const Context *) queue = {0};
    PairMap *seen = pair_map_create();

    vector_push(&queue, context);
    each_position(i, &queue) {
        const Context *next = queue.items[i];
        RuleList broken = broken_rules(rules, next);

        CHECK_FOR_INTERRUPTS();
        if (broken.count > 0)
            return broken.items[0];
        each_position(j, &next->successors) {
            const Successor *successor = &next->successors.items[j];
            const Rule *rule = rule_against(rules, next, successor);

            if (rule != NULL)
                return rule;
            if (!successor->context->clashes ||
                pair_map_get(seen, (intptr_t)successor->context, 0) != ABSENT)
                continue;
            pair_map_put(seen, (intptr_t)successor->context, 0, 0);
            vector_push(&queue, successor->context);
        }
    }
    return NULL;
}

static bool suffices(const Search *search, Label label)
{
    const Labels *labels = search->engine->labels;
    const Rule *rule = search->rule;

    if (rule == NULL)
        return label_has(labels, label, ATOM_NOTHING);
    return label_has(labels, label, rule->body) &&
           (rule->kind != RULE_BOTH || label_has(labels, label, rule->other));
}

static void consider(Search *search, Cause cause)
{
    Label joined = label_join(search->engine->labels, search->reached, cause.label);

    if (joined == search->reached || suffices(search, search->reached))
        return;
    search->reached = joined;
    vector_push(&search->causes, cause);
}

static void consider_types(Search *search, NodeId node)
{
    Facts *facts = &search->engine->facts;
    StoredTriple triple;

    triple_scan_start(facts->scan,
                      (Quad){fact_node(facts, node)->term, KNOWN(RDF_TYPE), NO_TERM, facts->graph});
    while (triple_scan_next(facts->scan, &triple))
        consider(search, (Cause){.quad = triple.quad,
                                 .label = label_of_type(facts->labels, triple.quad.object)});
}

static Label loop_label(Engine *engine, Role role)
{
    Label label = NO_LABEL;

    each_id(super, &facts_role_info(&engine->facts, role)->supers) {
        Atom self = facts_property_info(&engine->facts, (int)role_property(super))->self;

        if (self != ABSENT)
            label = label_join(engine->labels, label, label_of_atom(engine->labels, self));
    }
    return label;
}

static void consider_edge(Search *search, NodeId from, Role role, NodeId node)
{
    Engine *engine = search->engine;
    Facts *facts = &engine->facts;
    FactNode source = *fact_node(facts, from);
    TermId term = fact_node(facts, node)->term;
    Cause cause = {.quad = facts_quad(facts, source.term, role, term),
                   .label = edge_flow(engine, source.label, from, role, node),
                   .forbidding = forbidding_rule(
                       engine->rules, label_info(engine->labels, source.label)->context, role)};

    consider(search, cause);
    if (from != node && (source.is_literal || role_property(role) == PROPERTY_SAME ||
                         !facts_hold(facts, from, role_of(PROPERTY_SAME), node)))
        return;
    if (from != node)
        cause.equality = (Quad){cause.quad.subject, KNOWN(OWL_SAME_AS), cause.quad.object, NO_TERM};
    cause.label = loop_label(engine, role);
    consider(search, cause);
}

/* Equality comes after the others, since it brings a whole label at once. */
static int edge_rank(const FactEdge *edge)
{
    if (edge->property == PROPERTY_REPORT)
        return ABSENT;
    return (edge->property == PROPERTY_SAME ? 1 : 0) + (edge->is_asserted ? 0 : 2);
}

static void consider_edges(Search *search, NodeId node)
{
    Facts *facts = &search->engine->facts;
    IdList edges = {0};

    facts_edges(facts, node, &edges);
    for (int rank = 0; rank < 4; rank++) {
        each_id(id, &edges) {
            FactEdge edge = *fact_edge(facts, id);

            CHECK_FOR_INTERRUPTS();
            for (int side = 0; side < 2 && edge_rank(&edge) == rank; side++)
                if (edge.ends[!side] == node)
                    consider_edge(search, edge.ends[side], role_of(edge.property) + side, node);
        }
    }
}

static Label joined_without(const Search *search, int left_out)
{
    Label label = search->start;

    each_position(i, &search->causes)
        if (i != left_out)
            label = label_join(search->engine->labels, label, search->causes.items[i].label);
    return label;
}

List *clash_facts(Engine *engine, NodeId node, const Rule **rule)
{
    Search search = {.engine = engine, .rule = *rule, .start = first_label(engine, node)};
    List *quads = NIL;

    search.reached = search.start;
    consider_types(&search, node);
    if (!suffices(&search, search.reached))
        consider_edges(&search, node);
    each_position(i, &search.causes) {
        Cause *cause = &search.causes.items[i];

        if (suffices(&search, joined_without(&search, i))) {
            cause->label = NO_LABEL;
            continue;
        }
        quads = lappend(quads, &cause->quad);
        if (cause->equality.predicate != NO_TERM)
            quads = lappend(quads, &cause->equality);
        if (*rule == NULL)
            *rule = cause->forbidding;
    }
    if (*rule == NULL)
        *rule = nearest_broken_rule(
            engine->rules,
            label_info(engine->labels, fact_node(&engine->facts, node)->label)->context);
    return quads;
}
