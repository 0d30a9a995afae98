/* Writes ontodb.attribute_values, and keeps ontodb.referrals in step with it. */
#include "define/attribute_values.h"

#include "catalog/loaded.h"
#include "base/position.h"
#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "catalog/values.h"
#include "storage/directory.h"

const AttributeValue *value_given(const List *values, ElementId attribute)
{
    each(AttributeValue, value, values)
        if (value->attribute->id == attribute)
            return value;
    return NULL;
}

AttributeValue *built_in_value(ElementId attribute, Datum datum, int location)
{
    AttributeValue *value = palloc(sizeof(AttributeValue));

    *value = (AttributeValue){attribute_get(attribute), NULL, cell_datum(datum), location};
    return value;
}

AttributeValue *reference_value(ElementId attribute, ElementId element, int location)
{
    return built_in_value(attribute, Int64GetDatum(element), location);
}

char *value_text(const AttributeValue *value)
{
    return value == NULL || value->value.isnull ? NULL : TextDatumGetCString(value->value.value);
}

ElementId value_id(const AttributeValue *value)
{
    return value == NULL || value->value.isnull ? NO_ELEMENT : DatumGetInt64(value->value.value);
}

const AttributeValue *value_required(const List *values, ElementId attribute)
{
    const AttributeValue *value = value_given(values, attribute);

    if (value == NULL || value->value.isnull)
        error_at(value ? value->location : NO_LOCATION, ERRCODE_NOT_NULL_VIOLATION,
                 errmsg("%s needs a value", element_description(attribute)));
    return value;
}

static bool holds_references(const Attribute *attribute)
{
    return datatype_scalar(attribute->datatype)->kind == DATATYPE_REF;
}

static IdList references_in(const Attribute *attribute, NullableDatum value)
{
    IdList targets = {0};

    if (value.isnull || !holds_references(attribute))
        return targets;
    if (attribute->datatype->kind == DATATYPE_COLLECTION)
        return ids_from_array(value.value);
    ids_append(&targets, DatumGetInt64(value.value));
    return targets;
}

static void check_instance(const Attribute *attribute, int64 oid)
{
    ElementId range = datatype_scalar(attribute->datatype)->on_class;
    ElementId class_id = instance_lock(oid);

    if (class_id == NO_ELEMENT)
        ereport(ERROR, (errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                        errmsg("\"#%s\" refers to instance " INT64_FORMAT ", which does not exist",
                               attribute->name, oid)));
    if (!class_is_under(class_id, range))
        ereport(ERROR, (errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                        errmsg("\"#%s\" must refer to an instance of \"%s\"", attribute->name,
                               element_shown(range)),
                        errdetail("Instance " INT64_FORMAT " belongs to \"%s\".", oid,
                                  element_shown(class_id))));
}

/* No lock is needed: only a definer can drop the element, and there is one definer at a time. */
static void check_element(const Attribute *attribute, ElementId element)
{
    ElementId range = datatype_scalar(attribute->datatype)->on_entity;
    bool takes_root =
        attribute->id == ATTRIBUTE_DIRECT_SUPERCLASSES || attribute->id == ATTRIBUTE_ON_CLASS;

    if (element == ROOT_CLASS && range == ENTITY_CLASS) {
        if (takes_root)
            return;
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("\"#%s\" cannot be Root", attribute->name)));
    }
    if (attribute->id < FIRST_USER_ID && !takes_root && attribute->id != ATTRIBUTE_CASE_TARGET)
        refuse_if_loaded(element, attribute->id == ATTRIBUTE_SCOPE
                                      ? "declare a property on"
                                      : psprintf("give as #%s the", attribute->name));
    if (element_entity(element) == NO_ELEMENT)
        ereport(ERROR, (errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                        errmsg("\"#%s\" refers to element !" INT64_FORMAT ", which does not exist",
                               attribute->name, element)));
    if (!entity_is_a(element_entity(element), range))
        ereport(ERROR,
                (errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                 errmsg("\"#%s\" must refer to a #%s", attribute->name, entity_get(range)->name),
                 errdetail("The value is %s.", element_description(element))));
}

static void check_value(ElementId entity, const AttributeValue *value)
{
    const Attribute *attribute = value->attribute;
    IdList targets;

    if (!entity_is_a(entity, attribute->entity))
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_COLUMN),
                        errmsg("entity \"#%s\" has no attribute \"#%s\"", entity_get(entity)->name,
                               attribute->name)));
    if (!attribute->is_writable)
        ereport(ERROR,
                (errcode(ERRCODE_GENERATED_ALWAYS),
                 errmsg("attribute \"#%s\" is computed, and cannot be written", attribute->name)));
    if (value->value.isnull)
        return;
    datatype_check_value(attribute->datatype, value->value.value, psprintf("#%s", attribute->name));
    targets = references_in(attribute, value->value);
    each_id(target, &targets)
        if (datatype_scalar(attribute->datatype)->on_class != NO_ELEMENT)
            check_instance(attribute, target);
        else
            check_element(attribute, target);
}

static void check_given_once(const List *values, const AttributeValue *value)
{
    CHECK_FOR_INTERRUPTS();
    each(AttributeValue, earlier, values) {
        if (earlier == value)
            return;
        if (earlier->attribute->id == value->attribute->id &&
            same_text(earlier->language, value->language))
            ereport(ERROR,
                    (errcode(ERRCODE_DUPLICATE_COLUMN),
                     errmsg("attribute \"#%s%s\" is given more than once", value->attribute->name,
                            value->language ? psprintf("[%s]", value->language) : "")));
    }
}

void values_check(ElementId entity, const List *values)
{
    int location = source_current() ? source_current()->location : NO_LOCATION;

    each(AttributeValue, value, values) {
        point_at(value->location);
        check_given_once(values, value);
        check_value(entity, value);
    }
    point_at(location);
}

static const char *stored_language(const AttributeValue *value)
{
    return value->language ? value->language : "";
}

static void insert_row(ElementId element, const AttributeValue *value)
{
    NullableDatum cells[VALUES_COLUMN_COUNT];

    if (value->value.isnull)
        return;
    for (int i = 0; i < VALUES_COLUMN_COUNT; i++)
        cells[i] = cell_null();
    cells[VALUES_ELEMENT - 1] = cell_int(element);
    cells[VALUES_ATTRIBUTE - 1] = cell_int(value->attribute->id);
    cells[VALUES_LANGUAGE - 1] = cell_text(stored_language(value));
    cells[value_column(value->attribute->datatype)->number - 1] = value->value;
    row_insert_values("attribute_values", VALUES_COLUMN_COUNT, cells);
}

/* A reference has no language, so one value is all that the attribute refers to. */
static void insert_value(ElementId element, const AttributeValue *value)
{
    IdList targets = references_in(value->attribute, value->value);

    insert_row(element, value);
    ids_sort(&targets);
    each_id(target, &targets)
        row_insert("referrals", cell_int(element), cell_int(value->attribute->id),
                   cell_int(target));
}

static void insert_next_number(ElementId element, const Attribute *counter)
{
    int64 last = rows_first_int(
        rows_backwards(rows_with("attribute_values_by_attribute", counter->id)), VALUES_INT);

    if (last == PG_INT64_MAX)
        ereport(ERROR, (errcode(ERRCODE_SEQUENCE_GENERATOR_LIMIT_EXCEEDED),
                        errmsg("attribute \"#%s\" has run out of numbers", counter->name)));
    insert_row(element, &(AttributeValue){.attribute = counter, .value = cell_int(last + 1)});
}

void values_insert(ElementId element, ElementId entity, const List *values)
{
    each(AttributeValue, value, values)
        if (value->attribute->is_generic)
            insert_value(element, value);
    each(Attribute, attribute, entity_attributes(entity))
        if (attribute->datatype->kind == DATATYPE_COUNT &&
            value_given(values, attribute->id) == NULL)
            insert_next_number(element, attribute);
}

static void replace_value(ElementId element, const AttributeValue *value)
{
    RowScan *scan = rows_with("attribute_values_pkey", element, value->attribute->id);

    while (rows_next(scan))
        if (same_text(row_text(scan, VALUES_LANGUAGE), stored_language(value)))
            row_delete(scan);
    if (holds_references(value->attribute))
        rows_delete(rows_with("referrals_pkey", element, value->attribute->id));
    insert_value(element, value);
}

void values_update(ElementId element, const List *values)
{
    each(AttributeValue, value, values)
        if (value->attribute->is_generic)
            replace_value(element, value);
}

void values_release(ElementId element, const Attribute *attribute, const IdList *targets)
{
    RowScan *scan = rows_with("attribute_values_pkey", element, attribute->id);
    AttributeValue value = {.attribute = attribute, .value = cell_null()};
    IdList held = {0};
    IdList kept = {0};

    while (rows_next(scan))
        held = references_in(attribute, row_datum(scan, value_column(attribute->datatype)->number));
    each_id(target, &held)
        if (!ids_contain(targets, target))
            ids_append(&kept, target);
    if (kept.count == held.count)
        return;
    if (attribute->datatype->kind == DATATYPE_COLLECTION)
        value.value = cell_datum(ids_to_array(&kept));
    replace_value(element, &value);
    catalog_changed();
}

static IdList elements_with_value(const Attribute *attribute)
{
    IdList elements = {0};

    rows_collect(rows_with("attribute_values_by_attribute", attribute->id), VALUES_ELEMENT,
                 &elements);
    return elements;
}

static void release_instances(void *oids)
{
    each(Attribute, attribute, attributes_all()) {
        IdList elements;

        if (datatype_scalar(attribute->datatype)->on_class == NO_ELEMENT)
            continue;
        elements = elements_with_value(attribute);
        each_id(element, &elements)
            values_release(element, attribute, oids);
    }
}

void attributes_release_instances(const IdList *oids)
{
    IdList set = {0};

    ids_append_all(&set, oids);
    ids_sort(&set);
    catalog_run_in_scratch(release_instances, &set);
}

void values_check_instances(const IdList *left_classes)
{
    each(Attribute, attribute, attributes_all()) {
        IdList elements;
        IdList oids = {0};

        if (!ids_contain(left_classes, datatype_scalar(attribute->datatype)->on_class))
            continue;
        elements = elements_with_value(attribute);
        each_id(element, &elements)
            rows_collect(rows_with("referrals_pkey", element, attribute->id), REFERRALS_TARGET,
                         &oids);
        each_id(oid, &oids)
            check_instance(attribute, oid);
    }
}
