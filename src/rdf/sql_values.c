/* Terms from SQL's values, and SQL's values from terms. */
#include "rdf/arithmetic.h"

#include <math.h>

#include "access/xact.h"
#include "common/int.h"
#include "mb/pg_wchar.h"
#include "utils/date.h"
#include "utils/datetime.h"

#include "rdf/term_call.h"

enum {
    MICROSECOND_DIGITS = 6
};

#define SECONDS_FROM_1970_TO_2000 ((int64)(POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE) * SECS_PER_DAY)

static const char *text_argument(FunctionCallInfo fcinfo, int index)
{
    const char *value = text_to_cstring(PG_GETARG_TEXT_PP(index));

    if (GetDatabaseEncoding() != PG_UTF8)
        require_rdf_text(value, strlen(value));
    return value;
}

/* Infinite dates and timestamps have no term. */
static bytea *pack_date(DateADT date)
{
    Moment moment = {.zone = ""};
    int year;

    if (DATE_NOT_FINITE(date))
        return NULL;
    j2date(date + POSTGRES_EPOCH_JDATE, &year, &moment.month, &moment.day);
    moment.year = year;
    return pack_text(TAG_DATE, moment_text(&moment, TAG_DATE));
}

static bytea *pack_timestamp(Timestamp timestamp, const char *zone)
{
    char digits[MICROSECOND_DIGITS + 1];
    struct pg_tm fields;
    fsec_t microseconds;

    if (TIMESTAMP_NOT_FINITE(timestamp) ||
        timestamp2tm(timestamp, NULL, &fields, &microseconds, NULL, NULL) != 0)
        return NULL;
    snprintf(digits, sizeof(digits), "%0*d", MICROSECOND_DIGITS, microseconds);

    Moment moment = {.year = fields.tm_year,
                     .month = fields.tm_mon,
                     .day = fields.tm_mday,
                     .hour = fields.tm_hour,
                     .minute = fields.tm_min,
                     .second = fields.tm_sec,
                     .fraction = without_trailing_zeros(digits_at(digits)),
                     .zone = zone};

    return pack_text(TAG_DATE_TIME, moment_text(&moment, TAG_DATE_TIME));
}

static bytea *pack_any_numeric(Numeric value)
{
    if (!numeric_is_nan(value) && !numeric_is_inf(value))
        return pack_numeric(value, TAG_DECIMAL);
    return pack_real(DatumGetFloat8(DirectFunctionCall1(numeric_float8, NumericGetDatum(value))),
                     TAG_DOUBLE);
}

static bytea *pack_literal(const char *lexical, const char *datatype, const char *language)
{
    Term term = term_literal(lexical, datatype, language);

    return term_pack(&term);
}

#define TO_TERM(name, packed)                                                                      \
    TERM_FUNCTION(name)                                                                            \
    {                                                                                              \
        RETURN_OR_NULL(packed);                                                                    \
    }

TO_TERM(boolean_to_term, pack_text(TAG_BOOLEAN, PG_GETARG_BOOL(0) ? "true" : "false"))
TO_TERM(integer_to_term, pack_integer(PG_GETARG_INT32(0)))
TO_TERM(bigint_to_term, pack_integer(PG_GETARG_INT64(0)))
TO_TERM(float8_to_term, pack_real(PG_GETARG_FLOAT8(0), TAG_DOUBLE))
TO_TERM(numeric_to_term, pack_any_numeric(PG_GETARG_NUMERIC(0)))
TO_TERM(text_to_term, pack_text(TAG_STRING, text_argument(fcinfo, 0)))
TO_TERM(date_to_term, pack_date(PG_GETARG_DATEADT(0)))
TO_TERM(timestamp_to_term, pack_timestamp(PG_GETARG_TIMESTAMP(0), ""))
TO_TERM(timestamptz_to_term, pack_timestamp(PG_GETARG_TIMESTAMPTZ(0), "Z"))
TO_TERM(to_language_term, pack_literal(text_argument(fcinfo, 0), NULL, text_argument(fcinfo, 1)))
TO_TERM(to_typed_term, pack_literal(text_argument(fcinfo, 0), text_argument(fcinfo, 1), NULL))
TO_TERM(to_iri_term, pack_text(TAG_IRI, text_argument(fcinfo, 0)))
TO_TERM(to_blank_term, pack_text(TAG_BLANK, text_argument(fcinfo, 0)))
TO_TERM(term_now, pack_timestamp(GetCurrentStatementStartTimestamp(), "Z"))

TERM_FUNCTION(term_as_boolean)
{
    TermView term = TERM_ARGUMENT(0);
    bool value = false;

    fcinfo->isnull = !boolean_read(&term, &value);
    PG_RETURN_BOOL(value);
}

TERM_FUNCTION(term_as_bigint)
{
    Number number;
    int64 value;

    if (!packed_number(PG_GETARG_BYTEA_PP(0), &number) || !number_make_exact(&number) ||
        !number_int64(&number, &value))
        PG_RETURN_NULL();
    PG_RETURN_INT64(value);
}

TERM_FUNCTION(term_as_float8)
{
    Number number;

    if (!packed_number(PG_GETARG_BYTEA_PP(0), &number))
        PG_RETURN_NULL();

    double value = number_real(&number, TAG_DOUBLE);

    fcinfo->isnull = isinf(value) && !is_real_type(number.type);
    PG_RETURN_FLOAT8(value);
}

TERM_FUNCTION(term_as_numeric)
{
    Number number;

    if (!packed_number(PG_GETARG_BYTEA_PP(0), &number))
        PG_RETURN_NULL();
    if (!number_make_exact(&number))
        return DirectFunctionCall1(float8_numeric, Float8GetDatum(number.real));
    RETURN_OR_NULL(number_numeric(&number));
}

TERM_FUNCTION(term_as_date)
{
    TermView term = TERM_ARGUMENT(0);
    Moment moment;

    if (term.tag != TAG_DATE || !moment_read(&term, &moment))
        PG_RETURN_NULL();
    moment.zone_minutes = 0;

    int64 days = (moment_seconds(&moment) - SECONDS_FROM_1970_TO_2000) / SECS_PER_DAY;

    fcinfo->isnull = !IS_VALID_DATE(days);
    PG_RETURN_DATEADT((DateADT)days);
}

/* In UTC if it has a time zone. */
TERM_FUNCTION(term_as_timestamp)
{
    TermView term = TERM_ARGUMENT(0);
    Moment moment;
    int64 value;

    if (!moment_read(&term, &moment))
        PG_RETURN_NULL();
    value = moment_seconds(&moment) - SECONDS_FROM_1970_TO_2000;
    for (int i = 0; i < MICROSECOND_DIGITS; i++) {
        int digit = i < moment.fraction.count ? moment.fraction.start[i] - '0' : 0;

        if (pg_mul_s64_overflow(value, 10, &value) || pg_add_s64_overflow(value, digit, &value))
            PG_RETURN_NULL();
    }
    fcinfo->isnull = !IS_VALID_TIMESTAMP(value);
    PG_RETURN_TIMESTAMP(value);
}
