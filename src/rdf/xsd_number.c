/* Reads and compares XML Schema's numbers and booleans. */
#include "rdf/xsd.h"

#include <math.h>

#include "common/int.h"

enum {
    SAFE_INT64_DIGITS = 18,
    EXACT_DOUBLE_DIGITS = 15,
    NUMERIC_WHOLE_DIGITS = 131072,
    NUMERIC_FRACTION_DIGITS = 16383
};

static const struct {
    const char *least;
    const char *greatest;
} integer_ranges[TAG_LIMIT] = {
    [TAG_LONG] = {"-9223372036854775808", "9223372036854775807"},
    [TAG_INT] = {"-2147483648", "2147483647"},
    [TAG_SHORT] = {"-32768", "32767"},
    [TAG_BYTE] = {"-128", "127"},
    [TAG_UNSIGNED_LONG] = {"0", "18446744073709551615"},
    [TAG_UNSIGNED_INT] = {"0", "4294967295"},
    [TAG_UNSIGNED_SHORT] = {"0", "65535"},
    [TAG_UNSIGNED_BYTE] = {"0", "255"},
    [TAG_NON_NEGATIVE_INTEGER] = {"0", NULL},
    [TAG_POSITIVE_INTEGER] = {"1", NULL},
    [TAG_NON_POSITIVE_INTEGER] = {NULL, "0"},
    [TAG_NEGATIVE_INTEGER] = {NULL, "-1"},
};

bool boolean_read(const TermView *term, bool *value)
{
    if (term->tag != TAG_BOOLEAN)
        return false;
    *value = strcmp(term->text, "true") == 0 || strcmp(term->text, "1") == 0;
    return *value || strcmp(term->text, "false") == 0 || strcmp(term->text, "0") == 0;
}

int64 digits_value(Digits digits)
{
    int64 value = 0;

    for (int i = 0; i < digits.count; i++)
        value = value * 10 + (digits.start[i] - '0');
    return value;
}

Ordering fraction_compare(Digits a, Digits b)
{
    int common = Min(a.count, b.count);
    int order = common > 0 ? memcmp(a.start, b.start, common) : 0;

    return order != 0 ? ordering_of(order, 0) : ordering_of(a.count, b.count);
}

static const char *after_sign(const char *text)
{
    return text + (*text == '+' || *text == '-');
}

/* Returns where the digits end, or NULL if there are none. */
static const char *read_digits(const char *text, bool allow_point, Number *number)
{
    Digits whole = digits_at(after_sign(text));
    Digits fraction = {whole.start + whole.count, 0};

    if (allow_point && *fraction.start == '.')
        fraction = digits_at(fraction.start + 1);
    if (whole.count + fraction.count == 0)
        return NULL;
    for (; whole.count > 0 && *whole.start == '0'; whole.count--)
        whole.start++;
    number->whole = whole;
    number->fraction = without_trailing_zeros(fraction);
    number->sign = whole.count + number->fraction.count == 0 ? 0 : *text == '-' ? -1 : 1;
    return fraction.start + fraction.count;
}

static Ordering exact_compare(const Number *a, const Number *b)
{
    Ordering order = ordering_of(a->whole.count, b->whole.count);

    if (a->sign != b->sign)
        return ordering_of(a->sign, b->sign);
    if (order == ORDER_EQUAL)
        order = fraction_compare(a->whole, b->whole);
    if (order == ORDER_EQUAL)
        order = fraction_compare(a->fraction, b->fraction);
    return (Ordering)(order * a->sign);
}

static bool is_beyond(const Number *number, const char *limit, Ordering side)
{
    Number bound;

    return limit != NULL && read_digits(limit, false, &bound) != NULL &&
           exact_compare(number, &bound) == side;
}

static double parse_real(const char *text, TermTag type)
{
    return type == TAG_FLOAT ? strtof(text, NULL) : strtod(text, NULL);
}

static bool is_real_form(const char *text)
{
    Number mantissa;
    const char *end = read_digits(text, true, &mantissa);

    if (end == NULL)
        return strcmp(after_sign(text), "INF") == 0 || strcmp(text, "NaN") == 0;
    if (*end == 'e' || *end == 'E')
        end = read_digits(end + 1, false, &mantissa);
    return end != NULL && *end == '\0';
}

bool number_read(const TermView *term, Number *number)
{
    if (!tag_is_numeric(term->tag))
        return false;
    *number = (Number){.type = Min(term->tag, TAG_INTEGER), .text = term->text};
    if (is_real_type(number->type)) {
        if (!is_real_form(term->text))
            return false;
        number->real = parse_real(term->text, number->type);
        return true;
    }

    const char *end = read_digits(term->text, number->type == TAG_DECIMAL, number);

    return end != NULL && *end == '\0' &&
           !is_beyond(number, integer_ranges[term->tag].least, ORDER_LESS) &&
           !is_beyond(number, integer_ranges[term->tag].greatest, ORDER_GREATER);
}

double number_real(const Number *number, TermTag type)
{
    if (is_real_type(number->type))
        return type == TAG_FLOAT ? (float)number->real : number->real;
    if (number->fraction.count > 0 || number->whole.count > EXACT_DOUBLE_DIGITS)
        return parse_real(number->text, type);

    double value = (double)(number->sign * digits_value(number->whole));

    return type == TAG_FLOAT ? (float)value : value;
}

bool number_int64(const Number *number, int64 *value)
{
    Digits whole = number->whole;

    if (is_real_type(number->type) || number->fraction.count > 0 ||
        whole.count > SAFE_INT64_DIGITS + 1)
        return false;
    *value =
        number->sign * digits_value((Digits){whole.start, Min(whole.count, SAFE_INT64_DIGITS)});
    return whole.count <= SAFE_INT64_DIGITS ||
           (!pg_mul_s64_overflow(*value, 10, value) &&
            !pg_add_s64_overflow(
                *value, (int64)number->sign * (whole.start[SAFE_INT64_DIGITS] - '0'), value));
}

Numeric number_numeric(const Number *number)
{
    int64 small;

    if (number_int64(number, &small))
        return int64_to_numeric(small);
    if (number->whole.count > NUMERIC_WHOLE_DIGITS ||
        number->fraction.count > NUMERIC_FRACTION_DIGITS)
        return NULL;

    char *text = psprintf("%s0%.*s.%.*s", number->sign < 0 ? "-" : "", number->whole.count,
                          number->whole.start, number->fraction.count, number->fraction.start);

    return DatumGetNumeric(DirectFunctionCall3(numeric_in, CStringGetDatum(text),
                                               ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1)));
}

bool number_truth(const Number *number)
{
    return is_real_type(number->type) ? number->real != 0 && !isnan(number->real)
                                      : number->sign != 0;
}

Ordering number_compare(const Number *a, const Number *b)
{
    TermTag type = promoted_type(a, b);

    if (!is_real_type(type))
        return exact_compare(a, b);

    double x = number_real(a, type);
    double y = number_real(b, type);

    return isnan(x) || isnan(y) ? ORDER_NONE : ordering_of(x, y);
}

bool term_number_key(const Term *term, double *key)
{
    Number number;

    if (term->datatype == NULL)
        return false;

    TermView view = term_view(term);

    if (!number_read(&view, &number))
        return false;
    *key = number_real(&number, TAG_DOUBLE);
    return !isnan(*key);
}
