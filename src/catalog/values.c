/* Reads the generic table of attribute values. */
#include "catalog/values.h"

#include "catalog/rows.h"
#include "catalog/tables.h"

#include "utils/array.h"

static const ValueColumn columns[] = {
    {INT8OID, "int_value", VALUES_INT},
    {TEXTOID, "text_value", VALUES_TEXT},
    {FLOAT8OID, "real_value", 6},
    {NUMERICOID, "decimal_value", 7},
    {BOOLOID, "boolean_value", 8},
    {DATEOID, "date_value", 9},
    {TIMESTAMPOID, "timestamp_value", 10},
    {INT8ARRAYOID, "int_values", VALUES_INTS},
    {TEXTARRAYOID, "text_values", VALUES_TEXTS},
    {FLOAT8ARRAYOID, "real_values", 13},
    {NUMERICARRAYOID, "decimal_values", 14},
    {BOOLARRAYOID, "boolean_values", 15},
    {DATEARRAYOID, "date_values", 16},
    {TIMESTAMPARRAYOID, "timestamp_values", 17},
};

const ValueColumn *value_column(const Datatype *datatype)
{
    Oid type = datatype_sql_type(datatype);

    for (size_t i = 0; i < lengthof(columns); i++)
        if (columns[i].type == type)
            return &columns[i];
    elog(ERROR, "no column holds attribute values of type %u", type);
}

char *attribute_text(ElementId element, ElementId attribute, const char *language)
{
    RowScan *scan = rows_with("attribute_values_pkey", element, attribute);

    while (rows_next(scan))
        if (same_text(row_text(scan, VALUES_LANGUAGE), language)) {
            char *value = row_text(scan, VALUES_TEXT);

            rows_end(scan);
            return value;
        }
    return NULL;
}

List *texts_from_array(NullableDatum array)
{
    ArrayIterator items;
    List *texts = NIL;
    Datum item;
    bool is_null;

    if (array.isnull)
        return NIL;
    items = array_create_iterator(DatumGetArrayTypeP(array.value), 0, NULL);
    while (array_iterate(items, &item, &is_null))
        if (!is_null)
            texts = lappend(texts, TextDatumGetCString(item));
    array_free_iterator(items);
    return texts;
}

ElementId attribute_reference(ElementId element, ElementId attribute)
{
    return rows_first_int(rows_with("attribute_values_pkey", element, attribute), VALUES_INT);
}

IdList attribute_references(ElementId element, ElementId attribute)
{
    RowScan *scan = rows_with("attribute_values_pkey", element, attribute);
    IdList targets = {0};

    while (rows_next(scan))
        targets = ids_from_array(row_datum(scan, VALUES_INTS).value);
    return targets;
}

IdList attribute_referrers(ElementId target, ElementId attribute)
{
    IdList referrers = {0};

    rows_collect(rows_with("referrals_by_target", target, attribute), REFERRALS_ELEMENT,
                 &referrers);
    ids_sort(&referrers);
    return referrers;
}
