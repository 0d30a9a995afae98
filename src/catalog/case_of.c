/* Reads case-of relationships, and follows their mappings from shared properties to local ones. */
#include "catalog/case_of.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/metaschema.h"
#include "catalog/tables.h"
#include "catalog/values.h"

static void *load_map(ElementId id)
{
    PropertyMap *map;

    if (!element_is_a(id, ENTITY_PROPERTY_MAP))
        return NULL;
    map = new_zeroed(PropertyMap);
    map->id = id;
    map->case_of = attribute_reference(id, ATTRIBUTE_MAP_CASE_OF);
    map->local = attribute_reference(id, ATTRIBUTE_MAP_SOURCE);
    map->shared = attribute_reference(id, ATTRIBUTE_MAP_TARGET);
    return map;
}

const PropertyMap *property_map_get(ElementId id)
{
    return catalog_cached(load_map, id);
}

static List *referrers(ElementId target, ElementId attribute, CacheLoader load)
{
    IdList ids = attribute_referrers(target, attribute);
    List *loaded = NIL;

    each_id(id, &ids) {
        void *element = catalog_cached(load, id);

        if (element != NULL)
            loaded = lappend(loaded, element);
    }
    return loaded;
}

static void *load_case_of(ElementId id)
{
    CaseOf *case_of;

    if (!element_is_a(id, ENTITY_CASE_OF))
        return NULL;
    case_of = new_zeroed(CaseOf);
    case_of->id = id;
    case_of->source = attribute_reference(id, ATTRIBUTE_CASE_SOURCE);
    case_of->target = attribute_reference(id, ATTRIBUTE_CASE_TARGET);
    case_of->imports = attribute_references(id, ATTRIBUTE_IMPORTS);
    case_of->mappings = referrers(id, ATTRIBUTE_MAP_CASE_OF, load_map);
    return case_of;
}

const CaseOf *case_of_get(ElementId id)
{
    return catalog_cached(load_case_of, id);
}

static void *load_case_ofs_from(ElementId class_id)
{
    return referrers(class_id, ATTRIBUTE_CASE_SOURCE, load_case_of);
}

const List *case_ofs_from(ElementId class_id)
{
    return catalog_cached(load_case_ofs_from, class_id);
}

static void *load_maps_onto(ElementId shared)
{
    return referrers(shared, ATTRIBUTE_MAP_TARGET, load_map);
}

const List *property_maps_onto(ElementId shared)
{
    return catalog_cached(load_maps_onto, shared);
}

/* Mappings made on different classes may lead in a circle, so none is followed twice. */
static const Property *serving(ElementId class_id, ElementId property, List **followed)
{
    const IdList *ancestors;

    check_recursion();
    if (property_applies(property, class_id))
        return property_get(property);
    if (property_maps_onto(property) == NIL)
        return NULL;
    ancestors = class_ancestors_top_down(class_id);
    for (int i = ancestors->count; i >= 0; i--)
        each(CaseOf, case_of, case_ofs_from(i == ancestors->count ? class_id : ancestors->ids[i]))
            each(PropertyMap, map, case_of->mappings) {
                const Property *local;

                if (map->shared != property || list_member_ptr(*followed, map))
                    continue;
                *followed = lappend(*followed, map);
                local = serving(class_id, map->local, followed);
                if (local != NULL)
                    return local;
            }
    return NULL;
}

const Property *property_serving(ElementId class_id, ElementId property)
{
    List *followed = NIL;

    return serving(class_id, property, &followed);
}

List *properties_mapped_to(ElementId shared)
{
    List *found = NIL;

    for (int next = -1; next < list_length(found); next++) {
        CHECK_FOR_INTERRUPTS();
        each(PropertyMap, map,
             property_maps_onto(next < 0 ? shared : ((Property *)list_nth(found, next))->id))
            if (map->local != shared)
                found =
                    list_append_unique_ptr(found, unconstify(Property *, property_get(map->local)));
    }
    return found;
}
