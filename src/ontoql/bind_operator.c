/* Resolves operators. On built-in types only pg_catalog's count, whatever the search path. */
#include "ontoql/bind.h"

#include "ontoql/confine.h"

#include "access/htup_details.h"
#include "access/transam.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_proc.h"
#include "nodes/value.h"
#include "parser/parse_coerce.h"
#include "parser/parse_oper.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

bool all_types_built_in(const List *exprs)
{
    each(OntoExpr, expr, exprs) {
        if (expr->type.sql >= FirstNormalObjectId)
            return false;
    }
    return true;
}

static Operator look_up(List *name, const Oid *types, int count, bool may_fail)
{
    if (count == 1)
        return left_oper(NULL, name, types[0], may_fail, -1);
    return oper(NULL, name, types[0], types[1], may_fail, -1);
}

/* The operator for these types, with no operands yet; `declared` gets the types it takes. */
static OntoExpr *resolve(Binder *binder, const char *name, const List *operands, const Oid *types,
                         Oid *declared, int location)
{
    int count = list_length(operands);
    String *bare = makeString(pstrdup(name));
    Operator tuple = NULL;
    Form_pg_operator form;
    OntoExpr *expr;

    point_at(location);
    if (all_types_built_in(operands))
        tuple = look_up(list_make2(makeString("pg_catalog"), bare), types, count, true);
    if (tuple == NULL)
        tuple = look_up(list_make1(bare), types, count, false);
    form = (Form_pg_operator)GETSTRUCT(tuple);
    declared[0] = form->oprleft;
    declared[count - 1] = form->oprright;
    expr = expr_new(
        EXPR_OPERATOR,
        sql_type(enforce_generic_type_consistency(types, declared, count, form->oprresult, false)),
        NIL);
    expr->location = location;
    expr->text = pstrdup(NameStr(form->oprname));
    expr->is_strict = OidIsValid(form->oprcode) && func_strict(form->oprcode);
    expr->is_volatile =
        OidIsValid(form->oprcode) && func_volatile(form->oprcode) == PROVOLATILE_VOLATILE;
    if (form->oprnamespace != PG_CATALOG_NAMESPACE) {
        refuse_if_confined(binder, "a user's SQL operator", location);
        binder->uses_sql_objects = true;
        expr->text = psprintf("OPERATOR(%s.%s)",
                              quote_identifier(get_namespace_name(form->oprnamespace)), expr->text);
    }
    ReleaseSysCache(tuple);
    return expr;
}

/* Rows compare field by field. */
static OntoExpr *compare_rows(Binder *binder, const char *name, OntoExpr *left, OntoExpr *right,
                              int location)
{
    OntoExpr *comparison = expr_operator(name, BOOLOID, left, right);

    if (list_length(left->args) != list_length(right->args))
        error_at(location, ERRCODE_SYNTAX_ERROR,
                 errmsg("unequal number of entries in row expressions"));
    each(OntoExpr, field, left->args) {
        List *pair = list_make2(field, expr_arg(right, each_index(field)));

        apply_operator(binder, name, pair, location);
        lfirst(list_nth_cell(left->args, each_index(field))) = linitial(pair);
        lfirst(list_nth_cell(right->args, each_index(field))) = lsecond(pair);
    }
    comparison->is_strict = false;
    comparison->location = location;
    return comparison;
}

static OntoExpr *resolve_operator(Binder *binder, const char *name, List *operands, int location)
{
    OntoExpr *first = linitial(operands);
    OntoExpr *last = llast(operands);
    Oid types[2] = {first->type.sql, last->type.sql};
    Oid declared[2];
    OntoExpr *expr;

    check_recursion();
    if (first != last && first->kind == EXPR_ROW && last->kind == EXPR_ROW)
        return compare_rows(binder, name, first, last, location);
    expr = resolve(binder, name, operands, types, declared, location);
    each(OntoExpr, operand, operands)
        settle(binder, operand, declared[each_index(operand)]);
    expr->args = operands;
    if (same_text(name, "||") && expr->type.sql == INT8ARRAYOID)
        find_common_target(operands, &expr->type);
    return expr;
}

/* PostgreSQL compares only arrays of one type, and converting may have changed that of one. */
static bool are_measured_arrays(const OntoExpr *a, const OntoExpr *b)
{
    return type_is_array(a->type.sql) && type_is_array(b->type.sql) &&
           (a->type.levels || !measure_is_bare(a->type.measure) ||
            !measure_is_bare(b->type.measure));
}

/* The list is left with the operands as they were converted. */
OntoExpr *apply_operator(Binder *binder, const char *name, List *operands, int location)
{
    Measure measure = operator_measure(name, operands, location);
    OntoExpr *expr;

    if (are_measured_arrays(linitial(operands), llast(operands)))
        unify(binder, operands, psprintf("operator %s", name));
    expr = resolve_operator(binder, name, operands, location);
    if (measure_is_bare(measure) || !holds_numbers(expr->type.sql))
        return expr;
    expr->type.measure = measure;
    return operator_cancels(name, operands) ? without_ratio(expr) : expr;
}

/* `right` is a collection, or else stands for each row of a subquery that the caller fills in. */
OntoExpr *apply_quantified(Binder *binder, const char *name, OntoExpr *left, OntoExpr *right,
                           bool over_array, int location)
{
    Oid types[2] = {left->type.sql, right->type.sql};
    Oid declared[2];
    OntoExpr *expr;

    if (over_array && right->type.sql != UNKNOWNOID)
        types[1] = item_type(right->type).sql;
    if (!OidIsValid(types[1]))
        error_at(right->location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("ANY and ALL need a subquery or a collection, not type %s",
                        format_type_be(right->type.sql)));
    expr = resolve(binder, name, list_make2(left, right), types, declared, location);
    if (expr->type.sql != BOOLOID)
        error_at(location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("ANY and ALL need an operator that gives a boolean"));
    settle(binder, left, declared[0]);
    if (right->type.sql == UNKNOWNOID)
        settle(binder, right,
               over_array ? collection_type(sql_type(declared[1]), location).sql : declared[1]);
    expr->kind = EXPR_QUANTIFIED;
    expr->args = over_array ? list_make2(left, right) : list_make1(left);
    return expr;
}
