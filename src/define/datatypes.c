/* Makes datatypes. They never change, so declarations that ask for the same one share it. */
#include "define/structure.h"

#include "base/position.h"
#include "catalog/cache.h"
#include "catalog/levels.h"
#include "catalog/name_index.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "catalog/values.h"
#include "define/attribute_values.h"
#include "units/units.h"

#include "access/htup_details.h"
#include "mb/pg_wchar.h"
#include "utils/array.h"

static void check_referable(ElementId class_id)
{
    if (class_id != NO_ELEMENT && definition_get(class_id) != NULL)
        ereport(ERROR,
                (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                 errmsg("a REF to the defined %s is not supported", element_description(class_id)),
                 errhint("Refer to the class that its instances are selected from.")));
}

const Datatype *range_require(ElementId id)
{
    const Datatype *datatype = datatype_get(id);

    if (datatype == NULL)
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("%s cannot be a range", element_description(id)),
                        errdetail("Its entity is under none that says how values are stored.")));
    check_referable(datatype_scalar(datatype)->on_class);
    return datatype;
}

static int compare_texts(const ListCell *a, const ListCell *b)
{
    return strcmp(lfirst(a), lfirst(b));
}

static void check_labels(const List *labels)
{
    List *sorted = list_copy(labels);

    if (labels == NIL)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("an ENUM needs at least one label")));
    list_sort(sorted, compare_texts);
    for (int i = 1; i < list_length(sorted); i++)
        if (same_text(list_nth(sorted, i - 1), list_nth(sorted, i)))
            ereport(ERROR, (errcode(ERRCODE_DUPLICATE_OBJECT),
                            errmsg("ENUM label \"%s\" is given more than once",
                                   (char *)list_nth(sorted, i))));
}

static const struct {
    DatatypeKind kind;
    ElementId with_unit;
    ElementId with_currency;
} numbers[] = {
    {DATATYPE_INT, ENTITY_INT_MEASURE, ENTITY_INT_CURRENCY},
    {DATATYPE_REAL, ENTITY_REAL_MEASURE, ENTITY_REAL_CURRENCY},
    {DATATYPE_DECIMAL, ENTITY_DECIMAL_MEASURE, ENTITY_DECIMAL_CURRENCY},
};

static bool is_number(DatatypeKind kind)
{
    for (size_t i = 0; i < lengthof(numbers); i++)
        if (numbers[i].kind == kind)
            return true;
    return false;
}

static ElementId entity_for(const Datatype *draft)
{
    for (size_t i = 0; i < lengthof(numbers); i++)
        if (numbers[i].kind == draft->kind && (draft->unit || draft->currency))
            return draft->unit ? numbers[i].with_unit : numbers[i].with_currency;
    return datatype_kind_entity(draft->kind);
}

static void check_measure(const Datatype *draft)
{
    if (draft->item != NULL || (draft->unit == NULL && draft->currency == NULL))
        return;
    if (!is_number(draft->kind))
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("only INT, REAL and DECIMAL can have a unit or a currency")));
    if (draft->unit != NULL)
        unit_check(draft->unit, NO_LOCATION);
    if (draft->currency != NULL)
        currency_check(draft->currency, NO_LOCATION);
}

static void check_levels(const Datatype *draft)
{
    if (!is_number(draft->item->kind))
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("only INT, REAL and DECIMAL can have levels")));
    if (draft->levels == 0)
        ereport(ERROR, (errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                        errmsg("a level type needs at least one level")));
}

static void set_item(Datatype *whole, const Datatype *item)
{
    whole->item = item;
    whole->unit = item->unit;
    whole->currency = item->currency;
}

static void check_draft(const Datatype *draft)
{
    check_measure(draft);
    if (draft->kind == DATATYPE_LEVEL)
        check_levels(draft);
    if (draft->kind == DATATYPE_ENUM)
        check_labels(draft->labels);
    if (draft->kind == DATATYPE_COLLECTION &&
        (draft->item->item != NULL || draft->item->multilingual))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("a collection of %s is not supported", datatype_text(draft->item))));
    if (draft->multilingual && datatype_sql_type(datatype_scalar(draft)) != TEXTOID)
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("only a string can be MULTILINGUAL")));
    check_referable(draft->on_class);
}

static NullableDatum texts_cell(const List *labels)
{
    Datum *items = palloc(list_length(labels) * sizeof(Datum));

    if (labels == NIL)
        return cell_null();
    each(char, label, labels)
        items[each_index(label)] = CStringGetTextDatum(label);
    return cell_datum(PointerGetDatum(
        construct_array(items, list_length(labels), TEXTOID, -1, false, TYPALIGN_INT)));
}

static ElementId item_id(const Datatype *datatype)
{
    return datatype->item != NULL ? datatype->item->id : NO_ELEMENT;
}

static void insert_row(ElementId id, const Datatype *draft, NullableDatum hash)
{
    row_insert("datatypes", cell_int(id), cell_text(datatype_kind_name(draft->kind)),
               cell_bool(draft->multilingual),
               draft->max_length > 0 ? cell_int(draft->max_length) : cell_null(),
               texts_cell(draft->labels), cell_id(draft->on_class), cell_id(draft->on_entity),
               cell_id(item_id(draft)), cell_text(draft->unit), cell_text(draft->currency),
               texts_cell(levels_names(draft->levels)), hash);
}

/* Equal exactly for equal datatypes. */
static char *signature_of(const Datatype *datatype)
{
    StringInfoData signature;

    initStringInfo(&signature);
    appendStringInfo(&signature, "%s %d %d " INT64_FORMAT " " INT64_FORMAT " " INT64_FORMAT,
                     datatype_kind_name(datatype->kind), datatype->multilingual,
                     datatype->max_length, datatype->on_class, datatype->on_entity,
                     item_id(datatype));
    appendStringInfo(&signature, " %d %s %s", datatype->levels,
                     datatype->currency ? datatype->currency : "-",
                     datatype->unit ? quote_literal_cstr(datatype->unit) : "-");
    each(char, label, datatype->labels)
        appendStringInfo(&signature, " %s", quote_literal_cstr(label));
    return signature.data;
}

static ElementId shared_datatype(const Datatype *draft)
{
    const char *signature = signature_of(draft);
    int64 hash = portable_hash("", pg_server_to_any(signature, (int)strlen(signature), PG_UTF8));
    IdList alike = {0};
    ElementId id;

    check_draft(draft);
    rows_collect(rows_with("datatypes_by_hash", hash), DATATYPES_ID, &alike);
    each_id(candidate, &alike)
        if (same_text(signature_of(datatype_get(candidate)), signature))
            return candidate;

    id = catalog_new_id();
    row_insert("elements", cell_int(id), cell_int(entity_for(draft)));
    insert_row(id, draft, cell_int(hash));
    catalog_changed();
    return id;
}

ElementId datatype_define(const Datatype *draft)
{
    Datatype whole = *draft;
    Datatype item;

    if (draft->item != NULL) {
        item = *draft->item;
        item.id = datatype_define(&item);
        set_item(&whole, &item);
    }
    return shared_datatype(&whole);
}

static int max_length_given(const List *values)
{
    const AttributeValue *given = value_given(values, ATTRIBUTE_MAX_LENGTH);

    if (given != NULL && !given->value.isnull &&
        (value_id(given) < 1 || value_id(given) > MaxAttrSize))
        error_at(given->location, ERRCODE_INVALID_PARAMETER_VALUE,
                 errmsg("#maxLength must be between 1 and %d", MaxAttrSize));
    return (int)value_id(given);
}

static const char *measure_given(const NewElement *element, ElementId attribute)
{
    const AttributeValue *given = value_given(element->values, attribute);
    bool is_unit = attribute == ATTRIBUTE_UNIT;

    for (size_t i = 0; i < lengthof(numbers); i++)
        if (entity_is_a(element->entity, is_unit ? numbers[i].with_unit : numbers[i].with_currency))
            return value_text(value_required(element->values, attribute));
    if (value_text(given) != NULL)
        error_at(given->location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("a #%s has no #%s of its own", entity_get(element->entity)->name,
                        given->attribute->name),
                 errhint("Insert into an entity such as #%s.",
                         is_unit ? "RealMeasureType" : "DecimalCurrencyType"));
    return NULL;
}

static const Datatype *item_given(const NewElement *element, ElementId attribute)
{
    return range_require(value_id(value_required(element->values, attribute)));
}

void datatype_insert(const NewElement *element)
{
    Datatype draft = {.max_length = max_length_given(element->values),
                      .unit = measure_given(element, ATTRIBUTE_UNIT),
                      .currency = measure_given(element, ATTRIBUTE_CURRENCY)};

    if (!entity_datatype_kind(element->entity, &draft.kind)) {
        if (element->entity >= FIRST_USER_ID)
            return;
        ereport(ERROR, (errcode(ERRCODE_WRONG_OBJECT_TYPE),
                        errmsg("entity \"#%s\" has no instances of its own",
                               entity_get(element->entity)->name),
                        errhint("Insert into an entity under it, such as #IntType.")));
    }
    if (draft.kind == DATATYPE_REF)
        draft.on_class = value_id(value_required(element->values, ATTRIBUTE_ON_CLASS));
    if (draft.kind == DATATYPE_COLLECTION)
        set_item(&draft, item_given(element, ATTRIBUTE_OF_DATATYPE));
    if (draft.kind == DATATYPE_LEVEL) {
        set_item(&draft, item_given(element, ATTRIBUTE_LEVELS_OF));
        draft.levels = levels_named(
            texts_from_array(value_required(element->values, ATTRIBUTE_LEVELS)->value));
    }
    if (draft.kind == DATATYPE_ENUM)
        draft.labels = texts_from_array(value_required(element->values, ATTRIBUTE_LABELS)->value);
    check_draft(&draft);
    insert_row(element->id, &draft, cell_null());
}

void datatype_update(ElementId datatype, const List *values)
{
    each(AttributeValue, value, values)
        if (!value->attribute->is_generic)
            error_at(value->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                     errmsg("cannot change the #%s of %s", value->attribute->name,
                            element_description(datatype)),
                     errhint("Make another datatype, and change the #range of the property."));
}
