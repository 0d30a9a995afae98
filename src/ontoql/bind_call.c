/* Resolves calls of functions and aggregates. On built-in types, pg_catalog's come first. */
#include "ontoql/bind.h"

#include "ontoql/confine.h"

#include "access/transam.h"
#include "catalog/namespace.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "nodes/nodeFuncs.h"
#include "parser/parse_coerce.h"
#include "parser/parse_func.h"
#include "utils/lsyscache.h"

typedef struct Callee {
    FuncDetailCode code;
    Oid function;
    Oid result;
    bool returns_set;
    Oid *declared;
    List *defaults;
} Callee;

static Callee look_up(List *name, Oid *types, int count)
{
    Callee callee = {0};
    int variadic_count;
    Oid variadic_type;

    callee.code = func_get_detail(name, NIL, NIL, count, types, true, true, false, &callee.function,
                                  &callee.result, &callee.returns_set, &variadic_count,
                                  &variadic_type, &callee.declared, &callee.defaults);
    return callee;
}

static Callee resolve(const AstExpr *ast, const List *arguments, Oid *types)
{
    int count = list_length(arguments);
    List *name = list_make1(makeString(sql_name(ast->name)));
    Callee callee = {.code = FUNCDETAIL_NOTFOUND};

    point_at(ast->location);
    if (ast->schema != NULL)
        name = lcons(makeString(sql_name(ast->schema)), name);
    else if (all_types_built_in(arguments))
        callee = look_up(list_make2(makeString("pg_catalog"), linitial(name)), types, count);
    if (callee.code == FUNCDETAIL_NOTFOUND)
        callee = look_up(name, types, count);
    if (callee.code == FUNCDETAIL_NOTFOUND || callee.code == FUNCDETAIL_MULTIPLE) {
        bool is_missing = callee.code == FUNCDETAIL_NOTFOUND;

        error_at(ast->location,
                 is_missing ? ERRCODE_UNDEFINED_FUNCTION : ERRCODE_AMBIGUOUS_FUNCTION,
                 errmsg("function %s %s", func_signature_string(name, count, NIL, types),
                        is_missing ? "does not exist" : "is not unique"),
                 errhint("You might need to add explicit type casts."));
    }
    return callee;
}

static Aggregation *bind_aggregation(Binder *binder, const AstExpr *ast)
{
    Aggregation *aggregation = new_zeroed(Aggregation);

    aggregation->star = ast->star;
    aggregation->distinct = ast->distinct;
    aggregation->within_group = ast->within_group;
    aggregation->order = bind_sort_keys(binder, ast->order);
    aggregation->filter = bind_condition(binder, ast->filter, "FILTER");
    if (ast->window != NULL) {
        aggregation->is_window = true;
        aggregation->partition = bind_exprs(binder, ast->window->partition);
        aggregation->window_order = bind_sort_keys(binder, ast->window->order);
        aggregation->frame = ast->window->frame;
    }
    return aggregation;
}

typedef struct Reading {
    const Scope *scope;
    bool reads_own;
    bool reads_outer;
} Reading;

static bool scope_has(const Scope *scope, const Variable *variable)
{
    each(Range, range, scope->ranges) {
        if (range->item == variable)
            return true;
        each(Column, column, range->columns) {
            if (column->value->variable == variable)
                return true;
        }
    }
    return false;
}

static void note_reading(OntoExpr **place, void *context)
{
    Reading *reading = context;
    const Variable *variable = (*place)->variable;

    if (variable == NULL || reading->reads_own)
        return;
    reading->reads_own = scope_has(reading->scope, variable);
    for (const Scope *outer = reading->scope->outer; outer != NULL; outer = outer->outer)
        reading->reads_outer |= scope_has(outer, variable);
}

/* SQL gives such an aggregate to the outer query, and groups that one instead. */
static void refuse_outer_aggregate(const Binder *binder, OntoExpr *call)
{
    Reading reading = {.scope = binder->scope};

    expr_walk(&call, note_reading, &reading);
    if (reading.reads_outer && !reading.reads_own)
        error_at(call->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("an aggregate that reads only an outer query's values is not supported"),
                 errhint("Move the aggregate to that query."));
}

static void place_aggregate(Binder *binder, OntoExpr *call)
{
    const char *kind = call->aggregation->is_window ? "window" : "aggregate";

    if (binder->scope == NULL || binder->scope->clause != NULL)
        error_at(call->location,
                 call->aggregation->is_window ? ERRCODE_WINDOWING_ERROR : ERRCODE_GROUPING_ERROR,
                 errmsg("%s functions are not allowed in %s", kind,
                        binder->scope ? binder->scope->clause : "this place"));
    if (expr_is_aggregate(call))
        refuse_outer_aggregate(binder, call);
    binder->scope->has_aggregates |= expr_is_aggregate(call);
}

static const char *function_sql(Binder *binder, Oid function)
{
    Oid schema = get_func_namespace(function);
    const char *name = get_func_name(function);

    if (schema == PG_CATALOG_NAMESPACE)
        return quote_identifier(name);
    binder->uses_sql_objects = true;
    return quote_qualified_identifier(get_namespace_name(schema), name);
}

/* A function such as array_agg or max gives back what it was given, references included. */
static void keep_target(OntoExpr *call, Oid declared_result)
{
    bool is_extreme = same_text(call->text, "min") || same_text(call->text, "max");

    if (call->args != NIL && (IsPolymorphicType(declared_result) || is_extreme) &&
        (call->type.sql == INT8OID || call->type.sql == INT8ARRAYOID)) {
        List *carried = NIL;

        each(OntoExpr, argument, call->args) {
            if (argument->type.sql == INT8OID || argument->type.sql == INT8ARRAYOID)
                carried = lappend(carried, argument);
        }
        find_common_target(carried, &call->type);
    }
}

static OntoExpr *bind_function(Binder *binder, const AstExpr *ast, List *direct)
{
    Aggregation *aggregation = bind_aggregation(binder, ast);
    Measure measure = function_measure(ast, direct, aggregation);
    List *arguments = list_copy(direct);
    Oid types[2 * FUNC_MAX_ARGS];
    int count;
    Callee callee;
    OntoExpr *call;

    each(SortKey, key, ast->within_group ? aggregation->order : NIL)
        arguments = lappend(arguments, key->expr);
    count = list_length(arguments);
    if (count > FUNC_MAX_ARGS)
        error_at(ast->location, ERRCODE_TOO_MANY_ARGUMENTS,
                 errmsg("cannot pass more than %d arguments to a function", FUNC_MAX_ARGS));
    each(OntoExpr, argument, arguments)
        types[each_index(argument)] = argument->type.sql;
    callee = resolve(ast, arguments, types);
    if (callee.code == FUNCDETAIL_COERCION && callee.result >= FirstNormalObjectId)
        refuse_if_confined(binder, "a user's SQL type", ast->location);
    if (callee.code == FUNCDETAIL_COERCION)
        return coerce(binder, linitial(arguments), callee.result, COERCION_EXPLICIT);
    confine_function(binder, callee.function, ast->location);
    each(Node, value, callee.defaults)
        types[count++] = exprType(value);

    call = expr_call(function_sql(binder, callee.function),
                     sql_type(enforce_generic_type_consistency(types, callee.declared, count,
                                                               callee.result, false)),
                     direct);
    each(OntoExpr, argument, arguments)
        settle(binder, argument, callee.declared[each_index(argument)]);
    call->location = ast->location;
    call->returns_set = callee.returns_set;
    call->is_volatile = func_volatile(callee.function) == PROVOLATILE_VOLATILE;
    call->is_strict = callee.code == FUNCDETAIL_NORMAL && func_strict(callee.function) &&
                      !OidIsValid(get_func_variadictype(callee.function));
    call->function = callee.function;
    if (ast->schema == NULL && get_func_namespace(callee.function) != PG_CATALOG_NAMESPACE)
        record_text(binder, ast->name->location, ast->name->end, call->text);
    keep_target(call, callee.result);
    if (holds_numbers(call->type.sql))
        call->type.measure = measure;
    if (callee.code != FUNCDETAIL_NORMAL || ast->star || ast->distinct || ast->order ||
        ast->filter || ast->window) {
        /* PostgreSQL refuses the wrong uses of these clauses, and the error points back here. */
        call->aggregation = aggregation;
        place_aggregate(binder, call);
    }
    return call;
}

static bool is_called(const AstExpr *ast, const char *name)
{
    return ast->schema == NULL && !ast->name->quoted && pg_strcasecmp(ast->name->text, name) == 0;
}

static void require_arguments(const AstExpr *ast, int least, int most)
{
    if (list_length(ast->args) < least || list_length(ast->args) > most || ast->star ||
        ast->distinct || ast->order || ast->filter || ast->window)
        error_at(ast->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("%s takes %s%d plain argument%s", ast->name->text,
                        most > least ? "at least " : "", least, least == 1 ? "" : "s"));
}

OntoExpr *bind_call(Binder *binder, const AstExpr *ast)
{
    static const char *const choosers[] = {"COALESCE", "GREATEST", "LEAST", "NULLIF"};
    List *arguments;

    if (is_called(ast, "CONVERT") && list_length(ast->args) == 2) {
        require_arguments(ast, 2, 2);
        return bind_convert(binder, ast);
    }
    if (is_called(ast, "REPRESENTATION") || is_called(ast, "REPRESENTATIONS")) {
        bool is_collection = is_called(ast, "REPRESENTATIONS");
        int count = is_collection && list_length(ast->args) < 2 ? 1 : 2;

        require_arguments(ast, count, count);
        return bind_representation(binder, ast, is_collection);
    }
    arguments = bind_exprs(binder, ast->args);
    if (is_called(ast, "typeOf") || is_called(ast, "DEREF")) {
        require_arguments(ast, 1, 1);
        return (is_called(ast, "DEREF") ? bind_deref : bind_type_of)(binder, linitial(arguments));
    }
    for (size_t i = 0; i < lengthof(choosers); i++) {
        if (is_called(ast, choosers[i])) {
            bool is_pair = is_called(ast, "NULLIF");

            require_arguments(ast, is_pair ? 2 : 1, is_pair ? 2 : PG_INT32_MAX);
            return expr_call(choosers[i], unify(binder, arguments, choosers[i]), arguments);
        }
    }
    return bind_function(binder, ast, arguments);
}
