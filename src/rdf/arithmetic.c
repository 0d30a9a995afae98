/*
 * SPARQL's numeric operators and functions. Integers and decimals are exact: in 64 bits when they
 * fit, and otherwise through numeric. Doubles and floats follow IEEE 754.
 */
#include "rdf/arithmetic.h"

#include <math.h>

#include "common/int.h"
#include "common/pg_prng.h"
#include "common/shortest_dec.h"

#include "rdf/term_call.h"

enum {
    SCALED_DIGITS = 18,
    QUOTIENT_SCALE = 20, /* at least */
    REAL_TEXT_SIZE = 32
};

bytea *pack_integer(int64 value)
{
    char text[MAXINT8LEN + 1];

    return pack_parts(TAG_INTEGER, text, pg_lltoa(value, text), NULL);
}

/* The fewest digits that read back as a finite value's magnitude: d.ddd times 10 to the result. */
static int shortest_digits(double value, TermTag type, char digits[REAL_TEXT_SIZE])
{
    char text[DOUBLE_SHORTEST_DECIMAL_LEN];
    const char *at = text;
    int count = 0;

    if (type == TAG_FLOAT)
        float_to_shortest_decimal_buf((float)fabs(value), text);
    else
        double_to_shortest_decimal_buf(fabs(value), text);

    int exponent = digits_at(text).count - 1;

    for (; *at != '\0' && *at != 'e'; at++) {
        if (*at == '0' && count == 0)
            exponent--;
        else if (*at != '.')
            digits[count++] = *at;
    }
    digits[without_trailing_zeros((Digits){digits, count}).count] = '\0';
    if (count == 0) {
        strlcpy(digits, "0", REAL_TEXT_SIZE);
        return 0;
    }
    return *at == 'e' ? exponent + (int)strtol(at + 1, NULL, 10) : exponent;
}

bytea *pack_real(double value, TermTag type)
{
    char digits[REAL_TEXT_SIZE];
    char text[REAL_TEXT_SIZE];

    if (type == TAG_FLOAT)
        value = (float)value;
    if (!isfinite(value))
        return pack_text(type, isnan(value) ? "NaN" : value > 0 ? "INF" : "-INF");

    int exponent = shortest_digits(value, type, digits);

    snprintf(text, sizeof(text), "%s%c.%sE%d", signbit(value) ? "-" : "", digits[0],
             digits[1] != '\0' ? digits + 1 : "0", exponent);
    return pack_text(type, text);
}

static char *copy_digits(char *to, Digits digits)
{
    if (digits.count == 0) {
        *to = '0';
        return to + 1;
    }
    memcpy(to, digits.start, digits.count);
    return to + digits.count;
}

static char *format_exact(const Number *number, bool with_fraction)
{
    char *text = palloc(sizeof("-0.0") + number->whole.count + number->fraction.count);
    char *at = text;

    if (number->sign < 0 && (with_fraction || number->whole.count > 0))
        *at++ = '-';
    at = copy_digits(at, number->whole);
    if (with_fraction) {
        *at++ = '.';
        at = copy_digits(at, number->fraction);
    }
    *at = '\0';
    return text;
}

char *exact_text(const Number *number)
{
    return format_exact(number, number->fraction.count > 0);
}

bytea *pack_exact(const Number *number, TermTag type)
{
    return pack_text(type, format_exact(number, type == TAG_DECIMAL));
}

static bool decimal_read(const char *text, Number *number)
{
    return number_read(&(TermView){TAG_DECIMAL, (int)strlen(text), text, NULL}, number);
}

bytea *pack_numeric(Numeric value, TermTag type)
{
    const char *text = DatumGetCString(DirectFunctionCall1(numeric_out, NumericGetDatum(value)));
    Number number;

    return decimal_read(text, &number) ? pack_exact(&number, type) : NULL;
}

bool number_make_exact(Number *number)
{
    double value = number->real;
    char digits[REAL_TEXT_SIZE];
    StringInfoData text;

    if (!is_real_type(number->type))
        return true;
    if (!isfinite(value))
        return false;
    if (value == trunc(value))
        return decimal_read(psprintf("%.0f", value), number);

    int exponent = shortest_digits(value, number->type, digits);
    int whole = Max(exponent + 1, 0);

    initStringInfo(&text);
    appendStringInfo(&text, "%s%.*s.", value < 0 ? "-" : "", whole, digits);
    for (int zeros = -exponent - 1; zeros > 0; zeros--)
        appendStringInfoChar(&text, '0');
    appendStringInfoString(&text, digits + whole);
    return decimal_read(text.data, number);
}

/* Rounding a double's result to a float gives what float arithmetic would. */
static double real_arithmetic(Operation operation, double a, double b)
{
    switch (operation) {
    case OPERATION_ADD:
        return a + b;
    case OPERATION_SUBTRACT:
        return a - b;
    case OPERATION_MULTIPLY:
        return a * b;
    default:
        return a / b;
    }
}

/* The number times 10 to the scale, which is at least its own. */
static bool scaled_value(const Number *number, int scale, int64 *value)
{
    if (scale == 0)
        return number_int64(number, value);
    if (number->whole.count + scale > SCALED_DIGITS)
        return false;
    *value = digits_value(number->whole);
    for (int i = 0; i < scale; i++)
        *value = *value * 10 + (i < number->fraction.count ? number->fraction.start[i] - '0' : 0);
    *value *= number->sign;
    return true;
}

static bytea *pack_scaled(int64 value, int scale)
{
    char digits[2 * SCALED_DIGITS + 2];
    int count = snprintf(digits, sizeof(digits), "%0*llu", scale + 1,
                         (unsigned long long)(value < 0 ? -(uint64)value : (uint64)value));
    Number number = {.sign = ordering_of(value, 0),
                     .whole = {digits, count - scale},
                     .fraction = without_trailing_zeros((Digits){digits + count - scale, scale})};

    return pack_exact(&number, TAG_DECIMAL);
}

/* NULL if 64 bits are not enough. */
static bytea *quick_arithmetic(Operation operation, const Number *a, const Number *b)
{
    bool is_product = operation == OPERATION_MULTIPLY;
    int scale = Max(a->fraction.count, b->fraction.count);
    int64 x;
    int64 y;
    int64 result;

    if (!scaled_value(a, is_product ? a->fraction.count : scale, &x) ||
        !scaled_value(b, is_product ? b->fraction.count : scale, &y))
        return NULL;
    if (is_product                   ? pg_mul_s64_overflow(x, y, &result)
        : operation == OPERATION_ADD ? pg_add_s64_overflow(x, y, &result)
                                     : pg_sub_s64_overflow(x, y, &result))
        return NULL;
    if (promoted_type(a, b) == TAG_INTEGER)
        return pack_integer(result);
    return pack_scaled(result, is_product ? a->fraction.count + b->fraction.count : scale);
}

static bytea *numeric_arithmetic(Operation operation, const Number *a, const Number *b)
{
    static Numeric (*const functions[])(Numeric, Numeric,
                                        bool *) = {[OPERATION_ADD] = numeric_add_opt_error,
                                                   [OPERATION_SUBTRACT] = numeric_sub_opt_error,
                                                   [OPERATION_MULTIPLY] = numeric_mul_opt_error,
                                                   [OPERATION_DIVIDE] = numeric_div_opt_error};
    bool is_quotient = operation == OPERATION_DIVIDE;
    Numeric x = number_numeric(a);
    Numeric y = number_numeric(b);
    bool failed = false;

    if (x == NULL || y == NULL)
        return NULL;
    /* A quotient has at least the dividend's scale. */
    if (is_quotient && a->fraction.count < QUOTIENT_SCALE)
        x = DatumGetNumeric(
            DirectFunctionCall2(numeric_round, NumericGetDatum(x), Int32GetDatum(QUOTIENT_SCALE)));

    Numeric result = functions[operation](x, y, &failed);

    return failed ? NULL : pack_numeric(result, is_quotient ? TAG_DECIMAL : promoted_type(a, b));
}

static bytea *number_arithmetic(Operation operation, const Number *a, const Number *b)
{
    TermTag type = promoted_type(a, b);

    if (is_real_type(type))
        return pack_real(real_arithmetic(operation, number_real(a, type), number_real(b, type)),
                         type);

    bytea *result = operation != OPERATION_DIVIDE ? quick_arithmetic(operation, a, b) : NULL;

    return result != NULL ? result : numeric_arithmetic(operation, a, b);
}

bytea *term_arithmetic(Operation operation, const bytea *left, const bytea *right)
{
    Number a;
    Number b;

    if (!packed_number(left, &a) || !packed_number(right, &b))
        return NULL;
    return number_arithmetic(operation, &a, &b);
}

#define OPERATOR(name, operation)                                                                  \
    TERM_FUNCTION(name)                                                                            \
    {                                                                                              \
        RETURN_OR_NULL(term_arithmetic(operation, PG_GETARG_BYTEA_PP(0), PG_GETARG_BYTEA_PP(1)));  \
    }

OPERATOR(term_add, OPERATION_ADD)
OPERATOR(term_subtract, OPERATION_SUBTRACT)
OPERATOR(term_multiply, OPERATION_MULTIPLY)
OPERATOR(term_divide, OPERATION_DIVIDE)

static double unchanged(double value)
{
    return value;
}

static double negated(double value)
{
    return -value;
}

static bytea *change_sign(const bytea *term, double (*change)(double))
{
    Number number;

    if (!packed_number(term, &number))
        return NULL;
    if (is_real_type(number.type))
        return pack_real(change(number.real), number.type);
    number.sign = (int)change(number.sign);
    return pack_exact(&number, number.type);
}

double round_half_up(double value)
{
    double below = floor(value);

    return copysign(value - below >= 0.5 ? below + 1 : below, value);
}

/* A value that every way of rounding treats as it does the number's fraction. */
static double fraction_stand_in(const Number *number)
{
    if (number->fraction.count == 0)
        return 0;
    return number->sign * (0.5 + 0.25 * fraction_compare(number->fraction, (Digits){"5", 1}));
}

static bytea *make_whole(const bytea *term, double (*rounding)(double))
{
    Number number;

    if (!packed_number(term, &number))
        return NULL;
    if (is_real_type(number.type))
        return pack_real(rounding(number.real), number.type);

    bytea *whole = pack_exact(&number, TAG_INTEGER);
    int step = (int)rounding(fraction_stand_in(&number));

    if (step != 0)
        whole = term_arithmetic(OPERATION_ADD, whole, pack_integer(step));
    return whole != NULL ? pack_text(number.type, packed_view(whole).text) : NULL;
}

#define UNARY(name, apply, real_function)                                                          \
    TERM_FUNCTION(name)                                                                            \
    {                                                                                              \
        RETURN_OR_NULL(apply(PG_GETARG_BYTEA_PP(0), real_function));                               \
    }

UNARY(term_plus, change_sign, unchanged)
UNARY(term_minus, change_sign, negated)
UNARY(term_abs, change_sign, fabs)
UNARY(term_ceil, make_whole, ceil)
UNARY(term_floor, make_whole, floor)
UNARY(term_round, make_whole, round_half_up)

TERM_FUNCTION(term_rand)
{
    PG_RETURN_BYTEA_P(pack_real(pg_prng_double(&pg_global_prng_state), TAG_DOUBLE));
}
