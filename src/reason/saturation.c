/*
 * One context is active at a time, and its atoms are stamped in an array. When it grows, those
 * that have it as a successor are queued again. A successor that needs more atoms than its context
 * has is given another context, so that nothing flows into one that others share.
 */
#include "reason/saturation.h"

static Rarities no_rarities;

Saturation *saturation_create(const Rules *rules)
{
    Saturation *saturation = new_zeroed(Saturation);

    saturation->rules = rules;
    saturation->memory = CurrentMemoryContext;
    saturation->by_core = pair_map_create();
    saturation->stamps = palloc0(rules->atoms.count * sizeof(int));
    saturation->unlisted_stamps = pair_map_create();
    return saturation;
}

static void enqueue(Saturation *saturation, Context *context)
{
    if (context->is_queued)
        return;
    context->is_queued = true;
    context->next_queued = NULL;
    if (saturation->first_queued == NULL)
        saturation->first_queued = context;
    else
        saturation->last_queued->next_queued = context;
    saturation->last_queued = context;
}

static Context *context_with_core(Saturation *saturation, IdList *core)
{
    ids_append(core, ATOM_ANY);
    ids_sort(core);

    int64 hash = ids_hash(core);
    int attempt = 0;
    for (int at; (at = pair_map_get(saturation->by_core, hash, attempt)) != ABSENT; attempt++)
        if (ids_equal(&saturation->contexts.items[at]->core, core))
            return saturation->contexts.items[at];

    Context *context = new_zeroed(Context);
    context->core = ids_copy(core);
    context->atoms = ids_copy(core);
    context->rare = &no_rarities;
    pair_map_put(saturation->by_core, hash, attempt, saturation->contexts.count);
    vector_push(&saturation->contexts, context);
    enqueue(saturation, context);
    return context;
}

Context *context_queued(Saturation *saturation, const IdList *core)
{
    MemoryContext caller = MemoryContextSwitchTo(saturation->memory);

    saturation->wanted.count = 0;
    ids_append_all(&saturation->wanted, core);

    Context *context = context_with_core(saturation, &saturation->wanted);
    MemoryContextSwitchTo(caller);
    return context;
}

Context *context_queued_for(Saturation *saturation, Atom atom)
{
    return context_queued(saturation, &(IdList){2, 0, (Atom[]){ATOM_THING, atom}});
}

Context *context_saturated(Saturation *saturation, const IdList *core)
{
    Context *context = context_queued(saturation, core);

    saturate(saturation);
    return context;
}

static bool list_has(const IdList *list, int64 wanted)
{
    each_id(item, list)
        if (item == wanted)
            return true;
    return false;
}

bool context_has(const Context *context, Atom atom)
{
    return list_has(&context->atoms, atom);
}

void context_flow(const Rules *rules, const Context *context, Role role, IdList *atoms)
{
    ids_append_all(atoms, &role_info(rules, role)->ranges);
    each_position(i, &context->universals)
        if (role_is_under(rules, role, context->universals.items[i]->role))
            ids_append(atoms, context->universals.items[i]->head);
}

/* Returns whether the atom lacked its stamp. */
static inline bool stamp(Saturation *saturation, Atom atom)
{
    if (likely(atom_is_listed(atom))) {
        bool is_new = saturation->stamps[atom] != saturation->stamp;

        saturation->stamps[atom] = saturation->stamp;
        return is_new;
    }
    if (pair_map_get(saturation->unlisted_stamps, atom, 0) == saturation->stamp)
        return false;
    pair_map_put(saturation->unlisted_stamps, atom, 0, saturation->stamp);
    return true;
}

static inline void derive(Saturation *saturation, Atom atom)
{
    if (stamp(saturation, atom))
        ids_append(&saturation->active->atoms, atom);
}

static Rarities *rarities_of(Context *context)
{
    if (context->rare == &no_rarities)
        context->rare = new_zeroed(Rarities);
    return context->rare;
}

static bool both_hold(const Saturation *saturation, const Rule *rule)
{
    return saturation->stamps[rule->body] == saturation->stamp &&
           saturation->stamps[rule->other] == saturation->stamp;
}

static void apply_rule(Saturation *saturation, const Rule *rule)
{
    Context *context = saturation->active;

    switch (rule->kind) {
    case RULE_IMPLIES:
        derive(saturation, rule->head);
        break;
    case RULE_BOTH:
        if (both_hold(saturation, rule))
            derive(saturation, rule->head);
        else
            vector_push(&context->waiting, rule);
        break;
    case RULE_SOME:
        vector_push(&context->successors, (Successor){.rule = rule});
        each_id(domain, &role_info(saturation->rules, role_inverse(rule->role))->ranges)
            derive(saturation, domain);
        break;
    case RULE_ALL:
        vector_push(&context->universals, rule);
        break;
    case RULE_AT_MOST_ONE:
        vector_push(&rarities_of(context)->limits, rule);
        break;
    default:
        break;
    }
}

static void apply_atom(Saturation *saturation, Atom atom)
{
    const Rules *rules = saturation->rules;
    Context *context = saturation->active;

    if (!atom_is_listed(atom)) {
        if (atom > 0 && report_content(atom) == ATOM_ANY)
            ids_append(&rarities_of(context)->reported, report_subject(atom));
        return;
    }

    const AtomInfo *info = &rules->atoms.items[atom];
    context->clashes |= atom == ATOM_NOTHING;
    if (info->kind == KIND_VALUE) {
        each_id(identity, &context->rare->identities)
            if (rules->atoms.items[identity].kind == KIND_VALUE)
                derive(saturation, ATOM_NOTHING);
    }
    if (info->kind == KIND_VALUE || info->kind == KIND_NOMINAL)
        ids_append(&rarities_of(context)->identities, atom);
    else if (info->kind == KIND_SELF)
        ids_append(&rarities_of(context)->loops, role_of(rules_property(rules, info->term)));
    each_trigger(rule, rules, atom)
        apply_rule(saturation, rule);
}

static void apply_waiting(Saturation *saturation)
{
    RuleList *waiting = &saturation->active->waiting;
    int kept = 0;

    each_position(i, waiting) {
        if (both_hold(saturation, waiting->items[i]))
            derive(saturation, waiting->items[i]->head);
        else
            waiting->items[kept++] = waiting->items[i];
    }
    waiting->count = kept;
}

static void follow_loops(Saturation *saturation)
{
    const Context *context = saturation->active;

    saturation->wanted.count = 0;
    each_id(loop, &context->rare->loops) {
        context_flow(saturation->rules, context, (Role)loop, &saturation->wanted);
        context_flow(saturation->rules, context, role_inverse((Role)loop), &saturation->wanted);
    }
    each_id(atom, &saturation->wanted)
        derive(saturation, atom);
}

/* A context that is a nominal has what is reported of it, and reports all that it has. */
static void exchange_reports(Saturation *saturation)
{
    const Context *context = saturation->active;

    each_id(nominal, &context->rare->identities) {
        if (!(saturation->rules->atoms.items[nominal].flags & ATOM_IS_IMPLIED))
            continue;
        each_id(atom, &context->atoms) {
            if (atom_is_listed(atom) && atom != ATOM_NOTHING)
                derive(saturation, report_atom(nominal, atom));
            else if (report_subject(atom) == nominal)
                derive(saturation, report_content(atom));
        }
    }
}

static void want(Saturation *saturation, const Successor *successor, Atom atom)
{
    if (successor->context == NULL || !context_has(successor->context, atom))
        ids_append(&saturation->wanted, atom);
}

static bool counts_towards(const Rules *rules, const Successor *successor, const Rule *limit)
{
    return successor->context != NULL && role_is_under(rules, successor->rule->role, limit->role) &&
           context_has(successor->context, limit->other);
}

/* Successors that one maximum counts are one individual. */
static void want_from_siblings(Saturation *saturation, const Successor *successor)
{
    const Context *context = saturation->active;

    each_position(i, &context->rare->limits) {
        const Rule *limit = context->rare->limits.items[i];

        if (!counts_towards(saturation->rules, successor, limit))
            continue;
        each_position(j, &context->successors) {
            const Successor *sibling = &context->successors.items[j];

            if (sibling->context != successor->context &&
                counts_towards(saturation->rules, sibling, limit))
                each_id(atom, &sibling->context->core)
                    want(saturation, successor, atom);
        }
    }
}

static void want_reports(Saturation *saturation, const Successor *successor)
{
    if (successor->context == NULL || successor->context->rare->reported.count == 0)
        return;
    each_id(atom, &saturation->active->atoms)
        if (report_subject(atom) != 0 &&
            list_has(&successor->context->rare->reported, report_subject(atom)))
            want(saturation, successor, atom);
}

static void want_first_atoms(Saturation *saturation, const Rule *rule)
{
    const Rules *rules = saturation->rules;
    bool is_value = (rules->properties.items[role_property(rule->role)].flags & PROPERTY_IS_DATA) &&
                    !role_is_inverse(rule->role);

    ids_append(&saturation->wanted, is_value ? ATOM_LITERAL : ATOM_THING);
    ids_append(&saturation->wanted, rule->head);
    ids_append_all(&saturation->wanted, &role_info(rules, rule->role)->ranges);
}

/* Returns whether the successor got another context. */
static bool push_down(Saturation *saturation, Successor *successor)
{
    Context *context = saturation->active;

    saturation->wanted.count = 0;
    if (successor->context == NULL)
        want_first_atoms(saturation, successor->rule);
    for (; successor->pushed < context->universals.count; successor->pushed++) {
        const Rule *universal = context->universals.items[successor->pushed];

        if (role_is_under(saturation->rules, successor->rule->role, universal->role))
            want(saturation, successor, universal->head);
    }
    want_reports(saturation, successor);
    want_from_siblings(saturation, successor);
    if (saturation->wanted.count == 0)
        return false;
    if (successor->context != NULL)
        ids_append_all(&saturation->wanted, &successor->context->core);
    successor->context = context_with_core(saturation, &saturation->wanted);
    successor->pulled = successor->scanned = 0;
    vector_push(&successor->context->predecessors, context);
    return true;
}

static bool share_identity(const Context *a, const Context *b)
{
    each_id(identity, &a->rare->identities)
        if (list_has(&b->rare->identities, identity))
            return true;
    return false;
}

/* A successor that is a nominal or a value may be the context itself, or a sibling. */
static void compare_identities(Saturation *saturation, const Successor *successor)
{
    const Rules *rules = saturation->rules;
    const Context *context = saturation->active;
    Role role = successor->rule->role;

    if (share_identity(context, successor->context))
        each_id(super, &role_info(rules, role)->supers)
            if (rules->properties.items[role_property(super)].self != ABSENT)
                derive(saturation, rules->properties.items[role_property(super)].self);
    for (int i = 0; rules->disjoint_roles.count > 0 && i < context->successors.count; i++) {
        const Successor *sibling = &context->successors.items[i];

        if (sibling->context != NULL && share_identity(sibling->context, successor->context) &&
            roles_disjointness(rules, role, sibling->rule->role) != NULL)
            derive(saturation, ATOM_NOTHING);
    }
}

static void pull_up(Saturation *saturation, Successor *successor)
{
    const Context *below = successor->context;
    Role back = role_inverse(successor->rule->role);

    if (below->clashes)
        derive(saturation, ATOM_NOTHING);
    for (; successor->pulled < below->universals.count; successor->pulled++) {
        const Rule *universal = below->universals.items[successor->pulled];

        if (role_is_under(saturation->rules, back, universal->role))
            derive(saturation, universal->head);
    }
    if (below->rare->reported.count > 0)
        for (; successor->scanned < below->atoms.count; successor->scanned++)
            if (report_subject(below->atoms.ids[successor->scanned]) != 0)
                derive(saturation, below->atoms.ids[successor->scanned]);
    if (below->rare->identities.count > 0)
        compare_identities(saturation, successor);
}

/* Returns whether another round may find more. */
static bool saturate_round(Saturation *saturation)
{
    Context *context = saturation->active;
    bool has_moved = false;

    while (context->applied < context->atoms.count) {
        while (context->applied < context->atoms.count)
            apply_atom(saturation, context->atoms.ids[context->applied++]);
        apply_waiting(saturation);
        CHECK_FOR_INTERRUPTS();
    }
    follow_loops(saturation);
    exchange_reports(saturation);
    if (context->applied < context->atoms.count)
        return true;
    each_position(i, &context->successors) {
        CHECK_FOR_INTERRUPTS();
        has_moved |= push_down(saturation, &context->successors.items[i]);
        pull_up(saturation, &context->successors.items[i]);
    }
    return context->applied < context->atoms.count || (has_moved && context->rare != &no_rarities);
}

static void activate(Saturation *saturation, Context *context)
{
    int applied_before = context->applied;

    if (saturation->stamp == PG_INT32_MAX)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("reasoning needs more than %d steps", PG_INT32_MAX));
    saturation->active = context;
    saturation->stamp++;
    each_id(atom, &context->atoms)
        stamp(saturation, atom);
    do
        reasoning_memory_check(saturation->memory);
    while (saturate_round(saturation));
    if (context->applied > applied_before)
        each_position(i, &context->predecessors)
            enqueue(saturation, context->predecessors.items[i]);
}

void saturate(Saturation *saturation)
{
    MemoryContext caller = MemoryContextSwitchTo(saturation->memory);

    while (saturation->first_queued != NULL) {
        Context *context = saturation->first_queued;

        saturation->first_queued = context->next_queued;
        context->is_queued = false;
        CHECK_FOR_INTERRUPTS();
        activate(saturation, context);
    }
    MemoryContextSwitchTo(caller);
}
