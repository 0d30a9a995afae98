/* Expressions that convert numbers from one unit to another. */
#ifndef ONTODB_MEASURE_H
#define ONTODB_MEASURE_H

#include "algebra/expr.h"
#include "units/units.h"

bool type_is_number(Oid type);

/* Whether it reads no row, so that PostgreSQL computes it once for a scan. */
bool expr_is_fixed(const OntoExpr *expr);

/*
 * Converts a number or an array of numbers. A floating-point one becomes float8 and any other
 * numeric, with no measure. What is fixed is converted in numeric, so exactly; constants are
 * folded.
 */
OntoExpr *expr_convert(OntoExpr *value, Conversion conversion);

#endif
