/* Binds SQL's expressions. Paths, calls and casts have files of their own. */
#include "ontoql/bind.h"

#include "base/limits.h"
#include "catalog/namespace.h"
#include "utils/lsyscache.h"
#include "utils/ruleutils.h"

List *bind_exprs(Binder *binder, const List *asts)
{
    List *exprs = NIL;

    each(AstExpr, ast, asts)
        exprs = lappend(exprs, bind_expr(binder, ast));
    return exprs;
}

/* For a clause that allows no aggregate. */
OntoExpr *bind_in_clause(Binder *binder, const AstExpr *ast, const char *clause)
{
    const char *outer_clause = binder->scope->clause;
    OntoExpr *expr;

    binder->scope->clause = clause;
    expr = bind_expr(binder, ast);
    binder->scope->clause = outer_clause;
    return expr;
}

OntoExpr *bind_condition(Binder *binder, const AstExpr *ast, const char *clause)
{
    return ast ? require_type(binder, bind_in_clause(binder, ast, clause), BOOLOID, clause) : NULL;
}

List *bind_sort_keys(Binder *binder, const List *keys)
{
    List *bound = NIL;

    each(AstSortKey, ast, keys) {
        SortKey *key = sort_key_new(settled(binder, bind_expr(binder, ast->expr)));

        key->descending = ast->descending;
        key->nulls_first = ast->nulls_first;
        bound = lappend(bound, key);
    }
    return bound;
}

static OntoExpr *bind_number(Binder *binder, const AstExpr *ast)
{
    OntoExpr *number = expr_constant(UNKNOWNOID, ast->text);
    char *end;
    int64 value;

    errno = 0;
    value = strtoi64(ast->text, &end, 10);
    number->location = ast->location;
    if (*end != '\0' || errno != 0)
        settle(binder, number, NUMERICOID);
    else
        number->type.sql = value == (int32)value ? INT4OID : INT8OID;
    return number;
}

static OntoExpr *bind_argument(Binder *binder, const AstExpr *ast)
{
    OntoExpr *argument;

    if (ast->number < 1 || ast->number > binder->argument_count || binder->is_recording)
        error_at(ast->location, ERRCODE_UNDEFINED_PARAMETER,
                 errmsg("there is no argument $%d", ast->number),
                 binder->is_recording ? errdetail("A definition cannot hold an argument.") : 0);
    argument = expr_new(EXPR_ARGUMENT, sql_type(binder->argument_types[ast->number - 1]), NIL);
    argument->number = ast->number;
    argument->given_type = argument->type.sql == UNKNOWNOID ? TEXTOID : argument->type.sql;
    return argument;
}

static OntoExpr *bind_connective(Binder *binder, const AstExpr *ast)
{
    const char *name = ast->kind == AST_AND ? "AND" : ast->kind == AST_OR ? "OR" : "NOT";
    List *operands = NIL;

    each(AstExpr, operand, ast->args)
        operands =
            lappend(operands, require_type(binder, bind_expr(binder, operand), BOOLOID, name));
    if (ast->kind == AST_NOT)
        return expr_not(linitial(operands));
    return expr_new(ast->kind == AST_AND ? EXPR_AND : EXPR_OR, sql_type(BOOLOID), operands);
}

static OntoExpr *bind_is(Binder *binder, const AstExpr *ast)
{
    OntoExpr *operand = bind_expr(binder, linitial(ast->args));
    OntoExpr *test =
        expr_is_null(same_text(ast->text, "NULL") ? settled(binder, operand)
                                                  : require_type(binder, operand, BOOLOID, "IS"));

    test->text = ast->text;
    return test;
}

static OntoExpr *bind_operator(Binder *binder, const char *name, const List *asts, int location)
{
    OntoExpr *expr = apply_operator(binder, name, bind_operands(binder, asts), location);

    return expr->type.sql == BOOLOID ? with_integer_bound(expr) : expr;
}

/* The value is bound for each bound, as each may give it another type. */
static OntoExpr *bind_between(Binder *binder, const AstExpr *ast)
{
    List *low = list_make2(linitial(ast->args), lsecond(ast->args));
    List *high = list_make2(linitial(ast->args), lthird(ast->args));
    OntoExpr *above = bind_operator(binder, ">=", low, ast->location);

    return expr_and(above, bind_operator(binder, "<=", high, ast->location));
}

static OntoExpr *bind_in_list(Binder *binder, const AstExpr *ast)
{
    List *parts = bind_exprs(binder, ast->args);
    OntoExpr *value;
    List *items;
    ValueType type;
    List *tests = NIL;

    align_measures(parts, "IN", NO_LOCATION);
    value = linitial(parts);
    items = list_copy_tail(parts, 1);
    if (list_length(items) > 1 && find_common_type(parts, NULL, &type) && type.sql != RECORDOID &&
        OidIsValid(get_array_type(type.sql))) {
        List *coerced = NIL;

        each(OntoExpr, item, items)
            coerced = lappend(coerced, coerce(binder, item, type.sql, COERCION_IMPLICIT));
        return apply_quantified(binder, "=", value,
                                expr_new(EXPR_ARRAY, collection_type(type, ast->location), coerced),
                                true, ast->location);
    }
    each(OntoExpr, item, items) {
        OntoExpr *left = each_index(item) == 0 ? value : bind_expr(binder, linitial(ast->args));

        tests = lappend(tests, apply_operator(binder, "=", list_make2(left, item), item->location));
    }
    return list_length(tests) == 1 ? linitial(tests) : expr_new(EXPR_OR, sql_type(BOOLOID), tests);
}

static BoundQuery bind_subquery(Binder *binder, const AstExpr *ast, int width)
{
    BoundQuery relation = bind_typed_query(binder, ast->query);

    if (list_length(relation.variables) != width)
        error_at(ast->location, ERRCODE_SYNTAX_ERROR,
                 width == 1 ? errmsg("subquery must return only one column")
                            : errmsg("subquery must return %d columns", width));
    return relation;
}

static OntoExpr *over_query(OntoExpr *expr, BoundQuery relation)
{
    expr->query = relation.op;
    expr->columns = relation.variables;
    return expr;
}

/* Brings the fields, and the columns that they are compared with, to one measure for each pair. */
static BoundQuery align_columns(List *fields, BoundQuery relation, int location)
{
    List *columns = relation_columns(&relation);
    bool is_converted = false;

    each(OntoExpr, field, fields) {
        Column *column = list_nth(columns, each_index(field));
        List *pair = list_make2(field, column->value);

        align_measures(pair, "a comparison", location);
        lfirst(list_nth_cell(fields, each_index(field))) = linitial(pair);
        column->value = lsecond(pair);
        is_converted |= column->value->kind != EXPR_VARIABLE;
    }
    return is_converted ? project_columns(relation.op, columns) : relation;
}

static OntoExpr *bind_quantified(Binder *binder, const AstExpr *ast)
{
    OntoExpr *left = bind_expr(binder, linitial(ast->args));
    List *fields = left->kind == EXPR_ROW ? left->args : list_make1(left);
    OntoExpr *test = NULL;

    if (ast->query == NULL) {
        List *pair = list_make2(left, bind_expr(binder, lsecond(ast->args)));

        align_measures(pair, "a comparison", ast->location);
        test =
            apply_quantified(binder, ast->text, linitial(pair), lsecond(pair), true, ast->location);
    } else {
        BoundQuery relation = align_columns(
            fields, bind_subquery(binder, ast, Max(list_length(fields), 1)), ast->location);

        each(OntoExpr, field, fields ? fields : list_make1(left)) {
            OntoExpr *column = expr_variable(list_nth(relation.variables, each_index(field)));

            test = apply_quantified(binder, ast->text, field, column, false, ast->location);
        }
        if (left->kind == EXPR_ROW)
            test->args = list_make1(left);
        over_query(test, relation);
    }
    test->all = ast->all;
    return test;
}

static OntoExpr *bind_scalar_query(Binder *binder, const AstExpr *ast)
{
    BoundQuery relation = bind_subquery(binder, ast, 1);
    OntoExpr *expr = expr_scalar_query(relation.op, linitial(relation.variables));

    if (ast->kind == AST_ARRAY) {
        expr->kind = EXPR_ARRAY_QUERY;
        expr->type = collection_type(expr->type, ast->location);
    }
    return expr;
}

OntoExpr *array_of(Binder *binder, List *items, const char *construct, int location)
{
    List *written = list_copy(items);
    ValueType item = unify(binder, items, construct);
    OntoExpr *array = expr_new(EXPR_ARRAY, collection_type(item, location), items);

    array->location = location;
    if (!measure_is_bare(item.measure) && !type_is_array(item.sql))
        array->unconverted = written;
    return array;
}

static OntoExpr *bind_array(Binder *binder, const AstExpr *ast)
{
    List *items = bind_exprs(binder, ast->args);

    if (items == NIL)
        error_at(ast->location, ERRCODE_INDETERMINATE_DATATYPE,
                 errmsg("cannot determine type of empty array"),
                 errhint("Cast it, as in CAST(ARRAY[] AS INT ARRAY)."));
    return array_of(binder, items, "ARRAY", ast->location);
}

/* The type that is wanted reaches into ARRAY[...], which may be empty or hold bare literals. */
OntoExpr *bind_expecting(Binder *binder, const AstExpr *ast, Oid type)
{
    Oid item = get_element_type(type);
    OntoExpr *array;

    if (ast->kind != AST_ARRAY || ast->query != NULL || !OidIsValid(item))
        return bind_expr(binder, ast);
    array = expr_new(EXPR_ARRAY, sql_type(type), bind_exprs(binder, ast->args));
    array->location = ast->location;
    each(OntoExpr, value, array->args)
        settle(binder, value, item);
    return array->args ? array_of(binder, array->args, "ARRAY", ast->location) : array;
}

static OntoExpr *bind_case(Binder *binder, const AstExpr *ast)
{
    List *tests = ast->operand ? list_make1(bind_expr(binder, ast->operand)) : NIL;
    List *results = NIL;
    List *parts = NIL;
    ValueType type;

    each(AstExpr, part, ast->args) {
        OntoExpr *expr = bind_expr(binder, part);

        if (each_index(part) % 2 == 1)
            results = lappend(results, expr);
        else
            tests =
                lappend(tests, ast->operand ? expr : require_type(binder, expr, BOOLOID, "WHEN"));
    }
    results = lappend(results, ast->otherwise ? bind_expr(binder, ast->otherwise)
                                              : expr_constant(UNKNOWNOID, NULL));
    type = unify(binder, results, "CASE");
    if (ast->operand != NULL) {
        unify(binder, tests, "CASE");
        parts = list_make1(linitial(tests));
        tests = list_delete_first(tests);
    }
    each(OntoExpr, test, tests)
        parts = lappend(lappend(parts, test), list_nth(results, each_index(test)));
    return expr_new(EXPR_CASE, type, lappend(parts, llast(results)));
}

static OntoExpr *bind_distinct_from(Binder *binder, const AstExpr *ast)
{
    OntoExpr *equality = apply_operator(binder, "=", bind_exprs(binder, ast->args), ast->location);

    return expr_new(EXPR_DISTINCT_FROM, sql_type(BOOLOID), equality->args);
}

static OntoExpr *bind_collate(Binder *binder, const AstExpr *ast)
{
    OntoExpr *operand = settled(binder, bind_expr(binder, linitial(ast->args)));
    OntoExpr *expr = expr_new(EXPR_COLLATE, operand->type, list_make1(operand));

    point_at(ast->name->location);
    expr->text = generate_collation_name(
        get_collation_oid(list_make1(makeString(sql_name(ast->name))), false));
    expr->is_strict = true;
    binder->uses_sql_objects = true;
    return expr;
}

static OntoExpr *bind_sql_value(const AstExpr *ast)
{
    Oid type = same_text(ast->text, "CURRENT_DATE")        ? DATEOID
               : same_text(ast->text, "CURRENT_TIME")      ? TIMETZOID
               : same_text(ast->text, "CURRENT_TIMESTAMP") ? TIMESTAMPTZOID
               : same_text(ast->text, "LOCALTIME")         ? TIMEOID
               : same_text(ast->text, "LOCALTIMESTAMP")    ? TIMESTAMPOID
                                                           : NAMEOID;
    OntoExpr *expr = expr_new(EXPR_KEYWORD, sql_type(type), NIL);

    expr->text = ast->text;
    return expr;
}

static OntoExpr *bind_row(Binder *binder, const AstExpr *ast)
{
    List *fields = bind_exprs(binder, ast->args);

    each(OntoExpr, field, fields)
        binder->has_measured_row |= !measure_is_bare(field->type.measure);
    return expr_new(EXPR_ROW, sql_type(RECORDOID), fields);
}

static OntoExpr *bind_by_kind(Binder *binder, const AstExpr *ast)
{
    switch (ast->kind) {
    case AST_NULL:
    case AST_STRING:
        return expr_constant(UNKNOWNOID, ast->text);
    case AST_BOOLEAN:
        return expr_constant(BOOLOID, ast->text);
    case AST_NUMBER:
        return bind_number(binder, ast);
    case AST_ARGUMENT:
        return bind_argument(binder, ast);
    case AST_NAME:
    case AST_STEP:
    case AST_INDEX:
        return bind_path(binder, ast);
    case AST_OPERATOR:
        return bind_operator(binder, ast->text, ast->args, ast->location);
    case AST_AND:
    case AST_OR:
    case AST_NOT:
        return bind_connective(binder, ast);
    case AST_IS:
        return bind_is(binder, ast);
    case AST_DISTINCT_FROM:
        return bind_distinct_from(binder, ast);
    case AST_IS_OF:
        return bind_is_of(binder, ast);
    case AST_BETWEEN:
        return bind_between(binder, ast);
    case AST_IN_LIST:
        return bind_in_list(binder, ast);
    case AST_QUANTIFIED:
        return bind_quantified(binder, ast);
    case AST_EXISTS:
        return over_query(expr_new(EXPR_EXISTS, sql_type(BOOLOID), NIL),
                          bind_typed_query(binder, ast->query));
    case AST_SUBQUERY:
        return bind_scalar_query(binder, ast);
    case AST_ARRAY:
        return ast->query ? bind_scalar_query(binder, ast) : bind_array(binder, ast);
    case AST_ROW:
        return bind_row(binder, ast);
    case AST_CASE:
        return bind_case(binder, ast);
    case AST_CAST:
        return bind_cast(binder, ast);
    case AST_COLLATE:
        return bind_collate(binder, ast);
    case AST_TREAT:
        return bind_treat(binder, ast);
    case AST_CALL:
        return bind_call(binder, ast);
    case AST_UNIT:
    case AST_CURRENCY:
        return bind_quantity(binder, ast);
    case AST_LEVEL:
        return bind_levels(binder, ast);
    case AST_AT:
        return bind_at(binder, ast);
    case AST_SQL_VALUE:
        return bind_sql_value(ast);
    default:
        error_at(ast->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("%s is not allowed here", ast->kind == AST_STAR ? "*" : "DEFAULT"));
    }
}

OntoExpr *bind_expr(Binder *binder, const AstExpr *ast)
{
    OntoExpr *expr;

    check_recursion();
    if (++binder->expression_count > MAX_EXPRESSIONS)
        error_at(ast->location, ERRCODE_STATEMENT_TOO_COMPLEX,
                 errmsg("statement has more than %d expressions", MAX_EXPRESSIONS));
    expr = bind_by_kind(binder, ast);
    if (expr->location == NO_LOCATION)
        expr->location = ast->location;
    return expr;
}
