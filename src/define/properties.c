/* Gives properties their scope, range and constraints. */
#include "define/structure.h"

#include "base/position.h"
#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "define/attribute_values.h"
#include "define/needs.h"
#include "storage/indexes.h"
#include "storage/storage.h"

static ElementId range_given(const List *values)
{
    return range_require(value_id(value_required(values, ATTRIBUTE_RANGE)))->id;
}

void property_insert(const NewElement *element)
{
    ElementId scope = value_id(value_required(element->values, ATTRIBUTE_SCOPE));

    row_insert("properties", cell_int(element->id), cell_int(scope),
               cell_int(range_given(element->values)), cell_bool(false), cell_null(), cell_null());
}

static void update_columns(ElementId property, int first, int count, const NullableDatum *values)
{
    RowScan *scan = rows_with("properties_pkey", property);

    while (rows_next(scan))
        row_update_values(scan, first, count, values);
    catalog_changed();
}

static const ClassIndex *index_holding(const Property *property)
{
    IdList classes = class_family(property->scope);

    each_id(class_id, &classes)
        each(ClassIndex, index, indexes_on(class_id))
            if (index_has_property(index, property->id))
                return index;
    return NULL;
}

/* A sentence about something that relies on the property's scope and range; NULL if nothing does.
 */
static const char *obstacle_to_change(const Property *property)
{
    ElementId dependent =
        rows_first_int(rows_with("needs_by_needed", property->id), NEEDS_DEPENDENT);
    const ClassIndex *index = index_holding(property);

    if (property->check != NULL)
        return "It has a CHECK";
    if (index != NULL)
        return psprintf("The index on %s holds it", index_text(index));
    if (dependent != NO_ELEMENT)
        return psprintf("The %s needs it", dependent_description(dependent));
    each(Extent, extent, extents_under(property->scope))
        if (extent_source(extent, property->id) != NULL)
            return psprintf("The extent of \"%s\" uses it", element_shown(extent->class_id));
    return NULL;
}

void property_update(ElementId id, const List *values)
{
    const Property *property = property_get(id);
    ElementId scope = value_given(values, ATTRIBUTE_SCOPE)
                          ? value_id(value_required(values, ATTRIBUTE_SCOPE))
                          : property->scope;
    ElementId range =
        value_given(values, ATTRIBUTE_RANGE) ? range_given(values) : property->range->id;
    const AttributeValue *changed;
    const char *obstacle;

    if (scope == property->scope && range == property->range->id)
        return;
    changed = value_given(values, scope != property->scope ? ATTRIBUTE_SCOPE : ATTRIBUTE_RANGE);
    obstacle = obstacle_to_change(property);
    point_at(changed->location);
    if (obstacle != NULL)
        ereport(ERROR, (errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                        errmsg("cannot change the #%s of %s", changed->attribute->name,
                               element_description(id)),
                        errdetail("%s.", obstacle)));
    storage_forget(&(IdList){0}, &(IdList){.count = 1, .ids = &id}, false);
    update_columns(id, PROPERTIES_SCOPE, 2, (NullableDatum[]){cell_int(scope), cell_int(range)});
    if (property->not_null)
        storage_require_values(id);
}

void property_set_not_null(ElementId property)
{
    update_columns(property, PROPERTIES_NOT_NULL, 1, (NullableDatum[]){cell_bool(true)});
    storage_require_values(property);
}

void property_set_check(ElementId property, const char *check, const char *language,
                        const IdList *needs)
{
    if (check != NULL)
        storage_block_writers(property_get(property)->scope);
    needs_set(property, needs);
    update_columns(property, PROPERTIES_CHECK, 2,
                   (NullableDatum[]){cell_text(check), cell_text(language)});
}
