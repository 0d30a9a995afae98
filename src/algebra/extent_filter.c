/*
 * Picks some extents' rows from a shared table. The filter always bounds the extent numbers, so
 * that SQL compiled before an extent was added never reads its rows.
 */
#include "algebra/unfold.h"

#include "storage/extent_set.h"

enum {
    FEW_EXTENTS = 32,
    SPARSE_ONE_IN = 10
};

static IdList numbers_of(const List *extents)
{
    IdList numbers = {0};

    each(Extent, extent, extents)
        ids_append(&numbers, extent->number);
    ids_sort(&numbers);
    return numbers;
}

typedef struct Bounds {
    int64 first;
    int64 last;
} Bounds;

static Bounds bounds_of(const List *extents)
{
    Bounds bounds = {PG_INT32_MAX, 0};

    each(Extent, extent, extents) {
        bounds.first = Min(bounds.first, extent->number);
        bounds.last = Max(bounds.last, extent->number);
    }
    return bounds;
}

static int64 span_of(Bounds bounds)
{
    return bounds.last - bounds.first + 1;
}

bool extents_are_contiguous(const List *extents)
{
    return span_of(bounds_of(extents)) == list_length(extents);
}

static OntoExpr *compare(const char *operator, OntoExpr * column, int64 number)
{
    return expr_operator(operator, BOOLOID, column,
                         expr_constant(INT4OID, psprintf(INT64_FORMAT, number)));
}

/*
 * A column holds other properties in other extents' rows, where a user's condition could fail. This
 * test is declared the cheapest, so PostgreSQL applies it first.
 */
static OntoExpr *in_set(OntoExpr *column, const IdList *numbers, double share)
{
    return expr_strict_call("ontodb.extent_in", sql_type(BOOLOID),
                            list_make3(column, expr_constant(BYTEAOID, extent_set_text(numbers)),
                                       expr_constant(FLOAT8OID, psprintf("%.3g", share))));
}

OntoExpr *extent_filter(const StoredRelation *relation, const List *extents)
{
    Bounds bounds = bounds_of(extents);
    OntoExpr *column = expr_column(relation->filter_column, INT4OID);
    int64 span = span_of(bounds);
    OntoExpr *range;
    IdList numbers;

    if (span == 1)
        return compare("=", column, bounds.first);
    range = compare("<=", column, bounds.last);
    if (bounds.first > 1)
        range = expr_and(compare(">=", column, bounds.first), range);
    if (span == list_length(extents))
        return range;
    numbers = numbers_of(extents);
    if (numbers.count <= FEW_EXTENTS || numbers.count < span / SPARSE_ONE_IN) {
        OntoExpr *list = expr_ids(&numbers);

        list->type = sql_type(INT4ARRAYOID);
        return expr_and(in_set(column, &numbers, 1), expr_equals_any(column, list));
    }
    return expr_and(in_set(column, &numbers, (double)numbers.count / (double)span), range);
}
