/* Gives literals their types and brings values to a common one, by PostgreSQL's rules. */
#include "ontoql/bind.h"

#include "access/transam.h"
#include "catalog/hierarchy.h"
#include "catalog/pg_proc.h"
#include "nodes/makefuncs.h"
#include "parser/parse_coerce.h"
#include "utils/lsyscache.h"

/* YYYY-MM-DD, perhaps with a time: the one spelling that no setting and no clock affects. */
static bool is_iso_moment(const char *text, Oid type)
{
    const size_t year_digits = 4;

    return (type == DATEOID || type == TIMESTAMPOID) && strspn(text, "0123456789") == year_digits &&
           text[strspn(text, "0123456789-:. T")] == '\0';
}

static void check_literal(Binder *binder, const OntoExpr *literal, Oid type)
{
    Oid item = get_element_type(type);
    Oid input;
    Oid parameter;

    point_at(literal->location);
    getTypeInputInfo(type, &input, &parameter);
    OidInputFunctionCall(input, pstrdup(literal->text), parameter, -1);
    if (OidIsValid(item))
        getTypeInputInfo(item, &input, &parameter);
    if (func_volatile(input) != PROVOLATILE_IMMUTABLE && !is_iso_moment(literal->text, type))
        binder->is_momentary = true;
}

void settle(Binder *binder, OntoExpr *expr, Oid type)
{
    check_recursion();
    if (expr->kind == EXPR_VARIABLE && expr->variable->untyped != NULL) {
        settle(binder, expr->variable->untyped, type);
        expr->variable->type = expr->variable->untyped->type;
        expr->variable->untyped = NULL;
    }
    if (expr->kind == EXPR_VARIABLE)
        expr->type.sql = expr->variable->type.sql;
    if (expr->type.sql != UNKNOWNOID)
        return;
    if (type == UNKNOWNOID || get_typtype(type) == TYPTYPE_PSEUDO)
        type = TEXTOID;
    if (expr->kind == EXPR_CONSTANT && expr->text != NULL)
        check_literal(binder, expr, type);
    binder->uses_sql_objects |= type >= FirstNormalObjectId;
    expr->type.sql = type;
}

OntoExpr *settled(Binder *binder, OntoExpr *expr)
{
    settle(binder, expr, TEXTOID);
    return expr;
}

/* NULL if there is no such cast in that context. */
OntoExpr *coerce(Binder *binder, OntoExpr *expr, Oid type, CoercionContext context)
{
    OntoExpr *cast;

    settle(binder, expr, type);
    if (expr->type.sql == type)
        return expr;
    if (!can_coerce_type(1, &expr->type.sql, &type, context))
        return NULL;
    cast = expr_cast(expr, type);
    if (holds_numbers(type)) {
        cast->type.measure = expr->type.measure;
        cast->type.levels = expr->type.levels;
    }
    return cast;
}

OntoExpr *require_type(Binder *binder, OntoExpr *expr, Oid type, const char *construct)
{
    OntoExpr *result = coerce(binder, expr, type, COERCION_ASSIGNMENT);

    if (result == NULL)
        error_at(expr->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("argument of %s must be type %s, not type %s", construct,
                        format_type_be(type), format_type_be(expr->type.sql)));
    return result;
}

static ElementId common_class(ElementId a, ElementId b)
{
    IdList lowest;

    if (a == b || a == NO_ELEMENT || b == NO_ELEMENT)
        return a == b ? a : NO_ELEMENT;
    if (class_is_under(a, b) || class_is_under(b, a))
        return class_is_under(a, b) ? b : a;
    lowest = class_least_common_ancestors(a, b);
    return lowest.count > 0 ? lowest.ids[0] : ROOT_CLASS;
}

static ElementId common_entity(ElementId a, ElementId b)
{
    while (a != NO_ELEMENT && b != NO_ELEMENT && !entity_is_a(b, a))
        a = entity_get(a)->parent;
    return b == NO_ELEMENT ? NO_ELEMENT : a;
}

/* What all the values refer to, NULLs aside. */
void find_common_target(const List *exprs, ValueType *type)
{
    bool is_first = true;

    each(OntoExpr, expr, exprs) {
        const OntoExpr *value =
            expr->variable && expr->variable->untyped ? expr->variable->untyped : expr;

        if (value->kind == EXPR_CONSTANT && value->text == NULL)
            continue;
        type->class_id =
            is_first ? expr->type.class_id : common_class(type->class_id, expr->type.class_id);
        type->entity =
            is_first ? expr->type.entity : common_entity(type->entity, expr->type.entity);
        type->dependent =
            is_first || type->dependent == expr->type.dependent ? expr->type.dependent : NO_ELEMENT;
        type->levels |= expr->type.levels;
        is_first = false;
    }
}

/* With no construct to name, a mismatch gives false rather than an error. */
bool find_common_type(const List *exprs, const char *construct, ValueType *type)
{
    List *probes = NIL;

    each(OntoExpr, expr, exprs) {
        if (probes != NIL && ((Const *)llast(probes))->consttype == expr->type.sql)
            continue;
        if (probes != NIL)
            point_at(expr->location);
        probes = lappend(probes, makeNullConst(expr->type.sql, -1, InvalidOid));
    }
    *type = sql_type(select_common_type(NULL, probes, construct, NULL));
    if (!OidIsValid(type->sql) || (construct == NULL && !verify_common_type(type->sql, probes)))
        return false;
    find_common_target(exprs, type);
    return true;
}

/* Replaces each expression in the list by one of the common type. */
ValueType unify(Binder *binder, List *exprs, const char *construct)
{
    Measure measure = align_measures(exprs, construct, NO_LOCATION);
    ValueType type;
    ListCell *cell;

    find_common_type(exprs, construct, &type);
    if (type.sql == RECORDOID && binder->has_measured_row && list_length(exprs) > 1)
        error_at(((OntoExpr *)llast(exprs))->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("%s over rows that hold units or currencies is not supported", construct),
                 errhint("Use a column for each field."));
    type.measure = measure;
    foreach(cell, exprs) {
        OntoExpr *expr = lfirst(cell);

        lfirst(cell) = coerce(binder, expr, type.sql, COERCION_IMPLICIT);
        if (lfirst(cell) == NULL)
            error_at(expr->location, ERRCODE_CANNOT_COERCE,
                     errmsg("%s could not convert type %s to %s", construct,
                            format_type_be(expr->type.sql), format_type_be(type.sql)));
    }
    return type;
}

/* Its `sql` is InvalidOid if the type is no collection. */
ValueType item_type(ValueType collection)
{
    collection.sql = get_base_element_type(collection.sql);
    collection.levels = 0;
    return collection;
}

ValueType collection_type(ValueType item, int location)
{
    Oid array = type_is_array(item.sql) ? item.sql : get_array_type(item.sql);

    if (!OidIsValid(array))
        error_at(location, ERRCODE_UNDEFINED_OBJECT,
                 errmsg("there are no collections of type %s", format_type_be(item.sql)));
    item.sql = array;
    item.levels = 0;
    item.dependent = NO_ELEMENT;
    return item;
}
