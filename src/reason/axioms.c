/* Says what each schema triple means, in terms of expressions and roles. */
#include "reason/axioms.h"

#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "graph/dictionary.h"
#include "graph/layout_rows.h"
#include "graph/own_concepts.h"
#include "reason/schema_reader.h"

typedef struct Reading {
    SchemaReader *reader;
    Normaliser *normaliser;
} Reading;

static void add_inclusion(const Reading *reading, const ClassExpr *sub, const ClassExpr *super)
{
    add_consequence(reading->normaliser, condition_atom(reading->normaliser, sub), super);
}

static void add_equivalence(const Reading *reading, const ClassExpr *a, const ClassExpr *b)
{
    add_inclusion(reading, a, b);
    add_inclusion(reading, b, a);
}

static Role role_read(const Reading *reading, TermId term)
{
    return property_role(reading->normaliser, read_property(reading->reader, term));
}

static Role inverse_read(const Reading *reading, TermId term)
{
    Role role = role_read(reading, term);

    return role != ABSENT ? role_inverse(role) : ABSENT;
}

static void relate_roles(const Reading *reading, RuleKind kind, Role a, Role b)
{
    if (a != ABSENT && b != ABSENT)
        add_rule(reading->normaliser, (Rule){.kind = kind, .role = a, .other = b});
}

static void equate_roles(const Reading *reading, Role a, Role b)
{
    relate_roles(reading, RULE_SUB_ROLE, a, b);
    relate_roles(reading, RULE_SUB_ROLE, b, a);
}

static IdList list_read(const Reading *reading, TermId head)
{
    IdList items = {0};

    if (read_list(reading->reader, head, &items))
        return items;
    note_gap(reading->normaliser, "a malformed list");
    return (IdList){0};
}

/* Empty unless all of them can be used. */
static IdList roles_read(const Reading *reading, TermId head)
{
    IdList roles = list_read(reading, head);

    each_position(i, &roles) {
        roles.ids[i] = role_read(reading, roles.ids[i]);
        if (roles.ids[i] == ABSENT)
            return (IdList){0};
    }
    return roles;
}

/* Holds of every individual. */
static void add_global(const Reading *reading, ClassExprKind kind, TermId property, bool is_inverse,
                       TermId filler)
{
    PropertyTerm role = read_property(reading->reader, property);

    role.is_inverse ^= is_inverse;

    ClassExpr *restriction = class_restriction(kind, role, read_class(reading->reader, filler));
    restriction->count = 1;
    add_consequence(reading->normaliser, ATOM_THING, restriction);
}

static void read_characteristic(const Reading *reading, TermId property, TermId kind)
{
    Normaliser *normaliser = reading->normaliser;

    if (kind == KNOWN(OWL_ANNOTATION_PROPERTY) && term_id_kind(property) == TERM_IRI &&
        !predicate_is_reserved(property))
        role_read(reading, property);
    if (kind < KNOWN(OWL_FUNCTIONAL_PROPERTY) || kind > KNOWN(OWL_IRREFLEXIVE_PROPERTY))
        return;

    Role role = role_read(reading, property);
    if (role == ABSENT)
        return;
    switch (kind - FIRST_TERM) {
    case OWL_TRANSITIVE_PROPERTY:
        add_role_list(normaliser, (Rule){.kind = RULE_CHAIN, .role = role},
                      &(IdList){2, 0, (ElementId[]){role, role}});
        break;
    case OWL_SYMMETRIC_PROPERTY:
        relate_roles(reading, RULE_SUB_ROLE, role, role_inverse(role));
        break;
    case OWL_ASYMMETRIC_PROPERTY:
        relate_roles(reading, RULE_DISJOINT, role, role_inverse(role));
        break;
    case OWL_REFLEXIVE_PROPERTY:
        add_implication(normaliser, ATOM_THING, self_atom(normaliser, role));
        break;
    case OWL_IRREFLEXIVE_PROPERTY:
        add_implication(normaliser, self_atom(normaliser, role), ATOM_NOTHING);
        break;
    default:
        add_global(reading, CLASS_AT_MOST, property, kind != KNOWN(OWL_FUNCTIONAL_PROPERTY),
                   KNOWN(OWL_THING));
    }
}

static void read_chain(const Reading *reading, const Quad *triple)
{
    if (triple->subject == KNOWN(OWL_TOP_OBJECT_PROPERTY))
        return;

    Role role = role_read(reading, triple->subject);
    IdList steps = roles_read(reading, triple->object);
    if (steps.count == 0)
        note_gap(reading->normaliser, "an empty property chain");
    else if (steps.count == 1)
        relate_roles(reading, RULE_SUB_ROLE, (Role)steps.ids[0], role);
    else if (role != ABSENT)
        add_role_list(reading->normaliser, (Rule){.kind = RULE_CHAIN, .role = role}, &steps);
}

static void read_key(const Reading *reading, const Quad *triple)
{
    Atom body = condition_atom(reading->normaliser, read_class(reading->reader, triple->subject));
    IdList roles = roles_read(reading, triple->object);

    if (roles.count == 0)
        note_gap(reading->normaliser, "an empty key");
    else
        add_role_list(reading->normaliser, (Rule){.kind = RULE_KEY, .body = (int32)body}, &roles);
}

/* Returns the members. */
static List *read_disjoint(const Reading *reading, TermId head, bool are_individuals)
{
    IdList atoms = list_read(reading, head);
    List *members = NIL;

    each_position(i, &atoms) {
        members = lappend(members, are_individuals ? class_one(atoms.ids[i])
                                                   : read_class(reading->reader, atoms.ids[i]));
        atoms.ids[i] = condition_atom(reading->normaliser, llast(members));
    }
    add_partition(reading->normaliser, &atoms);
    return members;
}

static bool has_type(const Reading *reading, TermId subject, KnownTerm type)
{
    return triple_scan_finds(reading->reader->scan,
                             (Quad){subject, KNOWN(RDF_TYPE), KNOWN(type), ANY_GRAPH});
}

static void read_members(const Reading *reading, const Quad *triple)
{
    if (has_type(reading, triple->subject, OWL_ALL_DISJOINT_CLASSES)) {
        read_disjoint(reading, triple->object, false);
    } else if (has_type(reading, triple->subject, OWL_ALL_DIFFERENT)) {
        read_disjoint(reading, triple->object, true);
    } else if (has_type(reading, triple->subject, OWL_ALL_DISJOINT_PROPERTIES)) {
        IdList roles = roles_read(reading, triple->object);

        each_position(i, &roles)
            for (int j = 0; j < i; j++)
                relate_roles(reading, RULE_DISJOINT, (Role)roles.ids[j], (Role)roles.ids[i]);
    } else {
        note_gap(reading->normaliser, "owl:members of no kind of axiom");
    }
}

static void read_negative_assertion(const Reading *reading, const Quad *triple)
{
    const SchemaReader *reader = reading->reader;
    TermId property = schema_value(reader, triple->subject, OWL_ASSERTION_PROPERTY);
    TermId target = schema_value(reader, triple->subject, OWL_TARGET_INDIVIDUAL);

    if (target == NO_TERM)
        target = schema_value(reader, triple->subject, OWL_TARGET_VALUE);
    if (target == NO_TERM) {
        note_gap(reading->normaliser, "a negative assertion without a target");
        return;
    }

    ClassExpr *denied =
        class_restriction(CLASS_SOME, read_property(reader, property), class_one(target));
    add_inclusion(reading, class_one(triple->object),
                  class_of_operands(CLASS_NOT, list_make1(denied)));
}

static void read_class_axiom(const Reading *reading, const Quad *triple)
{
    ClassExpr *subject = read_class(reading->reader, triple->subject);

    if (triple->predicate == KNOWN(OWL_DISJOINT_UNION_OF)) {
        List *members = read_disjoint(reading, triple->object, false);

        if (members != NIL)
            add_equivalence(reading, subject, class_of_operands(CLASS_OR, members));
        return;
    }

    ClassExpr *object = read_class(reading->reader, triple->object);
    if (triple->predicate == KNOWN(OWL_EQUIVALENT_CLASS))
        add_equivalence(reading, subject, object);
    else if (triple->predicate == KNOWN(OWL_DISJOINT_WITH))
        add_inclusion(reading, subject, class_of_operands(CLASS_NOT, list_make1(object)));
    else
        add_inclusion(reading, subject, object);
}

static void read_property_axiom(const Reading *reading, const Quad *triple)
{
    bool is_under = triple->predicate == KNOWN(RDFS_SUB_PROPERTY_OF);
    bool is_inverse = triple->predicate == KNOWN(OWL_INVERSE_OF);

    if (is_under && (triple->object == KNOWN(OWL_TOP_OBJECT_PROPERTY) ||
                     triple->object == KNOWN(OWL_TOP_DATA_PROPERTY)))
        return;

    Role subject = role_read(reading, triple->subject);
    Role object = (is_inverse ? inverse_read : role_read)(reading, triple->object);
    if (is_under)
        relate_roles(reading, RULE_SUB_ROLE, subject, object);
    else if (triple->predicate == KNOWN(OWL_PROPERTY_DISJOINT_WITH))
        relate_roles(reading, RULE_DISJOINT, subject, object);
    else if (subject != object)
        equate_roles(reading, subject, object);
}

/* A named class may be constructed as a blank node is. */
static void read_definition(const Reading *reading, const Quad *triple)
{
    ClassExpr *construction = term_id_kind(triple->subject) == TERM_IRI
                                  ? read_construction(reading->reader, triple)
                                  : NULL;

    if (construction != NULL)
        add_equivalence(reading, class_named(triple->subject), construction);
}

static void read_axiom(const Reading *reading, const Quad *triple)
{
    switch (triple->predicate - FIRST_TERM) {
    case RDF_TYPE:
        read_characteristic(reading, triple->subject, triple->object);
        break;
    case RDFS_SUB_CLASS_OF:
    case OWL_EQUIVALENT_CLASS:
    case OWL_DISJOINT_WITH:
    case OWL_DISJOINT_UNION_OF:
        read_class_axiom(reading, triple);
        break;
    case RDFS_SUB_PROPERTY_OF:
    case OWL_EQUIVALENT_PROPERTY:
    case OWL_INVERSE_OF:
    case OWL_PROPERTY_DISJOINT_WITH:
        read_property_axiom(reading, triple);
        break;
    case RDFS_DOMAIN:
    case RDFS_RANGE:
        add_global(reading, CLASS_ALL, triple->subject, triple->predicate == KNOWN(RDFS_DOMAIN),
                   triple->object);
        break;
    case OWL_PROPERTY_CHAIN_AXIOM:
        read_chain(reading, triple);
        break;
    case OWL_HAS_KEY:
        read_key(reading, triple);
        break;
    case OWL_MEMBERS:
        read_members(reading, triple);
        break;
    case OWL_DISTINCT_MEMBERS:
        read_disjoint(reading, triple->object, true);
        break;
    case OWL_SOURCE_INDIVIDUAL:
        read_negative_assertion(reading, triple);
        break;
    default:
        read_definition(reading, triple);
    }
}

static void read_declarations(const Reading *reading)
{
    Normaliser *normaliser = reading->normaliser;

    each_position(i, &reading->reader->triples) {
        Quad triple = reading->reader->triples.items[i];

        if (triple.predicate != KNOWN(RDF_TYPE))
            continue;
        if (triple.object == KNOWN(RDFS_DATATYPE))
            ids_append(&normaliser->datatypes, triple.subject);
        else if (triple.object == KNOWN(OWL_DATATYPE_PROPERTY))
            ids_append(&normaliser->data_properties, triple.subject);
        else if (triple.object == KNOWN(OWL_ANNOTATION_PROPERTY))
            ids_append(&normaliser->annotation_properties, triple.subject);
    }
    ids_sort(&normaliser->datatypes);
    ids_sort(&normaliser->data_properties);
    ids_sort(&normaliser->annotation_properties);
}

/* An expression that is given as a type gets an atom, found by its blank node. */
static void read_asserted_expression(const Reading *reading, TermId blank)
{
    Normaliser *normaliser = reading->normaliser;
    StoredTriple use;

    triple_scan_start(reading->reader->scan, (Quad){NO_TERM, KNOWN(RDF_TYPE), blank, ANY_GRAPH});
    if (!triple_scan_next(reading->reader->scan, &use))
        return;

    ClassExpr *expression = read_class(reading->reader, blank);
    if (expression->kind == CLASS_NAMED)
        return;
    axiom_begin(normaliser, use.quad);
    add_consequence(normaliser, term_atom(normaliser, KIND_BLANK_CLASS, blank), expression);
    axiom_end(normaliser);
}

static IdList own_parents(TermId class_term)
{
    ElementId class_id = concept_with_term(class_term);
    IdList terms = {0};

    if (!concept_is_own(class_id) || class_get(class_id) == NULL)
        return terms;

    IdList parents = class_parents_of_kind(class_id, PARENT_IS_A);
    IdList cases = class_parents_of_kind(class_id, PARENT_CASE_OF);
    ids_append_all(&parents, &cases);
    each_id(parent, &parents)
        if (parent != ROOT_CLASS && concept_term(parent) != NO_TERM)
            ids_append(&terms, concept_term(parent));
    ids_sort(&terms);
    return terms;
}

static IdList own_concept_terms(void)
{
    RowScan *scan = rows_matching("concepts_by_origin", 0, NULL);
    IdList terms = {0};

    /* The loaded ones come last. */
    while (rows_next(scan)) {
        if (row_bool(scan, CONCEPTS_IS_LOADED)) {
            rows_end(scan);
            break;
        }
        ids_append(&terms, row_int(scan, CONCEPTS_TERM));
    }
    ids_sort(&terms);
    return terms;
}

/* Of the classes made in OntoQL, those that triples name, and all above them. */
static void read_own_hierarchy(Normaliser *normaliser, const IdList *types)
{
    Rules *rules = normaliser->rules;
    IdList own = own_concept_terms();

    each_id(type, types)
        if (ids_contain(&own, type))
            term_atom(normaliser, KIND_CLASS, type);
    for (Atom atom = BUILT_IN_ATOMS; atom < rules->atoms.count; atom++) {
        AtomInfo info = rules->atoms.items[atom];

        if (info.kind != KIND_CLASS || !ids_contain(&own, info.term))
            continue;

        IdList parents = own_parents(info.term);
        rules->atoms.items[atom].flags |= ATOM_IS_OWN;
        each_id(parent, &parents)
            add_implication(normaliser, atom, term_atom(normaliser, KIND_CLASS, parent));
    }
    rules->own_hierarchy = own_hierarchy_hash(rules);
}

int64 own_hierarchy_hash(const Rules *rules)
{
    int64 hash = 0;

    each_position(atom, &rules->atoms) {
        if (!(rules->atoms.items[atom].flags & ATOM_IS_OWN))
            continue;

        IdList parents = own_parents(rules->atoms.items[atom].term);
        hash = hash_step(hash, ids_hash(&parents));
    }
    return hash;
}

Normaliser *axioms_read(void)
{
    Reading reading = {schema_reader_open(), normaliser_create(NULL)};
    IdList types = {0};

    read_declarations(&reading);
    each_position(i, &reading.reader->triples) {
        axiom_begin(reading.normaliser, reading.reader->triples.items[i]);
        read_axiom(&reading, &reading.reader->triples.items[i]);
        axiom_end(reading.normaliser);
    }
    rows_collect(rows_with("placements_pkey", KNOWN(RDF_TYPE)), PLACEMENTS_CLASS, &types);
    ids_sort(&types);
    each_id(type, &types)
        if (term_id_kind(type) == TERM_BLANK)
            read_asserted_expression(&reading, type);
    read_own_hierarchy(reading.normaliser, &types);
    schema_reader_close(reading.reader);
    normaliser_finish(reading.normaliser);
    return reading.normaliser;
}
