/* Answers questions on expressions, by saturating a copy of the rules that has atoms for them. */
#include "reason/inferences.h"

#include "reason/clusters.h"
#include "reason/normalise.h"
#include "reason/schema_reader.h"
#include "reason/stored_rules.h"

typedef struct Question {
    MemoryContext caller;
    const Rules *rules;
    Saturation *saturation;
    Atom given;  /* implies the first expression */
    Atom sought; /* follows from the second */
} Question;

static bool needs_rules(const ClassExpr *expression)
{
    return expression != NULL && expression->kind != CLASS_NAMED;
}

static Atom named(const Rules *rules, const ClassExpr *expression)
{
    return expression != NULL ? class_atom(rules, expression->term) : ATOM_THING;
}

static Atom sought_atom(Normaliser *normaliser, const ClassExpr *sought)
{
    if (sought == NULL || (sought->kind == CLASS_NAMED && sought->term == KNOWN(OWL_NOTHING)))
        return ATOM_NOTHING;
    if (sought->kind != CLASS_SOME || sought->property.term != KNOWN(OWL_TOP_OBJECT_PROPERTY))
        return condition_atom(normaliser, sought);

    Atom nearby = helper_atom(normaliser);
    add_implication(normaliser, condition_atom(normaliser, linitial(sought->operands)), nearby);
    for (Role role = role_of(BUILT_IN_PROPERTIES);
         role < role_of(normaliser->rules->properties.count); role++)
        add_restriction(normaliser, RULE_ALL, nearby, role, nearby);
    return nearby;
}

/* Either expression may be NULL. Until the answer, memory is the question's own. */
static Question ask(const ClassExpr *given, const ClassExpr *sought, const char **gap)
{
    Question question = {.rules = rules_current()};
    const char *problem = NULL;

    question.caller = MemoryContextSwitchTo(reasoning_memory_create());
    if (needs_rules(given) || needs_rules(sought)) {
        Normaliser *normaliser = normaliser_create(question.rules);

        question.given = helper_atom(normaliser);
        if (given != NULL)
            add_consequence(normaliser, question.given, given);
        question.sought = sought_atom(normaliser, sought);
        problem = normaliser->gap;
        question.rules = normaliser_finish(normaliser);
    } else {
        question.given = named(question.rules, given);
        question.sought = named(question.rules, sought);
    }
    if (gap != NULL)
        *gap = problem;
    question.saturation = saturation_create(question.rules);
    return question;
}

static IdList answer(const Question *question, IdList ids)
{
    MemoryContext memory = MemoryContextSwitchTo(question->caller);

    ids_sort(&ids);
    ids = ids_copy(&ids);
    MemoryContextDelete(memory);
    return ids;
}

static bool verdict(const Question *question, bool truth)
{
    MemoryContextDelete(MemoryContextSwitchTo(question->caller));
    return truth;
}

static const Context *context_of(const Question *question, Atom a, Atom b)
{
    return context_saturated(question->saturation, &(IdList){3, 0, (Atom[]){ATOM_THING, a, b}});
}

/* The question's rules may list a class that was free in the stored ones. */
IdList clusters_under_expression(const ClassExpr *expression, const char **gap)
{
    Question question = ask(NULL, expression, gap);
    IdList clusters = clusters_in_use(question.rules);
    IdList found = {0};

    each_id(cluster, &clusters) {
        IdList atoms = cluster_atoms(cluster);

        each_position(i, &atoms)
            if (atoms.ids[i] < 0)
                atoms.ids[i] = class_atom(question.rules, atom_class(question.rules, atoms.ids[i]));
        if (context_has(context_saturated(question.saturation, &atoms), question.sought))
            ids_append(&found, cluster);
    }
    return answer(&question, found);
}

/* With what the hierarchy has learnt from facts about nominals. */
static const Context *context_of_class(const Question *question, Atom atom, Atom other)
{
    const Context *context = context_of(question, atom, other);
    IdList atoms = {0};

    if (context->rare->reported.count == 0)
        return context;
    ids_append(&atoms, other);
    each_id(super, inferred_superclasses(atom_class(question->rules, atom)))
        ids_append(&atoms, class_atom(question->rules, super));
    return context_saturated(question->saturation, &atoms);
}

IdList classes_under_expression(const ClassExpr *expression, const char **gap)
{
    Question question = ask(NULL, expression, gap);
    IdList found = {0};

    if (question.sought < 0)
        ids_append(&found, expression->term);
    each_position(atom, &question.rules->atoms) {
        if (atom_class(question.rules, atom) == NO_TERM)
            continue;

        const Context *context = context_of_class(&question, atom, ATOM_THING);
        if (context->clashes || context_has(context, question.sought))
            ids_append(&found, atom_class(question.rules, atom));
    }
    return answer(&question, found);
}

IdList classes_above_expression(const ClassExpr *expression, const char **gap)
{
    Question question = ask(expression, NULL, gap);
    IdList found =
        atoms_classes(question.rules, &context_of(&question, question.given, ATOM_THING)->atoms);

    for (int i = 0, count = found.count; i < count; i++) {
        ids_append_all(&found, inferred_superclasses(found.ids[i]));
        if (!class_is_satisfiable(found.ids[i]))
            ids_append(&found, KNOWN(OWL_NOTHING));
    }
    return answer(&question, found);
}

bool expression_is_subsumed(const ClassExpr *sub, const ClassExpr *super, const char **gap)
{
    Question question = ask(sub, super, gap);
    const Context *context = context_of(&question, question.given, ATOM_THING);
    IdList classes = atoms_classes(question.rules, &context->atoms);

    each_id(class_term, &classes) {
        const Context *known =
            context_of_class(&question, class_atom(question.rules, class_term), question.given);

        if (!class_is_satisfiable(class_term) || known->clashes ||
            context_has(known, question.sought))
            return verdict(&question, true);
        if (context->rare->reported.count == 0)
            break;
    }
    return verdict(&question, false);
}

IdList classes_disjoint_with(const ClassExpr *expression, const char **gap)
{
    Question question = ask(expression, NULL, gap);
    IdList classes = reasoned_classes();
    IdList found = {0};

    each_id(class_term, &classes)
        if (context_of_class(&question, class_atom(question.rules, class_term), question.given)
                ->clashes &&
            class_is_satisfiable(class_term))
            ids_append(&found, class_term);
    return answer(&question, found);
}

bool classes_clash(const IdList *classes)
{
    Question question = ask(NULL, NULL, NULL);
    IdList atoms = {0};

    each_id(class_term, classes) {
        if (!class_is_satisfiable(class_term))
            return verdict(&question, true);
        each_id(super, inferred_superclasses(class_term))
            ids_append(&atoms, class_atom(question.rules, super));
    }
    return verdict(&question, context_saturated(question.saturation, &atoms)->clashes);
}

static IdList datatype_ranges(Role role)
{
    Question question = ask(NULL, NULL, NULL);
    const Rules *rules = question.rules;
    const Context *value = context_saturated(question.saturation, &role_info(rules, role)->ranges);
    IdList found = {0};

    ids_append(&found, KNOWN(RDFS_LITERAL));
    each_id(datatype, &rules->datatypes)
        if (context_has(value, datatype))
            ids_append(&found, rules->atoms.items[datatype].term);
    return answer(&question, found);
}

IdList inferred_ranges(PropertyTerm property)
{
    const Rules *rules = rules_current();
    int position = rules_property(rules, property.term);
    int flags = position != ABSENT ? rules->properties.items[position].flags : 0;
    PropertyTerm back = {property.term, !property.is_inverse};

    if ((flags & PROPERTY_IS_ANNOTATION) ||
        (position == ABSENT &&
         (predicate_is_reserved(property.term) || predicate_is_built_in_annotation(property.term))))
        return (IdList){0};
    if ((flags & PROPERTY_IS_DATA) && !property.is_inverse)
        return datatype_ranges(role_of(position));
    return classes_above_expression(
        class_restriction(CLASS_SOME, back, class_named(KNOWN(OWL_THING))), NULL);
}

ClassExpr *stored_class_expression(TermId node)
{
    SchemaReader *reader = schema_reader_open();
    ClassExpr *expression = read_class(reader, node);

    schema_reader_close(reader);
    return expression;
}
