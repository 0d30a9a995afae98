/*
 * Measures the depth of a finished tree. The parser's stack cannot: a chain such as 1 + 1 + ... or
 * a UNION b UNION ... is as deep as it is long, and is parsed in constant space.
 */
#include "ontoql/nesting.h"

#include "base/limits.h"
#include "base/position.h"

static void check_expr(const AstExpr *expr, int depth);
static void check_query(const AstQuery *query, int depth);

static int descend(int depth, int location)
{
    check_recursion();
    if (depth > MAX_NESTING_DEPTH)
        nested_too_deeply(location);
    return depth + 1;
}

static void check_exprs(const List *exprs, int depth)
{
    each(AstExpr, expr, exprs)
        check_expr(expr, depth);
}

static void check_order(const List *keys, int depth)
{
    each(AstSortKey, key, keys)
        check_expr(key->expr, depth);
}

static void check_targets(const List *targets, int depth)
{
    each(AstTarget, target, targets)
        check_expr(target->expr, depth);
}

static void check_assignments(const List *assignments)
{
    each(AstAssignment, assignment, assignments)
        check_expr(assignment->value, 0);
}

static void check_expr(const AstExpr *expr, int depth)
{
    if (expr == NULL)
        return;
    check_query(expr->query, depth);
    depth = descend(depth, expr->location);
    check_exprs(expr->args, depth);
    check_expr(expr->operand, depth);
    check_expr(expr->otherwise, depth);
    check_order(expr->order, depth);
    check_expr(expr->filter, depth);
    if (expr->window != NULL) {
        check_exprs(expr->window->partition, depth);
        check_order(expr->window->order, depth);
    }
}

static void check_from(const AstFrom *from, int depth)
{
    check_query(from->query, depth);
    check_expr(from->expr, depth);
    if (from->kind == AST_FROM_JOIN) {
        depth = descend(depth, from->location);
        check_from(from->left, depth);
        check_from(from->right, depth);
        check_expr(from->condition, depth);
    }
}

static void check_query(const AstQuery *query, int depth)
{
    if (query == NULL)
        return;
    depth = descend(depth, query->location);
    each(AstWith, with, query->with)
        check_query(with->query, depth);
    check_exprs(query->distinct_on, depth);
    check_targets(query->targets, depth);
    each(AstFrom, from, query->from)
        check_from(from, depth);
    check_expr(query->where, depth);
    check_exprs(query->group_by, depth);
    check_expr(query->having, depth);
    each(List, row, query->rows)
        check_exprs(row, depth);
    check_query(query->left, depth);
    check_query(query->right, depth);
    check_order(query->order, depth);
    check_expr(query->limit, depth);
    check_expr(query->offset, depth);
}

void check_expression_nesting(const AstExpr *expr)
{
    check_expr(expr, 0);
}

void check_statement_nesting(const AstStatement *statement)
{
    each(AstMember, member, statement->members) {
        check_assignments(member->descriptor);
        check_expr(member->check, 0);
        check_expr(member->formula, 0);
    }
    check_assignments(statement->assignments);
    check_query(statement->query, 0);
    each(AstFrom, from, statement->from)
        check_from(from, 0);
    check_expr(statement->where, 0);
    check_targets(statement->returning, 0);
}
