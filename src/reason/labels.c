/* Interns saturated sets of atoms, and memoises what is done with them. */
#include "reason/labels.h"

#include "graph/dictionary.h"
#include "reason/data_values.h"
#include "reason/normalise.h"

/* The second key of the memo is a role, for a flow; or one of these. */
enum {
    MEMO_ATOM = -1,
    MEMO_TYPE = -2,
    MEMO_JOIN = -3,
    MEMO_REPORTS = -4
};

static void add_edges_to(const Rules *rules, LabelInfo *info, Role role, const IdList *atoms)
{
    each_id(atom, atoms)
        vector_push(&info->edges, (LabelEdge){role, rules->atoms.items[atom].term});
}

static LabelInfo *describe(const Rules *rules, const Context *context, IdList atoms)
{
    LabelInfo *info = new_zeroed(LabelInfo);

    info->atoms = atoms;
    info->context = context;
    each_position(i, &context->universals)
        ids_append(&info->roles, context->universals.items[i]->role);
    ids_sort(&info->roles);
    add_edges_to(rules, info, role_of(PROPERTY_REPORT), &context->rare->reported);
    add_edges_to(rules, info, role_of(PROPERTY_SAME), &context->rare->identities);
    each_position(i, &context->successors)
        add_edges_to(rules, info, context->successors.items[i].rule->role,
                     &context->successors.items[i].context->rare->identities);
    each_id(atom, &atoms)
        if (atom_is_listed(atom))
            each_trigger(rule, rules, atom)
                if (rule->kind == RULE_KEY)
                    vector_push(&info->keys, rule);
    return info;
}

static Label intern(Labels *labels, const Context *context)
{
    IdList atoms = ids_copy(&context->atoms);
    int attempt = 0;

    ids_sort(&atoms);

    int64 hash = ids_hash(&atoms);
    for (Label label; (label = pair_map_get(labels->by_atoms, hash, attempt)) != ABSENT; attempt++)
        if (ids_equal(&label_info(labels, label)->atoms, &atoms)) {
            ids_free(&atoms);
            return label;
        }
    pair_map_put(labels->by_atoms, hash, attempt, labels->infos.count);
    vector_push(&labels->infos, describe(labels->rules, context, atoms));
    return labels->infos.count - 1;
}

Label label_of_atoms(Labels *labels, const IdList *atoms)
{
    MemoryContext caller = MemoryContextSwitchTo(labels->saturation->memory);
    Label label = intern(labels, context_saturated(labels->saturation, atoms));

    MemoryContextSwitchTo(caller);
    return label;
}

Labels *labels_create(const Rules *rules)
{
    Labels *labels = new_zeroed(Labels);
    Context *empty = new_zeroed(Context);

    labels->rules = rules;
    labels->saturation = saturation_create(rules);
    labels->by_atoms = pair_map_create();
    labels->memo = pair_map_create();
    labels->by_cluster = pair_map_create();
    empty->rare = new_zeroed(Rarities);
    intern(labels, empty);
    labels->thing = label_of_atom(labels, ATOM_THING);
    labels->literal = label_of_atoms(labels, &(IdList){1, 0, (Atom[]){ATOM_LITERAL}});
    return labels;
}

/* Frees the atoms. */
static Label remember(Labels *labels, int64 first, int32 second, IdList *atoms)
{
    ids_append(atoms, ATOM_THING);

    Label label = label_of_atoms(labels, atoms);
    ids_free(atoms);
    pair_map_put(labels->memo, first, second, label);
    return label;
}

Label label_of_atom(Labels *labels, Atom atom)
{
    Label label = pair_map_get(labels->memo, atom, MEMO_ATOM);

    return label != ABSENT ? label : remember(labels, atom, MEMO_ATOM, &(IdList){1, 0, &atom});
}

static Label new_label_of_type(Labels *labels, TermId class_term)
{
    const Rules *rules = labels->rules;

    if (term_id_kind(class_term) == TERM_LITERAL)
        return NO_LABEL;
    if (class_term == KNOWN(OWL_NAMED_INDIVIDUAL))
        return labels->thing;
    if (term_id_kind(class_term) == TERM_BLANK) {
        Atom atom = rules_atom(rules, KIND_BLANK_CLASS, class_term);

        return atom != ABSENT ? label_of_atom(labels, atom) : labels->thing;
    }
    if (rules_atom(rules, KIND_CLASS, class_term) == ABSENT && term_is_vocabulary(class_term))
        return NO_LABEL;
    return label_of_atom(labels, class_atom(rules, class_term));
}

Label label_of_type(Labels *labels, TermId class_term)
{
    Label label = pair_map_get(labels->memo, class_term, MEMO_TYPE);

    if (label == ABSENT) {
        label = new_label_of_type(labels, class_term);
        pair_map_put(labels->memo, class_term, MEMO_TYPE, label);
    }
    return label;
}

static void add_datatypes(Labels *labels, TermId literal, IdList *atoms)
{
    const Rules *rules = labels->rules;

    if (labels->spaces == NULL) {
        labels->spaces = MemoryContextAlloc(labels->saturation->memory,
                                            rules->datatypes.count * sizeof(ValueSpace *));
        each_position(i, &rules->datatypes)
            labels->spaces[i] = value_space_of(rules->atoms.items[rules->datatypes.ids[i]].term);
    }
    each_position(i, &rules->datatypes) {
        Atom datatype = rules->datatypes.ids[i];

        if (labels->spaces[i] == NULL) {
            if (literal_has_datatype(literal, rules->atoms.items[datatype].term))
                ids_append(atoms, datatype);
            continue;
        }

        Membership membership = literal_membership(literal, labels->spaces[i]);
        if (membership != MEMBER_UNKNOWN)
            ids_append(atoms, datatype + (membership == MEMBER_NO));
    }
}

static Atom value_of(const Rules *rules, TermId literal)
{
    IdList equals = literals_equal_to(literal);
    Atom value = ATOM_OTHER_VALUE;

    each_id(equal, &equals)
        if (rules_atom(rules, KIND_VALUE, equal) != ABSENT)
            value = rules_atom(rules, KIND_VALUE, equal);
    ids_free(&equals);
    return value;
}

Label label_of_literal(Labels *labels, TermId literal)
{
    IdList atoms = {0};

    ids_append(&atoms, ATOM_LITERAL);
    add_datatypes(labels, literal, &atoms);
    if (labels->rules->has_values)
        ids_append(&atoms, value_of(labels->rules, literal));

    Label label = label_of_atoms(labels, &atoms);
    ids_free(&atoms);
    return label;
}

static bool is_subset(const IdList *narrow, const IdList *wide)
{
    int at = 0;

    each_id(atom, narrow) {
        while (at < wide->count && wide->ids[at] < atom)
            at++;
        if (at == wide->count || wide->ids[at] != atom)
            return false;
    }
    return true;
}

/* Two cores say all that their labels do, in fewer atoms. */
static Label new_join(Labels *labels, Label a, Label b)
{
    const LabelInfo *first = label_info(labels, a);
    const LabelInfo *second = label_info(labels, b);

    if (is_subset(&second->context->core, &first->atoms))
        return a;
    if (is_subset(&first->context->core, &second->atoms))
        return b;

    IdList atoms = ids_copy(&first->context->core);
    ids_append_all(&atoms, &second->context->core);

    Label label = label_of_atoms(labels, &atoms);
    ids_free(&atoms);
    return label;
}

Label label_join(Labels *labels, Label a, Label b)
{
    if (a == b || a == NO_LABEL || b == NO_LABEL)
        return Max(a, b);

    int64 key = (int64)Min(a, b) << 32 | Max(a, b);
    Label label = pair_map_get(labels->memo, key, MEMO_JOIN);
    if (label == ABSENT) {
        label = new_join(labels, a, b);
        pair_map_put(labels->memo, key, MEMO_JOIN, label);
    }
    return label;
}

Label label_flow(Labels *labels, Label from, Role role)
{
    if (role_property(role) >= labels->rules->properties.count)
        return labels->thing;

    Label label = pair_map_get(labels->memo, from, role);
    IdList atoms = {0};
    if (label != ABSENT)
        return label;
    context_flow(labels->rules, label_info(labels, from)->context, role, &atoms);
    return remember(labels, from, role, &atoms);
}

Label label_reports(Labels *labels, Label from, Atom nominal)
{
    int64 key = nominal << 32 | from;
    Label label = pair_map_get(labels->memo, key, MEMO_REPORTS);
    IdList atoms = {0};

    if (label != ABSENT)
        return label;
    each_id(atom, &label_info(labels, from)->atoms)
        if (report_subject(atom) == nominal)
            ids_append(&atoms, atom);
    return remember(labels, key, MEMO_REPORTS, &atoms);
}

bool label_has(const Labels *labels, Label label, Atom atom)
{
    return ids_contain(&label_info(labels, label)->atoms, atom);
}
