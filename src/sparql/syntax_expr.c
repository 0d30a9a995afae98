/* The parser's expressions, and the rules on their depth and on where an aggregate may stand. */
#include "sparql/syntax.h"

#include "base/limits.h"

SparqlExpr *syntax_node_expr(SparqlNode *node)
{
    return NODE(SparqlExpr, .kind = SPARQL_NODE, .location = node->location, .node = node);
}

SparqlExpr *syntax_call(const char *name, List *args, int location)
{
    return NODE(SparqlExpr, .kind = SPARQL_CALL, .location = location, .name = name, .args = args);
}

SparqlExpr *syntax_junction(const char *name, SparqlExpr *left, SparqlExpr *right, int location)
{
    if (left->kind != SPARQL_CALL || strcmp(left->name, name) != 0)
        return syntax_call(name, list_make2(left, right), location);
    left->args = lappend(left->args, right);
    return left;
}

SparqlExpr *syntax_built_in(const SparqlKeyword *function, List *args, int location)
{
    const char *name = function->word;
    int least = function->least_arguments;
    int most = function->most_arguments;

    if (list_length(args) < least || list_length(args) > most)
        error_at(location, ERRCODE_SYNTAX_ERROR,
                 least == most ? errmsg_plural("%s takes %d argument", "%s takes %d arguments",
                                               least, name, least)
                               : errmsg("%s takes %d or %d arguments", name, least, most));
    if (strcmp(name, "URI") == 0)
        name = "IRI";
    else if (strcmp(name, "ISURI") == 0)
        name = "ISIRI";
    return syntax_call(name, args, location);
}

SparqlExpr *syntax_aggregate(const char *name, bool distinct, SparqlExpr *argument, int location)
{
    return NODE(SparqlExpr, .kind = SPARQL_AGGREGATE, .location = location, .name = name,
                .distinct = distinct, .args = argument != NULL ? list_make1(argument) : NIL);
}

/* A chain such as 1 + 1 + ... is as deep as it is long, though it has no brackets. */
static void check_expr(const SparqlExpr *expr, const char *clause, int depth)
{
    check_recursion();
    if (depth > MAX_NESTING_DEPTH)
        nested_too_deeply(expr->location);
    if (expr->kind == SPARQL_AGGREGATE) {
        if (clause != NULL)
            error_at(expr->location, ERRCODE_SYNTAX_ERROR,
                     errmsg("aggregate %s is not allowed in %s", expr->name, clause));
        clause = "another aggregate";
    }
    each(SparqlExpr, argument, expr->args)
        check_expr(argument, clause, depth + 1);
}

SparqlExpr *syntax_checked(SparqlExpr *expr, const char *clause)
{
    check_expr(expr, clause, 0);
    return expr;
}

bool syntax_has_aggregate(const SparqlExpr *expr)
{
    check_recursion();
    if (expr == NULL)
        return false;
    each(SparqlExpr, argument, expr->args) {
        if (syntax_has_aggregate(argument))
            return true;
    }
    return expr->kind == SPARQL_AGGREGATE;
}
