/* Reads datatypes, prints them, and checks values against them. */
#include "catalog/datatype.h"

#include "catalog/cache.h"
#include "catalog/levels.h"
#include "catalog/metaschema.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "catalog/values.h"

#include "mb/pg_wchar.h"
#include "utils/array.h"

static const struct {
    const char *name;
    Oid type;
    Oid array_type;
} kinds[] = {
    [DATATYPE_INT] = {"INT", INT8OID, INT8ARRAYOID},
    [DATATYPE_COUNT] = {"COUNTTYPE", INT8OID, INT8ARRAYOID},
    [DATATYPE_REAL] = {"REAL", FLOAT8OID, FLOAT8ARRAYOID},
    [DATATYPE_DECIMAL] = {"DECIMAL", NUMERICOID, NUMERICARRAYOID},
    [DATATYPE_STRING] = {"STRING", TEXTOID, TEXTARRAYOID},
    [DATATYPE_URI] = {"URI", TEXTOID, TEXTARRAYOID},
    [DATATYPE_ENUM] = {"ENUM", TEXTOID, TEXTARRAYOID},
    [DATATYPE_BOOLEAN] = {"BOOLEAN", BOOLOID, BOOLARRAYOID},
    [DATATYPE_DATE] = {"DATE", DATEOID, DATEARRAYOID},
    [DATATYPE_TIMESTAMP] = {"TIMESTAMP", TIMESTAMPOID, TIMESTAMPARRAYOID},
    [DATATYPE_REF] = {"REF", INT8OID, INT8ARRAYOID},
    [DATATYPE_COLLECTION] = {"ARRAY", InvalidOid, InvalidOid},
    [DATATYPE_LEVEL] = {"LEVEL", InvalidOid, InvalidOid},
};

const char *datatype_kind_name(DatatypeKind kind)
{
    return kinds[kind].name;
}

DatatypeKind datatype_kind_named(const char *name)
{
    for (size_t kind = 0; kind < lengthof(kinds); kind++)
        if (strcmp(kinds[kind].name, name) == 0)
            return (DatatypeKind)kind;
    elog(ERROR, "unrecognized kind of datatype \"%s\"", name);
}

Datatype *datatype_read(ElementId id)
{
    RowScan *scan = rows_with("datatypes_pkey", id);
    Datatype *datatype;
    ElementId item;

    check_recursion();
    if (!rows_next(scan))
        return NULL;
    datatype = new_zeroed(Datatype);
    datatype->id = id;
    datatype->kind = datatype_kind_named(row_text(scan, DATATYPES_KIND));
    datatype->multilingual = row_bool(scan, DATATYPES_MULTILINGUAL);
    datatype->max_length = (int)row_int(scan, DATATYPES_MAX_LENGTH);
    datatype->labels = texts_from_array(row_datum(scan, DATATYPES_LABELS));
    datatype->on_class = row_int(scan, DATATYPES_ON_CLASS);
    datatype->on_entity = row_int(scan, DATATYPES_ON_ENTITY);
    datatype->unit = row_text(scan, DATATYPES_UNIT);
    datatype->currency = row_text(scan, DATATYPES_CURRENCY);
    datatype->levels = levels_named(texts_from_array(row_datum(scan, DATATYPES_LEVELS)));
    item = row_int(scan, DATATYPES_ITEM);
    rows_end(scan);
    if (item != NO_ELEMENT)
        datatype->item = datatype_read(item);
    return datatype;
}

static void *load_datatype(ElementId id)
{
    return datatype_read(id);
}

const Datatype *datatype_get(ElementId id)
{
    return catalog_cached(load_datatype, id);
}

void datatypes_referring_to(ElementId class_or_entity, IdList *into)
{
    IdList references = {0};

    rows_collect(rows_with("datatypes_by_class", class_or_entity), DATATYPES_ID, &references);
    rows_collect(rows_with("datatypes_by_entity", class_or_entity), DATATYPES_ID, &references);
    each_id(reference, &references) {
        ids_append(into, reference);
        rows_collect(rows_with("datatypes_by_item", reference), DATATYPES_ID, into);
    }
}

Oid datatype_sql_type(const Datatype *datatype)
{
    if (datatype->item != NULL)
        return kinds[datatype->item->kind].array_type;
    return kinds[datatype->kind].type;
}

static void append_scalar_text(StringInfo text, const Datatype *datatype)
{
    if (datatype->max_length > 0) {
        appendStringInfo(text, "VARCHAR(%d)", datatype->max_length);
    } else if (datatype->kind == DATATYPE_ENUM) {
        appendStringInfoString(text, "ENUM (");
        each(char, label, datatype->labels)
            appendStringInfo(text, "%s%s", each_index(label) > 0 ? ", " : "",
                             quote_literal_cstr(label));
        appendStringInfoChar(text, ')');
    } else if (datatype->on_entity != NO_ELEMENT) {
        appendStringInfo(text, "REF(#%s)", entity_get(datatype->on_entity)->name);
    } else if (datatype->on_class != NO_ELEMENT) {
        appendStringInfo(text, "REF(%s)", element_shown(datatype->on_class));
    } else {
        appendStringInfoString(text, kinds[datatype->kind].name);
    }
    if (datatype->unit != NULL)
        appendStringInfo(text, " UNIT %s", quote_literal_cstr(datatype->unit));
    if (datatype->currency != NULL)
        appendStringInfo(text, " CURRENCY %s", quote_literal_cstr(datatype->currency));
}

char *datatype_text(const Datatype *datatype)
{
    StringInfoData text;

    initStringInfo(&text);
    if (datatype->multilingual)
        appendStringInfoString(&text, "MULTILINGUAL ");
    if (datatype->kind == DATATYPE_LEVEL)
        appendStringInfo(&text, "LEVEL (%s) OF ", levels_text(datatype->levels));
    append_scalar_text(&text, datatype->item ? datatype->item : datatype);
    if (datatype->kind == DATATYPE_COLLECTION)
        appendStringInfoString(&text, " ARRAY");
    return text.data;
}

static void check_length(const Datatype *datatype, const char *value, const char *owner)
{
    int length = pg_mbstrlen(value);

    if (length > datatype->max_length)
        ereport(ERROR,
                (errcode(ERRCODE_STRING_DATA_RIGHT_TRUNCATION),
                 errmsg("value too long for \"%s\", of type %s", owner, datatype_text(datatype)),
                 errdetail("The value has %d characters.", length)));
}

static void check_label(const Datatype *datatype, const char *value, const char *owner)
{
    each(char, label, datatype->labels)
        if (strcmp(label, value) == 0)
            return;
    ereport(ERROR, (errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
                    errmsg("invalid value for \"%s\": \"%s\"", owner, value),
                    errdetail("Its type is %s.", datatype_text(datatype))));
}

bool is_iri_reference(const char *text)
{
    for (const unsigned char *c = (const unsigned char *)text; *c != '\0'; c++)
        if (*c <= ' ' || *c == 0x7f || strchr("<>\"{}|\\^`", *c) != NULL)
            return false;
    return true;
}

static void check_scalar(const Datatype *datatype, Datum value, const char *owner)
{
    char *string;

    if (datatype->max_length == 0 && datatype->kind != DATATYPE_ENUM &&
        datatype->kind != DATATYPE_URI)
        return;
    string = TextDatumGetCString(value);
    if (datatype->max_length > 0)
        check_length(datatype, string, owner);
    if (datatype->kind == DATATYPE_ENUM)
        check_label(datatype, string, owner);
    if (datatype->kind == DATATYPE_URI && !is_iri_reference(string))
        ereport(ERROR,
                (errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
                 errmsg("invalid URI for \"%s\": \"%s\"", owner, string), errdetail(IRI_RULE)));
    pfree(string);
}

void datatype_check_value(const Datatype *datatype, Datum value, const char *owner)
{
    ArrayType *array;
    ArrayIterator items;
    Datum item;
    bool is_null;

    if (datatype->kind == DATATYPE_LEVEL) {
        levels_check_value(datatype, value, owner);
        return;
    }
    if (datatype->kind != DATATYPE_COLLECTION) {
        check_scalar(datatype, value, owner);
        return;
    }
    array = DatumGetArrayTypeP(value);
    if (ARR_NDIM(array) > 1)
        ereport(ERROR, (errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                        errmsg("the collection \"%s\" must have one dimension", owner)));
    items = array_create_iterator(array, 0, NULL);
    while (array_iterate(items, &item, &is_null)) {
        CHECK_FOR_INTERRUPTS();
        if (!is_null)
            check_scalar(datatype->item, item, owner);
    }
    array_free_iterator(items);
}
