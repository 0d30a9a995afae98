/* Binds FROM: its list, its joins and its subqueries. */
#include "ontoql/bind.h"

#include "base/limits.h"

static Op *bind_from_item(Binder *binder, const AstFrom *ast);

Op *add_relation(Binder *binder, const AstFrom *ast, const char *own_name, BoundQuery relation)
{
    Range *range = scope_add_range(binder, ast->alias, own_name, ast->location);

    relation.names = renamed(relation.names, ast->column_aliases);
    range->columns = relation_columns(&relation);
    return op_range(relation.op, relation.variables);
}

static Op *bind_subquery_item(Binder *binder, const AstFrom *ast)
{
    Scope *scope = binder->scope;
    Scope hidden = {.outer = scope->outer, .withs = scope->withs};
    BoundQuery relation;

    binder->scope = ast->lateral ? scope : &hidden;
    relation = bind_typed_query(binder, ast->query);
    binder->scope = scope;
    return add_relation(binder, ast, NULL, relation);
}

/* The FROM items and merged columns of one operand of a join. */
typedef struct Side {
    Op *op;
    List *ranges;
    List *merged;
} Side;

static Side bind_side(Binder *binder, const AstFrom *ast)
{
    Scope *scope = binder->scope;
    int ranges = list_length(scope->ranges);
    int merged = list_length(scope->merged);
    Op *op = bind_from_item(binder, ast);

    return (Side){op, list_copy_tail(scope->ranges, ranges), list_copy_tail(scope->merged, merged)};
}

static List *side_columns(Binder *binder, const Side *side)
{
    List *columns = list_copy(side->merged);

    each(Range, range, side->ranges)
        columns = list_concat(columns, unmerged_columns(binder, range));
    return columns;
}

static List *common_names(Binder *binder, const Side *left, const Side *right, int location)
{
    List *right_columns = side_columns(binder, right);
    List *names = NIL;

    each(Column, column, side_columns(binder, left)) {
        OntoName *name = name_from_text(column->name, location);

        if (find_column(right_columns, name) != NULL)
            names = lappend(names, name);
    }
    return names;
}

/* Takes the column out of the side, where the merged one replaces it. */
static OntoExpr *take_column(Binder *binder, Side *side, const OntoName *name, const char *which)
{
    OntoName unrecorded = *name;
    OntoExpr *value;

    /* The name may be another property on each side, so stored text must keep it as written. */
    unrecorded.end = NO_LOCATION;
    value = find_in_ranges(binder, side->ranges, side->merged, &unrecorded);
    if (value == NULL)
        error_at(name->location, ERRCODE_UNDEFINED_COLUMN,
                 errmsg("\"%s\" in USING does not exist on the %s of the join", name->text, which));
    value = in_language(binder, value, NULL, name->location);
    each(Column, column, side->merged) {
        if (name_matches(name, column->name))
            binder->scope->merged = list_delete_ptr(binder->scope->merged, column);
    }
    each(Range, range, side->ranges)
        range->merged_values = lappend(range->merged_values, value);
    return value;
}

static OntoExpr *bind_using(Binder *binder, const AstFrom *ast, Side *left, Side *right)
{
    List *names =
        ast->natural ? common_names(binder, left, right, ast->location) : ast->using_names;
    OntoExpr *condition = NULL;

    each(OntoName, name, names) {
        List *pair = list_make1(take_column(binder, left, name, "left"));
        Column *merged = new_zeroed(Column);

        pair = lappend(pair, take_column(binder, right, name, "right"));
        condition =
            expr_and(condition, apply_operator(binder, "=", list_copy(pair), name->location));
        merged->name = name->text;
        if (ast->join == AST_JOIN_FULL)
            merged->value = expr_call("COALESCE", unify(binder, pair, "USING"), pair);
        else
            merged->value = ast->join == AST_JOIN_RIGHT ? lsecond(pair) : linitial(pair);
        binder->scope->merged = lappend(binder->scope->merged, merged);
    }
    return condition;
}

/* ON sees the join's own operands, and outer queries. */
static OntoExpr *bind_on(Binder *binder, const AstFrom *ast, const Side *left, const Side *right)
{
    Scope *scope = binder->scope;
    Scope operands = {.outer = scope->outer,
                      .withs = scope->withs,
                      .ranges = list_concat_copy(left->ranges, right->ranges),
                      .merged = list_concat_copy(left->merged, right->merged)};
    OntoExpr *condition;

    binder->scope = &operands;
    condition = bind_condition(binder, ast->condition, "ON");
    binder->scope = scope;
    return condition;
}

static Op *lateral_join(JoinType type, Op *left, Op *right, OntoExpr *condition)
{
    Op *join = op_join(type, left, right, condition);

    join->lateral = type == JOIN_INNER || type == JOIN_LEFT;
    return join;
}

static Op *bind_join(Binder *binder, const AstFrom *ast)
{
    static const JoinType types[] = {[AST_JOIN_CROSS] = JOIN_INNER,
                                     [AST_JOIN_INNER] = JOIN_INNER,
                                     [AST_JOIN_LEFT] = JOIN_LEFT,
                                     [AST_JOIN_RIGHT] = JOIN_RIGHT,
                                     [AST_JOIN_FULL] = JOIN_FULL};
    Scope *scope = binder->scope;
    Side left = bind_side(binder, ast->left);
    List *visible = scope->ranges;
    bool hides_left = ast->join == AST_JOIN_RIGHT || ast->join == AST_JOIN_FULL;
    Side right;
    Op *join;

    if (ast->alias != NULL)
        error_at(ast->alias->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("an alias for a join is not supported"));
    if (hides_left)
        scope->ranges = list_difference_ptr(visible, left.ranges);
    right = bind_side(binder, ast->right);
    if (hides_left)
        scope->ranges = list_concat_copy(visible, right.ranges);
    join = lateral_join(types[ast->join], left.op, right.op,
                        ast->condition ? bind_on(binder, ast, &left, &right)
                                       : bind_using(binder, ast, &left, &right));
    join->location = ast->location;
    return join;
}

static Op *bind_from_item(Binder *binder, const AstFrom *ast)
{
    check_recursion();
    if (list_length(binder->scope->ranges) > MAX_QUERY_JOINS)
        error_at(ast->location, ERRCODE_STATEMENT_TOO_COMPLEX,
                 errmsg("statement needs more than %d joins", MAX_QUERY_JOINS));
    switch (ast->kind) {
    case AST_FROM_NAME:
        return bind_named_item(binder, ast);
    case AST_FROM_EXPRESSION:
        return bind_expression_item(binder, ast);
    case AST_FROM_QUERY:
        return bind_subquery_item(binder, ast);
    default:
        return bind_join(binder, ast);
    }
}

Op *bind_from_list(Binder *binder, const List *items)
{
    Op *rows = NULL;

    each(AstFrom, ast, items) {
        Op *item = bind_from_item(binder, ast);

        rows = rows ? lateral_join(JOIN_INNER, rows, item, NULL) : item;
    }
    return rows ? rows : op_new(OP_UNIT, NIL);
}
