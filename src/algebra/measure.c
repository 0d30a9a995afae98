/* Expressions that convert numbers from one unit to another. */
#include "algebra/measure.h"

#include "utils/lsyscache.h"

bool type_is_integer(Oid type)
{
    return type == INT2OID || type == INT4OID || type == INT8OID;
}

bool type_is_number(Oid type)
{
    return type_is_integer(type) || type == FLOAT4OID || type == FLOAT8OID || type == NUMERICOID;
}

static bool varies(const OntoExpr *expr)
{
    return expr->kind == EXPR_VARIABLE || expr->kind == EXPR_COLUMN || expr_is_step(expr) ||
           expr->query != NULL || expr->aggregation != NULL || expr->is_volatile ||
           expr->returns_set;
}

bool expr_is_fixed(const OntoExpr *expr)
{
    return !expr_contains(expr, varies);
}

static bool is_floating(Oid type)
{
    return type == FLOAT4OID || type == FLOAT8OID;
}

static OntoExpr *as_type(OntoExpr *value, Oid type)
{
    return value->type.sql == type ? value : expr_cast(value, type);
}

static Datum decimal(const char *text)
{
    return DirectFunctionCall3(numeric_in, CStringGetDatum(text), ObjectIdGetDatum(InvalidOid),
                               Int32GetDatum(-1));
}

/* A factor for the dividend that makes numeric division keep more digits than a float8 has. */
static const char *const precise_one = "1.00000000000000000000";

static const char *fold(const char *text, Conversion conversion)
{
    Datum value = decimal(text);

    if (conversion.multiplier != NULL)
        value = DirectFunctionCall2(numeric_mul, value, decimal(conversion.multiplier));
    if (conversion.offset != NULL)
        value = DirectFunctionCall2(numeric_add, value, decimal(conversion.offset));
    if (conversion.divisor != NULL)
        value = DirectFunctionCall2(numeric_div,
                                    DirectFunctionCall2(numeric_mul, value, decimal(precise_one)),
                                    decimal(conversion.divisor));
    value = DirectFunctionCall1(numeric_trim_scale, value);
    return DatumGetCString(DirectFunctionCall1(numeric_out, value));
}

static OntoExpr *apply(const char *name, OntoExpr *value, const char *operand)
{
    Oid type = value->type.sql;

    return operand ? expr_operator(name, type, value, expr_constant(type, operand)) : value;
}

/* A cast would keep only 15 digits of a float8. */
OntoExpr *expr_as_decimal(OntoExpr *value)
{
    Oid item = get_element_type(value->type.sql);

    if (OidIsValid(item))
        return as_type(is_floating(item) ? expr_cast(value, TEXTARRAYOID) : value, NUMERICARRAYOID);
    return as_type(is_floating(value->type.sql) ? expr_cast(value, TEXTOID) : value, NUMERICOID);
}

static OntoExpr *convert_number(OntoExpr *value, Conversion conversion)
{
    Oid result = is_floating(value->type.sql) ? FLOAT8OID : NUMERICOID;
    bool is_exact = result == NUMERICOID || expr_is_fixed(value);
    const OntoExpr *constant =
        value->kind == EXPR_CAST && value->typmod < 0 && value->type.sql == FLOAT8OID
            ? expr_arg(value, 0)
            : value;

    if (constant->kind == EXPR_CONSTANT && type_is_number(constant->type.sql))
        return expr_constant(result, constant->text ? fold(constant->text, conversion) : NULL);
    value = is_exact ? expr_as_decimal(value) : as_type(value, FLOAT8OID);
    value = apply("+", apply("*", value, conversion.multiplier), conversion.offset);
    if (is_exact && conversion.divisor != NULL)
        value = apply("*", value, precise_one);
    value = apply("/", value, conversion.divisor);
    if (result == NUMERICOID)
        return expr_strict_call("trim_scale", sql_type(NUMERICOID), list_make1(value));
    return as_type(value, result);
}

static OntoExpr *factor(const char *text, const char *neutral)
{
    return expr_constant(NUMERICOID, text ? text : neutral);
}

static OntoExpr *convert_array(OntoExpr *array, Oid item, Conversion conversion)
{
    Oid result = is_floating(item) ? FLOAT8ARRAYOID : NUMERICARRAYOID;
    List *items = NIL;

    if (array->kind == EXPR_ARRAY) {
        each(OntoExpr, value, array->args)
            items = lappend(items, expr_convert(value, conversion));
        return expr_new(EXPR_ARRAY, sql_type(result), items);
    }
    return as_type(expr_strict_call(
                       "ontodb.convert_items", sql_type(NUMERICARRAYOID),
                       list_make4(expr_as_decimal(array), factor(conversion.multiplier, "1"),
                                  factor(conversion.offset, "0"), factor(conversion.divisor, "1"))),
                   result);
}

OntoExpr *expr_convert(OntoExpr *value, Conversion conversion)
{
    Oid item = get_element_type(value->type.sql);
    OntoExpr *result;

    check_recursion();
    if (conversion_is_identity(conversion))
        result = expr_copy_node(value);
    else if (OidIsValid(item))
        result = convert_array(value, item, conversion);
    else
        result = convert_number(value, conversion);
    result->type.measure = (Measure){0};
    result->location = value->location;
    return result;
}
