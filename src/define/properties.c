/* Gives properties their scope, range and constraints. */
#include "define/structure.h"

#include "catalog/loaded.h"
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

/* A value in its context is kept as JSON, where nothing would keep a reference true. */
static void check_fits_context(const Datatype *range, const char *role)
{
    if (range->item != NULL || range->multilingual || range->kind == DATATYPE_REF ||
        range->kind == DATATYPE_COUNT)
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("%s of type %s is not supported", role, datatype_text(range))));
}

static void check_range_suits(ElementId entity, const Datatype *range)
{
    if (entity_is_a(entity, ENTITY_CONDITION_PROPERTY))
        check_fits_context(range, "a context parameter");
    if (entity_is_a(entity, ENTITY_DEPENDENT_PROPERTY))
        check_fits_context(range, "a context-dependent property");
    if (entity_is_a(entity, ENTITY_DERIVED_PROPERTY) &&
        (range->multilingual || range->kind == DATATYPE_COUNT))
        ereport(ERROR,
                (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                 errmsg("a derived property of type %s is not supported", datatype_text(range))));
}

void property_insert(const NewElement *element)
{
    ElementId scope = value_id(value_required(element->values, ATTRIBUTE_SCOPE));
    /* Until its formula is bound, formulas that are declared with it see it as derived and NULL. */
    bool has_formula = entity_is_a(element->entity, ENTITY_DERIVED_PROPERTY) ||
                       value_text(value_given(element->values, ATTRIBUTE_DEPENDENT_EXPRESSION));

    check_range_suits(element->entity, datatype_get(range_given(element->values)));
    row_insert("properties", cell_int(element->id), cell_int(scope),
               cell_int(range_given(element->values)), cell_bool(false), cell_null(), cell_null(),
               cell_text(has_formula ? "NULL" : NULL), cell_null());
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

/* A case-of, a mapping, a dependent property or a representation class; or NO_ELEMENT. */
static ElementId construct_naming(ElementId property)
{
    RowScan *scan = rows_with("referrals_by_target", property);
    ElementId holder = NO_ELEMENT;

    while (rows_next(scan))
        if (row_int(scan, REFERRALS_ATTRIBUTE) < FIRST_USER_ID)
            holder = row_int(scan, REFERRALS_ELEMENT);
    return holder;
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
    if (property->formula != NULL)
        return "It is derived";
    if (property->parameters.count > 0)
        return "It depends on a context";
    if (construct_naming(property->id) != NO_ELEMENT)
        return psprintf("The %s needs it", element_description(construct_naming(property->id)));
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
    check_range_suits(element_entity(id), datatype_get(range));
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
    each_id(needed, needs)
        if (concept_is_loaded(needed))
            ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                            errmsg("a CHECK cannot read loaded %s", element_description(needed)),
                            errdetail("Nothing would run it when triples change.")));
    if (check != NULL)
        storage_block_writers(property_get(property)->scope);
    needs_set(property, needs);
    update_columns(property, PROPERTIES_CHECK, 2,
                   (NullableDatum[]){cell_text(check), cell_text(language)});
}

void parameters_check(const Property *property)
{
    each_id(id, &property->parameters)
        if (!property_applies(id, property->scope))
            ereport(ERROR,
                    (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                     errmsg("%s must apply to class \"%s\"", element_description(id),
                            element_shown(property->scope)),
                     errdetail("Property \"%s\" depends on it.", element_shown(property->id))));
}

static void check_parameter(const IdList *parameters, int position)
{
    const Property *parameter = property_get(parameters->ids[position]);

    CHECK_FOR_INTERRUPTS();
    check_fits_context(parameter->range, "a context parameter");
    if (element_is_a(parameter->id, ENTITY_DEPENDENT_PROPERTY))
        ereport(ERROR, (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                        errmsg("\"%s\" depends on a context, so it cannot be part of one",
                               element_shown(parameter->id))));

    /* A stored context names its parameters, and UNNEST gives them beside `value`. */
    if (pg_strcasecmp(parameter->declared_name, "value") == 0)
        ereport(ERROR, (errcode(ERRCODE_RESERVED_NAME),
                        errmsg("a context parameter cannot be named \"value\"")));
    for (int i = 0; i < position; i++)
        if (same_text(property_get(parameters->ids[i])->declared_name, parameter->declared_name))
            ereport(ERROR, (errcode(ERRCODE_DUPLICATE_COLUMN),
                            errmsg("context parameter \"%s\" is listed more than once",
                                   parameter->declared_name)));
}

void property_set_parameters(ElementId property, const IdList *parameters)
{
    if (parameters->count == 0)
        ereport(ERROR, (errcode(ERRCODE_NOT_NULL_VIOLATION),
                        errmsg("%s needs a value", element_description(ATTRIBUTE_DEPENDS_ON))));
    for (int i = 0; i < parameters->count; i++)
        check_parameter(parameters, i);
    values_update(property, list_make1(built_in_value(ATTRIBUTE_DEPENDS_ON,
                                                      ids_to_array(parameters), NO_LOCATION)));
    catalog_changed();
    parameters_check(property_get(property));
}

static void check_not_circular(ElementId property, const IdList *needs)
{
    IdList reached = {0};
    IdList expanded = {0};

    ids_append_all(&reached, needs);
    each_id(needed, &reached) {
        const Property *other = property_get(needed);

        CHECK_FOR_INTERRUPTS();
        if (needed == property)
            ereport(ERROR,
                    (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                     errmsg("property \"%s\" is derived from itself", element_shown(property))));
        if (other == NULL || other->formula == NULL || ids_contain(&expanded, needed))
            continue;
        ids_append(&expanded, needed);
        ids_sort(&expanded);
        rows_collect(rows_with("needs_pkey", needed), NEEDS_NEEDED, &reached);
    }
}

void property_set_formula(ElementId property, const char *formula, const char *language,
                          const IdList *needs)
{
    check_not_circular(property, needs);
    needs_set(property, needs);
    update_columns(property, PROPERTIES_FORMULA, 2,
                   (NullableDatum[]){cell_text(formula), cell_text(language)});
}
