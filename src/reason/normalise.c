/* The structural transformation: a helper atom for each part of an expression that needs one. */
#include "reason/normalise.h"

#include "graph/dictionary.h"
#include "reason/data_values.h"

/* The second key of `helpers` is a role, for an existential; or this. */
enum {
    KEY_OF_CONJUNCTION = -1
};

typedef enum Side {
    SIDE_CONDITION,
    SIDE_CONSEQUENCE
} Side;

static Atom atom_for(Normaliser *normaliser, const ClassExpr *expression, Side side);

static void add_equality_rules(Normaliser *normaliser)
{
    Role same = role_of(PROPERTY_SAME);
    Role different = role_of(PROPERTY_DIFFERENT);
    IdList twice = {2, 0, (ElementId[]){same, same}};

    add_rule(normaliser, (Rule){.kind = RULE_SUB_ROLE, .role = same, .other = role_inverse(same)});
    add_role_list(normaliser, (Rule){.kind = RULE_CHAIN, .role = same}, &twice);
    add_rule(normaliser,
             (Rule){.kind = RULE_SUB_ROLE, .role = different, .other = role_inverse(different)});
    add_implication(normaliser, self_atom(normaliser, different), ATOM_NOTHING);
}

Normaliser *normaliser_create(const Rules *base)
{
    Normaliser *normaliser = new_zeroed(Normaliser);

    normaliser->rules = base != NULL ? rules_copy(base) : rules_create();
    normaliser->extends = base != NULL;
    normaliser->first_new_rule = normaliser->rules->rules.count;
    normaliser->datatypes = known_datatypes();
    normaliser->axiom_position = ABSENT;
    normaliser->helpers = pair_map_create();
    normaliser->translated = pair_map_create();
    if (base == NULL)
        add_equality_rules(normaliser);
    return normaliser;
}

void axiom_begin(Normaliser *normaliser, Quad axiom)
{
    CHECK_FOR_INTERRUPTS();
    normaliser->axiom = axiom;
}

void axiom_end(Normaliser *normaliser)
{
    if (normaliser->gap != NULL)
        vector_push(&normaliser->gaps, (Gap){normaliser->axiom, normaliser->gap});
    normaliser->gap = NULL;
    normaliser->axiom = (Quad){0};
    normaliser->axiom_position = ABSENT;
}

void note_gap(Normaliser *normaliser, const char *reason)
{
    if (normaliser->gap == NULL)
        normaliser->gap = reason;
}

void add_rule(Normaliser *normaliser, Rule rule)
{
    Rules *rules = normaliser->rules;

    if (rule.body == ATOM_NEVER)
        return;
    if (normaliser->axiom_position == ABSENT && normaliser->axiom.predicate != NO_TERM) {
        normaliser->axiom_position = rules->axioms.count;
        vector_push(&rules->axioms, normaliser->axiom);
    }
    rule.axiom = normaliser->axiom_position;
    vector_push(&rules->rules, rule);
    CHECK_FOR_INTERRUPTS();
    reasoning_memory_check(GetMemoryChunkContext(normaliser));
}

void add_implication(Normaliser *normaliser, Atom body, Atom head)
{
    if (body != head && head != ATOM_ANY)
        add_rule(normaliser,
                 (Rule){.kind = RULE_IMPLIES, .body = (int32)body, .head = (int32)head});
}

static void add_conjunction(Normaliser *normaliser, Atom a, Atom b, Atom head)
{
    if (b != ATOM_NEVER)
        add_rule(
            normaliser,
            (Rule){.kind = RULE_BOTH, .body = (int32)a, .other = (int32)b, .head = (int32)head});
}

void add_clash(Normaliser *normaliser, Atom a, Atom b)
{
    add_conjunction(normaliser, a, b, ATOM_NOTHING);
}

void add_restriction(Normaliser *normaliser, RuleKind kind, Atom body, Role role, Atom head)
{
    add_rule(normaliser,
             (Rule){.kind = kind, .body = (int32)body, .role = role, .head = (int32)head});
}

void add_role_list(Normaliser *normaliser, Rule rule, const IdList *roles)
{
    rule.other = normaliser->rules->listed_roles.count;
    rule.head = roles->count;
    ids_append_all(&normaliser->rules->listed_roles, roles);
    add_rule(normaliser, rule);
}

/* Each atom implies the bits of its position, so n of them need n log n rules. */
void add_partition(Normaliser *normaliser, const IdList *atoms)
{
    for (int bit = 1; bit < atoms->count; bit <<= 1) {
        Atom clear = helper_atom(normaliser);
        Atom set = helper_atom(normaliser);

        add_clash(normaliser, clear, set);
        each_position(i, atoms)
            add_implication(normaliser, atoms->ids[i], i & bit ? set : clear);
    }
}

Atom helper_atom(Normaliser *normaliser)
{
    return rules_add_atom(normaliser->rules, (AtomInfo){.kind = KIND_HELPER});
}

Atom term_atom(Normaliser *normaliser, AtomKind kind, TermId term)
{
    Atom atom = rules_atom(normaliser->rules, kind, term);

    if (atom != ABSENT)
        return atom;
    atom = rules_add_atom(normaliser->rules, (AtomInfo){.term = term, .kind = kind});
    if (kind == KIND_DATATYPE)
        helper_atom(normaliser);
    return atom;
}

Atom self_atom(Normaliser *normaliser, Role role)
{
    return term_atom(normaliser, KIND_SELF,
                     normaliser->rules->properties.items[role_property(role)].term);
}

bool term_is_vocabulary(TermId term)
{
    static const char *const namespaces[] = {RDF_NS, RDFS_NS, OWL_NS, XSD_NS};
    const char *iri = term_id_kind(term) == TERM_IRI ? dictionary_term(term).text : NULL;

    for (size_t i = 0; iri != NULL && i < lengthof(namespaces); i++)
        if (strncmp(iri, namespaces[i], strlen(namespaces[i])) == 0)
            return true;
    return false;
}

bool predicate_is_reserved(TermId predicate)
{
    if (predicate < FIRST_TERM || predicate >= FIRST_STORED_TERM)
        return false;
    switch (predicate - FIRST_TERM) {
    case RDFS_LABEL:
    case RDFS_COMMENT:
    case SKOS_DEFINITION:
    case OWL_SAME_AS:
    case OWL_DIFFERENT_FROM:
    case OWL_BOTTOM_OBJECT_PROPERTY:
    case OWL_BOTTOM_DATA_PROPERTY:
        return false;
    default:
        return true;
    }
}

static bool is_bottom_property(TermId term)
{
    return term == KNOWN(OWL_BOTTOM_OBJECT_PROPERTY) || term == KNOWN(OWL_BOTTOM_DATA_PROPERTY);
}

bool predicate_is_built_in_annotation(TermId predicate)
{
    return predicate == KNOWN(SKOS_DEFINITION) ||
           (!is_bottom_property(predicate) && term_is_vocabulary(predicate));
}

static int add_property(Normaliser *normaliser, TermId term)
{
    bool annotates = ids_contain(&normaliser->annotation_properties, term) ||
                     predicate_is_built_in_annotation(term);
    int flags = (annotates ? PROPERTY_IS_ANNOTATION : 0) |
                (ids_contain(&normaliser->data_properties, term) ? PROPERTY_IS_DATA : 0);
    int property = rules_add_property(normaliser->rules, term, flags);

    if (is_bottom_property(term))
        add_restriction(normaliser, RULE_ALL, ATOM_ANY, role_inverse(role_of(property)),
                        ATOM_NOTHING);
    return property;
}

Role property_role(Normaliser *normaliser, PropertyTerm property)
{
    if (term_id_kind(property.term) != TERM_IRI || predicate_is_reserved(property.term)) {
        note_gap(normaliser, term_id_kind(property.term) != TERM_IRI
                                 ? "a property that is neither named nor the inverse of one"
                                 : "a property of the RDF or OWL vocabulary");
        return ABSENT;
    }

    int position = rules_property(normaliser->rules, property.term);
    if (position == ABSENT)
        position = add_property(normaliser, property.term);
    return role_of(position) + property.is_inverse;
}

static bool is_datatype(const Normaliser *normaliser, TermId term)
{
    return ids_contain(&normaliser->datatypes, term) ||
           rules_atom(normaliser->rules, KIND_DATATYPE, term) != ABSENT;
}

static bool is_data_range(const Normaliser *normaliser, const ClassExpr *expression)
{
    while (expression->kind >= CLASS_AND && expression->kind <= CLASS_NOT &&
           expression->operands != NIL)
        expression = linitial(expression->operands);
    if (expression->kind == CLASS_ONE)
        return term_id_kind(expression->term) == TERM_LITERAL;
    return expression->kind == CLASS_NAMED &&
           (expression->term == KNOWN(RDFS_LITERAL) || is_datatype(normaliser, expression->term));
}

static Role restricted_role(Normaliser *normaliser, const ClassExpr *restriction)
{
    Role role = property_role(normaliser, restriction->property);

    if (role >= role_of(BUILT_IN_PROPERTIES) && restriction->operands != NIL &&
        is_data_range(normaliser, linitial(restriction->operands)))
        normaliser->rules->properties.items[role_property(role)].flags |= PROPERTY_IS_DATA;
    return role;
}

static Atom named_atom(Normaliser *normaliser, TermId term)
{
    if (term == KNOWN(RDFS_LITERAL))
        return ATOM_LITERAL;
    if (term == KNOWN(RDFS_RESOURCE))
        return ATOM_THING;
    if (is_datatype(normaliser, term))
        return term_atom(normaliser, KIND_DATATYPE, term);
    return term_atom(normaliser, term_id_kind(term) == TERM_BLANK ? KIND_BLANK_CLASS : KIND_CLASS,
                     term);
}

/* Literals with one value share an atom. */
static Atom value_atom(Normaliser *normaliser, TermId literal)
{
    IdList equals = literals_equal_to(literal);

    each_id(equal, &equals)
        if (rules_atom(normaliser->rules, KIND_VALUE, equal) != ABSENT)
            return rules_atom(normaliser->rules, KIND_VALUE, equal);
    return term_atom(normaliser, KIND_VALUE, literal);
}

static Atom one_atom(Normaliser *normaliser, TermId term, Side side)
{
    if (term_id_kind(term) == TERM_LITERAL)
        return value_atom(normaliser, term);

    Atom atom = term_atom(normaliser, KIND_NOMINAL, term);
    TermId predicate = normaliser->axiom.predicate;
    bool states_facts = predicate == KNOWN(OWL_MEMBERS) ||
                        predicate == KNOWN(OWL_DISTINCT_MEMBERS) ||
                        predicate == KNOWN(OWL_SOURCE_INDIVIDUAL);
    if (side == SIDE_CONSEQUENCE)
        normaliser->rules->atoms.items[atom].flags |= ATOM_IS_IMPLIED;
    add_rule(normaliser, (Rule){.kind = RULE_PRESENT, .body = (int32)atom, .other = !states_facts});
    return atom;
}

static Atom both_atom(Normaliser *normaliser, Atom a, Atom b)
{
    if (a == ATOM_NEVER || b == ATOM_NEVER)
        return ATOM_NEVER;
    if (a == b || a == ATOM_ANY)
        return b;

    int64 key = Min(a, b) << 32 | Max(a, b);
    Atom atom = pair_map_get(normaliser->helpers, key, KEY_OF_CONJUNCTION);
    if (atom == ABSENT) {
        atom = helper_atom(normaliser);
        pair_map_put(normaliser->helpers, key, KEY_OF_CONJUNCTION, (int)atom);
        add_conjunction(normaliser, a, b, atom);
    }
    return atom;
}

static Atom filler_condition(Normaliser *normaliser, const ClassExpr *restriction)
{
    Atom filler = condition_atom(normaliser, linitial(restriction->operands));

    return filler == ATOM_THING || filler == ATOM_LITERAL ? ATOM_ANY : filler;
}

/* "Some R.A is B" is "A makes all that lead to it by R into B". */
static Atom some_condition(Normaliser *normaliser, const ClassExpr *restriction)
{
    Role role = restricted_role(normaliser, restriction);
    Atom filler = filler_condition(normaliser, restriction);

    if (role == ABSENT || filler == ATOM_NEVER)
        return ATOM_NEVER;

    Atom atom = pair_map_get(normaliser->helpers, filler, role);
    if (atom == ABSENT) {
        atom = helper_atom(normaliser);
        pair_map_put(normaliser->helpers, filler, role, (int)atom);
        add_restriction(normaliser, RULE_ALL, filler, role_inverse(role), atom);
    }
    return atom;
}

static Atom unusable(Normaliser *normaliser, const char *reason)
{
    note_gap(normaliser, reason);
    return ATOM_NEVER;
}

static Atom new_condition(Normaliser *normaliser, const ClassExpr *expression)
{
    Atom atom = ATOM_ANY;
    Role role;

    switch (expression->kind) {
    case CLASS_AND:
        each(ClassExpr, operand, expression->operands)
            atom = both_atom(normaliser, atom, condition_atom(normaliser, operand));
        return atom == ATOM_ANY ? ATOM_THING : atom;
    case CLASS_OR:
        atom = helper_atom(normaliser);
        each(ClassExpr, operand, expression->operands)
            add_implication(normaliser, condition_atom(normaliser, operand), atom);
        return atom;
    case CLASS_SOME:
        return some_condition(normaliser, expression);
    case CLASS_AT_LEAST:
        if (expression->count > 1)
            return unusable(normaliser, "a minimum cardinality above 1");
        return expression->count == 0 ? ATOM_THING : some_condition(normaliser, expression);
    case CLASS_SELF:
        role = restricted_role(normaliser, expression);
        return role != ABSENT ? self_atom(normaliser, role) : ATOM_NEVER;
    case CLASS_NOT:
        return unusable(normaliser, "a complement as a sufficient condition");
    case CLASS_ALL:
        return unusable(normaliser, "a universal restriction as a sufficient condition");
    case CLASS_AT_MOST:
        return unusable(normaliser, "a maximum cardinality as a sufficient condition");
    default:
        return unusable(normaliser, expression->problem);
    }
}

static void add_restricted(Normaliser *normaliser, RuleKind kind, Atom body,
                           const ClassExpr *restriction)
{
    Role role = restricted_role(normaliser, restriction);
    Atom filler = atom_for(normaliser, linitial(restriction->operands), SIDE_CONSEQUENCE);

    if (role == ABSENT || (kind == RULE_ALL && (filler == ATOM_THING || filler == ATOM_LITERAL)))
        return;
    /* Whatever a property leads from is a thing. */
    add_restriction(normaliser, kind, kind == RULE_ALL && body == ATOM_THING ? ATOM_ANY : body,
                    role, filler);
}

static void add_maximum(Normaliser *normaliser, Atom body, const ClassExpr *restriction)
{
    if (restriction->count > 1) {
        note_gap(normaliser, "a maximum cardinality above 1");
    } else if (restriction->count == 0) {
        add_clash(normaliser, body, some_condition(normaliser, restriction));
    } else {
        Role role = restricted_role(normaliser, restriction);
        Atom filler = filler_condition(normaliser, restriction);

        if (role != ABSENT && filler != ATOM_NEVER)
            add_rule(normaliser, (Rule){.kind = RULE_AT_MOST_ONE,
                                        .body = (int32)body,
                                        .role = role,
                                        .other = (int32)filler});
    }
}

/* An operand may be shared, so a nested list gets an atom rather than being spelt out again. */
static void add_operand(Normaliser *normaliser, Atom body, const ClassExpr *operand)
{
    if (operand->kind == CLASS_AND || operand->kind == CLASS_OR)
        add_implication(normaliser, body, atom_for(normaliser, operand, SIDE_CONSEQUENCE));
    else
        add_consequence(normaliser, body, operand);
}

void add_consequence(Normaliser *normaliser, Atom body, const ClassExpr *expression)
{
    Role role;

    check_recursion();
    switch (expression->kind) {
    case CLASS_NAMED:
    case CLASS_ONE:
        add_implication(normaliser, body, atom_for(normaliser, expression, SIDE_CONSEQUENCE));
        break;
    case CLASS_AND:
        each(ClassExpr, operand, expression->operands)
            add_operand(normaliser, body, operand);
        break;
    case CLASS_OR:
        if (expression->operands == NIL)
            add_implication(normaliser, body, ATOM_NOTHING);
        else if (list_length(expression->operands) == 1)
            add_operand(normaliser, body, linitial(expression->operands));
        else
            note_gap(normaliser, "a union or enumeration as a necessary condition");
        break;
    case CLASS_NOT:
        add_clash(normaliser, body, condition_atom(normaliser, linitial(expression->operands)));
        break;
    case CLASS_AT_LEAST:
        if (expression->count > 1)
            note_gap(normaliser, "a minimum cardinality above 1");
        if (expression->count > 0)
            add_restricted(normaliser, RULE_SOME, body, expression);
        break;
    case CLASS_SOME:
    case CLASS_ALL:
        add_restricted(normaliser, expression->kind == CLASS_ALL ? RULE_ALL : RULE_SOME, body,
                       expression);
        break;
    case CLASS_AT_MOST:
        add_maximum(normaliser, body, expression);
        break;
    case CLASS_SELF:
        role = restricted_role(normaliser, expression);
        if (role != ABSENT)
            add_implication(normaliser, body, self_atom(normaliser, role));
        break;
    case CLASS_UNKNOWN:
        note_gap(normaliser, expression->problem);
        break;
    }
}

static Translation new_translation(Normaliser *normaliser, const ClassExpr *expression, Side side)
{
    const char *outer_gap = normaliser->gap;
    Translation translation;

    normaliser->gap = NULL;
    if (side == SIDE_CONDITION) {
        translation.atom = new_condition(normaliser, expression);
    } else {
        translation.atom = helper_atom(normaliser);
        add_consequence(normaliser, translation.atom, expression);
    }
    translation.gap = normaliser->gap;
    normaliser->gap = outer_gap;
    return translation;
}

static Atom atom_for(Normaliser *normaliser, const ClassExpr *expression, Side side)
{
    check_recursion();
    if (expression->kind == CLASS_ONE)
        return one_atom(normaliser, expression->term, side);
    if (expression->kind == CLASS_NAMED)
        return side == SIDE_CONDITION && expression->term == KNOWN(OWL_NOTHING)
                   ? ATOM_NEVER
                   : named_atom(normaliser, expression->term);

    int position = pair_map_get(normaliser->translated, (intptr_t)expression, side);
    if (position == ABSENT) {
        Translation translation = new_translation(normaliser, expression, side);

        position = normaliser->translations.count;
        vector_push(&normaliser->translations, translation);
        pair_map_put(normaliser->translated, (intptr_t)expression, side, position);
    }
    note_gap(normaliser, normaliser->translations.items[position].gap);
    return normaliser->translations.items[position].atom;
}

Atom condition_atom(Normaliser *normaliser, const ClassExpr *expression)
{
    return atom_for(normaliser, expression, SIDE_CONDITION);
}
