/* The values of XML Schema's numbers, booleans and dates. Reading and comparing never allocate. */
#ifndef ONTODB_XSD_H
#define ONTODB_XSD_H

#include "rdf/packed.h"

#include "utils/numeric.h"

typedef enum Ordering {
    ORDER_LESS = -1,
    ORDER_EQUAL,
    ORDER_GREATER,
    ORDER_NONE,   /* neither, as for NaN */
    ORDER_UNKNOWN /* an error to ask */
} Ordering;

#define ordering_of(a, b) ((Ordering)(((a) > (b)) - ((a) < (b))))

/* Digits within a lexical form. */
typedef struct Digits {
    const char *start;
    int count;
} Digits;

static inline Digits digits_at(const char *text)
{
    Digits digits = {text, 0};

    while (text[digits.count] >= '0' && text[digits.count] <= '9')
        digits.count++;
    return digits;
}

static inline Digits without_trailing_zeros(Digits digits)
{
    while (digits.count > 0 && digits.start[digits.count - 1] == '0')
        digits.count--;
    return digits;
}

/* Of at most 18 digits. */
int64 digits_value(Digits digits);

/* As what follows a decimal point, without trailing zeros. */
Ordering fraction_compare(Digits a, Digits b);

typedef struct Number {
    TermTag type;     /* TAG_DOUBLE, TAG_FLOAT, TAG_DECIMAL or TAG_INTEGER */
    const char *text; /* the lexical form */
    double real;      /* of a double or a float; the rest is of the other two */
    int sign;         /* -1, 0 or 1 */
    Digits whole;     /* without leading zeros */
    Digits fraction;  /* without trailing zeros */
} Number;

static inline bool is_real_type(TermTag type)
{
    return type == TAG_DOUBLE || type == TAG_FLOAT;
}

static inline TermTag promoted_type(const Number *a, const Number *b)
{
    return Min(a->type, b->type);
}

/* The readers are false for another datatype, and for an ill-typed literal. */
bool boolean_read(const TermView *term, bool *value);
bool number_read(const TermView *term, Number *number);

static inline bool packed_number(const bytea *packed, Number *number)
{
    TermView term = packed_view(packed);

    return number_read(&term, number);
}

/* The value when promoted to TAG_DOUBLE or TAG_FLOAT. */
double number_real(const Number *number, TermTag type);

/* False unless it is an integer or decimal that is whole and fits. */
bool number_int64(const Number *number, int64 *value);

/* Of an integer or a decimal; NULL if it has more digits than numeric holds. */
Numeric number_numeric(const Number *number);

/* False for zero and NaN. */
bool number_truth(const Number *number);
Ordering number_compare(const Number *a, const Number *b);

/* A date or a dateTime. 24:00:00 is read as the start of the next day. */
typedef struct Moment {
    int64 year; /* 0 is 1 BCE */
    int month;
    int day;
    int hour;
    int minute;
    int second;
    Digits fraction;  /* of the second, without trailing zeros */
    const char *zone; /* as written, so empty if there is none */
    int zone_minutes;
} Moment;

bool moment_read(const TermView *term, Moment *moment);

/* Whole seconds from 1970 UTC; without a time zone, as if in UTC. */
int64 moment_seconds(const Moment *moment);

/* XML Schema's partial order: unknown if it depends on a time zone that only one of them has. */
Ordering moment_compare(const Moment *a, const Moment *b);

/* The canonical form as TAG_DATE or TAG_DATE_TIME. */
char *moment_text(const Moment *moment, TermTag type);

#endif
