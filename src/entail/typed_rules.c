/* Picks, from the stated axioms, those that typed data can set off. */
#include "entail/typed_rules.h"

#include "catalog/cache.h"
#include "catalog/loaded.h"
#include "entail/schema.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "graph/triple_sources.h"
#include "reason/inferences.h"
#include "reason/schema_reader.h"
#include "storage/sources.h"

static void *load_chains(ElementId unused)
{
    SchemaReader *reader = schema_reader_open();
    List *chains = NIL;

    for (int i = 0; i < reader->triples.count; i++) {
        Quad axiom = reader->triples.items[i];
        IdList links = {0};

        if (axiom.predicate != KNOWN(OWL_PROPERTY_CHAIN_AXIOM) ||
            term_id_kind(axiom.subject) != TERM_IRI || !read_list(reader, axiom.object, &links) ||
            links.count == 0)
            continue;

        Chain *chain = new_zeroed(Chain);
        bool is_whole = true;
        chain->property = axiom.subject;
        each_id(link, &links) {
            PropertyTerm *property = new_zeroed(PropertyTerm);

            *property = read_property(reader, link);
            is_whole &= term_id_kind(property->term) == TERM_IRI;
            chain->links = lappend(chain->links, property);
        }
        chains = is_whole ? lappend(chains, chain) : chains;
    }
    schema_reader_close(reader);
    return chains;
}

static List *all_chains(void)
{
    return predicate_is_stored(KNOWN(OWL_PROPERTY_CHAIN_AXIOM)) ? catalog_cached(load_chains, 0)
                                                                : NIL;
}

List *told_chains(TermId property)
{
    List *chains = NIL;

    each(Chain, chain, all_chains()) {
        if (chain->property == property)
            chains = lappend(chains, chain);
    }
    return chains;
}

bool head_gives_triples(const ClassExpr *head)
{
    return head->kind == CLASS_SELF ||
           (head->kind == CLASS_SOME && ((ClassExpr *)linitial(head->operands))->kind == CLASS_ONE);
}

static List *add_inclusion(List *inclusions, ClassExpr *body, ClassExpr *head)
{
    check_recursion();
    if (body->kind == CLASS_OR) {
        each(ClassExpr, operand, body->operands)
            inclusions = add_inclusion(inclusions, operand, head);
    } else if (head->kind == CLASS_AND) {
        each(ClassExpr, operand, head->operands)
            inclusions = add_inclusion(inclusions, body, operand);
    } else if (head->kind == CLASS_ALL) {
        PropertyTerm back = {head->property.term, !head->property.is_inverse};

        inclusions = add_inclusion(inclusions, class_restriction(CLASS_SOME, back, body),
                                   linitial(head->operands));
    } else if (body->kind != CLASS_NAMED || head_gives_triples(head)) {
        Inclusion *inclusion = new_zeroed(Inclusion);

        *inclusion = (Inclusion){body, head, {0}};
        inclusions = lappend(inclusions, inclusion);
    }
    return inclusions;
}

static List *add_axiom(List *inclusions, SchemaReader *reader, const Quad *axiom)
{
    ClassExpr *left;
    ClassExpr *right;

    if (axiom->predicate == KNOWN(RDFS_DOMAIN) || axiom->predicate == KNOWN(RDFS_RANGE)) {
        PropertyTerm property = read_property(reader, axiom->subject);

        property.is_inverse ^= axiom->predicate == KNOWN(RDFS_RANGE);
        return add_inclusion(inclusions,
                             class_restriction(CLASS_SOME, property, class_named(KNOWN(OWL_THING))),
                             read_class(reader, axiom->object));
    }
    if (axiom->predicate == KNOWN(RDFS_SUB_CLASS_OF) ||
        axiom->predicate == KNOWN(OWL_EQUIVALENT_CLASS)) {
        left = read_class(reader, axiom->subject);
        right = read_class(reader, axiom->object);
    } else {
        /* OWL 1 lets a class that has a name be defined by its own triples. */
        left = class_named(axiom->subject);
        right = term_id_kind(axiom->subject) == TERM_IRI ? read_construction(reader, axiom) : NULL;
    }
    if (right == NULL)
        return inclusions;
    inclusions = add_inclusion(inclusions, left, right);
    return axiom->predicate == KNOWN(RDFS_SUB_CLASS_OF) ? inclusions
                                                        : add_inclusion(inclusions, right, left);
}

static List *told_inclusions(void)
{
    SchemaReader *reader = schema_reader_open();
    List *inclusions = NIL;

    for (int i = 0; i < reader->triples.count; i++) {
        CHECK_FOR_INTERRUPTS();
        inclusions = add_axiom(inclusions, reader, &reader->triples.items[i]);
    }
    schema_reader_close(reader);
    return inclusions;
}

static bool is_touched(const ClassExpr *body, const IdList *classes, const IdList *properties)
{
    check_recursion();
    if (body->kind == CLASS_NAMED)
        return body->term != KNOWN(OWL_THING) && ids_contain(classes, body->term);
    if ((body->kind == CLASS_SOME || body->kind == CLASS_SELF) &&
        ids_contain(properties, body->property.term))
        return true;
    each(ClassExpr, operand, body->operands) {
        if (is_touched(operand, classes, properties))
            return true;
    }
    return false;
}

static void add_properties_above(IdList *properties, TermId property)
{
    for (int is_inverse = 0; is_inverse < 2; is_inverse++) {
        IdList above = inferred_superproperties((PropertyTerm){property, is_inverse});

        ids_append_all(properties, &above);
    }
    ids_sort(properties);
}

/* Each of these takes over those that are now touched, and returns the rest. */
static List *take_inclusions(TypedRules *rules, IdList *classes, const List *waiting)
{
    List *rest = NIL;

    each(Inclusion, inclusion, waiting) {
        if (!is_touched(inclusion->body, classes, &rules->properties)) {
            rest = lappend(rest, inclusion);
            continue;
        }
        rules->inclusions = lappend(rules->inclusions, inclusion);
        if (head_gives_triples(inclusion->head))
            add_properties_above(&rules->properties, inclusion->head->property.term);
        if (inclusion->body->kind != CLASS_NAMED)
            inclusion->classes =
                terms_related_to(inclusion->body, KNOWN(RDFS_SUB_CLASS_OF), true, NULL);
        ids_append_all(&rules->classes, &inclusion->classes);
    }
    ids_sort(&rules->classes);
    ids_append_all(classes, &rules->classes);
    ids_sort(classes);
    return rest;
}

static List *take_chains(TypedRules *rules, const List *waiting)
{
    List *rest = NIL;

    each(Chain, chain, waiting) {
        bool has_touched_link = false;

        each(PropertyTerm, link, chain->links)
            has_touched_link |= ids_contain(&rules->properties, link->term);
        if (!has_touched_link) {
            rest = lappend(rest, chain);
            continue;
        }
        rules->chains = lappend(rules->chains, chain);
        add_properties_above(&rules->properties, chain->property);
    }
    return rest;
}

/* The classes in axioms that have typed instances by subsumption alone. */
static IdList classes_above_extents(void)
{
    IdList reasoned = reasoned_classes();
    IdList classes = {0};

    each_id(class_term, &reasoned) {
        ElementId class_id = class_with_term(class_term);

        CHECK_FOR_INTERRUPTS();
        if (class_id != NO_ELEMENT && class_id != ROOT_CLASS &&
            (extents_under(class_id) != NIL || definition_get(class_id) != NULL))
            ids_append(&classes, class_term);
    }
    return classes;
}

static void *load_rules(ElementId unused)
{
    TypedRules *rules = new_zeroed(TypedRules);

    if (extents_under(ROOT_CLASS) == NIL || !predicate_is_stored(NO_TERM))
        return rules;

    IdList classes = classes_above_extents();
    IdList properties = reasoned_properties();
    each_id(property, &properties) {
        if (concept_is_own(property_with_term(property)))
            add_properties_above(&rules->properties, property);
    }
    if (classes.count == 0 && rules->properties.count == 0)
        return rules;

    List *inclusions = told_inclusions();
    List *chains = all_chains();
    for (int taken = -1; taken < list_length(rules->inclusions) + list_length(rules->chains);) {
        taken = list_length(rules->inclusions) + list_length(rules->chains);
        inclusions = take_inclusions(rules, &classes, inclusions);
        chains = take_chains(rules, chains);
    }
    return rules;
}

const TypedRules *typed_rules(void)
{
    return catalog_cached(load_rules, 0);
}

bool axioms_add_values(TermId property)
{
    const TypedRules *rules = typed_rules();

    if (!ids_contain(&rules->properties, property))
        return false;
    each(Inclusion, inclusion, rules->inclusions) {
        if (head_gives_triples(inclusion->head) && inclusion->head->property.term == property)
            return true;
    }
    return owl_properties.below(property)->count > 1 ||
           inferred_subproperties((PropertyTerm){property, true}).count > 0 ||
           property_has_characteristic(property, OWL_TRANSITIVE_PROPERTY) ||
           told_chains(property) != NIL;
}
