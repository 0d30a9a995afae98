/*
 * Wraps UDUNITS-2. Its objects live outside memory contexts, so each function frees them before it
 * does anything that may raise an error.
 */
#include "units/units.h"

#include <float.h>
#include <math.h>
#include <udunits2.h>

#include "mb/pg_wchar.h"

enum {
    MAX_UNIT_BYTES = 200,
    MAX_UNIT_POWER = 32,
    CURRENCY_LETTERS = 3
};

static ut_system *unit_system(void)
{
    static ut_system *system;

    if (system == NULL) {
        ut_set_error_message_handler(ut_ignore);
        system = ut_read_xml(NULL);
    }
    if (system == NULL)
        ereport(ERROR, errcode(ERRCODE_CONFIG_FILE_ERROR),
                errmsg("could not read the UDUNITS-2 database of units"),
                errhint("Install it, or name its file in the server's UDUNITS2_XML_PATH."));
    return system;
}

static const char *in_utf8(const char *unit)
{
    unit_system();
    return pg_server_to_any(unit, (int)strlen(unit), PG_UTF8);
}

/* NULL if it is no unit. */
static ut_unit *parse(const char *utf8)
{
    return ut_parse(unit_system(), utf8, UT_UTF8);
}

/* A product drops the origin of a unit, unless the other factor is the unit one. */
static ut_unit *parse_without_origin(const char *utf8)
{
    ut_unit *unit = parse(utf8);
    ut_unit *inverse = ut_invert(unit);
    ut_unit *plain = ut_invert(inverse);

    ut_free(unit);
    ut_free(inverse);
    return plain;
}

/* The library's scanner skips control characters, and stops at a stray parenthesis. */
static bool is_well_spelled(const char *unit)
{
    int depth = 0;

    if (*unit == '\0' || *unit == ' ' || strlen(unit) > MAX_UNIT_BYTES)
        return false;
    for (const unsigned char *c = (const unsigned char *)unit; *c != '\0'; c++) {
        depth += (*c == '(') - (*c == ')');
        if (*c < ' ' || *c == 0x7f || depth < 0)
            return false;
    }
    return true;
}

static ut_status visit_basic(const ut_unit *unit, void *kind)
{
    return UT_SUCCESS;
}

static ut_status visit_product(const ut_unit *unit, int count, const ut_unit *const *factors,
                               const int *powers, void *kind)
{
    for (int i = 0; i < count; i++) {
        if (abs(powers[i]) > MAX_UNIT_POWER)
            *(const char **)kind = "Its powers are too high.";
    }
    return UT_SUCCESS;
}

static void find_objection(const ut_unit *unit, const char **objection);

static ut_status visit_scaled(const ut_unit *unit, double scale, const ut_unit *base, double offset,
                              void *objection)
{
    const double largest = 1e100;

    if (!(scale < largest && scale > 1 / largest) || !(fabs(offset) < largest))
        *(const char **)objection = "Its scale is negative or out of range.";
    find_objection(base, objection);
    return UT_SUCCESS;
}

static ut_status visit_timestamp(const ut_unit *unit, const ut_unit *base, double origin,
                                 void *objection)
{
    *(const char **)objection = "It has an origin in time.";
    return UT_SUCCESS;
}

static ut_status visit_logarithmic(const ut_unit *unit, double base, const ut_unit *reference,
                                   void *objection)
{
    *(const char **)objection = "It is logarithmic.";
    return UT_SUCCESS;
}

static void find_objection(const ut_unit *unit, const char **objection)
{
    ut_visitor visitor = {visit_basic, visit_product, visit_scaled, visit_timestamp,
                          visit_logarithmic};

    ut_accept_visitor(unit, &visitor, (void *)objection);
}

static ut_status visit_origin(const ut_unit *unit, double scale, const ut_unit *base, double offset,
                              void *origin)
{
    *(double *)origin = offset;
    return UT_SUCCESS;
}

static bool has_origin(const char *unit)
{
    ut_visitor visitor = {visit_basic, visit_product, visit_origin, visit_timestamp,
                          visit_logarithmic};
    ut_unit *parsed = parse(in_utf8(unit));
    double origin = 0;

    ut_accept_visitor(parsed, &visitor, &origin);
    ut_free(parsed);
    return origin != 0;
}

void unit_check(const char *unit, int location)
{
    ut_unit *parsed = is_well_spelled(unit) ? parse(in_utf8(unit)) : NULL;
    const char *objection = NULL;

    if (parsed == NULL)
        error_at(location, ERRCODE_INVALID_PARAMETER_VALUE, errmsg("unknown unit \"%s\"", unit),
                 errhint("Units are those of UDUNITS-2, such as 'kg', 'N.m', 'm/s2' and 'degC'."));
    find_objection(parsed, &objection);
    ut_free(parsed);
    if (objection == NULL && has_origin(unit) && !unit_is_temperature(unit))
        objection = "It has an origin, but is no temperature.";
    if (objection != NULL)
        error_at(location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("unit \"%s\" is not supported", unit), errdetail("%s", objection));
}

bool unit_exists(const char *unit)
{
    ut_unit *parsed = is_well_spelled(unit) ? parse(in_utf8(unit)) : NULL;
    bool exists = parsed != NULL;

    ut_free(parsed);
    return exists;
}

bool is_currency(const char *text)
{
    return strlen(text) == CURRENCY_LETTERS &&
           strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == CURRENCY_LETTERS;
}

void currency_check(const char *currency, int location)
{
    if (!is_currency(currency))
        error_at(location, ERRCODE_INVALID_PARAMETER_VALUE,
                 errmsg("invalid currency \"%s\"", currency),
                 errhint("A currency is three capital letters, such as 'EUR'."));
}

/* Converts one number. NaN if the units measure different things. */
static double convert(double value, const char *from, const char *to, bool is_difference)
{
    const char *from_utf8 = in_utf8(from);
    const char *to_utf8 = in_utf8(to);
    ut_unit *source = (is_difference ? parse_without_origin : parse)(from_utf8);
    ut_unit *target = (is_difference ? parse_without_origin : parse)(to_utf8);
    ut_unit *ratio = ut_divide(source, target);
    /* The library also converts a unit to its reciprocal, which is not linear. */
    cv_converter *converter =
        ratio && ut_is_dimensionless(ratio) ? ut_get_converter(source, target) : NULL;
    double result = converter ? cv_convert_double(converter, value) : NAN;

    cv_free(converter);
    ut_free(ratio);
    ut_free(source);
    ut_free(target);
    return result;
}

bool units_convertible(const char *a, const char *b)
{
    return same_text(a, b) || !isnan(convert(1, a, b, true));
}

/* The number as a decimal of at most that many digits, if it is one but for rounding errors. */
static const char *as_decimal(double value, int digits, double tolerance)
{
    char *text = psprintf("%.*g", digits, value);

    return fabs(strtod(text, NULL) - value) <= tolerance ? text : NULL;
}

/* Most factors are ratios of short decimals: 1 lb is 0.45359237 kg, and 1 K is 9/5 °F. */
static Conversion as_ratio(double scale)
{
    const int short_digits = 11;
    const int largest_divisor = 1000;
    const double error = 4 * DBL_EPSILON;
    const char *text = as_decimal(scale, short_digits, scale * error);

    /* In floating point, dividing by 1000 is exact where multiplying by 0.001 is not. */
    if (scale < 1 && as_decimal(1 / scale, short_digits, error / scale) != NULL)
        return (Conversion){.divisor = as_decimal(1 / scale, short_digits, error / scale)};
    if (text != NULL)
        return (Conversion){.multiplier = text};
    for (int n = 1; n <= largest_divisor; n++) {
        int digits = n == 1 ? short_digits : short_digits - 2;

        if ((text = as_decimal(n / scale, digits, n / scale * error)) != NULL)
            return (Conversion){.multiplier = psprintf("%d", n), .divisor = text};
        if ((text = as_decimal(n * scale, digits, n * scale * error)) != NULL)
            return (Conversion){.multiplier = text, .divisor = psprintf("%d", n)};
    }
    /* Both directions use the same number, so that each undoes the other. */
    if (scale < 1)
        return (Conversion){.divisor = psprintf("%.*g", DBL_DIG, 1 / scale)};
    return (Conversion){.multiplier = psprintf("%.*g", DBL_DIG, scale)};
}

static const char *unless(const char *text, const char *neutral)
{
    return same_text(text, neutral) ? NULL : text;
}

Conversion unit_conversion(const char *from, const char *to, bool is_difference)
{
    const int offset_digits = 12;
    Conversion conversion = {0};
    double scale;
    double offset;

    if (same_text(from, to))
        return conversion;
    scale = convert(1, from, to, true);
    if (isnan(scale))
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("cannot convert unit \"%s\" to unit \"%s\"", from, to));
    offset = is_difference ? 0 : convert(0, from, to, false);
    conversion = as_ratio(scale);
    if (conversion.divisor != NULL)
        offset *= strtod(conversion.divisor, NULL);
    conversion.multiplier = unless(conversion.multiplier, "1");
    conversion.divisor = unless(conversion.divisor, "1");
    conversion.offset = offset == 0 ? NULL : psprintf("%.*g", offset_digits, offset);
    return conversion;
}

bool unit_is_temperature(const char *unit)
{
    return units_convertible(unit, "K");
}

bool unit_is_dimensionless(const char *unit)
{
    ut_unit *parsed = parse(in_utf8(unit));
    char text[MAX_UNIT_BYTES];
    int length = ut_format(parsed, text, sizeof(text), UT_ASCII | UT_DEFINITION);

    ut_free(parsed);
    /* The library counts radians as dimensionless, but keeps them in a definition. */
    return length > 0 && length < (int)sizeof(text) && strstr(text, "rad") == NULL &&
           units_convertible(unit, "1");
}

static const char *enclosed(const char *unit)
{
    for (const unsigned char *c = (const unsigned char *)unit; *c != '\0'; c++) {
        if (!isalpha(*c) && *c != '_')
            return psprintf("(%s)", unit);
    }
    return unit;
}

/* Derived units are spelled from the user's own, as 'kg/(mm^3)', so that messages read well. */
static const char *checked(const char *unit, int location)
{
    if (strlen(unit) > MAX_UNIT_BYTES)
        error_at(location, ERRCODE_PROGRAM_LIMIT_EXCEEDED,
                 errmsg("the unit of this expression is too complex"),
                 errhint("Give a part of it a simpler unit with CONVERT."));
    unit_check(unit, location);
    return unit;
}

const char *unit_product(const char *a, const char *b, int location)
{
    if (a == NULL || b == NULL)
        return a ? a : b;
    return checked(psprintf("%s*%s", enclosed(a), enclosed(b)), location);
}

const char *unit_quotient(const char *a, const char *b, int location)
{
    return b ? checked(psprintf("%s/%s", a ? enclosed(a) : "1", enclosed(b)), location) : a;
}

const char *unit_power(const char *unit, int power, int location)
{
    if (unit == NULL || power == 0)
        return NULL;
    if (power > MAX_UNIT_POWER || power < -MAX_UNIT_POWER)
        error_at(location, ERRCODE_PROGRAM_LIMIT_EXCEEDED,
                 errmsg("cannot raise unit \"%s\" to the power %d", unit, power));
    return power == 1 ? unit : checked(psprintf("%s^%d", enclosed(unit), power), location);
}

const char *unit_root(const char *unit, int root)
{
    ut_unit *parsed = parse_without_origin(in_utf8(unit));
    ut_unit *result = ut_root(parsed, root);
    char text[MAX_UNIT_BYTES];
    int length = result ? ut_format(result, text, sizeof(text), UT_ASCII) : -1;

    ut_free(parsed);
    ut_free(result);
    return length > 0 && length < (int)sizeof(text) ? pstrdup(text) : NULL;
}
