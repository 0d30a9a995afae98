/* Tells the concepts that came from RDF from those that were made in OntoQL. */
#include "catalog/loaded.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/metaschema.h"
#include "catalog/ontology.h"
#include "catalog/rows.h"
#include "catalog/tables.h"

static void *flag(bool value)
{
    static char is_set;

    return value ? &is_set : NULL;
}

static void *load_any_is_loaded(ElementId unused)
{
    /* True sorts last. */
    RowScan *scan = rows_backwards(rows_matching("concepts_by_origin", 0, NULL));

    if (!rows_next(scan))
        return NULL;

    bool is_loaded = row_bool(scan, CONCEPTS_IS_LOADED);
    rows_end(scan);
    return flag(is_loaded);
}

bool any_concept_is_loaded(void)
{
    return catalog_cached(load_any_is_loaded, 0) != NULL;
}

bool concept_is_loaded(ElementId concept)
{
    const Class *found = concept_get(concept);

    return found != NULL && found->is_loaded;
}

static ElementId *concept_of_entity(int64 term, ElementId entity)
{
    IdList concepts = {0};

    rows_collect(rows_with("concepts_by_term", term), CONCEPTS_ID, &concepts);
    for (int i = 0; i < concepts.count; i++)
        if (element_is_a(concepts.ids[i], entity))
            return &concepts.ids[i];
    return NULL;
}

static void *load_class_with_term(int64 term)
{
    return concept_of_entity(term, ENTITY_CLASS);
}

static void *load_property_with_term(int64 term)
{
    return concept_of_entity(term, ENTITY_PROPERTY);
}

ElementId class_with_term(int64 term)
{
    const ElementId *found = catalog_cached(load_class_with_term, term);

    return found != NULL ? *found : NO_ELEMENT;
}

ElementId property_with_term(int64 term)
{
    const ElementId *found = catalog_cached(load_property_with_term, term);

    return found != NULL ? *found : NO_ELEMENT;
}

static bool some_are_loaded(const IdList *classes)
{
    each_id(class_id, classes)
        if (concept_is_loaded(class_id))
            return true;
    return false;
}

static void *load_is_open(ElementId class_id)
{
    return flag(class_id == ROOT_CLASS || concept_is_loaded(class_id) ||
                some_are_loaded(class_ancestors(class_id)) ||
                some_are_loaded(class_descendants(class_id)));
}

bool class_is_open(ElementId class_id)
{
    return any_concept_is_loaded() && catalog_cached(load_is_open, class_id) != NULL;
}

void refuse_if_loaded(ElementId concept, const char *action)
{
    if (concept_is_loaded(concept))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("cannot %s loaded %s", action, element_description(concept)),
                errdetail("It stands for what the graphs say of <%s>.", concept_get(concept)->iri),
                class_get(concept) != NULL
                    ? errhint("Change its triples with SPARQL, or declare a class UNDER it.")
                    : errhint("Change its triples with SPARQL."));
}
