/*
 * The measure of what operators and PostgreSQL's functions give. Each rule may replace operands
 * in its list by converted ones, before the operator or function is resolved.
 */
#include "ontoql/bind.h"

#include <math.h>

#include "algebra/measure.h"

typedef enum Outcome {
    GIVES_SAME,
    GIVES_PLAIN,
    GIVES_SPREAD,
    GIVES_SQUARED_SPREAD,
    GIVES_SQUARE_ROOT,
    GIVES_CUBE_ROOT,
    GIVES_POWER,
    GIVES_SLOPE,
    GIVES_COVARIANCE,
    TAKES_RADIANS,
    TAKES_DEGREES
} Outcome;

typedef struct FunctionRule {
    const char *names;   /* each between spaces */
    const char *aligned; /* the positions of the arguments that must share a measure */
    Outcome outcome;
} FunctionRule;

static const FunctionRule function_rules[] = {
    {" abs round trunc ceil ceiling floor trim_scale sum avg min max array_agg unnest first_value "
     "last_value nth_value trim_array array_fill regr_avgy regr_intercept float8 numeric ",
     "0", GIVES_SAME},
    {" regr_avgx ", "1", GIVES_SAME},
    {" lag lead ", "02", GIVES_SAME},
    {" mod gcd lcm array_append array_prepend array_cat array_remove ", "01", GIVES_SAME},
    {" array_replace generate_series ", "012", GIVES_SAME},
    {" div atan2 atan2d array_position array_positions ", "01", GIVES_PLAIN},
    {" width_bucket ", "012", GIVES_PLAIN},
    {" stddev stddev_pop stddev_samp ", "0", GIVES_SPREAD},
    {" variance var_pop var_samp ", "0", GIVES_SQUARED_SPREAD},
    {" sqrt ", "", GIVES_SQUARE_ROOT},
    {" cbrt ", "", GIVES_CUBE_ROOT},
    {" power pow ", "", GIVES_POWER},
    {" regr_slope ", "", GIVES_SLOPE},
    {" covar_pop covar_samp ", "", GIVES_COVARIANCE},
    {" sin cos tan cot degrees ", "", TAKES_RADIANS},
    {" sind cosd tand cotd radians ", "", TAKES_DEGREES}};

static Measure measure_at(const List *operands, int index)
{
    return ((OntoExpr *)list_nth(operands, index))->type.measure;
}

static bool any_has_measure(const List *operands)
{
    each(OntoExpr, operand, operands) {
        if (!measure_is_bare(operand->type.measure))
            return true;
    }
    return false;
}

static bool is_temperature(Measure measure)
{
    return measure.unit != NULL && !measure.is_difference && unit_is_temperature(measure.unit);
}

static Measure as_difference(Measure measure)
{
    measure.is_difference = measure.unit != NULL;
    return measure;
}

/* Moves a temperature by the other operand, which is a difference. */
static Measure shift(List *operands, int temperature)
{
    Measure result = measure_at(operands, temperature);
    ListCell *step = list_nth_cell(operands, 1 - temperature);

    lfirst(step) = in_measure(lfirst(step), as_difference(result));
    return result;
}

static Measure sum_measure(const char *name, List *operands, int location)
{
    Measure a = measure_at(operands, 0);
    Measure b = measure_at(operands, 1);
    bool is_sum = same_text(name, "+");
    const char *construct = psprintf("operator %s", name);

    if (measure_is_bare(a) && !is_sum && is_temperature(b))
        return as_difference(b);
    if (measure_is_bare(a) || measure_is_bare(b) || !measures_convertible(a, b) ||
        (!is_temperature(a) && !is_temperature(b)))
        return align_measures(operands, construct, location);
    if (!is_temperature(a) && b.is_quantity)
        return align_measures(operands, construct, location);
    if (!is_temperature(a) && !is_sum)
        error_at(location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("cannot subtract a temperature in %s from a difference in %s",
                        measure_text(b), measure_text(a)));
    if (is_sum)
        return shift(operands,
                     !is_temperature(a) || (a.is_quantity && !b.is_quantity && is_temperature(b)));
    if (b.is_difference || (b.is_quantity && !a.is_quantity))
        return shift(operands, 0);
    return as_difference(align_measures(operands, construct, location));
}

/* Twice 20 °C is no 40 °C in any formula, and nothing tells whether 293.15 K or 20 K is meant. */
static void refuse_origin(const OntoExpr *factor)
{
    Measure measure = factor->type.measure;

    if (is_temperature(measure) && !measure.is_quantity &&
        unit_conversion(measure.unit, "K", false).offset != NULL)
        error_at(factor->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("a temperature in %s cannot be a factor", measure_text(measure)),
                 errhint("Use CONVERT(value, 'K'), or the difference of two temperatures."));
}

static Measure combined(Measure a, Measure b, bool is_quotient, const char *construct, int location)
{
    Measure result = {
        .unit = (is_quotient ? unit_quotient : unit_product)(a.unit, b.unit, location),
        .currency_power = a.currency_power + (is_quotient ? -b.currency_power : b.currency_power)};

    if (a.currency != NULL && b.currency != NULL && !same_text(a.currency, b.currency))
        measure_mismatch(a, b, construct, location);
    if (result.currency_power != 0)
        result.currency = a.currency ? a.currency : b.currency;
    result.is_quantity = (a.is_quantity || !a.unit) && (b.is_quantity || !b.unit);
    /* Only a plain or relative factor leaves a temperature one. */
    result.is_difference = a.unit && b.unit ? true : a.is_difference || b.is_difference;
    return result;
}

static Measure product_measure(const char *name, List *operands, int location)
{
    bool is_quotient = same_text(name, "/");
    bool are_both_measured =
        !measure_is_bare(measure_at(operands, 0)) && !measure_is_bare(measure_at(operands, 1));
    OntoExpr *left;
    OntoExpr *right;

    if (are_both_measured || (is_quotient && measure_is_bare(measure_at(operands, 0)))) {
        linitial(operands) = without_ratio(linitial(operands));
        lsecond(operands) = without_ratio(lsecond(operands));
    }
    left = linitial(operands);
    right = lsecond(operands);
    if (right->type.measure.unit != NULL && (left->type.measure.unit != NULL || is_quotient)) {
        refuse_origin(left);
        refuse_origin(right);
    }
    /* The answer must not depend on the unit that a whole number happens to be in. */
    if (is_quotient && type_is_integer(left->type.sql) && type_is_integer(right->type.sql))
        linitial(operands) = with_measure(expr_as_decimal(left), left->type.measure);
    return combined(left->type.measure, right->type.measure, is_quotient,
                    psprintf("operator %s", name), location);
}

static Measure raised(Measure base, int power, int location)
{
    const int largest_currency_power = 32;
    Measure result = {.unit = unit_power(base.unit, power, location)};

    if (fabs((double)base.currency_power * power) > largest_currency_power)
        error_at(location, ERRCODE_PROGRAM_LIMIT_EXCEEDED,
                 errmsg("cannot raise %s to the power %d", measure_text(base), power));
    result.currency_power = base.currency_power * power;
    result.currency = result.currency_power ? base.currency : NULL;
    result.is_difference = base.is_difference;
    return result;
}

static Measure root_measure(List *operands, int root, int location)
{
    OntoExpr *base = linitial(operands) = without_ratio(linitial(operands));
    Measure result = base->type.measure;

    refuse_origin(base);
    result.unit = result.unit ? unit_root(result.unit, root) : NULL;
    if ((base->type.measure.unit && !result.unit) || result.currency_power % root != 0)
        error_at(location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("%s has no %s root", measure_text(base->type.measure),
                        root == 2 ? "square" : "cube"),
                 errhint("Divide by one of the unit, as in mass / 1 UNIT 'kg'."));
    result.currency_power /= root;
    return result;
}

static Measure power_measure(List *operands, int location)
{
    const double half = 0.5;
    OntoExpr *base = linitial(operands) = without_ratio(linitial(operands));
    OntoExpr *exponent = lsecond(operands) = without_ratio(lsecond(operands));
    double power = exponent->kind == EXPR_CONSTANT && exponent->text != NULL &&
                           type_is_number(exponent->type.sql)
                       ? strtod(exponent->text, NULL)
                       : NAN;

    if (!measure_is_bare(exponent->type.measure))
        error_at(exponent->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("an exponent cannot have %s", measure_text(exponent->type.measure)));
    if (measure_is_bare(base->type.measure))
        return base->type.measure;
    if (power == half)
        return root_measure(operands, 2, location);
    if (!(fabs(power) <= PG_INT16_MAX) || power != rint(power))
        error_at(exponent->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("the exponent of a value with %s must be a whole constant",
                        measure_text(base->type.measure)),
                 errhint("Divide by one of the unit, as in mass / 1 UNIT 'kg'."));
    refuse_origin(base);
    return raised(base->type.measure, (int)power, location);
}

Measure operator_measure(const char *name, List *operands, int location)
{
    if (!any_has_measure(operands))
        return (Measure){0};
    if (list_length(operands) == 1 && (same_text(name, "|/") || same_text(name, "||/")))
        return root_measure(operands, (int)strlen(name), location);
    if (list_length(operands) == 1)
        return measure_at(operands, 0);
    if (same_text(name, "+") || same_text(name, "-"))
        return sum_measure(name, operands, location);
    if (same_text(name, "*") || same_text(name, "/"))
        return product_measure(name, operands, location);
    if (same_text(name, "^"))
        return power_measure(operands, location);
    return align_measures(operands, psprintf("operator %s", name), location);
}

/* Whether a result of this operator is scaled to a plain number when its units cancel. */
bool operator_cancels(const char *name, const List *operands)
{
    return list_length(operands) == 2 && (same_text(name, "*") || same_text(name, "/")) &&
           measure_at(operands, 0).unit != NULL && measure_at(operands, 1).unit != NULL;
}

static Measure align_some(List *arguments, const char *positions, const char *name)
{
    List *chosen = NIL;
    Measure common;

    for (const char *p = positions; *p != '\0' && *p - '0' < list_length(arguments); p++)
        chosen = lappend(chosen, list_nth(arguments, *p - '0'));
    common = align_measures(chosen, name, NO_LOCATION);
    each(OntoExpr, argument, chosen)
        lfirst(list_nth_cell(arguments, positions[each_index(argument)] - '0')) = argument;
    return common;
}

static void take_angle(List *arguments, const char *unit, const char *name)
{
    OntoExpr *angle = linitial(arguments);
    Measure wanted = {.unit = unit};

    if (!measure_is_bare(angle->type.measure) && !measures_convertible(angle->type.measure, wanted))
        measure_mismatch(wanted, angle->type.measure, name, angle->location);
    linitial(arguments) = in_measure(angle, wanted);
}

static Measure apply_rule(const FunctionRule *rule, const char *name, List *arguments, int location)
{
    Measure common = align_some(arguments, rule->aligned, name);
    bool is_pair = list_length(arguments) == 2;

    switch (rule->outcome) {
    case GIVES_SAME:
        return common;
    case GIVES_SPREAD:
        return as_difference(common);
    case GIVES_SQUARED_SPREAD:
        return raised(as_difference(common), 2, location);
    case GIVES_SQUARE_ROOT:
    case GIVES_CUBE_ROOT:
        return root_measure(arguments, rule->outcome == GIVES_CUBE_ROOT ? 3 : 2, location);
    case GIVES_POWER:
        return is_pair ? power_measure(arguments, location) : common;
    case GIVES_SLOPE:
    case GIVES_COVARIANCE:
        return is_pair ? combined(as_difference(measure_at(arguments, 0)),
                                  as_difference(measure_at(arguments, 1)),
                                  rule->outcome == GIVES_SLOPE, name, location)
                       : common;
    case TAKES_RADIANS:
    case TAKES_DEGREES:
        take_angle(arguments, rule->outcome == TAKES_RADIANS ? "rad" : "degree", name);
        return (Measure){0};
    default:
        return (Measure){0};
    }
}

/* mode and the percentiles give one of the ordered values; rank and its like place one among them.
 */
static Measure ordered_set_measure(const char *name, List *arguments, const List *order)
{
    if (same_text(name, "mode") || strncmp(name, "percentile_", strlen("percentile_")) == 0)
        return ((SortKey *)linitial(order))->expr->type.measure;
    each(SortKey, key, list_length(order) == list_length(arguments) ? order : NIL) {
        List *pair = list_make2(key->expr, list_nth(arguments, each_index(key)));

        align_measures(pair, name, NO_LOCATION);
        key->expr = linitial(pair);
        lfirst(list_nth_cell(arguments, each_index(key))) = lsecond(pair);
    }
    return (Measure){0};
}

/* Any other function takes each number in its own unit, and gives a plain one. */
Measure function_measure(const AstExpr *call, List *arguments, const Aggregation *aggregation)
{
    const char *name = sql_name(call->name);

    if (call->schema != NULL && !same_text(sql_name(call->schema), "pg_catalog"))
        return (Measure){0};
    if (aggregation->within_group && aggregation->order != NIL)
        return ordered_set_measure(name, arguments, aggregation->order);
    for (size_t i = 0; i < lengthof(function_rules) && any_has_measure(arguments); i++) {
        if (strchr(name, ' ') == NULL && strstr(function_rules[i].names, psprintf(" %s ", name)))
            return apply_rule(&function_rules[i], name, arguments, call->location);
    }
    return (Measure){0};
}
