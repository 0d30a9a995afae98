/* Holds a set of rules, and indexes it by term, role and atom. */
#include "reason/rules.h"

/* Beside the kinds of atom, as the second key of by_term. */
enum {
    KEY_OF_PROPERTY = -1
};

static Rules *rules_empty(void)
{
    Rules *rules = new_zeroed(Rules);

    rules->by_term = pair_map_create();
    return rules;
}

Rules *rules_create(void)
{
    static const AtomInfo built_in[BUILT_IN_ATOMS] = {
        [ATOM_THING] = {KNOWN(OWL_THING), KIND_CLASS, 0},
        [ATOM_NOTHING] = {KNOWN(OWL_NOTHING), KIND_CLASS, 0},
        [ATOM_OTHER_VALUE] = {NO_TERM, KIND_VALUE, 0}};
    Rules *rules = rules_empty();

    for (int i = 0; i < BUILT_IN_ATOMS; i++)
        rules_add_atom(rules, built_in[i]);
    rules_add_property(rules, KNOWN(OWL_SAME_AS), 0);
    rules_add_property(rules, KNOWN(OWL_DIFFERENT_FROM), 0);
    rules_add_property(rules, NO_TERM, 0);
    return rules;
}

Rules *rules_copy(const Rules *rules)
{
    Rules *copy = rules_empty();

    each_position(i, &rules->atoms)
        rules_add_atom(copy, rules->atoms.items[i]);
    each_position(i, &rules->properties)
        rules_add_property(copy, rules->properties.items[i].term, rules->properties.items[i].flags);
    each_position(i, &rules->rules)
        vector_push(&copy->rules, rules->rules.items[i]);
    copy->listed_roles = ids_copy(&rules->listed_roles);
    copy->version = rules->version;
    return copy;
}

Atom rules_add_atom(Rules *rules, AtomInfo atom)
{
    if (atom.term != NO_TERM)
        pair_map_put(rules->by_term, atom.term, atom.kind, rules->atoms.count);
    if (atom.kind == KIND_DATATYPE)
        ids_append(&rules->datatypes, rules->atoms.count);
    rules->has_values |= atom.kind == KIND_VALUE && atom.term != NO_TERM;
    vector_push(&rules->atoms, atom);
    return rules->atoms.count - 1;
}

int rules_add_property(Rules *rules, TermId term, int flags)
{
    pair_map_put(rules->by_term, term, KEY_OF_PROPERTY, rules->properties.count);
    vector_push(&rules->properties, (PropertyInfo){.term = term, .flags = flags, .self = ABSENT});
    return rules->properties.count - 1;
}

Atom rules_atom(const Rules *rules, AtomKind kind, TermId term)
{
    return pair_map_get(rules->by_term, term, kind);
}

int rules_property(const Rules *rules, TermId term)
{
    return pair_map_get(rules->by_term, term, KEY_OF_PROPERTY);
}

Atom class_atom(const Rules *rules, TermId class_term)
{
    Atom atom = rules_atom(rules, KIND_CLASS, class_term);

    if (atom != ABSENT)
        return atom;
    return class_term > 0 ? free_class_atom(class_term) : ATOM_THING;
}

TermId atom_class(const Rules *rules, Atom atom)
{
    if (atom < 0)
        return -atom;
    return atom_is_listed(atom) && rules->atoms.items[atom].kind == KIND_CLASS
               ? rules->atoms.items[atom].term
               : NO_TERM;
}

IdList atoms_classes(const Rules *rules, const IdList *atoms)
{
    IdList classes = {0};

    each_id(atom, atoms)
        if (atom_class(rules, atom) != NO_TERM)
            ids_append(&classes, atom_class(rules, atom));
    ids_sort(&classes);
    return classes;
}

static RoleInfo *role_to_fill(Rules *rules, Role role)
{
    return &rules->properties.items[role_property(role)].roles[role & 1];
}

/* `seen_by` says which role's search last met each role. */
static void close_supers(Rules *rules, Role role, const IdList *parents, Role *seen_by)
{
    RoleInfo *info = role_to_fill(rules, role);

    ids_append(&info->supers, role);
    seen_by[role] = role + 1;
    each_id(super, &info->supers) {
        info->super_bits |= UINT64CONST(1) << (super & 63);
        ids_append(&role_to_fill(rules, (Role)super)->subs, role);
        each_id(parent, &parents[super]) {
            if (seen_by[parent] != role + 1)
                ids_append(&info->supers, parent);
            seen_by[parent] = role + 1;
        }
    }
    ids_sort(&info->supers);
}

void rules_index_roles(Rules *rules)
{
    int count = role_of(rules->properties.count);
    IdList *parents = palloc0(count * sizeof(IdList));
    Role *seen_by = palloc0(count * sizeof(Role));

    each_position(i, &rules->rules) {
        const Rule *rule = &rules->rules.items[i];

        if (rule->kind != RULE_SUB_ROLE)
            continue;
        ids_append(&parents[rule->role], rule->other);
        ids_append(&parents[role_inverse(rule->role)], role_inverse(rule->other));
    }
    for (Role role = 0; role < count; role++) {
        CHECK_FOR_INTERRUPTS();
        reasoning_memory_check(CurrentMemoryContext);
        close_supers(rules, role, parents, seen_by);
    }
    each_position(i, &rules->properties)
        rules->properties.items[i].self =
            rules_atom(rules, KIND_SELF, rules->properties.items[i].term);
}

static void join_on(Rules *rules, Role role)
{
    rules->properties.items[role_property(role)].is_joined = true;
}

static void index_list(Rules *rules, const Rule *rule)
{
    for (int i = 0; i < rule->head; i++) {
        RoleInfo *info = role_to_fill(rules, listed_role(rules, rule, i));
        RuleList *users = rule->kind == RULE_KEY ? &info->keys : &info->chains;

        join_on(rules, listed_role(rules, rule, i));
        if (users->count == 0 || users->items[users->count - 1] != rule)
            vector_push(users, rule);
    }
}

static void index_by_role(Rules *rules, const Rule *rule)
{
    RoleInfo *info = role_to_fill(rules, rule->role);

    switch (rule->kind) {
    case RULE_ALL:
        if (rule->body != ATOM_ANY) {
            join_on(rules, rule->role);
            break;
        }
        each_id(sub, &info->subs)
            ids_append(&role_to_fill(rules, (Role)sub)->ranges, rule->head);
        break;
    case RULE_AT_MOST_ONE:
        /* Two values are never made equal, so there is nothing to derive. */
        if (rules->properties.items[role_property(rule->role)].flags & PROPERTY_IS_DATA)
            break;
        join_on(rules, rule->role);
        vector_push(&info->limits, rule);
        vector_push(&rules->limits, rule);
        break;
    case RULE_CHAIN:
        vector_push(&info->results, rule);
        index_list(rules, rule);
        break;
    case RULE_KEY:
        index_list(rules, rule);
        break;
    case RULE_DISJOINT:
        vector_push(&rules->disjoint_roles, rule);
        break;
    default:
        break;
    }
}

static Atom trigger_of(const Rule *rule, const int *conjunctions)
{
    if (rule->kind >= RULE_SUB_ROLE || (rule->kind == RULE_ALL && rule->body == ATOM_ANY))
        return ATOM_NEVER;
    return rule->kind == RULE_BOTH && conjunctions[rule->other] < conjunctions[rule->body]
               ? rule->other
               : rule->body;
}

static void index_by_atom(Rules *rules)
{
    int *conjunctions = palloc0(rules->atoms.count * sizeof(int));
    int *first = palloc0((rules->atoms.count + 1) * sizeof(int));

    each_position(i, &rules->rules) {
        if (rules->rules.items[i].kind != RULE_BOTH)
            continue;
        conjunctions[rules->rules.items[i].body]++;
        conjunctions[rules->rules.items[i].other]++;
    }
    each_position(i, &rules->rules)
        first[trigger_of(&rules->rules.items[i], conjunctions)]++;
    each_position(atom, &rules->atoms)
        first[atom + 1] += first[atom];
    rules->triggers = palloc(rules->rules.count * sizeof(Rule *));
    for (int i = rules->rules.count - 1; i >= 0; i--)
        rules->triggers[--first[trigger_of(&rules->rules.items[i], conjunctions)]] =
            &rules->rules.items[i];
    rules->first_trigger = first;
    pfree(conjunctions);
}

void rules_index(Rules *rules)
{
    each_position(i, &rules->rules) {
        CHECK_FOR_INTERRUPTS();
        index_by_role(rules, &rules->rules.items[i]);
    }
    join_on(rules, role_of(PROPERTY_SAME));
    join_on(rules, role_of(PROPERTY_REPORT));
    index_by_atom(rules);
}

bool rule_is_transitivity(const Rules *rules, const Rule *rule)
{
    return rule->kind == RULE_CHAIN && rule->head == 2 &&
           listed_role(rules, rule, 0) == rule->role && listed_role(rules, rule, 1) == rule->role;
}

static bool pair_is_under(const Rules *rules, Role a, Role b, const Rule *rule)
{
    return (role_is_under(rules, a, rule->role) && role_is_under(rules, b, rule->other)) ||
           (role_is_under(rules, b, rule->role) && role_is_under(rules, a, rule->other));
}

const Rule *roles_disjointness(const Rules *rules, Role a, Role b)
{
    each_position(i, &rules->disjoint_roles) {
        const Rule *rule = rules->disjoint_roles.items[i];

        if (pair_is_under(rules, a, b, rule) ||
            pair_is_under(rules, role_inverse(a), role_inverse(b), rule))
            return rule;
    }
    return NULL;
}
