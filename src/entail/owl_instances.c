/*
 * The instances of a class expression. Those that are in it by their classes alone are a test of
 * the cluster or of the extent. The others are found by joins that follow the expression's form.
 */
#include "entail/entailed.h"

#include "algebra/conjunction.h"
#include "catalog/loaded.h"
#include "entail/typed_rules.h"
#include "graph/dictionary.h"
#include "graph/triple_sources.h"
#include "reason/inferences.h"

/* An axiom that is being applied, so many links away from the query's own node. */
typedef struct OpenAxiom {
    const void *axiom;
    int distance;
} OpenAxiom;

static const OpenAxiom *find_open(const Translator *translator, const void *axiom)
{
    each(OpenAxiom, open, translator->open_axioms) {
        if (open->axiom == axiom)
            return open;
    }
    return NULL;
}

static SparqlExpr *ast_node(SparqlNode *node)
{
    SparqlExpr *ast = new_zeroed(SparqlExpr);

    *ast = (SparqlExpr){.kind = SPARQL_NODE, .location = NO_LOCATION, .node = node};
    return ast;
}

static SparqlExpr *ast_call(const char *name, List *arguments)
{
    SparqlExpr *ast = new_zeroed(SparqlExpr);

    *ast =
        (SparqlExpr){.kind = SPARQL_CALL, .location = NO_LOCATION, .name = name, .args = arguments};
    return ast;
}

static SparqlExpr *datatype_test(const char *datatype, SparqlNode *value)
{
    static const char *const integers[] = {"integer",
                                           "long",
                                           "int",
                                           "short",
                                           "byte",
                                           "unsignedLong",
                                           "unsignedInt",
                                           "unsignedShort",
                                           "unsignedByte",
                                           "nonNegativeInteger",
                                           "positiveInteger",
                                           "nonPositiveInteger",
                                           "negativeInteger"};
    List *arguments =
        list_make2(ast_call("DATATYPE", list_make1(ast_node(value))), ast_node(iri_node(datatype)));

    if (same_text(datatype, RDFS_NS "Literal"))
        return ast_call("ISLITERAL", list_make1(ast_node(value)));
    if (strncmp(datatype, XSD_NS, strlen(XSD_NS)) != 0 &&
        strncmp(datatype, RDF_NS, strlen(RDF_NS)) != 0)
        return NULL;
    if (same_text(datatype, XSD_NS "integer") || same_text(datatype, XSD_NS "decimal")) {
        for (size_t i = 0; i < lengthof(integers); i++)
            arguments = lappend(arguments, ast_node(iri_node(psprintf(XSD_NS "%s", integers[i]))));
    }
    return ast_call("IN", arguments);
}

/* A filter that holds for the values in a data range; NULL if the expression is a class. */
static SparqlExpr *data_test(Translator *translator, const ClassExpr *range, SparqlNode *value)
{
    List *tests = NIL;

    check_recursion();
    if (range->kind == CLASS_NAMED)
        return datatype_test(id_node(translator, range->term)->term.text, value);
    if (range->kind == CLASS_ONE && term_id_kind(range->term) == TERM_LITERAL)
        return ast_call("=",
                        list_make2(ast_node(value), ast_node(id_node(translator, range->term))));
    each(ClassExpr, operand,
         range->kind == CLASS_AND || range->kind == CLASS_OR ? range->operands : NIL) {
        tests = lappend(tests, data_test(translator, operand, value));
        if (llast(tests) == NULL)
            return NULL;
    }
    if (list_length(tests) < 2)
        return tests ? linitial(tests) : NULL;
    return ast_call(range->kind == CLASS_AND ? "&&" : "||", tests);
}

static Solutions links(Translator *translator, SparqlNode *from, PropertyTerm property,
                       SparqlNode *to)
{
    SparqlNode *predicate = id_node(translator, property.term);

    return translate_triples(translator,
                             list_make1(property.is_inverse ? triple_new(to, predicate, from)
                                                            : triple_new(from, predicate, to)));
}

/* The subjects of the triples that lead into the filler. One may come several times. */
static Triples *linked_into(Translator *translator, PropertyTerm property, const ClassExpr *filler,
                            int location)
{
    SparqlNode *from = fresh_variable(translator);
    SparqlNode *to = fresh_variable(translator);
    SparqlNode *value = filler->kind == CLASS_ONE ? id_node(translator, filler->term) : NULL;
    SparqlExpr *test = data_test(translator, filler, to);
    bool is_exact = value != NULL && is_constant(value) && value->term.datatype == NULL;
    Solutions solutions = links(translator, from, property, is_exact ? value : to);
    Triples *targets;

    if (!is_exact && test != NULL) {
        solutions =
            filtered(solutions, translate_filters(translator, solutions.slots, list_make1(test)));
    } else if (!is_exact && !(filler->kind == CLASS_NAMED && filler->term == KNOWN(OWL_THING))) {
        translator->distance++;
        targets = class_instances(translator, filler, location);
        translator->distance--;
        if (targets == NULL)
            return NULL;
        solutions =
            joined(solutions,
                   (Solutions){targets->op,
                               list_make1(slot_new(to->variable, targets->parts[SUBJECT], true))});
    }
    targets = solutions_as_triples(solutions, from, NULL);
    if (property.is_inverse)
        targets->op = op_select(targets->op, is_resource_id(targets->parts[SUBJECT]));
    return targets;
}

static PropertyTerm *link_new(TermId term, bool is_inverse)
{
    PropertyTerm *link = new_zeroed(PropertyTerm);

    *link = (PropertyTerm){term, is_inverse};
    return link;
}

/* Lists of PropertyTerm: the chains that imply the property. Transitivity is one. */
static List *chains_into(PropertyTerm property)
{
    List *chains = NIL;

    for (int flip = 0; flip < 2; flip++) {
        IdList below =
            inferred_subproperties((PropertyTerm){property.term, property.is_inverse != flip});

        each_id(sub, &below) {
            if (property_has_characteristic(sub, OWL_TRANSITIVE_PROPERTY))
                chains = lappend(chains, list_make2(link_new(sub, flip), link_new(sub, flip)));
            each(Chain, chain, told_chains(sub)) {
                List *oriented = NIL;

                each(PropertyTerm, link, chain->links)
                    oriented = flip ? lcons(link_new(link->term, !link->is_inverse), oriented)
                                    : lappend(oriented, link);
                chains = lappend(chains, oriented);
            }
        }
    }
    return chains;
}

/* A chain may run through named individuals, and end in one that is only known to exist. */
static List *add_chained(Translator *translator, List *sources, const ClassExpr *some, int location)
{
    ClassExpr *filler = linitial(some->operands);

    if (find_open(translator, filler) != NULL)
        return sources;
    translator->open_axioms = lappend(translator->open_axioms, &(OpenAxiom){filler, 0});
    each(List, chain, chains_into(some->property)) {
        ClassExpr *rest = class_restriction(CLASS_SOME, *(PropertyTerm *)llast(chain), filler);

        if (list_length(chain) < 2 ||
            clusters_under_expression(without_complements(rest, NULL), NULL).count == 0)
            continue;
        for (int i = list_length(chain) - 2; i > 0; i--)
            rest = class_restriction(CLASS_SOME, *(PropertyTerm *)list_nth(chain, i), rest);
        sources = add_source(
            sources, linked_into(translator, *(PropertyTerm *)linitial(chain), rest, location));
    }
    translator->open_axioms = list_delete_last(translator->open_axioms);
    return sources;
}

static Triples *intersection(Translator *translator, const List *operands, int location)
{
    Triples *all = NULL;

    if (operands == NIL)
        return class_instances(translator, class_named(KNOWN(OWL_THING)), location);
    each(ClassExpr, operand, operands) {
        Triples *some = class_instances(translator, operand, location);

        if (some == NULL)
            return NULL;
        all = all ? subjects_new(op_join(JOIN_INNER, all->op, some->op,
                                         expr_equals(all->parts[SUBJECT], some->parts[SUBJECT])),
                                 all->parts[SUBJECT])
                  : some;
    }
    return all;
}

/* Extends each row to the individuals that are the same as the id, and returns those. */
static OntoExpr *add_equals(Translator *translator, Op **rows, OntoExpr *id)
{
    SparqlNode *any = fresh_variable(translator);
    Triples *same = loaded_triples(translator, triple_new(any, iri_node(OWL_NS "sameAs"), any));
    Variable *equal = variable_new("individual", sql_type(INT8OID));

    if (same == NULL || id == NULL || !is_id(id))
        return id;

    OntoExpr *is_other =
        expr_and(expr_equals(same->parts[SUBJECT], id), differs_from(same->parts[OBJECT], id));
    List *branches =
        list_make2(op_project(op_new(OP_UNIT, NIL), list_make1(binding_new(equal, id))),
                   op_project(op_select(same->op, is_other),
                              list_make1(binding_new(equal, same->parts[OBJECT]))));
    *rows = op_join(JOIN_INNER, *rows, op_union(branches, list_make1(equal)), NULL);
    (*rows)->lateral = true;
    return expr_variable(equal);
}

/* What holds of a typed instance holds of whatever is the same as it. This may repeat a row. */
Triples *with_equals(Translator *translator, Triples *typed)
{
    if (typed == NULL || !predicate_is_stored(KNOWN(OWL_SAME_AS)))
        return typed;
    typed->parts[SUBJECT] = add_equals(translator, &typed->op, typed->parts[SUBJECT]);
    typed->parts[OBJECT] = add_equals(translator, &typed->op, typed->parts[OBJECT]);
    return typed;
}

static Triples *individual(Translator *translator, TermId id)
{
    Op *row = op_new(OP_UNIT, NIL);
    OntoExpr *value = is_stand_in(translator, id)
                          ? as_id(term_constant(&id_node(translator, id)->term))
                          : expr_id(id);

    return with_equals(translator, subjects_new(op_select(row, is_bound(value)), value));
}

static const char *construct_name(const ClassExpr *expression)
{
    return expression->kind == CLASS_ALL        ? "owl:allValuesFrom"
           : expression->kind == CLASS_AT_MOST  ? "a maximum or exact cardinality"
           : expression->kind == CLASS_AT_LEAST ? "a minimum cardinality above 1"
                                                : expression->problem;
}

/* The sources of the instances that triples, or the expression's operands, make so. */
static List *sources_by_form(Translator *translator, const ClassExpr *expression, int location)
{
    SparqlNode *self = fresh_variable(translator);
    List *sources = NIL;

    switch (expression->kind) {
    case CLASS_ONE:
        return list_make1(individual(translator, expression->term));
    case CLASS_AND:
        return add_source(NIL, intersection(translator, expression->operands, location));
    case CLASS_OR:
        each(ClassExpr, operand, expression->operands)
            sources = add_source(sources, class_instances(translator, operand, location));
        return sources;
    case CLASS_SOME:
        if (expression->property.term == KNOWN(OWL_TOP_OBJECT_PROPERTY))
            return NIL;
        sources = add_source(NIL, linked_into(translator, expression->property,
                                              linitial(expression->operands), location));
        return add_chained(translator, sources, expression, location);
    case CLASS_SELF:
        return list_make1(
            solutions_as_triples(links(translator, self, expression->property, self), self, NULL));
    case CLASS_NAMED:
    case CLASS_NOT:
        return NIL;
    default:
        /* In an axiom it has no location, and ontodb.unused_axioms lists it. */
        refuse_gap(location != NO_LOCATION ? construct_name(expression) : NULL, location);
        return NIL;
    }
}

static bool implies(const ClassExpr *sub, const ClassExpr *super)
{
    if (sub->kind == CLASS_NAMED && super->kind == CLASS_NAMED)
        return ids_contain(owl_classes.above(sub->term), super->term);
    return expression_is_subsumed(sub, super, NULL);
}

/* Whether a part of the body already puts whatever it holds for in the expression. */
static bool is_redundant(const ClassExpr *body, const ClassExpr *expression)
{
    const ClassExpr *filler = body->kind == CLASS_SOME ? linitial(body->operands) : NULL;

    each(ClassExpr, operand, body->kind == CLASS_AND ? body->operands : NIL) {
        if (implies(operand, expression) &&
            (operand->kind == CLASS_NAMED || expression->kind != CLASS_NAMED ||
             is_redundant(operand, expression)))
            return true;
    }
    return filler != NULL && expression->kind == CLASS_NAMED &&
           !(filler->kind == CLASS_NAMED && filler->term == KNOWN(OWL_THING)) &&
           implies(class_restriction(CLASS_SOME, body->property, class_named(KNOWN(OWL_THING))),
                   expression);
}

static bool leads_into(const Inclusion *inclusion, const ClassExpr *expression)
{
    if (inclusion->body->kind == CLASS_NAMED)
        return false;
    return (expression->kind == CLASS_NAMED ? ids_contain(&inclusion->classes, expression->term)
                                            : implies(inclusion->body, expression)) &&
           !is_redundant(inclusion->body, expression);
}

static List *sources_by_rules(Translator *translator, const ClassExpr *expression)
{
    List *bodies = NIL;
    List *sources = NIL;

    each(Inclusion, inclusion, typed_rules()->inclusions) {
        const OpenAxiom *open = find_open(translator, inclusion->body);

        if (list_member_ptr(bodies, inclusion->body) ||
            (open && open->distance == translator->distance) || !leads_into(inclusion, expression))
            continue;
        bodies = lappend(bodies, inclusion->body);
        if (open != NULL) {
            add_notice(translator,
                       psprintf("answers may be missing: the definition of %s is recursive, and is "
                                "applied to typed instances only once",
                                inclusion->head->kind == CLASS_NAMED
                                    ? term_local_name(inclusion->head->term)
                                    : "a class"));
            continue;
        }
        translator->open_axioms =
            lappend(translator->open_axioms, &(OpenAxiom){inclusion->body, translator->distance});
        sources = list_concat(sources, sources_by_form(translator, inclusion->body, NO_LOCATION));
        translator->open_axioms = list_delete_last(translator->open_axioms);
    }
    if (sources != NIL && expression->kind == CLASS_NAMED)
        note_translation(translator, "classify typed instances: by the axioms for %s",
                         term_local_name(expression->term));
    return sources;
}

/* Those that neither a cluster nor an extent accounts for. */
Triples *instances_by_rules(Translator *translator, const ClassExpr *expression)
{
    return united_subjects(sources_by_rules(translator, expression));
}

static Triples *typed_instances(Translator *translator, TermId class_term)
{
    ElementId class_id =
        class_is_subsumed(KNOWN(OWL_THING), class_term) ? ROOT_CLASS : class_with_term(class_term);

    return class_id != NO_ELEMENT ? with_equals(translator, instances_of(translator, class_id))
                                  : NULL;
}

static Triples *named_instances(Translator *translator, const ClassExpr *named)
{
    List *sources = NIL;
    Op *members;

    if (is_stand_in(translator, named->term))
        return NULL;
    members = op_members(named->term,
                         translator->instance_name ? translator->instance_name : "individual");
    translator->instance_name = NULL;
    if (sees_typed_instances(translator)) {
        sources = add_source(NIL, typed_instances(translator, named->term));
        if (named->term != KNOWN(OWL_THING))
            sources = list_concat(sources, sources_by_rules(translator, named));
    }
    if (sources == NIL)
        return members_in_graph(translator, members, NULL);
    if (clusters_under(named->term)->count > 0)
        sources = lappend(sources, members_in_graph(translator, members, NULL));

    Triples *all = linitial(sources);
    if (list_length(sources) > 1 || all->op->kind != OP_RANGE)
        all = united_subjects(sources);
    all->parts[SUBJECT]->variable->type.class_id = class_with_term(named->term);
    return all;
}

/* Several classes together may rule out a class that none of them does alone. */
static void add_clashing_clusters(IdList *clusters, const ClassExpr *excluded)
{
    each_id(cluster, clusters_under(KNOWN(OWL_THING))) {
        IdList classes = {0};

        CHECK_FOR_INTERRUPTS();
        if (excluded->kind != CLASS_NAMED ||
            ids_contain(cluster_classes(cluster), KNOWN(OWL_NOTHING)))
            continue;
        ids_append_all(&classes, cluster_classes(cluster));
        ids_append(&classes, excluded->term);
        ids_sort(&classes);
        if (classes_clash(&classes))
            ids_append(clusters, cluster);
    }
    ids_sort(clusters);
}

static List *sources_by_classes(Translator *translator, const ClassExpr *expression, int location)
{
    const char *gap = NULL;
    IdList *clusters = new_zeroed(IdList);
    Op *members = op_members(KNOWN(OWL_THING), "individual");
    List *sources = NIL;

    *clusters = clusters_under_expression(without_complements(expression, &gap), NULL);
    if (expression->kind == CLASS_NOT)
        add_clashing_clusters(clusters, linitial(expression->operands));
    refuse_gap(expression->kind == CLASS_NOT && location != NO_LOCATION ? gap : NULL, location);
    members->class_term = NO_TERM;
    members->clusters = clusters;
    if (clusters->count > 0)
        sources = list_make1(members_in_graph(translator, members, NULL));
    if (!sees_typed_instances(translator))
        return sources;

    IdList classes = terms_related_to(expression, KNOWN(RDFS_SUB_CLASS_OF), false, NULL);
    return list_concat(add_source(sources, with_equals(translator, extents_of_classes(&classes))),
                       sources_by_rules(translator, expression));
}

Triples *class_instances(Translator *translator, const ClassExpr *expression, int location)
{
    List *sources;

    spend_work(translator, location);
    if (expression->kind == CLASS_NAMED)
        return named_instances(translator, expression);
    sources = sources_by_form(translator, expression, location);
    if (expression->kind == CLASS_AND)
        return sources ? linitial(sources) : NULL;
    return united_subjects(
        list_concat(sources, sources_by_classes(translator, expression, location)));
}
