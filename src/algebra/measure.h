/* Expressions that convert numbers from one unit to another. */
#ifndef ONTODB_MEASURE_H
#define ONTODB_MEASURE_H

#include "algebra/expr.h"
#include "units/units.h"

bool type_is_number(Oid type);
bool type_is_integer(Oid type);

/* A number, or an array of them, as numeric, with every digit of a floating-point one. */
OntoExpr *expr_as_decimal(OntoExpr *value);

/* Whether it reads no row, so that PostgreSQL computes it once for a scan. */
bool expr_is_fixed(const OntoExpr *expr);

/*
 * Converts a number or an array of numbers. A floating-point one becomes float8 and any other
 * numeric, with no measure. What is fixed is converted in numeric, so exactly; constants are
 * folded.
 */
OntoExpr *expr_convert(OntoExpr *value, Conversion conversion);

#endif
