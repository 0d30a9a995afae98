/* What is known, before unfolding, of how cheaply an operator can be read. */
#ifndef ONTODB_SEARCHING_H
#define ONTODB_SEARCHING_H

#include "algebra/op.h"

/* Whether the rows with one value of the variable can surely be found without reading the rest. */
bool is_searchable_by(const Op *op, const Variable *variable);

/* The variable that the condition equates with a constant or one of several; or NULL. */
Variable *variable_fixed_by(const OntoExpr *condition);

/* On the low side for a join, and 1 wherever a variable is fixed. Infinite if nothing tells. */
double rows_at_a_guess(const Op *op);
double stored_triples_at_a_guess(void);

#endif
