/*
 * Makes universal rules follow chains and transitivity through individuals that have no name. The
 * words of roles under a role form a regular language, and each state of its automaton is an atom.
 */
#include "reason/normalise.h"

typedef struct Chain {
    Role result;
    IdList steps;
    int axiom;
    bool is_irregular;
    int visit;
} Chain;

typedef struct Expansion {
    Normaliser *normaliser;
    const Rules *rules;
    List **chains_under; /* Chain, by role */
    PairMap *entries;    /* from a filler and a role to the state that starts their automaton */
} Expansion;

static bool are_equivalent(const Rules *rules, Role a, Role b)
{
    return role_is_under(rules, a, b) && role_is_under(rules, b, a);
}

static Role last_step(const Chain *chain)
{
    return (Role)chain->steps.ids[chain->steps.count - 1];
}

static bool loops_first(const Rules *rules, const Chain *chain)
{
    return are_equivalent(rules, (Role)chain->steps.ids[0], chain->result);
}

static bool loops_last(const Rules *rules, const Chain *chain)
{
    return are_equivalent(rules, last_step(chain), chain->result) &&
           (chain->steps.count == 2 || !loops_first(rules, chain));
}

/* The steps that are not the chain's own result at one end. */
static IdList inner_steps(const Rules *rules, const Chain *chain)
{
    int first = loops_first(rules, chain);

    return (IdList){chain->steps.count - first - loops_last(rules, chain), 0,
                    chain->steps.ids + first};
}

static bool depends_on(const Expansion *expansion, const Chain *chain, const Chain *goal, int visit)
{
    IdList steps = inner_steps(expansion->rules, chain);

    check_recursion();
    each_id(step, &steps) {
        each(Chain, other, expansion->chains_under[step]) {
            if (other == goal)
                return true;
            if (other->visit == visit)
                continue;
            other->visit = visit;
            if (depends_on(expansion, other, goal, visit))
                return true;
        }
    }
    return false;
}

static Chain *add_chain(Expansion *expansion, const Rule *rule, bool is_inverse)
{
    Chain *chain = new_zeroed(Chain);

    chain->result = rule->role ^ is_inverse;
    chain->axiom = rule->axiom;
    for (int i = 0; i < rule->head; i++)
        ids_append(&chain->steps,
                   listed_role(expansion->rules, rule, is_inverse ? rule->head - 1 - i : i) ^
                       is_inverse);
    each_id(super, &role_info(expansion->rules, chain->result)->supers)
        expansion->chains_under[super] = lappend(expansion->chains_under[super], chain);
    return chain;
}

static void collect_chains(Expansion *expansion)
{
    Normaliser *normaliser = expansion->normaliser;
    const Rules *rules = expansion->rules;
    List *chains = NIL;

    each_position(i, &rules->rules) {
        if (rules->rules.items[i].kind != RULE_CHAIN || rules->rules.items[i].axiom == ABSENT)
            continue;
        chains = lappend(chains, add_chain(expansion, &rules->rules.items[i], false));
        chains = lappend(chains, add_chain(expansion, &rules->rules.items[i], true));
    }
    each(Chain, chain, chains) {
        chain->is_irregular = depends_on(expansion, chain, chain, each_index(chain) + 1);
        if (chain->is_irregular && !normaliser->extends)
            vector_push(&normaliser->gaps,
                        (Gap){rules->axioms.items[chain->axiom],
                              "an irregular property chain, which is used on triples alone"});
    }
}

static void follow_chains(Expansion *expansion, Atom body, Role role, Atom head, bool strictly);

static void add_path(Expansion *expansion, Atom from, const IdList *steps, Atom to)
{
    each_position(i, steps) {
        Atom next = i == steps->count - 1 ? to : helper_atom(expansion->normaliser);

        add_restriction(expansion->normaliser, RULE_ALL, from, (Role)steps->ids[i], next);
        follow_chains(expansion, from, (Role)steps->ids[i], next, false);
        from = next;
    }
}

/* An atom that makes `filler` hold at the end of every word under the role. */
static Atom entry_state(Expansion *expansion, Role role, Atom filler)
{
    Normaliser *normaliser = expansion->normaliser;
    const Rules *rules = expansion->rules;
    Atom entry = pair_map_get(expansion->entries, filler, role);

    if (entry != ABSENT)
        return entry;
    entry = helper_atom(normaliser);
    pair_map_put(expansion->entries, filler, role, (int)entry);

    Atom final = helper_atom(normaliser);
    add_restriction(normaliser, RULE_ALL, entry, role, final);
    add_implication(normaliser, final, filler);
    each(Chain, chain, expansion->chains_under[role]) {
        if (chain->is_irregular || !role_is_under(rules, role, chain->result))
            continue;

        IdList steps = inner_steps(rules, chain);
        if (steps.count == 0)
            add_implication(normaliser, final, entry);
        else
            add_path(expansion, loops_first(rules, chain) ? final : entry, &steps,
                     loops_last(rules, chain) ? entry : final);
    }
    follow_chains(expansion, entry, role, final, true);
    return entry;
}

static void follow_chains(Expansion *expansion, Atom body, Role role, Atom head, bool strictly)
{
    check_recursion();
    each(Chain, chain, expansion->chains_under[role])
        if (!chain->is_irregular &&
            !(strictly && role_is_under(expansion->rules, role, chain->result)))
            add_implication(expansion->normaliser, body,
                            entry_state(expansion, chain->result, head));
}

/* A range already holds at the end of a chain whose last step has it. */
static bool needs_automaton(const Expansion *expansion, const Rule *rule)
{
    each(Chain, chain, expansion->chains_under[rule->role])
        if (rule->body != ATOM_ANY ||
            !role_is_under(expansion->rules, last_step(chain), rule->role))
            return true;
    return false;
}

void add_chain_rules(Normaliser *normaliser)
{
    const Rules *rules = normaliser->rules;
    Expansion expansion = {normaliser, rules,
                           palloc0(role_of(rules->properties.count) * sizeof(List *)),
                           pair_map_create()};

    collect_chains(&expansion);
    for (int i = normaliser->first_new_rule, count = rules->rules.count; i < count; i++) {
        Rule rule = rules->rules.items[i];

        normaliser->axiom_position = rule.axiom;
        if (rule.kind == RULE_ALL && needs_automaton(&expansion, &rule))
            follow_chains(&expansion, rule.body, rule.role, rule.head, false);
    }
    normaliser->axiom_position = ABSENT;
}
