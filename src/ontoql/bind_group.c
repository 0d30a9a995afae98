/* Checks that what stands above GROUP BY reads only its keys and aggregates. */
#include "ontoql/bind.h"

typedef struct Grouping {
    Op *group;
    List *variables; /* those of the query's own FROM */
    bool in_subquery;
} Grouping;

static Variable *find_key(const Grouping *grouping, const OntoExpr *expr)
{
    each(Binding, key, grouping->group->bindings) {
        if (expr_equal(key->value, expr))
            return key->variable;
    }
    return NULL;
}

/* A path from a key has one value in each group, so it may as well be a key too. */
static bool follows_from_key(const Grouping *grouping, const OntoExpr *expr)
{
    while (expr_is_step(expr) && expr->args != NIL) {
        expr = expr_arg(expr, 0);
        if (find_key(grouping, expr) != NULL)
            return true;
    }
    return false;
}

static const OntoExpr *path_start(const OntoExpr *expr)
{
    while (expr_is_step(expr) && expr->args != NIL)
        expr = expr_arg(expr, 0);
    return expr;
}

static const char *path_name(const OntoExpr *expr)
{
    if (expr->meaning != NULL && expr->meaning->kind == EXPR_PROPERTY)
        expr = expr->meaning;
    if (expr->kind == EXPR_PROPERTY)
        return property_get(expr->property)->declared_name;
    if (expr->kind == EXPR_ATTRIBUTE)
        return psprintf("#%s", expr->attribute->name);
    return path_start(expr)->variable->name;
}

static void group_expr(OntoExpr **place, void *context);

static void group_subquery_op(Op *op, void *context)
{
    op_visit_exprs(op, group_expr, context);
    each(Op, input, op->inputs)
        group_subquery_op(input, context);
}

static void group_expr(OntoExpr **place, void *context)
{
    Grouping *grouping = context;
    OntoExpr *expr = *place;
    Variable *key = expr->kind == EXPR_CONSTANT ? NULL : find_key(grouping, expr);

    if (key == NULL && follows_from_key(grouping, expr)) {
        key = variable_new(path_name(expr), expr->type);
        grouping->group->bindings = lappend(grouping->group->bindings, binding_new(key, expr));
    }
    if (key != NULL) {
        *place = expr_variable(key);
        (*place)->location = expr->location;
        return;
    }
    if (list_member_ptr(grouping->variables, path_start(expr)->variable))
        error_at(expr->location, ERRCODE_GROUPING_ERROR,
                 errmsg("\"%s\" must appear in GROUP BY or be used in an aggregate function",
                        path_name(expr)));
    if (expr_is_aggregate(expr) && !grouping->in_subquery)
        return;
    /* The node may be shared with a key, as a column of USING is. */
    *place = expr = expr_copy_node(expr);
    expr_visit_operands(expr, group_expr, grouping);
    if (expr->query != NULL) {
        Grouping inner = *grouping;

        inner.in_subquery = true;
        group_subquery_op(expr->query, &inner);
    }
}

void group_exprs(Binder *binder, Op *group, const List *places)
{
    Grouping grouping = {.group = group};

    each(Range, range, binder->scope->ranges) {
        if (range->item != NULL)
            grouping.variables = lappend(grouping.variables, range->item);
        each(Column, column, range->columns)
            grouping.variables = lappend(grouping.variables, column->value->variable);
    }
    each(void, place, places)
        group_expr(place, &grouping);
}
