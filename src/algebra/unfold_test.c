/*
 * Turns a comparison of a computed value with a constant or an argument into a test on the column
 * that it is computed from, which an index can serve and a foreign server can apply.
 */
#include "algebra/unfold.h"

#include "algebra/measure.h"
#include "storage/mapped.h"

#include <float.h>

#include "utils/lsyscache.h"

/* The stored numbers that stand for one value. */
typedef struct Span {
    OntoExpr *low;
    OntoExpr *high;
} Span;

static OntoExpr *compare(const char *name, OntoExpr *left, OntoExpr *right)
{
    return expr_operator(name, BOOLOID, left, right);
}

static bool is_floating(Oid type)
{
    return type == FLOAT4OID || type == FLOAT8OID;
}

/* An end of the span in the column's own type, or one that its indexes can compare with. */
static OntoExpr *end_for_column(OntoExpr *end, Oid column, bool is_upper)
{
    if (is_floating(column) || type_is_integer(end->type.sql))
        return end;
    if (end->type.sql == FLOAT8OID)
        end = call_on("ontodb.exact_decimal", NUMERICOID, end);
    if (column == NUMERICOID)
        return end;
    /* A bound is clamped, which only a bigint column could notice. */
    return column == INT8OID ? end
                             : expr_strict_call("ontodb.integer_bound", sql_type(INT8OID),
                                                list_make2(end, expr_boolean(is_upper)));
}

static OntoExpr *span_test(const char *name, OntoExpr *column, Span span)
{
    OntoExpr *low = end_for_column(span.low, column->type.sql, false);
    OntoExpr *high = end_for_column(span.high, column->type.sql, true);
    OntoExpr *within;

    if (same_text(name, "<") || same_text(name, ">="))
        return compare(name, column, low);
    if (same_text(name, ">") || same_text(name, "<=") || expr_equal(low, high))
        return compare(name, column, high);
    within = expr_and(compare(">=", column, low), compare("<=", column, high));
    return same_text(name, "=") ? within : expr_not(within);
}

static OntoExpr *converted_end(const PropertySource *source, Oid type, OntoExpr *fixed,
                               bool is_upper)
{
    OntoExpr *end;

    if (type == FLOAT8OID) {
        end = scale_call("ontodb.unscale_bound", fixed, source);
        end->args = lappend(end->args, expr_boolean(is_upper));
        return end;
    }
    end = expr_strict_call("ontodb.decimal_bound", sql_type(NUMERICOID),
                           list_make2(as_sql_type(fixed, NUMERICOID), expr_boolean(is_upper)));
    return expr_convert(end, source_writing(source));
}

/* Whether no two values of the column become the same float8. */
static bool fits_in_float(const PropertySource *source, Oid column)
{
    int32 typmod = source->mapped != NULL ? source->mapped->typmod : -1;

    if (column == NUMERICOID)
        return typmod >= VARHDRSZ && (typmod - VARHDRSZ) >> 16 <= DBL_DIG;
    return column != INT8OID;
}

static OntoExpr *number_test(const PropertySource *source, Oid type, const char *name,
                             OntoExpr *fixed)
{
    OntoExpr *column = source_column(source);

    if (type != FLOAT8OID && (is_floating(fixed->type.sql) || is_floating(column->type.sql)))
        return NULL;
    if (!conversion_is_identity(source_reading(source)))
        return span_test(name, column,
                         (Span){converted_end(source, type, fixed, false),
                                converted_end(source, type, fixed, true)});
    if (type == FLOAT8OID && !fits_in_float(source, column->type.sql))
        return NULL;
    if (type == FLOAT8OID)
        fixed = as_sql_type(fixed, FLOAT8OID);
    return span_test(name, column, (Span){fixed, fixed});
}

static bool is_collation(const OntoExpr *expr)
{
    return expr->kind == EXPR_COLLATE;
}

/* Deterministic collations all agree on what is equal. */
static OntoExpr *text_test(const PropertySource *source, const char *name, OntoExpr *fixed)
{
    const MappedColumn *column = source->mapped;

    if (!source_is_collated(source) || !same_text(name, "=") ||
        (column->type != TEXTOID && column->type != VARCHAROID) ||
        !get_collation_isdeterministic(column->collation) || expr_contains(fixed, is_collation))
        return NULL;
    return compare(name, source_column(source), fixed);
}

static OntoExpr *one_test(const PropertySource *source, Oid type, const char *name, OntoExpr *fixed)
{
    if (type_is_number(type) && type_is_number(fixed->type.sql))
        return number_test(source, type, name, fixed);
    return type == TEXTOID ? text_test(source, name, fixed) : NULL;
}

static OntoExpr *list_test(const PropertySource *source, Oid type, const OntoExpr *list)
{
    enum {
        FEW_ITEMS = 100
    };
    OntoExpr *any = NULL;

    if (list->kind != EXPR_ARRAY || list_length(list->args) > FEW_ITEMS)
        return NULL;
    each(OntoExpr, item, list->args) {
        OntoExpr *test = one_test(source, type, "=", item);

        if (test == NULL)
            return NULL;
        any = expr_or(any, test);
    }
    return any;
}

static bool is_integer_test(const OntoExpr *test)
{
    Oid type = expr_arg(test, 1)->type.sql;

    return same_text(test->text, "=") &&
           type_is_integer(test->kind == EXPR_QUANTIFIED ? get_element_type(type) : type);
}

static OntoExpr *with_operands(const OntoExpr *test, OntoExpr *left, OntoExpr *right)
{
    OntoExpr *copy = expr_copy_node(test);

    copy->args = list_make2(left, right);
    return copy;
}

/* An oid of another extent gives a key that no row has. */
static OntoExpr *key_test(const Mapping *mapping, OntoExpr *column, const OntoExpr *test)
{
    bool is_list = test->kind == EXPR_QUANTIFIED;
    Oid type = is_list ? INT8ARRAYOID : INT8OID;

    return with_operands(
        test, column,
        expr_strict_call(is_list ? "ontodb.oid_keys" : "ontodb.oid_key", sql_type(type),
                         list_make2(tag_constant(mapping), as_sql_type(expr_arg(test, 1), type))));
}

OntoExpr *source_test(const PropertySource *source, const OntoExpr *test)
{
    Oid type = expr_arg(test, 0)->type.sql;
    OntoExpr *column = source_column(source);

    if (source->mapped != NULL && source->mapped->refers_to != NO_ELEMENT)
        return is_integer_test(test) && !referenced_mapping(source)->is_hashed
                   ? key_test(referenced_mapping(source), column, test)
                   : NULL;
    if (conversion_is_identity(source_reading(source))) {
        if (column->type.sql == type && !source_is_collated(source))
            return NULL;
        if (type == INT8OID && type_is_integer(column->type.sql) && is_integer_test(test))
            return with_operands(test, column, expr_arg(test, 1));
    }
    return test->kind == EXPR_QUANTIFIED ? list_test(source, type, expr_arg(test, 1))
                                         : one_test(source, type, test->text, expr_arg(test, 1));
}

OntoExpr *oid_test(const StoredRelation *relation, const OntoExpr *test)
{
    const Mapping *mapping = relation->mapping;
    const MappedColumn *key = mapping != NULL ? linitial(mapping->key) : NULL;
    OntoExpr *on_rows;
    OntoExpr *own_key;

    if (mapping == NULL || !is_integer_test(test))
        return NULL;
    on_rows = mapping->is_hashed
                  ? with_operands(test, relation_oid_value(relation), expr_arg(test, 1))
                  : key_test(mapping, expr_column(key->name, key->type), test);
    if (test->kind == EXPR_QUANTIFIED)
        return on_rows;
    /* Spares the scan, and a shard the visit, when the oid is another extent's. */
    own_key = expr_arg(key_test(mapping, NULL, test), 1);
    return expr_and(compare("<>", own_key, expr_id(NO_KEY)), on_rows);
}
