/* What the graphs say of a class's individuals, and of a loaded property's values. */
#include "loaded/individuals.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/loaded.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "graph/triple_sources.h"
#include "loaded/survey.h"
#include "storage/sources.h"

static void add_if_stored(IdList *terms, TermId term)
{
    if (term != NO_TERM && triple_tables(KNOWN(RDF_TYPE), term) != NIL)
        ids_append(terms, term);
}

static void *load_type_terms(ElementId class_id)
{
    IdList *terms = new_zeroed(IdList);

    if (triple_tables(KNOWN(RDF_TYPE), NO_TERM) == NIL)
        return terms;

    IdList family = class_family(class_id);
    each_id(member, &family)
        add_if_stored(terms, concept_term(member));
    if (class_id == ROOT_CLASS) {
        add_if_stored(terms, KNOWN(OWL_THING));
        add_if_stored(terms, KNOWN(OWL_NAMED_INDIVIDUAL));
    }
    ids_sort(terms);
    return terms;
}

const IdList *class_type_terms(ElementId class_id)
{
    return catalog_cached(load_type_terms, class_id);
}

bool class_may_have_individuals(ElementId class_id)
{
    return concept_is_loaded(class_id) || class_type_terms(class_id)->count > 0;
}

static IdList individual_types(TripleScan *scan, TermId individual)
{
    IdList classes = {0};
    StoredTriple triple;

    triple_scan_start(scan, (Quad){.subject = individual, .predicate = KNOWN(RDF_TYPE)});
    while (triple_scan_next(scan, &triple))
        if (class_with_term(triple.quad.object) != NO_ELEMENT)
            ids_append(&classes, class_with_term(triple.quad.object));
    ids_sort(&classes);
    return classes;
}

/* A class has more ancestors than any that is strictly above it. */
ElementId individual_class(TripleScan *scan, TermId individual)
{
    ElementId best = oid_class(individual);
    IdList classes = best == NO_ELEMENT ? individual_types(scan, individual) : (IdList){0};

    each_id(class_id, &classes)
        if (best == NO_ELEMENT || class_ancestors(class_id)->count > class_ancestors(best)->count)
            best = class_id;
    return best;
}

bool property_is_functional(const Property *property)
{
    TripleScan *scan = triple_scan_open_under(catalog_snapshot());
    bool is_functional = triple_scan_finds(scan, (Quad){concept_term(property->id), KNOWN(RDF_TYPE),
                                                        KNOWN(OWL_FUNCTIONAL_PROPERTY), ANY_GRAPH});

    triple_scan_close(scan);
    return is_functional;
}

const char *property_literal_type(const Property *property)
{
    TripleScan *scan = triple_scan_open();
    TermId range = NO_TERM;
    Quad quad;

    triple_scan_start(scan,
                      (Quad){concept_term(property->id), KNOWN(RDFS_RANGE), NO_TERM, ANY_GRAPH});
    while (next_asserted(scan, &quad))
        if (term_id_kind(quad.object) == TERM_IRI && (range == NO_TERM || quad.object < range) &&
            strncmp(dictionary_term(quad.object).text, XSD_NS, strlen(XSD_NS)) == 0)
            range = quad.object;
    triple_scan_close(scan);
    return range != NO_TERM ? dictionary_term(range).text : NULL;
}
