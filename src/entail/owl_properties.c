/*
 * PropertyValue, SameAs and DifferentFrom atoms under OWL. The reasoner has stored each entailed
 * triple of the loaded data; what follows from typed values is worked out here.
 */
#include "entail/entailed.h"

#include "algebra/conjunction.h"
#include "algebra/unfold.h"
#include "catalog/loaded.h"
#include "entail/typed_rules.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "graph/triple_sources.h"
#include "reason/inferences.h"

static Triples *flipped(Triples *triples)
{
    if (triples == NULL || !is_id(triples->parts[OBJECT]))
        return NULL;
    return triples_new(triples->op, triples->parts[OBJECT], NULL, triples->parts[SUBJECT]);
}

static SparqlPath *path_new(SparqlPathKind kind, const char *iri, List *operands)
{
    SparqlPath *path = new_zeroed(SparqlPath);

    *path = (SparqlPath){kind, iri, operands};
    return path;
}

static SparqlPath *link_path(PropertyTerm property)
{
    SparqlPath *link = path_new(PATH_LINK, dictionary_term(property.term).text, NIL);

    return property.is_inverse ? path_new(PATH_INVERSE, NULL, list_make1(link)) : link;
}

/* NULL if the axiom is already being applied. */
static Triples *path_triples(Translator *translator, const void *axiom, SparqlPath *path)
{
    SparqlTriple *triple = triple_new(fresh_variable(translator), NULL, fresh_variable(translator));
    Solutions solutions;

    if (list_member_ptr(translator->open_paths, axiom))
        return NULL;
    triple->path = path;
    translator->open_paths = lappend(translator->open_paths, unconstify(void *, axiom));
    solutions = translate_triples(translator, list_make1(triple));
    translator->open_paths = list_delete_last(translator->open_paths);
    return solutions_as_triples(solutions, triple->subject, triple->object);
}

static void note_recursion(Translator *translator, TermId property)
{
    add_notice(translator, psprintf("answers may be missing: an axiom for %s is recursive, and is "
                                    "applied to typed instances only once",
                                    term_local_name(property)));
}

static Triples *chain_triples(Translator *translator, const Chain *chain)
{
    List *links = NIL;
    Triples *triples;

    each(PropertyTerm, link, chain->links)
        links = lappend(links, link_path(*link));
    triples = path_triples(translator, chain, path_new(PATH_SEQUENCE, NULL, links));
    if (triples == NULL)
        note_recursion(translator, chain->property);
    return triples;
}

static Triples *head_triples(Translator *translator, const Inclusion *inclusion)
{
    const ClassExpr *head = inclusion->head;
    Triples *triples;

    if (list_member_ptr(translator->open_paths, inclusion))
        return NULL;
    translator->open_paths = lappend(translator->open_paths, unconstify(Inclusion *, inclusion));
    triples = class_instances(translator, inclusion->body, NO_LOCATION);
    translator->open_paths = list_delete_last(translator->open_paths);
    if (triples == NULL)
        return NULL;
    triples->parts[OBJECT] = head->kind == CLASS_SELF
                                 ? triples->parts[SUBJECT]
                                 : expr_id(((ClassExpr *)linitial(head->operands))->term);
    return head->property.is_inverse ? flipped(triples) : triples;
}

/* What typed data gives this very property, leaving aside those below it. */
static List *typed_sources(Translator *translator, TermId property)
{
    const TypedRules *rules = typed_rules();
    List *sources =
        add_source(NIL, with_equals(translator, own_property_triples(translator, property)));

    if (!ids_contain(&rules->properties, property))
        return sources;
    /* The cached set stands for the axiom, as there is one for each property. */
    if (property_has_characteristic(property, OWL_TRANSITIVE_PROPERTY))
        sources = add_source(
            sources,
            path_triples(translator, owl_properties.above(property),
                         path_new(PATH_ONE_OR_MORE, NULL,
                                  list_make1(link_path((PropertyTerm){property, false})))));
    each(Chain, chain, rules->chains) {
        if (chain->property == property)
            sources = add_source(sources, chain_triples(translator, chain));
    }
    each(Inclusion, inclusion, rules->inclusions) {
        if (head_gives_triples(inclusion->head) && inclusion->head->property.term == property)
            sources = add_source(sources, head_triples(translator, inclusion));
    }
    return sources;
}

static List *add_typed_sources(Translator *translator, List *sources, TermId property)
{
    for (int is_inverse = 0; is_inverse < 2; is_inverse++) {
        IdList below = inferred_subproperties((PropertyTerm){property, is_inverse});

        each_id(sub, &below) {
            each(Triples, source, typed_sources(translator, sub)) {
                Triples *oriented = is_inverse ? flipped(source) : source;

                if (oriented != NULL)
                    oriented->parts[PREDICATE] = expr_id(property);
                sources = add_source(sources, oriented);
            }
        }
    }
    return sources;
}

static Triples *same_individuals(Translator *translator, const SparqlTriple *pattern)
{
    Triples *selves = class_instances(translator, class_named(KNOWN(OWL_THING)), NO_LOCATION);
    Triples *stored = loaded_triples(translator, pattern);

    selves->parts[OBJECT] = selves->parts[SUBJECT];
    if (stored == NULL)
        return selves;
    stored->op = op_select(stored->op, differs_from(stored->parts[SUBJECT], stored->parts[OBJECT]));
    return all_triples(list_make2(selves, stored), pattern);
}

static IdPairs clashing_clusters(void)
{
    const IdList *clusters = clusters_under(KNOWN(OWL_THING));
    IdPairs pairs = {0};

    for (int i = 0; i < clusters->count; i++) {
        for (int j = 0; j < i; j++) {
            IdList both = {0};

            CHECK_FOR_INTERRUPTS();
            ids_append_all(&both, cluster_classes(clusters->ids[i]));
            ids_append_all(&both, cluster_classes(clusters->ids[j]));
            ids_sort(&both);
            if (!ids_contain(&both, KNOWN(OWL_NOTHING)) && classes_clash(&both)) {
                pairs_append(&pairs, clusters->ids[i], clusters->ids[j]);
                pairs_append(&pairs, clusters->ids[j], clusters->ids[i]);
            }
            pfree(both.ids);
        }
    }
    return pairs;
}

static Triples *of_disjoint_classes(Translator *translator)
{
    IdPairs pairs = clashing_clusters();
    Op *rows = pairs_rows(&pairs);
    Op *joins = rows;
    OntoExpr *ends[2];

    if (pairs.first.count == 0)
        return NULL;
    for (int i = 0; i < 2; i++) {
        Op *leaf = op_members(KNOWN(OWL_THING), "individual");
        Triples *members =
            members_in_graph(translator, leaf, triples_column(leaf, "cluster", NULL));

        joins = op_join(JOIN_INNER, joins, members->op,
                        expr_equals(members->parts[OBJECT], row_column(rows, i)));
        ends[i] = members->parts[SUBJECT];
    }
    return triples_new(joins, ends[0], NULL, ends[1]);
}

/* ?list (owl:members|owl:distinctMembers)/rdf:rest* /rdf:first, twice over. */
static Triples *listed_as_different(Translator *translator)
{
    SparqlNode *axiom = fresh_variable(translator);
    SparqlNode *ends[] = {fresh_variable(translator), fresh_variable(translator)};
    List *atoms =
        list_make1(triple_new(axiom, iri_node(RDF_NS "type"), iri_node(OWL_NS "AllDifferent")));

    if (!class_is_stored(KNOWN(OWL_ALL_DIFFERENT)))
        return NULL;
    for (int i = 0; i < 2; i++) {
        SparqlTriple *listed = triple_new(axiom, NULL, fresh_variable(translator));
        SparqlTriple *cell = triple_new(listed->object, NULL, fresh_variable(translator));

        listed->path =
            path_new(PATH_ALTERNATIVE, NULL,
                     list_make2(link_path((PropertyTerm){KNOWN(OWL_MEMBERS), false}),
                                link_path((PropertyTerm){KNOWN(OWL_DISTINCT_MEMBERS), false})));
        cell->path = path_new(PATH_ZERO_OR_MORE, NULL,
                              list_make1(link_path((PropertyTerm){KNOWN(RDF_REST), false})));
        atoms = list_concat(
            atoms,
            list_make3(listed, cell, triple_new(cell->object, iri_node(RDF_NS "first"), ends[i])));
    }

    Triples *pairs = solutions_as_triples(translate_triples(translator, atoms), ends[0], ends[1]);
    pairs->op = op_select(pairs->op, differs_from(pairs->parts[SUBJECT], pairs->parts[OBJECT]));
    return with_equals(translator, pairs);
}

static Triples *different_individuals(Translator *translator, const SparqlTriple *pattern)
{
    List *sources = add_source(NIL, loaded_triples(translator, pattern));

    sources = add_source(sources, of_disjoint_classes(translator));
    return distinct_triples(add_source(sources, listed_as_different(translator)), pattern);
}

static Triples *triples_of_property(Translator *translator, const SparqlTriple *pattern)
{
    TermId property = dictionary_find(&pattern->predicate->term);
    Triples *loaded = loaded_triples(translator, pattern);
    List *sources = add_source(NIL, loaded);

    if (sees_typed_instances(translator) && property != NO_TERM) {
        sources = add_typed_sources(translator, sources, property);
        if (list_length(sources) > (loaded != NULL))
            return distinct_triples(sources, pattern);
    }
    if (is_default_graph(translator))
        sources = list_concat(sources, typed_triples(translator, pattern));

    /* It has no triples, but its domain may show that the pattern could have none. */
    if (sources == NIL && property_with_term(property) != NO_ELEMENT) {
        Op *leaf = op_new(OP_TRIPLES, NIL);

        leaf->predicate = property;
        return in_active_graph(translator,
                               triples_new(leaf, triples_column(leaf, "s", pattern->subject), NULL,
                                           triples_column(leaf, "o", pattern->object)));
    }
    return all_triples(sources, pattern);
}

static Triples *triples_of_any_property(Translator *translator, const SparqlTriple *pattern)
{
    const NodeFacts *predicate = node_facts(translator, pattern->predicate);
    const IdList *wanted = predicate->is_separated ? predicate->candidates : NULL;
    List *sources = add_source(NIL, stored_triples(translator, pattern, wanted, false));
    bool may_repeat = false;

    if (sees_typed_instances(translator)) {
        Triples *values = values_of_instances();

        if (wanted != NULL)
            values->op = op_select(values->op, is_one_of_ids(values->parts[PREDICATE], wanted));
        sources = lappend(sources, with_equals(translator, values));
        each_id(property, &typed_rules()->properties) {
            if (wanted == NULL || ids_contain(wanted, property))
                sources = add_typed_sources(translator, sources, property);
        }
        may_repeat = typed_rules()->properties.count > 0 || predicate_is_stored(KNOWN(OWL_SAME_AS));
    }
    if (!predicate->is_concept && is_default_graph(translator) &&
        own_concepts_may_match(NULL, is_constant(pattern->object) ? &pattern->object->term : NULL))
        sources = lappend(sources, ontology_triples(pattern));
    if (!predicate->is_concept && !node_facts(translator, pattern->object)->is_individual &&
        (!is_constant(pattern->object) ||
         class_with_term(dictionary_find(&pattern->object->term)) != NO_ELEMENT))
        sources = lappend(sources, owl_unstated_types(translator, pattern));
    return may_repeat ? distinct_triples(sources, pattern) : all_triples(sources, pattern);
}

Triples *owl_property_triples(Translator *translator, const SparqlTriple *pattern)
{
    if (!is_constant(pattern->predicate))
        return triples_of_any_property(translator, pattern);
    if (has_predicate(pattern, OWL_SAME_AS))
        return same_individuals(translator, pattern);
    if (has_predicate(pattern, OWL_DIFFERENT_FROM))
        return different_individuals(translator, pattern);
    return triples_of_property(translator, pattern);
}
