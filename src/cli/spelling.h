/*
 * Numbers, dates and truth values as people write them. Each reader appends PostgreSQL's spelling
 * and returns NULL, or returns what is wrong, to follow the value in a message.
 */
#ifndef ONTODB_CLI_SPELLING_H
#define ONTODB_CLI_SPELLING_H

#include "cli/cli.h"

/* Bits, since a file may show several. */
typedef enum Convention {
    DECIMAL_POINT = 1,
    DECIMAL_COMMA = 2,
    DAY_FIRST = 4,
    MONTH_FIRST = 8,
    YEAR_FIRST = 16,
    DECIMAL_MARKS = DECIMAL_POINT | DECIMAL_COMMA,
    DATE_ORDERS = DAY_FIRST | MONTH_FIRST | YEAR_FIRST
} Convention;

typedef struct Reading {
    int assumed;        /* Conventions; of each kind one, or none if that is not known */
    int first_year;     /* of the hundred that a year of two digits is in, or 0 */
    const char *suffix; /* the unit or currency that may stand beside a number, or NULL */

    int shown;         /* set: the conventions that this value can only be read with */
    bool is_ambiguous; /* set: an assumption would settle it */
} Reading;

const char *read_number(const char *text, Reading *reading, PQExpBuffer out);
const char *read_date(const char *text, bool has_time, Reading *reading, PQExpBuffer out);
const char *read_boolean(const char *text, PQExpBuffer out);

/* Whether the text is the currency's code or symbol. */
bool is_currency_sign(const char *text, const char *currency);

#endif
