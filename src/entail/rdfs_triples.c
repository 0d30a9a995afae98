/* The triples that RDFS entails, by expanding a pattern over the asserted ones. */
#include "entail/entailed.h"

#include "algebra/conjunction.h"
#include "algebra/unfold.h"
#include "catalog/loaded.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"

typedef struct Expansion {
    Translator *translator;
    SparqlTriple *any; /* three variables */
    TermId wanted;     /* the class of a type pattern, or NO_TERM for all */
    List *sources;
} Expansion;

/* The asserted triples of these predicates, from every kind of source; NULL stands for all. */
static List *asserted(const Expansion *expansion, const IdList *predicates)
{
    Translator *translator = expansion->translator;
    List *sources = add_source(NIL, stored_triples(translator, expansion->any, predicates, true));
    bool has_own_triples = predicates == NULL && own_concepts_may_match(NULL, NULL);

    if (!is_default_graph(translator))
        return sources;
    if (predicates == NULL && sees_typed_instances(translator))
        sources = lappend(sources, values_of_instances());
    for (int i = 0; predicates != NULL && i < predicates->count; i++) {
        Term predicate = dictionary_term(predicates->ids[i]);

        sources = add_source(sources, own_property_triples(translator, predicates->ids[i]));
        has_own_triples |= own_concepts_may_match(&predicate, NULL);
    }
    if (has_own_triples) {
        Triples *own = ontology_triples(expansion->any);

        if (predicates != NULL)
            own->op = op_select(own->op, is_one_of_ids(own->parts[PREDICATE], predicates));
        sources = lappend(sources, own);
    }
    return sources;
}

/* Joins the rows to the pairs whose first is the key, and returns their second. */
static OntoExpr *mapped(Op **rows, OntoExpr *key, const IdPairs *pairs)
{
    Op *map = pairs_rows(pairs);

    *rows = op_join(JOIN_INNER, *rows, map, expr_equals(as_id(key), row_column(map, 0)));
    return row_column(map, 1);
}

static void add_type(Expansion *expansion, Op *rows, OntoExpr *node, OntoExpr *class_term)
{
    node = as_id(node);
    expansion->sources =
        lappend(expansion->sources,
                triples_new(op_select(rows, expr_and(is_bound(node), is_resource_id(node))), node,
                            expr_id(KNOWN(RDF_TYPE)), class_term));
}

/* Rule rdfs9. */
static void add_stated_types(Expansion *expansion)
{
    const IdList *spellings = rdfs_properties.below(KNOWN(RDF_TYPE));
    List *sources = asserted(expansion, spellings);

    if (sees_typed_instances(expansion->translator)) {
        Op *ext = op_ext(ROOT_CLASS, false, "instance");
        OntoExpr *basis = expr_variable(ext_read(ext, expr_basis_class(ROOT_CLASS, NULL)));
        Triples *typed =
            expansion->wanted ? extents_of_classes(rdfs_classes.below(expansion->wanted)) : NULL;

        if (typed != NULL)
            add_type(expansion, typed->op, typed->parts[SUBJECT], expr_id(expansion->wanted));
        if (expansion->wanted == NO_TERM)
            sources = lappend(sources,
                              triples_new(ext, expr_variable(ext_oid(ext)), NULL,
                                          expr_strict_call("ontodb.concept_term", sql_type(INT8OID),
                                                           list_make1(basis))));
        if (definitions_all() != NIL)
            sources = lappend(sources, computed_types(expansion->translator));
    }
    each(Triples, source, sources) {
        OntoExpr *stated = as_id(source->parts[OBJECT]);

        if (expansion->wanted != NO_TERM) {
            add_type(
                expansion,
                op_select(source->op, is_one_of_ids(stated, rdfs_classes.below(expansion->wanted))),
                source->parts[SUBJECT], expr_id(expansion->wanted));
            continue;
        }

        /* A class that is in no hierarchy has no pair, not even with itself. */
        Triples *above =
            schema_atom_triples(expansion->translator,
                                triple_new(expansion->any->subject, iri_node(RDFS_NS "subClassOf"),
                                           expansion->any->object),
                                NULL, NULL);
        add_type(
            expansion,
            op_join(JOIN_LEFT, source->op, above->op, expr_equals(above->parts[SUBJECT], stated)),
            source->parts[SUBJECT], first_bound(list_make2(above->parts[OBJECT], stated)));
    }
}

/* Rules rdfs2 and rdfs4a for subjects, rdfs3 and rdfs4b for objects, and rdfD2 for predicates. */
static void add_types_by_place(Expansion *expansion, int place)
{
    IdList predicates = {0};
    IdPairs pairs = {0};

    each_id(predicate, rdfs_properties.all()) {
        IdList types = place == PREDICATE ? *rdfs_classes.above(KNOWN(RDF_PROPERTY))
                                          : rdfs_types_of_end(predicate, place == OBJECT);

        CHECK_FOR_INTERRUPTS();
        if (ids_contain(&types, expansion->wanted))
            ids_append(&predicates, predicate);
        for (int i = 0; expansion->wanted == NO_TERM && i < types.count; i++)
            pairs_append(&pairs, predicate, types.ids[i]);
    }
    if (expansion->wanted != NO_TERM && predicates.count == 0)
        return;

    IdList *chosen = new_zeroed(IdList);
    *chosen = predicates;
    each(Triples, source,
         asserted(expansion, expansion->wanted && predicates.count < rdfs_properties.all()->count
                                 ? chosen
                                 : NULL)) {
        OntoExpr *class_term = expansion->wanted
                                   ? expr_id(expansion->wanted)
                                   : mapped(&source->op, source->parts[PREDICATE], &pairs);

        add_type(expansion, source->op, source->parts[place], class_term);
    }
}

static List *type_sources(Expansion expansion, TermId wanted)
{
    expansion.wanted = wanted;
    add_stated_types(&expansion);
    for (int place = SUBJECT; place <= OBJECT; place++)
        add_types_by_place(&expansion, place);
    return expansion.sources;
}

/* The sources of a predicate's triples that are not simply asserted. */
static List *derived_sources(const Expansion *expansion, TermId predicate,
                             const SparqlTriple *pattern)
{
    Triples *triples;

    if (predicate == KNOWN(RDF_TYPE)) {
        TermId wanted =
            is_constant(pattern->object) ? dictionary_find(&pattern->object->term) : NO_TERM;

        return wanted == NO_TERM && is_constant(pattern->object) ? NIL
                                                                 : type_sources(*expansion, wanted);
    }
    triples = schema_atom_triples(
        expansion->translator,
        triple_new(pattern->subject, id_node(expansion->translator, predicate), pattern->object),
        NULL, NULL);
    triples->parts[PREDICATE] = expr_id(predicate);
    return list_make1(triples);
}

Triples *rdfs_triples(Translator *translator, const SparqlTriple *pattern)
{
    static const KnownTerm derived[] = {RDF_TYPE, RDFS_SUB_CLASS_OF, RDFS_SUB_PROPERTY_OF};
    Expansion expansion = {translator,
                           triple_new(fresh_variable(translator), fresh_variable(translator),
                                      fresh_variable(translator)),
                           NO_TERM, NIL};
    TermId predicate =
        is_constant(pattern->predicate) ? dictionary_find(&pattern->predicate->term) : NO_TERM;
    const IdList *below = predicate != NO_TERM ? rdfs_properties.below(predicate) : NULL;
    bool is_derived = predicate == KNOWN(RDF_TYPE) || is_schema_atom(false, predicate, NO_TERM);
    List *sources = NIL;

    if (is_constant(pattern->predicate) && predicate == NO_TERM)
        return NULL;
    if (!is_derived)
        sources = asserted(&expansion, below);
    for (size_t i = 0; i < lengthof(derived); i++) {
        if (below == NULL || ids_contain(below, KNOWN(derived[i])))
            sources = list_concat(sources, derived_sources(&expansion, KNOWN(derived[i]), pattern));
    }

    /* Rule rdfs7. */
    IdPairs above =
        below ? (IdPairs){0} : schema_triples(false, NO_TERM, KNOWN(RDFS_SUB_PROPERTY_OF), NO_TERM);
    each(Triples, source, sources)
        source->parts[PREDICATE] =
            below ? NULL : mapped(&source->op, source->parts[PREDICATE], &above);
    if (below != NULL && below->count == 1 && list_length(sources) == 1 &&
        predicate != KNOWN(RDF_TYPE))
        return linitial(sources);
    return distinct_triples(sources, pattern);
}
