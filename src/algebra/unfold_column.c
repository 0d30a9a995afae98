/* Reads and writes a property through a column of another unit or type, or that holds a key. */
#include "algebra/unfold.h"

#include "algebra/measure.h"
#include "storage/mapped.h"
#include "storage/tables.h"

#include "catalog/pg_collation.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"

OntoExpr *as_sql_type(OntoExpr *value, Oid type)
{
    return value->type.sql == type ? value : expr_cast(value, type);
}

OntoExpr *call_on(const char *function, Oid result, OntoExpr *argument)
{
    return expr_strict_call(function, sql_type(result), list_make1(argument));
}

OntoExpr *scale_call(const char *function, OntoExpr *value, const PropertySource *source)
{
    Conversion reading = source_reading(source);

    return expr_strict_call(
        function, sql_type(FLOAT8OID),
        list_make4(as_sql_type(value, FLOAT8OID),
                   expr_constant(FLOAT8OID, reading.multiplier ? reading.multiplier : "1"),
                   expr_constant(FLOAT8OID, reading.offset ? reading.offset : "0"),
                   expr_constant(FLOAT8OID, reading.divisor ? reading.divisor : "1")));
}

OntoExpr *source_column(const PropertySource *source)
{
    if (source->mapped != NULL)
        return expr_column(source->column, source->mapped->type);
    return expr_column(source->column, property_column_type(source_property(source)));
}

bool source_is_collated(const PropertySource *source)
{
    return source->mapped != NULL && OidIsValid(source->mapped->collation) &&
           source->mapped->collation != DEFAULT_COLLATION_OID;
}

static Oid scalar_type(Oid type)
{
    return type_is_array(type) ? get_element_type(type) : type;
}

/* As a cast, but one that would lose a fraction is an error. */
static OntoExpr *exactly_as(OntoExpr *value, Oid type)
{
    Oid from = scalar_type(value->type.sql);

    if (type_is_integer(scalar_type(type)) && type_is_number(from) && !type_is_integer(from))
        value =
            type_is_array(type)
                ? call_on("ontodb.whole_numbers", INT8ARRAYOID, as_sql_type(value, NUMERICARRAYOID))
                : call_on("ontodb.whole_number", INT8OID, as_sql_type(value, NUMERICOID));
    else if (type == NUMERICOID && from == FLOAT8OID)
        value = call_on("ontodb.exact_decimal", NUMERICOID, value);
    return as_sql_type(value, type);
}

static OntoExpr *converted_decimal(OntoExpr *value, Conversion conversion)
{
    return expr_convert(as_sql_type(value, NUMERICOID), conversion);
}

static OntoExpr *significant(OntoExpr *value)
{
    return call_on("ontodb.significant", NUMERICOID, value);
}

static OntoExpr *converted_column(const PropertySource *source, Oid type)
{
    OntoExpr *column = source_column(source);

    if (type == FLOAT8OID)
        return scale_call("ontodb.rescale", column, source);
    if (!type_is_array(type))
        return significant(converted_decimal(column, source_reading(source)));
    /* Going through numeric keeps 15 digits of a float8. */
    return as_sql_type(expr_convert(column, source_reading(source)), NUMERICARRAYOID);
}

/* A cstring has no collation. Unlike COLLATE, going through one cannot clash with the query's. */
static OntoExpr *in_default_collation(OntoExpr *value)
{
    if (value->type.sql == TEXTOID)
        return expr_cast(expr_cast(value, CSTRINGOID), TEXTOID);
    value = expr_new(EXPR_COLLATE, value->type, list_make1(value));
    value->text = "pg_catalog.\"default\"";
    return value;
}

OntoExpr *source_value(const PropertySource *source, Oid type)
{
    OntoExpr *value = source_column(source);

    if (source->mapped != NULL && source->mapped->refers_to != NO_ELEMENT)
        return oid_of_key(referenced_mapping(source), list_make1(value));
    if (!conversion_is_identity(source_reading(source)))
        value = converted_column(source, type);
    value = exactly_as(value, type);
    /* The column may be of a domain, or have a length. */
    if (source->mapped != NULL && value->kind == EXPR_COLUMN)
        value = expr_cast(value, type);
    return source_is_collated(source) ? in_default_collation(value) : value;
}

static OntoExpr *referenced_key(const PropertySource *source, OntoExpr *oid)
{
    const Mapping *target = referenced_mapping(source);
    ValueType type = sql_type(((MappedColumn *)linitial(target->key))->type);

    return expr_call("ontodb.referenced_key", type,
                     list_make3(expr_id(target->class_id), oid, expr_null(type)));
}

static OntoExpr *converted_value(const PropertySource *source, OntoExpr *value, Oid column_type)
{
    if (value->type.sql == FLOAT8OID)
        return scale_call("ontodb.unscale", value, source);
    if (type_is_array(value->type.sql))
        return expr_convert(value, source_writing(source));
    value = converted_decimal(value, source_writing(source));
    return type_is_integer(column_type) ? significant(value) : value;
}

OntoExpr *source_stored_value(const PropertySource *source, OntoExpr *value)
{
    Oid type = source_column(source)->type.sql;

    if (source->mapped == NULL && source->unit == NULL && source->stands_for == NO_ELEMENT)
        return value;
    if (source->mapped != NULL && source->mapped->refers_to != NO_ELEMENT)
        return referenced_key(source, value);
    if (!conversion_is_identity(source_reading(source)))
        value = converted_value(source, as_sql_type(value, property_column_type(source->property)),
                                type);
    /* Text is left to the assignment, which refuses what is too long. */
    return TypeCategory(scalar_type(type)) == TYPCATEGORY_STRING ? value : exactly_as(value, type);
}

const Mapping *referenced_mapping(const PropertySource *source)
{
    return extent_get(source->mapped->refers_to)->relation->mapping;
}

OntoExpr *tag_constant(const Mapping *mapping)
{
    return expr_constant(INT4OID, psprintf("%d", mapping->tag));
}

OntoExpr *oid_of_key(const Mapping *mapping, List *key)
{
    OntoExpr *first = linitial(key);

    if (!mapping->is_hashed && first->type.sql != INT8OID)
        return expr_operator("+", INT8OID, first, expr_id(tag_origin(mapping->tag)));
    return expr_strict_call(mapping->is_hashed ? "ontodb.hash_oid" : "ontodb.key_oid",
                            sql_type(INT8OID), lcons(tag_constant(mapping), key));
}

OntoExpr *relation_oid_value(const StoredRelation *relation)
{
    List *key = NIL;

    if (relation->mapping == NULL)
        return expr_column(relation->subject_column, INT8OID);
    each(MappedColumn, column, relation->mapping->key)
        key = lappend(key, expr_column(column->name, column->type));
    return oid_of_key(relation->mapping, key);
}
