/* Binds one SELECT, clause by clause, in the order in which they take effect. */
#include "ontoql/bind.h"

#include "base/limits.h"

static const char *member_name(Binder *binder, const OntoName *name, const OntoExpr *expr)
{
    if (name->form == NAME_PLAIN || name->form == NAME_META)
        return is_oid_name(name) ? sql_name(name) : name->text;
    while (expr->meaning != NULL || (expr->kind != EXPR_PROPERTY && expr->args != NIL))
        expr = expr->meaning ? expr->meaning : expr_arg(expr, 0);
    if (expr->kind != EXPR_PROPERTY)
        return name->text;
    return element_label(expr->property, binder->names.language);
}

const char *column_name(Binder *binder, const AstExpr *ast, const OntoExpr *expr)
{
    while (ast->kind == AST_INDEX || ast->kind == AST_CAST || ast->kind == AST_COLLATE ||
           ast->kind == AST_TREAT || ast->kind == AST_UNIT || ast->kind == AST_CURRENCY ||
           ast->kind == AST_AT) {
        const AstExpr *operand = linitial(ast->args);

        if (ast->kind == AST_CAST && ast->type->name != NULL && operand->name == NULL &&
            operand->kind != AST_INDEX && operand->kind != AST_SUBQUERY)
            return sql_name(ast->type->name);
        ast = operand;
    }
    switch (ast->kind) {
    case AST_NAME:
    case AST_STEP:
        return member_name(binder, ast->name, expr);
    case AST_CALL:
        return sql_name(ast->name);
    case AST_SUBQUERY:
        return expr->columns ? ((Variable *)linitial(expr->columns))->name : "?column?";
    case AST_SQL_VALUE:
        return sql_name(name_from_text(ast->text, NO_LOCATION));
    case AST_CASE:
        return "case";
    case AST_ARRAY:
        return "array";
    case AST_LEVEL:
        return "level";
    case AST_EXISTS:
        return "exists";
    default:
        return "?column?";
    }
}

static List *bind_star(Binder *binder, const AstExpr *ast)
{
    const AstExpr *base = ast->args ? linitial(ast->args) : NULL;
    const Range *named = base && base->kind == AST_NAME ? find_range(binder, base->name) : NULL;
    List *columns = list_copy(binder->scope->merged);

    if (named != NULL && (named->item == NULL || !is_reference(expr_variable(named->item))))
        return named->columns;
    if (base != NULL) {
        OntoExpr *subject = named ? range_item(binder, named, base->name) : bind_expr(binder, base);

        if (!is_reference(subject))
            error_at(ast->location, ERRCODE_DATATYPE_MISMATCH,
                     errmsg("only a reference or an item of FROM can be followed by .*"));
        return member_columns(binder, subject);
    }
    if (binder->scope->ranges == NIL)
        error_at(ast->location, ERRCODE_SYNTAX_ERROR, errmsg("SELECT * needs a FROM"));
    each(Range, range, binder->scope->ranges)
        columns = list_concat(columns, unmerged_columns(binder, range));
    return columns;
}

static List *add_column(List *columns, const char *name, OntoExpr *value, int location)
{
    Column *column = new_zeroed(Column);

    if (list_length(columns) >= MAX_RESULT_COLUMNS)
        error_at(location, ERRCODE_TOO_MANY_COLUMNS,
                 errmsg("a result can have at most %d columns", MAX_RESULT_COLUMNS));
    if (value->location == NO_LOCATION)
        value->location = location;
    *column = (Column){name, value};
    return lappend(columns, column);
}

/* In stored text the property becomes !oid, but other parts of the query still use its name. */
static void keep_column_name(Binder *binder, const AstExpr *ast, const char *name)
{
    int end = ast->kind == AST_NAME || ast->kind == AST_STEP ? ast->name->end : NO_LOCATION;

    if (end != NO_LOCATION && binder->text[end + strspn(binder->text + end, " \t\r\n")] != ')')
        record_text(binder, end, end, psprintf("AS %s", quoted_name(name)));
}

List *bind_targets(Binder *binder, const List *targets)
{
    List *columns = NIL;

    each(AstTarget, target, targets) {
        const AstExpr *ast = target->expr;
        OntoExpr *value;

        if (ast->kind == AST_STAR) {
            each(Column, column, bind_star(binder, ast))
                columns =
                    add_column(columns, column->name, expr_copy_node(column->value), ast->location);
            continue;
        }
        value = bind_result_column(binder, ast);
        columns = add_column(columns,
                             target->alias ? target->alias->text : column_name(binder, ast, value),
                             value, ast->location);
        if (binder->is_recording && target->alias == NULL)
            keep_column_name(binder, ast, ((Column *)llast(columns))->name);
    }
    return columns;
}

BoundQuery project_columns(Op *input, const List *columns)
{
    BoundQuery relation = {op_project(input, NIL), NIL, NIL};

    each(Column, column, columns) {
        Variable *variable = variable_new(column->name, column->value->type);

        if (variable->type.sql == UNKNOWNOID)
            variable->untyped = column->value;
        relation.op->bindings =
            lappend(relation.op->bindings, binding_new(variable, column->value));
        relation.variables = lappend(relation.variables, variable);
        relation.names = lappend(relation.names, pstrdup(column->name));
    }
    return relation;
}

/* The index of the result column that a position or a bare name stands for, or -1. */
int output_position(const AstExpr *ast, const List *columns, const char *clause)
{
    const OntoExpr *named = ast->kind == AST_NAME && ast->name->form == NAME_PLAIN
                                ? find_column(columns, ast->name)
                                : NULL;

    if (ast->kind == AST_NUMBER || ast->kind == AST_STRING || ast->kind == AST_NULL) {
        char *end = NULL;
        long position = ast->kind == AST_NUMBER ? strtol(ast->text, &end, 10) : 0;

        if (end == NULL || *end != '\0')
            error_at(ast->location, ERRCODE_SYNTAX_ERROR,
                     errmsg("non-integer constant in %s", clause));
        if (position < 1 || position > list_length(columns))
            error_at(ast->location, ERRCODE_INVALID_COLUMN_REFERENCE,
                     errmsg("%s position %s is not in select list", clause, ast->text));
        return (int)position - 1;
    }
    each(Column, column, named ? columns : NIL) {
        if (expr_equal(column->value, named))
            return each_index(column);
    }
    return -1;
}

static Op *bind_group_by(Binder *binder, const AstQuery *ast, Op *input, const List *columns)
{
    Op *group = op_new(OP_GROUP, list_make1(input));

    each(AstExpr, key, ast->group_by) {
        bool is_input = key->kind == AST_NAME && find_name(binder, key->name) != NULL;
        int position = is_input ? -1 : output_position(key, columns, "GROUP BY");
        OntoExpr *value =
            settled(binder, position < 0 ? bind_in_clause(binder, key, "GROUP BY")
                                         : ((Column *)list_nth(columns, position))->value);

        if (expr_contains(value, expr_is_aggregate))
            error_at(key->location, ERRCODE_GROUPING_ERROR,
                     errmsg("aggregate functions are not allowed in GROUP BY"));
        group->bindings = lappend(
            group->bindings,
            binding_new(variable_new(position < 0 ? column_name(binder, key, value)
                                                  : ((Column *)list_nth(columns, position))->name,
                                     value->type),
                        value));
    }
    return group;
}

/* A key of ORDER BY or DISTINCT ON: a result column, or an expression over FROM. */
static SortKey *bind_result_key(Binder *binder, const AstExpr *ast, const List *columns,
                                const BoundQuery *result, bool must_be_column)
{
    int position = output_position(ast, columns, "ORDER BY");
    OntoExpr *value = position < 0 ? settled(binder, bind_expr(binder, ast)) : NULL;

    each(Column, column, value ? columns : NIL) {
        if (position < 0 && expr_equal(column->value, value))
            position = each_index(column);
    }
    if (position >= 0)
        return sort_key_new(settled(binder, expr_variable(list_nth(result->variables, position))));
    if (must_be_column)
        error_at(ast->location, ERRCODE_INVALID_COLUMN_REFERENCE,
                 errmsg("for SELECT DISTINCT, ORDER BY expressions must appear in select list"));
    return sort_key_new(value);
}

static List *bind_order_by(Binder *binder, const AstQuery *ast, const List *columns,
                           const BoundQuery *result)
{
    List *keys = NIL;

    each(AstSortKey, written, ast->order) {
        SortKey *key = bind_result_key(binder, written->expr, columns, result,
                                       ast->distinct && ast->distinct_on == NIL);

        key->descending = written->descending;
        key->nulls_first = written->nulls_first;
        keys = lappend(keys, key);
    }
    return keys;
}

static void apply_grouping(Binder *binder, Op *project, Op *group, OntoExpr *having,
                           const List *keys)
{
    Op *select = op_select(group, having);
    List *places = having ? list_make1(&select->condition) : NIL;

    each(Binding, binding, project->bindings)
        places = lappend(places, &binding->value);
    each(SortKey, key, keys)
        places = lappend(places, &key->expr);
    each(Variable, variable, binding_variables(project->bindings))
        settled(binder, expr_variable(variable));
    group_exprs(binder, group, places);
    project->inputs = list_make1(select);
}

static Op *sorted(Op *input, List *keys)
{
    Op *sort = keys ? op_new(OP_SORT, list_make1(input)) : input;

    if (keys != NIL)
        sort->keys = keys;
    return sort;
}

static Op *distinct_and_sorted(Binder *binder, const AstQuery *ast, const BoundQuery *result,
                               List *distinct_on, List *order)
{
    Op *distinct = op_new(OP_DISTINCT, NIL);

    if (distinct_on != NIL) {
        distinct->inputs = list_make1(sorted(result->op, order));
        distinct->keys = distinct_on;
        distinct->follows_sort = true;
        return distinct;
    }
    if (!ast->distinct)
        return sorted(result->op, order);
    each(Variable, variable, result->variables)
        settled(binder, expr_variable(variable));
    distinct->inputs = list_make1(result->op);
    return sorted(distinct, order);
}

BoundQuery bind_select(Binder *binder, const AstQuery *ast)
{
    Op *rows = bind_from_list(binder, ast->from);
    List *columns = bind_targets(binder, ast->targets);
    OntoExpr *having = NULL;
    List *distinct_on = NIL;
    List *order;
    BoundQuery result;
    Op *group;

    rows = op_select(rows, bind_condition(binder, ast->where, "WHERE"));
    group = bind_group_by(binder, ast, rows, columns);
    result = project_columns(rows, columns);
    if (ast->having != NULL)
        having = require_type(binder, bind_expr(binder, ast->having), BOOLOID, "HAVING");
    order = bind_order_by(binder, ast, columns, &result);
    each(AstExpr, key, ast->distinct_on)
        distinct_on = lappend(distinct_on, bind_result_key(binder, key, columns, &result, false));
    if (ast->group_by != NIL || having != NULL || binder->scope->has_aggregates)
        apply_grouping(binder, result.op, group, having, list_concat_copy(order, distinct_on));
    result.op = distinct_and_sorted(binder, ast, &result, distinct_on, order);
    return result;
}
