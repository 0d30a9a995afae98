/* Reads the hierarchy and the characteristics of properties from the rules. */
#include "reason/inferences.h"

#include "reason/normalise.h"
#include "reason/stored_rules.h"

IdList reasoned_properties(void)
{
    const Rules *rules = rules_current();
    IdList properties = {0};

    for (int i = BUILT_IN_PROPERTIES; i < rules->properties.count; i++)
        ids_append(&properties, rules->properties.items[i].term);
    ids_sort(&properties);
    return properties;
}

static Role find_role(const Rules *rules, PropertyTerm property)
{
    int position = rules_property(rules, property.term);

    return position != ABSENT ? role_of(position) + property.is_inverse : ABSENT;
}

static IdList related_properties(PropertyTerm property, bool upwards)
{
    const Rules *rules = rules_current();
    Role role = find_role(rules, property);
    IdList terms = {0};

    if (role == ABSENT) {
        if (!property.is_inverse)
            ids_append(&terms, property.term);
        return terms;
    }

    const RoleInfo *info = role_info(rules, role);
    each_id(other, upwards ? &info->supers : &info->subs)
        if (!role_is_inverse(other))
            ids_append(&terms, rules->properties.items[role_property(other)].term);
    ids_sort(&terms);
    return terms;
}

IdList inferred_superproperties(PropertyTerm property)
{
    return related_properties(property, true);
}

IdList inferred_subproperties(PropertyTerm property)
{
    return related_properties(property, false);
}

bool property_may_annotate(TermId property)
{
    const Rules *rules = rules_current();
    Role role = find_role(rules, (PropertyTerm){property, false});

    if (role == ABSENT)
        return predicate_is_built_in_annotation(property);
    each_id(super, &role_info(rules, role)->supers)
        if (rules->properties.items[role_property(super)].flags & PROPERTY_IS_ANNOTATION)
            return true;
    return false;
}

bool properties_are_disjoint(PropertyTerm a, PropertyTerm b)
{
    const Rules *rules = rules_current();
    Role first = find_role(rules, a);
    Role second = find_role(rules, b);

    return first != ABSENT && second != ABSENT && roles_disjointness(rules, first, second) != NULL;
}

static bool is_functional(const Rules *rules, Role role)
{
    each_trigger(rule, rules, ATOM_THING)
        if (rule->kind == RULE_AT_MOST_ONE && rule->other == ATOM_ANY &&
            role_is_under(rules, role, rule->role))
            return true;
    return false;
}

static bool is_transitive(const Rules *rules, Role role)
{
    each_id(sub, &role_info(rules, role)->subs) {
        const RuleList *chains = &role_info(rules, (Role)sub)->results;

        each_position(i, chains)
            if (chains->items[i]->head == 2 &&
                role_is_under(rules, role, listed_role(rules, chains->items[i], 0)) &&
                role_is_under(rules, role, listed_role(rules, chains->items[i], 1)))
                return true;
    }
    return false;
}

bool property_has_characteristic(TermId property, KnownTerm characteristic)
{
    const Rules *rules = rules_current();
    PropertyTerm forwards = {property, false};
    Role role = find_role(rules, forwards);

    if (role == ABSENT)
        return false;
    switch (characteristic) {
    case OWL_FUNCTIONAL_PROPERTY:
        return is_functional(rules, role);
    case OWL_INVERSE_FUNCTIONAL_PROPERTY:
        return is_functional(rules, role_inverse(role));
    case OWL_TRANSITIVE_PROPERTY:
        return is_transitive(rules, role) || is_transitive(rules, role_inverse(role));
    case OWL_SYMMETRIC_PROPERTY:
        return role_is_under(rules, role, role_inverse(role));
    case OWL_ASYMMETRIC_PROPERTY:
        return roles_disjointness(rules, role, role_inverse(role)) != NULL;
    case OWL_REFLEXIVE_PROPERTY:
        return expression_is_subsumed(class_named(KNOWN(OWL_THING)),
                                      class_restriction(CLASS_SELF, forwards, NULL), NULL);
    case OWL_IRREFLEXIVE_PROPERTY:
        return expression_is_subsumed(class_restriction(CLASS_SELF, forwards, NULL),
                                      class_named(KNOWN(OWL_NOTHING)), NULL);
    default:
        return false;
    }
}
