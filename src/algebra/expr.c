/* Building, comparing and walking expressions. */
#include "algebra/expr.h"

static int last_variable_id;

Variable *variable_new(const char *name, ValueType type)
{
    Variable *variable = new_zeroed(Variable);

    last_variable_id = last_variable_id % PG_INT32_MAX + 1;
    *variable = (Variable){.id = last_variable_id, .name = name, .type = type};
    return variable;
}

void variables_restart(void)
{
    last_variable_id = 0;
}

OntoExpr *expr_new(ExprKind kind, ValueType type, List *args)
{
    OntoExpr *expr = new_zeroed(OntoExpr);

    expr->kind = kind;
    expr->type = type;
    expr->args = args;
    expr->location = NO_LOCATION;
    expr->typmod = -1;
    return expr;
}

OntoExpr *expr_copy_node(const OntoExpr *expr)
{
    OntoExpr *copy = new_zeroed(OntoExpr);

    *copy = *expr;
    copy->args = list_copy(expr->args);
    return copy;
}

static OntoExpr *with_text(ExprKind kind, ValueType type, const char *text, List *args)
{
    OntoExpr *expr = expr_new(kind, type, args);

    expr->text = text;
    return expr;
}

OntoExpr *expr_constant(Oid type, const char *text)
{
    return with_text(EXPR_CONSTANT, sql_type(type), text, NIL);
}

OntoExpr *expr_null(ValueType type)
{
    return expr_new(EXPR_CONSTANT, type, NIL);
}

OntoExpr *expr_id(ElementId id)
{
    return expr_constant(INT8OID, psprintf(INT64_FORMAT, id));
}

OntoExpr *expr_ids(const IdList *ids)
{
    StringInfo text = makeStringInfo();

    appendStringInfoChar(text, '{');
    for (int i = 0; i < ids->count; i++)
        appendStringInfo(text, "%s" INT64_FORMAT, i > 0 ? "," : "", ids->ids[i]);
    appendStringInfoChar(text, '}');
    return expr_constant(INT8ARRAYOID, text->data);
}

OntoExpr *expr_boolean(bool value)
{
    return expr_constant(BOOLOID, value ? "true" : "false");
}

OntoExpr *expr_variable(Variable *variable)
{
    OntoExpr *expr = expr_new(EXPR_VARIABLE, variable->type, NIL);

    expr->variable = variable;
    return expr;
}

OntoExpr *expr_column(const char *column, Oid type)
{
    return with_text(EXPR_COLUMN, sql_type(type), column, NIL);
}

OntoExpr *expr_operator(const char *name, Oid result, OntoExpr *left, OntoExpr *right)
{
    OntoExpr *expr = with_text(EXPR_OPERATOR, sql_type(result), name, list_make2(left, right));

    expr->is_strict = true;
    return expr;
}

OntoExpr *expr_equals(OntoExpr *left, OntoExpr *right)
{
    return expr_operator("=", BOOLOID, left, right);
}

OntoExpr *expr_equals_any(OntoExpr *value, OntoExpr *array)
{
    OntoExpr *expr = expr_equals(value, array);

    expr->kind = EXPR_QUANTIFIED;
    return expr;
}

OntoExpr *expr_in_query(OntoExpr *value, Op *query, Variable *column)
{
    OntoExpr *expr = with_text(EXPR_QUANTIFIED, sql_type(BOOLOID), "=", list_make1(value));

    expr->query = query;
    expr->columns = list_make1(column);
    expr->is_strict = true;
    return expr;
}

OntoExpr *expr_scalar_query(Op *query, Variable *column)
{
    OntoExpr *expr = expr_new(EXPR_SUBQUERY, column->type, NIL);

    expr->query = query;
    expr->columns = list_make1(column);
    return expr;
}

OntoExpr *expr_not(OntoExpr *operand)
{
    OntoExpr *expr = expr_new(EXPR_NOT, sql_type(BOOLOID), list_make1(operand));

    expr->is_strict = true;
    return expr;
}

OntoExpr *expr_is_null(OntoExpr *operand)
{
    return with_text(EXPR_IS, sql_type(BOOLOID), "NULL", list_make1(operand));
}

OntoExpr *expr_call(const char *function, ValueType result, List *args)
{
    return with_text(EXPR_CALL, result, function, args);
}

OntoExpr *expr_strict_call(const char *function, ValueType result, List *args)
{
    OntoExpr *expr = expr_call(function, result, args);

    expr->is_strict = true;
    return expr;
}

OntoExpr *expr_cast(OntoExpr *operand, Oid type)
{
    OntoExpr *expr = expr_new(EXPR_CAST, sql_type(type), list_make1(operand));

    expr->location = operand->location;
    expr->is_strict = true;
    return expr;
}

OntoExpr *expr_when(OntoExpr *condition, OntoExpr *result, OntoExpr *otherwise)
{
    return expr_new(EXPR_CASE, result->type,
                    list_make3(condition, result, otherwise ? otherwise : expr_null(result->type)));
}

OntoExpr *expr_step(ExprKind kind, ValueType type, ElementId class_id, OntoExpr *subject)
{
    OntoExpr *expr = expr_new(kind, type, subject ? list_make1(subject) : NIL);

    expr->class_id = class_id;
    expr->is_strict = true;
    return expr;
}

OntoExpr *expr_basis_class(ElementId class_id, OntoExpr *subject)
{
    return expr_step(EXPR_BASIS_CLASS, (ValueType){.sql = INT8OID, .entity = ENTITY_CLASS},
                     class_id, subject);
}

static List *operands_of(ExprKind connective, OntoExpr *expr)
{
    return expr->kind == connective ? expr->args : list_make1(expr);
}

static OntoExpr *connect(ExprKind connective, OntoExpr *left, OntoExpr *right)
{
    if (left == NULL || right == NULL)
        return left ? left : right;
    return expr_new(
        connective, sql_type(BOOLOID),
        list_concat_copy(operands_of(connective, left), operands_of(connective, right)));
}

OntoExpr *expr_and(OntoExpr *left, OntoExpr *right)
{
    return connect(EXPR_AND, left, right);
}

OntoExpr *expr_or(OntoExpr *left, OntoExpr *right)
{
    return connect(EXPR_OR, left, right);
}

List *expr_conjuncts(OntoExpr *condition)
{
    return condition ? operands_of(EXPR_AND, condition) : NIL;
}

bool expr_is_step(const OntoExpr *expr)
{
    return expr->kind >= EXPR_INSTANCE && expr->kind <= EXPR_ATTRIBUTE;
}

bool expr_is_variable(const OntoExpr *expr)
{
    return expr->kind == EXPR_VARIABLE;
}

bool expr_has_effect(const OntoExpr *expr)
{
    return expr->is_volatile || expr->returns_set || expr_is_aggregate(expr) || expr->query != NULL;
}

bool expr_is_aggregate(const OntoExpr *expr)
{
    return expr->aggregation != NULL && !expr->aggregation->is_window;
}

static bool lists_equal(const List *a, const List *b)
{
    if (list_length(a) != list_length(b))
        return false;
    each(OntoExpr, item, a) {
        if (!expr_equal(item, list_nth(b, each_index(item))))
            return false;
    }
    return true;
}

static bool orders_equal(const List *a, const List *b)
{
    if (list_length(a) != list_length(b))
        return false;
    each(SortKey, key, a) {
        const SortKey *other = list_nth(b, each_index(key));

        if (key->descending != other->descending || key->nulls_first != other->nulls_first ||
            !expr_equal(key->expr, other->expr))
            return false;
    }
    return true;
}

static bool aggregations_equal(const Aggregation *a, const Aggregation *b)
{
    if (a == NULL || b == NULL)
        return a == b;
    return a->star == b->star && a->distinct == b->distinct && a->is_window == b->is_window &&
           a->within_group == b->within_group && same_text(a->frame, b->frame) &&
           expr_equal(a->filter, b->filter) && orders_equal(a->order, b->order) &&
           lists_equal(a->partition, b->partition) &&
           orders_equal(a->window_order, b->window_order);
}

bool expr_equal(const OntoExpr *a, const OntoExpr *b)
{
    check_recursion();
    if (a == b || a == NULL || b == NULL)
        return a == b;
    if (a->meaning != NULL && b->meaning != NULL && expr_equal(a->meaning, b->meaning))
        return true;
    return a->kind == b->kind && a->type.sql == b->type.sql && a->variable == b->variable &&
           a->number == b->number && a->typmod == b->typmod && a->class_id == b->class_id &&
           a->property == b->property && a->query == b->query && a->all == b->all &&
           (a->attribute ? a->attribute->id : 0) == (b->attribute ? b->attribute->id : 0) &&
           same_text(a->text, b->text) && lists_equal(a->args, b->args) &&
           aggregations_equal(a->aggregation, b->aggregation);
}

static void visit_list(List *exprs, ExprVisitor visit, void *context)
{
    ListCell *cell;

    foreach(cell, exprs)
        visit((OntoExpr **)&lfirst(cell), context);
}

void expr_visit_operands(OntoExpr *expr, ExprVisitor visit, void *context)
{
    Aggregation *aggregation = expr->aggregation;

    check_recursion();
    visit_list(expr->args, visit, context);
    if (aggregation == NULL)
        return;
    each(SortKey, key, aggregation->order)
        visit(&key->expr, context);
    if (aggregation->filter != NULL)
        visit(&aggregation->filter, context);
    visit_list(aggregation->partition, visit, context);
    each(SortKey, key, aggregation->window_order)
        visit(&key->expr, context);
}

typedef struct Search {
    bool (*test)(const OntoExpr *);
    bool found;
} Search;

static void search_in(OntoExpr **place, void *context)
{
    Search *search = context;

    search->found = search->found || search->test(*place);
    if (!search->found)
        expr_visit_operands(*place, search_in, search);
}

bool expr_contains(const OntoExpr *expr, bool (*test)(const OntoExpr *))
{
    Search search = {test, false};
    OntoExpr *root = unconstify(OntoExpr *, expr);

    search_in(&root, &search);
    return search.found;
}
