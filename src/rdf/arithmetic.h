/* Computing with numbers. A result is a packed term in canonical form, or NULL for an error. */
#ifndef ONTODB_ARITHMETIC_H
#define ONTODB_ARITHMETIC_H

#include "rdf/xsd.h"

typedef enum Operation {
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE
} Operation;

bytea *pack_integer(int64 value);
bytea *pack_real(double value, TermTag type);

/* An integer or decimal as TAG_DECIMAL, or without its fraction as an integer type. */
bytea *pack_exact(const Number *number, TermTag type);

/* Of a finite value. */
bytea *pack_numeric(Numeric value, TermTag type);

/* As pack_exact(), with no point in a whole number. */
char *exact_text(const Number *number);

/* Turns a double or a float into a decimal. False for NaN and the infinities. */
bool number_make_exact(Number *number);

/* To the nearest whole number, and upwards from a half. */
double round_half_up(double value);

/* NULL also if either is not a number. */
bytea *term_arithmetic(Operation operation, const bytea *left, const bytea *right);

#endif
