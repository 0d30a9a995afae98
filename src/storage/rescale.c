/* Converts floating-point numbers between a column's unit and its property's. */
#include "storage/rescale.h"

#include <float.h>
#include <math.h>

#include "utils/float.h"

enum {
    MANTISSA_BITS = DBL_MANT_DIG - 1,
    EXPONENT_BIAS = DBL_MAX_EXP - 1
};

/* All that a double holds exactly. */
static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                       1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* Doubles, as integers in the same order. */
static int64 rank_of(double value)
{
    int64 bits;

    memcpy(&bits, &value, sizeof(bits));
    return bits < 0 ? PG_INT64_MIN - bits : bits;
}

static double ranked(int64 rank)
{
    int64 bits = rank < 0 ? PG_INT64_MIN - rank : rank;
    double value;

    memcpy(&value, &bits, sizeof(value));
    return value;
}

/* Rounds at the 15th digit of the magnitude. Very large and very small numbers are left alone. */
static inline double round_at(double value, double magnitude)
{
    if (!(magnitude >= 1e-7 && magnitude < 1e14))
        return value;

    /* 1233 / 4096 is log10(2), so this is the number of places, or one more. */
    int binary_exponent = (int)(rank_of(magnitude) >> MANTISSA_BITS) - EXPONENT_BIAS;
    int places = DBL_DIG - 1 - ((binary_exponent * 1233) >> 12);

    if (magnitude * powers_of_ten[places] >= powers_of_ten[DBL_DIG])
        places--;
    return rint(value * powers_of_ten[places]) / powers_of_ten[places];
}

/* A shift leaves its own rounding error in a result that is smaller than it. */
double rescale(double stored, const Scale *scale)
{
    double value = (stored * scale->multiplier + scale->shift) / scale->divisor;
    double shift = scale->shift == 0 ? 0 : fabs(scale->shift / scale->divisor);

    return round_at(value, Max(fabs(value), shift)) + 0.0;
}

double unscale(double value, const Scale *scale)
{
    double stored = (value * scale->divisor - scale->shift) / scale->multiplier;
    double shorter = round_at(stored, Max(fabs(stored), fabs(scale->shift / scale->multiplier)));

    return rescale(shorter, scale) == value ? shorter : stored;
}

double unscale_bound(double value, const Scale *scale, bool is_upper)
{
    int direction = is_upper ? 1 : -1;
    int64 inside = rank_of(unscale(value, scale));
    int64 outside = rank_of(direction * get_float8_infinity());

    if (!isfinite(value) || !isfinite(ranked(inside)))
        return ranked(inside);
    for (;;) {
        int64 middle = inside / 2 + outside / 2 + (inside % 2 + outside % 2) / 2;

        if (middle == inside || middle == outside)
            return ranked(inside);
        if (direction * rescale(ranked(middle), scale) <= direction * value)
            inside = middle;
        else
            outside = middle;
    }
}
