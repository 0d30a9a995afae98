/* Type atoms under OWL, with the class a constant, an expression or a variable. */
#include "entail/entailed.h"

#include "algebra/unfold.h"
#include "entail/typed_rules.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "loaded/survey.h"
#include "reason/inferences.h"

static const char *variable_name(const SparqlNode *node)
{
    return node->variable ? psprintf("?%s", node->variable) : "individual";
}

static Triples *members_with_cluster(Translator *translator, const SparqlNode *subject,
                                     const IdList *clusters)
{
    Op *members = op_members(KNOWN(OWL_THING), variable_name(subject));

    members->class_term = NO_TERM;
    members->clusters = clusters;
    return members_in_graph(translator, members, triples_column(members, "cluster", NULL));
}

/* The clusters of several merged graphs may give one individual the same class twice. */
static Triples *types_through(Triples *members, Op *rows, OntoExpr *cluster, OntoExpr *class_term)
{
    Triples *types = triples_new(
        op_join(JOIN_INNER, members->op, rows, expr_equals(members->parts[OBJECT], cluster)),
        members->parts[SUBJECT], expr_id(KNOWN(RDF_TYPE)), class_term);

    if (members->op->kind != OP_DISTINCT)
        return types;

    SparqlNode *type = iri_node(RDF_NS "type");
    return distinct_triples(list_make1(types), triple_new(type, type, type));
}

static Triples *types_by_pairs(Translator *translator, const SparqlNode *subject,
                               const IdPairs *pairs)
{
    IdList *clusters = new_zeroed(IdList);
    Op *rows = pairs_rows(pairs);

    ids_append_all(clusters, &pairs->first);
    ids_sort(clusters);
    return types_through(members_with_cluster(translator, subject, clusters), rows,
                         row_column(rows, 0), row_column(rows, 1));
}

static Triples *loaded_types(Translator *translator, const SparqlNode *subject,
                             const IdList *classes)
{
    List *bindings = NIL;
    OntoExpr *cluster = expr_variable(scan_column(&bindings, "cluster", sql_type(INT8OID)));
    OntoExpr *class_term = expr_variable(scan_column(&bindings, "class", sql_type(INT8OID)));

    if (classes != NULL) {
        IdPairs pairs = cluster_class_pairs(classes);

        return types_by_pairs(translator, subject, &pairs);
    }
    return types_through(members_with_cluster(translator, subject, NULL),
                         op_scan("ontodb", "cluster_classes", bindings), cluster, class_term);
}

static List *add_class(List *sources, Triples *instances, TermId class_term)
{
    return instances ? lappend(sources, triples_new(instances->op, instances->parts[SUBJECT],
                                                    expr_id(KNOWN(RDF_TYPE)), expr_id(class_term)))
                     : sources;
}

static List *typed_types(Translator *translator, const IdList *classes)
{
    List *sources = list_make1(types_of_instances(translator));

    if (definitions_all() != NIL)
        sources = lappend(sources, computed_types(translator));
    each_id(everything, owl_classes.above(KNOWN(OWL_THING)))
        sources = add_class(sources, instances_of(translator, ROOT_CLASS), everything);
    each_id(class_term, &typed_rules()->classes) {
        if (class_term != KNOWN(OWL_THING) && (classes == NULL || ids_contain(classes, class_term)))
            sources = add_class(sources, instances_by_rules(translator, class_named(class_term)),
                                class_term);
    }
    each(Triples, source, sources) {
        OntoExpr *class_term = source->parts[OBJECT];

        source->parts[OBJECT] = NULL;
        with_equals(translator, source)->parts[OBJECT] = class_term;
        if (classes != NULL)
            source->op = op_select(source->op, is_one_of_ids(class_term, classes));
    }
    return sources;
}

/* Each individual with each of its named classes, or with those of them that are in the set. */
static Triples *named_types(Translator *translator, const SparqlTriple *pattern,
                            const IdList *classes)
{
    Triples *loaded = loaded_types(translator, pattern->subject, classes);

    if (!sees_typed_instances(translator))
        return loaded;
    return distinct_triples(lcons(loaded, typed_types(translator, classes)), pattern);
}

static Triples *unstated(Translator *translator, Triples *types)
{
    SparqlNode *any = fresh_variable(translator);
    Triples *stated = loaded_triples(translator, triple_new(any, iri_node(RDF_NS "type"), any));

    types->parts[PREDICATE] = expr_id(KNOWN(RDF_TYPE));
    if (stated == NULL)
        return types;

    OntoExpr *is_same = expr_and(expr_equals(stated->parts[SUBJECT], types->parts[SUBJECT]),
                                 expr_equals(stated->parts[OBJECT], types->parts[OBJECT]));
    types->op = op_select(
        types->op, expr_not(solutions_exist((Solutions){op_select(stated->op, is_same), NIL})));
    return types;
}

/* For a variable predicate: the types that no stored triple gives, owl:Thing aside. */
Triples *owl_unstated_types(Translator *translator, const SparqlTriple *pattern)
{
    Triples *types = named_types(translator, pattern, NULL);

    types->op = op_select(types->op, differs_from(types->parts[OBJECT], expr_id(KNOWN(OWL_THING))));
    return unstated(translator, types);
}

static List *stated_types(Translator *translator, const SparqlTriple *pattern)
{
    List *sources = add_source(NIL, loaded_triples(translator, pattern));

    if (is_default_graph(translator) &&
        own_concepts_may_match(&pattern->predicate->term,
                               is_constant(pattern->object) ? &pattern->object->term : NULL))
        sources = lappend(sources, ontology_triples(pattern));
    return sources;
}

static Triples *without_predicate(Triples *triples)
{
    if (triples != NULL)
        triples->parts[PREDICATE] = NULL;
    return triples;
}

Triples *owl_type_triples(Translator *translator, const SparqlTriple *pattern)
{
    const NodeFacts *object = node_facts(translator, pattern->object);
    TermId class_term =
        is_constant(pattern->object) ? dictionary_find(&pattern->object->term) : NO_TERM;

    if (object->expression != NULL)
        return class_instances(translator, object->expression, pattern->object->location);
    if (class_term == KNOWN(OWL_THING) || class_term == KNOWN(OWL_NOTHING) ||
        (class_term != NO_TERM && term_may_be_concept(class_term))) {
        translator->instance_name = variable_name(pattern->subject);
        return class_instances(translator, class_named(class_term), pattern->object->location);
    }
    if (is_constant(pattern->object))
        return all_triples(stated_types(translator, pattern), pattern);
    if (object->is_concept)
        return without_predicate(
            named_types(translator, pattern, object->is_separated ? object->candidates : NULL));
    return all_triples(lappend(stated_types(translator, pattern),
                               unstated(translator, named_types(translator, pattern, NULL))),
                       pattern);
}

/* A typed instance has no cluster to ask, so a direct type is one with none strictly below it. */
static Triples *most_specific_types(Translator *translator, const SparqlTriple *pattern)
{
    SparqlNode *any = fresh_variable(translator);
    Triples *types = named_types(translator, pattern, NULL);
    Triples *others = named_types(translator, pattern, NULL);
    Triples *below = schema_atom_triples(
        translator, triple_new(any, iri_node(SDLE_NS "strictSubClassOf"), any), NULL, NULL);
    Op *lower = op_join(JOIN_INNER, others->op, below->op,
                        expr_equals(others->parts[OBJECT], below->parts[SUBJECT]));

    lower = op_select(lower, expr_and(expr_equals(others->parts[SUBJECT], types->parts[SUBJECT]),
                                      expr_equals(below->parts[OBJECT], types->parts[OBJECT])));
    types->op = op_select(types->op, expr_not(solutions_exist((Solutions){lower, NIL})));
    return types;
}

Triples *owl_direct_types(Translator *translator, const SparqlTriple *pattern)
{
    TermId wanted =
        is_constant(pattern->object) ? node_id(translator, pattern->object) : KNOWN(OWL_THING);
    IdPairs pairs = {0};

    if (sees_typed_instances(translator))
        return without_predicate(most_specific_types(translator, pattern));
    each_id(cluster, clusters_under(wanted)) {
        IdList direct = cluster_direct_classes(cluster);

        CHECK_FOR_INTERRUPTS();
        each_id(class_term, &direct) {
            if (!is_constant(pattern->object) || class_term == wanted)
                pairs_append(&pairs, cluster, class_term);
        }
    }
    return without_predicate(types_by_pairs(translator, pattern->subject, &pairs));
}
