/* Keeps references between elements and instances from dangling when transactions overlap. */
#include "catalog/referrers.h"

#include "catalog/cache.h"
#include "catalog/metaschema.h"
#include "catalog/rows.h"
#include "catalog/tables.h"

typedef struct Search {
    const IdList *oids;
    ElementId element;
    ElementId entity;
} Search;

static void *load_attributes_on_classes(ElementId unused)
{
    IdList *found = new_zeroed(IdList);

    each(Attribute, attribute, attributes_all())
        if (datatype_scalar(attribute->datatype)->on_class != NO_ELEMENT)
            ids_append(found, attribute->id);
    return found;
}

static void find_referrer(void *argument)
{
    const IdList *attributes = catalog_cached_metaschema(load_attributes_on_classes, 0);
    Search *search = argument;

    if (attributes->count == 0)
        return;
    each_id(oid, search->oids) {
        RowScan *scan = rows_with("referrals_by_target", oid);

        while (rows_next(scan))
            if (ids_contain(attributes, row_int(scan, REFERRALS_ATTRIBUTE))) {
                search->element = row_int(scan, REFERRALS_ELEMENT);
                rows_end(scan);
                return;
            }
    }
}

/* Both take a run of their own, and so a new snapshot: the caller may have waited for a lock. */
ElementId element_referring_to_instances(const IdList *oids)
{
    Search search = {.oids = oids};

    catalog_run(find_referrer, &search);
    return search.element;
}

static void lock_element(void *argument)
{
    Search *search = argument;
    RowScan *scan = rows_with("elements_pkey", search->element);

    while (rows_next(scan))
        if (row_lock(scan))
            search->entity = row_int(scan, ELEMENTS_ENTITY);
}

ElementId element_lock(ElementId element)
{
    Search search = {.element = element};

    catalog_run(lock_element, &search);
    return search.entity;
}
