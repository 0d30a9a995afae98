/* What the passes that serve layouts ask of an OP_TRIPLES. */
#ifndef ONTODB_TRIPLE_LEAVES_H
#define ONTODB_TRIPLE_LEAVES_H

#include "algebra/op.h"

/* The variable that is bound to the column; NULL if there is none. */
Variable *leaf_variable(const Op *leaf, const char *column);

/* TripleTable: those of the default graph that the leaf must read. */
List *leaf_tables(const Op *leaf);

bool expr_equates_variables(const OntoExpr *test);

#endif
