/* Builds queries, statements and their clauses. */
#include "ontoql/build.h"

#include "base/position.h"

static void refuse_repeated(int location, const char *clause)
{
    error_at(location, ERRCODE_SYNTAX_ERROR, errmsg("multiple %s clauses not allowed", clause));
}

AstQuery *build_set_operation(AstQueryKind kind, int location, bool all, AstQuery *left,
                              AstQuery *right)
{
    return NODE(AstQuery, .kind = kind, .location = location, .all = all, .left = left,
                .right = right);
}

static void set_bound(AstExpr **bound, AstExpr *value, const char *clause)
{
    if (value == NULL)
        return;
    if (*bound != NULL)
        refuse_repeated(value->location, clause);
    *bound = value;
}

AstQuery *build_query(const AstQuery *with, AstQuery *query, List *order, const AstQuery *bounds)
{
    if (with != NULL) {
        if (query->with != NIL)
            refuse_repeated(with->location, "WITH");
        query->with = with->with;
        query->recursive = with->recursive;
    }
    if (order != NIL) {
        if (query->order != NIL)
            refuse_repeated(((AstSortKey *)linitial(order))->expr->location, "ORDER BY");
        query->order = order;
    }
    if (bounds != NULL) {
        set_bound(&query->limit, bounds->limit, "LIMIT");
        set_bound(&query->offset, bounds->offset, "OFFSET");
    }
    return query;
}

List *build_grouping(List *exprs)
{
    each(AstExpr, expr, exprs) {
        if (expr->kind != AST_CALL || expr->schema != NULL)
            continue;
        if (name_is_word(expr->name, "rollup"))
            refuse_unsupported(expr->location, "ROLLUP");
        if (name_is_word(expr->name, "cube"))
            refuse_unsupported(expr->location, "CUBE");
    }
    return exprs;
}

AstFrom *build_from_path(AstExpr *path)
{
    if (path->kind == AST_NAME)
        return NODE(AstFrom, .kind = AST_FROM_NAME, .source.name = path->name);
    return NODE(AstFrom, .kind = AST_FROM_EXPRESSION, .expr = path);
}

AstFrom *build_join(AstJoinKind join, int location, AstFrom *left, AstFrom *right)
{
    return NODE(AstFrom, .kind = AST_FROM_JOIN, .location = location, .join = join, .left = left,
                .right = right);
}

List *build_columns(OntoName *name, const AstTags *tags)
{
    List *columns = NIL;

    if (tags == NULL)
        return list_make1(NODE(AstColumn, .name = name));
    each(char, tag, tags->tags)
        columns = lappend(columns, NODE(AstColumn, .name = name, .language = tag));
    return columns;
}

List *build_assignments(const List *columns, AstExpr *value)
{
    int count = list_length(columns);
    List *values = value->kind == AST_ROW ? value->args : list_make1(value);
    List *assignments = NIL;

    if (count > 1 && value->kind == AST_SUBQUERY)
        refuse_unsupported(value->location, "setting several columns from one subquery");
    if (list_length(values) != count)
        error_at(value->location, ERRCODE_SYNTAX_ERROR,
                 errmsg_plural("expected %d value, not %d", "expected %d values, not %d", count,
                               count, list_length(values)));
    each(AstColumn, column, columns)
        assignments = lappend(assignments, NODE(AstAssignment, .column = *column,
                                                .value = list_nth(values, each_index(column))));
    return assignments;
}

AstMember *build_member_check(AstMember *member, AstExpr *check, AstSpan span)
{
    if (member->check != NULL)
        error_at(span.start, ERRCODE_SYNTAX_ERROR, errmsg("multiple CHECK clauses not allowed"),
                 errhint("Join the conditions with AND."));
    member->check = check;
    member->check_span = span;
    return member;
}

AstStatement *build_statement(AstStatementKind kind, OntoName *target)
{
    return NODE(AstStatement, .kind = kind, .target.name = target);
}

AstStatement *build_using_language(AstStatement *statement, char *tag, int location)
{
    if (statement->has_using_language)
        refuse_repeated(location, "USING LANGUAGE");
    statement->has_using_language = true;
    statement->using_language = tag;
    return statement;
}

char *build_language(const OntoName *word)
{
    return name_is_word(word, "none") ? NULL : pstrdup(word->text);
}
