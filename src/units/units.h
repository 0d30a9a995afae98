/* Units of measure, as UDUNITS-2 knows them. A unit is its text, such as 'kg' or 'N.m'. */
#ifndef ONTODB_UNITS_H
#define ONTODB_UNITS_H

#include "base/position.h"

/*
 * to = (from * multiplier + offset) / divisor. The three are short decimal numbers, as text, so
 * that `numeric` converts exactly: 7800 g is 7.8 kg, 90 min is 1.5 h and 32 °F is 0 °C. The
 * multiplier and the divisor are positive, so a conversion keeps order. NULL stands for 1, 0 and 1.
 */
typedef struct Conversion {
    const char *multiplier;
    const char *offset;
    const char *divisor;
} Conversion;

static inline bool conversion_is_identity(Conversion conversion)
{
    return conversion.multiplier == NULL && conversion.offset == NULL && conversion.divisor == NULL;
}

/* Refuses an unknown, logarithmic or time-origin unit. The location may be -1. */
void unit_check(const char *unit, int location);

/* Refuses anything but three capital letters. */
void currency_check(const char *currency, int location);

bool unit_exists(const char *unit);
bool is_currency(const char *text);

/* The rest take units that have been checked. */
bool units_convertible(const char *a, const char *b);

/* The units must be convertible. A difference ignores their origins: 1 °C more is 1 K more. */
Conversion unit_conversion(const char *from, const char *to, bool is_difference);

/* Whether values and differences have to be told apart, as for every temperature. */
bool unit_is_temperature(const char *unit);

/* Whether it is a mere ratio, as 'g/kg' and '%' are. An angle is not. */
bool unit_is_dimensionless(const char *unit);

/* Origins are ignored. NULL stands for no unit. */
const char *unit_product(const char *a, const char *b, int location);
const char *unit_quotient(const char *a, const char *b, int location);
const char *unit_power(const char *unit, int power, int location);

/* NULL if it has no such root. */
const char *unit_root(const char *unit, int root);

#endif
