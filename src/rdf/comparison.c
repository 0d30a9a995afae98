/* Comparing terms by value: SPARQL's operators, the effective boolean value, and ORDER BY. */
#include "rdf/arithmetic.h"

#include <math.h>

#include "libpq/pqformat.h"

#include "rdf/term_call.h"

/* In the order of ORDER BY. */
typedef enum ValueSpace {
    SPACE_BLANK,
    SPACE_IRI,
    SPACE_NUMBER,
    SPACE_BOOLEAN,
    SPACE_DATE_TIME,
    SPACE_DATE,
    SPACE_STRING,
    SPACE_LANGUAGE,
    SPACE_UNKNOWN /* an unknown datatype, or an ill-typed literal */
} ValueSpace;

typedef struct TermValue {
    TermView term;
    ValueSpace space;
    union {
        Number number;
        bool boolean;
        Moment moment;
    };
} TermValue;

static ValueSpace read_space(TermValue *value)
{
    const TermView *term = &value->term;

    switch (term->tag) {
    case TAG_BLANK:
        return SPACE_BLANK;
    case TAG_IRI:
        return SPACE_IRI;
    case TAG_STRING:
        return SPACE_STRING;
    case TAG_LANGUAGE:
        return SPACE_LANGUAGE;
    case TAG_BOOLEAN:
        return boolean_read(term, &value->boolean) ? SPACE_BOOLEAN : SPACE_UNKNOWN;
    case TAG_DATE_TIME:
        return moment_read(term, &value->moment) ? SPACE_DATE_TIME : SPACE_UNKNOWN;
    case TAG_DATE:
        return moment_read(term, &value->moment) ? SPACE_DATE : SPACE_UNKNOWN;
    default:
        return number_read(term, &value->number) ? SPACE_NUMBER : SPACE_UNKNOWN;
    }
}

static void read_value(const bytea *packed, TermValue *value)
{
    value->term = packed_view(packed);
    value->space = read_space(value);
}

static bool is_ordered(ValueSpace space)
{
    return space >= SPACE_NUMBER && space <= SPACE_STRING;
}

/* UTF-8 sorts by code point. This moves NUL_MARK to its place, just after the end of the text. */
static unsigned char byte_rank(char byte)
{
    unsigned char value = (unsigned char)byte;

    return starts_nul_mark(byte) ? 1 : value + (value > 0 && value < (unsigned char)NUL_MARK[0]);
}

static Ordering text_compare(const char *a, const char *b)
{
    for (; *a == *b && *a != '\0'; a++)
        b++;
    return ordering_of(byte_rank(*a), byte_rank(*b));
}

static Ordering value_compare(const TermValue *a, const TermValue *b)
{
    if (a->space != b->space || !is_ordered(a->space))
        return ORDER_UNKNOWN;
    switch (a->space) {
    case SPACE_NUMBER:
        return number_compare(&a->number, &b->number);
    case SPACE_BOOLEAN:
        return ordering_of(a->boolean, b->boolean);
    case SPACE_STRING:
        return text_compare(a->term.text, b->term.text);
    default:
        return moment_compare(&a->moment, &b->moment);
    }
}

/* A literal of unknown value may equal any other that has no language. */
static Ordering value_equality(const TermValue *a, const TermValue *b)
{
    if (a->space == b->space && is_ordered(a->space))
        return value_compare(a, b);
    if (a->term.tag == b->term.tag && same_text(a->term.text, b->term.text) &&
        same_text(a->term.suffix, b->term.suffix))
        return ORDER_EQUAL;

    ValueSpace lesser = Min(a->space, b->space);

    if (Max(a->space, b->space) == SPACE_UNKNOWN && (is_ordered(lesser) || lesser == SPACE_UNKNOWN))
        return ORDER_UNKNOWN;
    return ORDER_NONE;
}

static Ordering compare_arguments(FunctionCallInfo fcinfo,
                                  Ordering (*compare)(const TermValue *, const TermValue *))
{
    TermValue a;
    TermValue b;

    read_value(PG_GETARG_BYTEA_PP(0), &a);
    read_value(PG_GETARG_BYTEA_PP(1), &b);
    return compare(&a, &b);
}

#define COMPARISON(name, compare, holds)                                                           \
    TERM_FUNCTION(name)                                                                            \
    {                                                                                              \
        Ordering order = compare_arguments(fcinfo, compare);                                       \
                                                                                                   \
        fcinfo->isnull = order == ORDER_UNKNOWN;                                                   \
        PG_RETURN_BOOL(holds);                                                                     \
    }

COMPARISON(term_equal, value_equality, order == ORDER_EQUAL)
COMPARISON(term_unequal, value_equality, order != ORDER_EQUAL)
COMPARISON(term_less, value_compare, order == ORDER_LESS)
COMPARISON(term_greater, value_compare, order == ORDER_GREATER)
COMPARISON(term_at_most, value_compare, order == ORDER_LESS || order == ORDER_EQUAL)
COMPARISON(term_at_least, value_compare, order == ORDER_GREATER || order == ORDER_EQUAL)

TERM_FUNCTION(term_truth)
{
    TermView term = TERM_ARGUMENT(0);
    Number number;
    bool value;

    if (term.tag == TAG_BOOLEAN)
        PG_RETURN_BOOL(boolean_read(&term, &value) && value);
    if (tag_is_numeric(term.tag))
        PG_RETURN_BOOL(number_read(&term, &number) && number_truth(&number));
    if (tag_is_string(term.tag))
        PG_RETURN_BOOL(term.length > 0);
    PG_RETURN_NULL();
}

static void append_digits(StringInfo key, Digits digits)
{
    appendBinaryStringInfo(key, digits.start, digits.count);
}

static void append_text_key(StringInfo key, const TermView *term)
{
    enlargeStringInfo(key, term->length + 1);
    for (int i = 0; i <= term->length; i++)
        key->data[key->len++] = (char)byte_rank(term->text[i]);
}

/* First a letter: a for -INF, b to d by the sign, e for INF, f for NaN. */
static void append_number_key(StringInfo key, Number number)
{
    if (number.type == TAG_FLOAT)
        number.type = TAG_DOUBLE;
    if (!number_make_exact(&number)) {
        pq_sendbyte(key, isnan(number.real) ? 'f' : number.real > 0 ? 'e' : 'a');
        return;
    }
    pq_sendbyte(key, 'c' + number.sign);

    int magnitude = key->len;

    pq_sendint32(key, number.whole.count);
    append_digits(key, number.whole);
    append_digits(key, number.fraction);
    pq_sendbyte(key, 0);
    for (int i = magnitude; number.sign < 0 && i < key->len; i++)
        key->data[i] = (char)~key->data[i];
}

/* Dates sort among dateTimes, and strings with a language among those without. */
static ValueSpace sort_group(ValueSpace space)
{
    return space == SPACE_DATE ? SPACE_DATE_TIME : space == SPACE_LANGUAGE ? SPACE_STRING : space;
}

/* A total order that extends "<". Equal values have one key, so that later sort keys count. */
static bytea *order_key(const TermValue *value)
{
    StringInfoData key;

    pq_begintypsend(&key);
    pq_sendbyte(&key, sort_group(value->space));
    switch (sort_group(value->space)) {
    case SPACE_NUMBER:
        append_number_key(&key, value->number);
        break;
    case SPACE_BOOLEAN:
        pq_sendbyte(&key, value->boolean);
        break;
    case SPACE_DATE_TIME:
        pq_sendint64(&key, (uint64)moment_seconds(&value->moment) ^ (uint64)PG_INT64_MIN);
        append_digits(&key, value->moment.fraction);
        break;
    default:
        append_text_key(&key, &value->term);
        if (value->space == SPACE_LANGUAGE)
            appendStringInfoString(&key, value->term.suffix);
        else if (value->space == SPACE_UNKNOWN)
            appendStringInfoString(&key, view_datatype(&value->term));
        break;
    }
    return pq_endtypsend(&key);
}

TERM_FUNCTION(term_order)
{
    TermValue value;

    read_value(PG_GETARG_BYTEA_PP(0), &value);
    PG_RETURN_BYTEA_P(order_key(&value));
}

static Ordering bytes_compare(Datum a, Datum b)
{
    int order = DatumGetInt32(DirectFunctionCall2(byteacmp, a, b));

    return ordering_of(order, 0);
}

static Ordering sort_compare(const TermValue *a, const TermValue *b)
{
    Ordering order = value_compare(a, b);

    if (order == ORDER_LESS || order == ORDER_GREATER)
        return order;
    if (order == ORDER_EQUAL && a->term.tag == b->term.tag)
        return order;
    return bytes_compare(PointerGetDatum(order_key(a)), PointerGetDatum(order_key(b)));
}

/* Ties go by the bytes, so that MIN and MAX do not depend on the order of their input. */
static Datum extreme_argument(FunctionCallInfo fcinfo, Ordering wanted)
{
    Ordering order = compare_arguments(fcinfo, sort_compare);

    if (order == ORDER_EQUAL)
        order = bytes_compare(PG_GETARG_DATUM(0), PG_GETARG_DATUM(1));
    return PG_GETARG_DATUM(order == -wanted ? 1 : 0);
}

TERM_FUNCTION(term_smaller)
{
    return extreme_argument(fcinfo, ORDER_LESS);
}

TERM_FUNCTION(term_larger)
{
    return extreme_argument(fcinfo, ORDER_GREATER);
}
