/* What the graphs say of a class's individuals, and of a loaded property's values. */
#include "loaded/individuals.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/loaded.h"
#include "entail/typed_rules.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "graph/triple_sources.h"
#include "loaded/survey.h"
#include "storage/sources.h"

bool class_may_have_individuals(ElementId class_id)
{
    TermId term = concept_term(class_id);

    return concept_is_loaded(class_id) ||
           (predicate_is_stored(NO_TERM) && term != NO_TERM &&
            (clusters_under(term)->count > 0 || ids_contain(&typed_rules()->classes, term)));
}

static IdList individual_types(Members *members, TermId individual)
{
    ClusterId cluster = member_cluster(members, NO_TERM, individual);
    IdList classes = {0};

    if (cluster == NO_ELEMENT)
        return classes;
    each_id(term, cluster_classes(cluster))
        if (term != KNOWN(OWL_THING) && class_with_term(term) != NO_ELEMENT)
            ids_append(&classes, class_with_term(term));
    ids_sort(&classes);
    return classes;
}

/* A class has more ancestors than any that is strictly above it. */
ElementId individual_class(Members *members, TermId individual)
{
    ElementId best = oid_class(individual);
    IdList classes = best == NO_ELEMENT ? individual_types(members, individual) : (IdList){0};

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
