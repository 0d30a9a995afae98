/*
 * Floating-point columns in another unit than their property's. Reading keeps 15 digits, so that
 * 7.8 kg stored in pounds is 7.8 again, and it keeps order, so that a test on the value is a range
 * of the column.
 */
#ifndef ONTODB_RESCALE_H
#define ONTODB_RESCALE_H

#include "base/base.h"

/* value = (stored * multiplier + shift) / divisor */
typedef struct Scale {
    double multiplier;
    double shift;
    double divisor;
} Scale;

double rescale(double stored, const Scale *scale);

/* What is stored for a value. */
double unscale(double value, const Scale *scale);

/* The ends of the range of what reads as the value, or is stored for it. */
double unscale_bound(double value, const Scale *scale, bool is_upper);

#endif
