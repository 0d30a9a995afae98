/* Completes a set of rules with those that its datatypes, values and roles imply. */
#include "reason/normalise.h"

#include "reason/data_values.h"

static void relate_value(Normaliser *normaliser, Atom value, Atom datatype, const ValueSpace *space)
{
    TermId literal = normaliser->rules->atoms.items[value].term;
    Membership membership = literal_membership(literal, space);

    if (membership == MEMBER_YES ||
        (space == NULL &&
         literal_has_datatype(literal, normaliser->rules->atoms.items[datatype].term)))
        add_implication(normaliser, value, datatype);
    else if (membership == MEMBER_NO)
        add_implication(normaliser, value, datatype + 1);
}

void add_datatype_rules(Normaliser *normaliser)
{
    const Rules *rules = normaliser->rules;
    const IdList *datatypes = &rules->datatypes;
    const ValueSpace **spaces = palloc(datatypes->count * sizeof(ValueSpace *));

    each_position(i, datatypes)
        spaces[i] = value_space_of(rules->atoms.items[datatypes->ids[i]].term);
    each_position(i, datatypes) {
        Atom datatype = datatypes->ids[i];

        add_clash(normaliser, datatype, datatype + 1);
        for (int j = 0; spaces[i] != NULL && j < datatypes->count; j++) {
            if (space_is_within(spaces[i], spaces[j]))
                add_implication(normaliser, datatype, datatypes->ids[j]);
            else if (i < j && spaces_are_disjoint(spaces[i], spaces[j]))
                add_clash(normaliser, datatype, datatypes->ids[j]);
        }
        for (Atom atom = BUILT_IN_ATOMS; rules->has_values && atom < rules->atoms.count; atom++)
            if (rules->atoms.items[atom].kind == KIND_VALUE)
                relate_value(normaliser, atom, datatype, spaces[i]);
    }
}

static Atom self_of(const Rules *rules, Role role)
{
    return rules->properties.items[role_property(role)].self;
}

static void add_self_rules(Normaliser *normaliser)
{
    const Rules *rules = normaliser->rules;

    each_position(property, &rules->properties) {
        Atom self = self_of(rules, role_of(property));

        each_id(super, &role_info(rules, role_of(property))->supers)
            if (self != ABSENT && self_of(rules, (Role)super) != ABSENT)
                add_implication(normaliser, self, self_of(rules, (Role)super));
    }
}

/* A role under both is empty. No individual is related to itself by one under each. */
static void add_disjointness_rules(Normaliser *normaliser, Rule disjoint)
{
    const Rules *rules = normaliser->rules;

    normaliser->axiom_position = disjoint.axiom;
    each_id(sub, &role_info(rules, disjoint.role)->subs) {
        if (role_is_under(rules, (Role)sub, disjoint.other))
            add_restriction(normaliser, RULE_ALL, ATOM_ANY, role_inverse((Role)sub), ATOM_NOTHING);
        if (self_of(rules, (Role)sub) == ABSENT)
            continue;
        each_id(other, &role_info(rules, disjoint.other)->subs)
            if (self_of(rules, (Role)other) != ABSENT)
                add_clash(normaliser, self_of(rules, (Role)sub), self_of(rules, (Role)other));
    }
    normaliser->axiom_position = ABSENT;
}

static bool leads_to_unnamed(const Rules *rules, const Rule *rule)
{
    return rule->kind == RULE_SOME && rules->atoms.items[rule->head].kind != KIND_NOMINAL &&
           !(rules->properties.items[role_property(rule->role)].flags & PROPERTY_IS_DATA);
}

/* By role: whether it may relate an individual that has no name. NULL if none does. */
static bool *roles_of_unnamed(const Rules *rules)
{
    bool *is_unnamed = NULL;

    each_position(i, &rules->rules) {
        const Rule *rule = &rules->rules.items[i];

        if (!leads_to_unnamed(rules, rule))
            continue;
        if (is_unnamed == NULL)
            is_unnamed = palloc0(role_of(rules->properties.count) * sizeof(bool));
        each_id(super, &role_info(rules, rule->role)->supers)
            is_unnamed[super] = is_unnamed[role_inverse(super)] = true;
    }
    return is_unnamed;
}

/* A chain may reach a nominal through unnamed individuals, and the triple must still be stored. */
static void add_shortcuts(Normaliser *normaliser, Role role)
{
    Rules *rules = normaliser->rules;

    for (Atom atom = 0, count = rules->atoms.count; atom < count; atom++) {
        if (!(rules->atoms.items[atom].flags & ATOM_IS_IMPLIED))
            continue;

        Atom leads_there = helper_atom(normaliser);
        add_restriction(normaliser, RULE_ALL, atom, role_inverse(role), leads_there);
        add_restriction(normaliser, RULE_SOME, leads_there, role, atom);
    }
}

static void allow_for_unnamed(Normaliser *normaliser)
{
    Rules *rules = normaliser->rules;
    const bool *is_unnamed = roles_of_unnamed(rules);
    bool *has_shortcuts = palloc0(role_of(rules->properties.count) * sizeof(bool));

    for (int i = 0, count = rules->rules.count; is_unnamed != NULL && i < count; i++) {
        Rule rule = rules->rules.items[i];

        if (rule.kind == RULE_AT_MOST_ONE && is_unnamed[rule.role])
            vector_push(&normaliser->gaps,
                        (Gap){rules->axioms.items[rule.axiom],
                              "a maximum cardinality on a property that has an existential "
                              "restriction"});
        if (rule.kind == RULE_CHAIN && rule.axiom != ABSENT && !has_shortcuts[rule.role]) {
            has_shortcuts[rule.role] = true;
            add_shortcuts(normaliser, rule.role);
        }
    }
}

Rules *normaliser_finish(Normaliser *normaliser)
{
    Rules *rules = normaliser->rules;

    add_datatype_rules(normaliser);
    rules_index_roles(rules);
    add_self_rules(normaliser);
    for (int i = 0, count = rules->rules.count; i < count; i++)
        if (rules->rules.items[i].kind == RULE_DISJOINT)
            add_disjointness_rules(normaliser, rules->rules.items[i]);
    if (!normaliser->extends)
        allow_for_unnamed(normaliser);
    add_chain_rules(normaliser);
    rules_index(rules);
    return rules;
}
