/* Brings values to one unit or currency wherever two meet, and binds UNIT, CURRENCY and CONVERT. */
#include "ontoql/bind.h"

#include "algebra/measure.h"
#include "utils/lsyscache.h"

static Oid scalar_type(Oid type)
{
    return OidIsValid(get_base_element_type(type)) ? get_base_element_type(type)
                                                   : getBaseType(type);
}

bool holds_numbers(Oid type)
{
    return type_is_number(scalar_type(type));
}

char *measure_text(Measure measure)
{
    char *currency = measure.currency_power == 1
                         ? psprintf("currency \"%s\"", measure.currency)
                         : psprintf("currency \"%s^%d\"", measure.currency ? measure.currency : "",
                                    measure.currency_power);

    if (measure.unit == NULL)
        return measure.currency ? currency : pstrdup("a plain number");
    if (measure.currency == NULL)
        return psprintf("unit \"%s\"", measure.unit);
    return psprintf("%s times unit \"%s\"", currency, measure.unit);
}

void measure_mismatch(Measure a, Measure b, const char *construct, int location)
{
    error_at(location, ERRCODE_DATATYPE_MISMATCH,
             errmsg("%s cannot combine %s with %s", construct, measure_text(a), measure_text(b)),
             a.currency && b.currency && !same_text(a.currency, b.currency)
                 ? errdetail("Currencies are never converted.")
                 : errdetail("They measure different things."));
}

static const char *unit_or_one(Measure measure)
{
    return measure.unit ? measure.unit : "1";
}

bool measures_convertible(Measure a, Measure b)
{
    return same_text(a.currency, b.currency) && a.currency_power == b.currency_power &&
           units_convertible(unit_or_one(a), unit_or_one(b));
}

OntoExpr *with_measure(const OntoExpr *value, Measure measure)
{
    OntoExpr *result = expr_copy_node(value);

    result->type.measure = measure;
    result->unconverted = NIL;
    return result;
}

/* Each item is converted from what was written, so a bare one takes the final unit. */
static OntoExpr *items_in_measure(const OntoExpr *array, Measure target)
{
    OntoExpr *result = with_measure(array, target);
    Oid item = get_element_type(array->type.sql);

    if (item != FLOAT8OID && !same_text(array->type.measure.unit, target.unit))
        item = NUMERICOID;
    result->args = NIL;
    each(OntoExpr, written, array->unconverted) {
        OntoExpr *value = in_measure(written, target);

        if (value->type.sql == NUMERICOID && type_is_integer(item))
            item = NUMERICOID;
        result->args = lappend(result->args, value);
    }
    result->type.sql = get_array_type(item);
    each(OntoExpr, value, result->args) {
        if (value->type.sql != item)
            lfirst(list_nth_cell(result->args, each_index(value))) = expr_cast(value, item);
    }
    return result;
}

/* The measures must be convertible. A bare number is taken to be in the target already. */
OntoExpr *in_measure(OntoExpr *value, Measure target)
{
    Measure own = value->type.measure;
    OntoExpr *result;

    if (measure_is_bare(own))
        return value;
    target.is_difference |= own.is_difference;
    if (value->unconverted != NIL)
        return items_in_measure(value, target);
    result = expr_convert(
        value, unit_conversion(unit_or_one(own), unit_or_one(target), target.is_difference));
    result->type.measure = target;
    result->type.levels = value->type.levels;
    return result;
}

/* A converted constant that is whole meets an INT as one, which its index needs. */
static void keep_integer(OntoExpr *constant)
{
    const size_t safe_digits = 18;
    const char *text = constant->text;

    if (constant->kind == EXPR_CONSTANT && constant->type.sql == NUMERICOID && text != NULL &&
        strlen(text) <= safe_digits && text[strspn(text, "-0123456789")] == '\0')
        constant->type.sql = INT8OID;
}

/* The first value with a measure that reads a row, so that no column is converted needlessly. */
static const OntoExpr *leading_value(const List *exprs)
{
    const OntoExpr *leader = NULL;

    each(OntoExpr, expr, exprs) {
        if (measure_is_bare(expr->type.measure))
            continue;
        if (!expr_is_fixed(expr))
            return expr;
        leader = leader ? leader : expr;
    }
    return leader;
}

/* Replaces each expression in the list by one in the common measure. */
Measure align_measures(List *exprs, const char *construct, int location)
{
    const OntoExpr *leader = leading_value(exprs);
    Measure common;

    if (leader == NULL)
        return (Measure){0};
    common = leader->type.measure;
    each(OntoExpr, expr, exprs) {
        Measure own = expr->type.measure;

        CHECK_FOR_INTERRUPTS();
        if (!measure_is_bare(own) && !measures_convertible(common, own))
            measure_mismatch(common, own, construct,
                             location == NO_LOCATION ? expr->location : location);
        common.is_difference |= own.is_difference;
        common.is_quantity &= own.is_quantity || measure_is_bare(own);
    }
    each(OntoExpr, expr, exprs) {
        OntoExpr *converted = in_measure(expr, common);

        CHECK_FOR_INTERRUPTS();
        if (type_is_integer(leader->type.sql) && converted->type.sql != expr->type.sql)
            keep_integer(converted);
        lfirst(list_nth_cell(exprs, each_index(expr))) = converted;
    }
    return common;
}

/* A ratio, such as a percentage, as the plain number that it is; anything else as it is. */
OntoExpr *without_ratio(OntoExpr *value)
{
    Measure measure = value->type.measure;

    if (measure.unit == NULL || !unit_is_dimensionless(measure.unit))
        return value;
    measure.unit = NULL;
    return in_measure(value, measure);
}

/* The value in a datatype's unit or currency, but not yet of its type. */
OntoExpr *in_declared_measure(OntoExpr *value, const Datatype *datatype, const char *owner)
{
    ValueType wanted = datatype_value_type(datatype);
    Measure own = value->type.measure;

    if (measure_is_bare(own) || !holds_numbers(wanted.sql))
        return value;
    if (!measures_convertible(own, wanted.measure))
        error_at(value->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("\"%s\" takes %s, but the value has %s", owner,
                        measure_text(wanted.measure), measure_text(own)),
                 measure_is_bare(wanted.measure)
                     ? errhint("Divide by one of the unit, as in mass / 1 UNIT 'kg'.")
                     : 0);
    return in_measure(value, wanted.measure);
}

/* Likewise, to be stored: in decimal arithmetic, and with no fraction lost to an INT. */
OntoExpr *in_stored_measure(OntoExpr *value, const Datatype *datatype, const char *owner)
{
    ValueType wanted = datatype_value_type(datatype);
    ValueType given = value->type;
    Oid decimal = type_is_array(given.sql) ? NUMERICARRAYOID : NUMERICOID;
    bool is_whole = type_is_integer(scalar_type(wanted.sql));

    if (measure_is_bare(given.measure) || !holds_numbers(wanted.sql))
        return value;
    if (value->unconverted == NIL && !type_is_integer(scalar_type(given.sql)) &&
        (is_whole || !same_text(given.measure.unit, wanted.measure.unit))) {
        value = with_measure(expr_as_decimal(value), given.measure);
        value->type.levels = given.levels;
    }
    value = in_declared_measure(value, datatype, owner);
    if (!is_whole || type_is_integer(scalar_type(value->type.sql)))
        return value;
    given = value->type;
    given.sql = decimal;
    value = expr_strict_call("ontodb.whole", given,
                             list_make2(expr_as_decimal(value), expr_constant(TEXTOID, owner)));
    value->location = expr_arg(value, 0)->location;
    return value;
}

static OntoExpr *require_numbers(Binder *binder, OntoExpr *value, const char *construct)
{
    settle(binder, value, NUMERICOID);
    if (!holds_numbers(value->type.sql))
        error_at(
            value->location, ERRCODE_DATATYPE_MISMATCH,
            errmsg("%s needs a number, not type %s", construct, format_type_be(value->type.sql)));
    if (getBaseType(value->type.sql) != value->type.sql)
        return expr_cast(value, getBaseType(value->type.sql));
    return value;
}

static OntoExpr *converted_to(OntoExpr *value, Measure target, int location)
{
    if (!measures_convertible(value->type.measure, target))
        error_at(location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("cannot convert %s to %s", measure_text(value->type.measure),
                        measure_text(target)));
    return in_measure(value, target);
}

static Measure currency_measure(const char *currency)
{
    return (Measure){.currency = currency, .currency_power = 1};
}

/* A unit that is unknown is reported with the one that it was to meet. */
static void check_unit_against(const char *unit, Measure other, int location)
{
    if (!measure_is_bare(other) && !unit_exists(unit))
        error_at(location, ERRCODE_INVALID_PARAMETER_VALUE, errmsg("unknown unit \"%s\"", unit),
                 errdetail("It was to be combined with %s.", measure_text(other)));
    unit_check(unit, location);
}

/* The operands of an operator, from the left. */
List *bind_operands(Binder *binder, const List *asts)
{
    const AstExpr *last = llast(asts);
    List *operands = NIL;

    each(AstExpr, ast, asts) {
        if (ast == last && ast->kind == AST_UNIT && operands != NIL)
            check_unit_against(ast->text, ((OntoExpr *)linitial(operands))->type.measure,
                               ast->location);
        operands = lappend(operands, bind_expr(binder, ast));
    }
    return operands;
}

OntoExpr *bind_quantity(Binder *binder, const AstExpr *ast)
{
    bool is_unit = ast->kind == AST_UNIT;
    OntoExpr *value = require_numbers(binder, bind_expr(binder, linitial(ast->args)),
                                      is_unit ? "UNIT" : "CURRENCY");
    Measure measure = is_unit ? (Measure){.unit = ast->text} : currency_measure(ast->text);

    if (is_unit)
        check_unit_against(ast->text, value->type.measure, ast->location);
    else
        currency_check(ast->text, ast->location);
    if (!measure_is_bare(value->type.measure))
        return converted_to(value, measure, ast->location);
    measure.is_quantity = true;
    return with_measure(value, measure);
}

OntoExpr *bind_convert(Binder *binder, const AstExpr *ast)
{
    OntoExpr *value = require_numbers(binder, bind_expr(binder, linitial(ast->args)), "CONVERT");
    const AstExpr *name = lsecond(ast->args);
    Measure target = value->type.measure;

    if (name->kind != AST_STRING)
        error_at(name->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("the unit of CONVERT must be a string constant"));
    if (target.currency != NULL && target.unit == NULL && is_currency(name->text)) {
        target = currency_measure(name->text);
    } else {
        check_unit_against(name->text, target, name->location);
        target.unit = name->text;
    }
    if (measure_is_bare(value->type.measure) && !units_convertible(name->text, "1"))
        error_at(value->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("cannot convert a plain number to %s", measure_text(target)),
                 errhint("Say what it is in, as in 5 UNIT 'kg'."));
    if (measure_is_bare(value->type.measure))
        value = with_measure(value, (Measure){.unit = "1"});
    target.is_quantity = false;
    return converted_to(value, target, name->location);
}

/*
 * PostgreSQL compares an integer column with a fraction by casting the column, which no index
 * serves. The same test against the nearest integer follows from it, and is served.
 */
OntoExpr *with_integer_bound(OntoExpr *test)
{
    static const char *const weaker[][2] = {
        {"=", "="}, {"<", "<="}, {"<=", "<="}, {">", ">="}, {">=", ">="}};
    int side = list_length(test->args) == 2 && expr_is_fixed(expr_arg(test, 0)) ? 0 : 1;
    OntoExpr *column = expr_arg(test, list_length(test->args) == 2 ? 1 - side : 0);
    OntoExpr *bound;

    if (list_length(test->args) != 2 || column->kind != EXPR_PROPERTY ||
        column->type.sql != INT8OID || expr_arg(column, 0)->query != NULL)
        return test;
    bound = expr_arg(test, side);
    if (measure_is_bare(bound->type.measure) || type_is_integer(bound->type.sql) ||
        !type_is_number(bound->type.sql) || !expr_is_fixed(bound))
        return test;
    for (size_t i = 0; i < lengthof(weaker); i++) {
        if (same_text(test->text, weaker[i][0])) {
            OntoExpr *served = expr_copy_node(test);

            served->text = weaker[i][1];
            lfirst(list_nth_cell(served->args, side)) = expr_strict_call(
                "ontodb.nearest_integer", sql_type(INT8OID), list_make1(expr_as_decimal(bound)));
            lfirst(list_nth_cell(served->args, 1 - side)) = expr_copy_node(column);
            return expr_and(served, test);
        }
    }
    return test;
}
