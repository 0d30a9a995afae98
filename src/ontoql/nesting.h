/* Holds syntax trees to MAX_NESTING_DEPTH. */
#ifndef ONTODB_NESTING_H
#define ONTODB_NESTING_H

#include "base/parsing.h"
#include "ontoql/ast.h"

void check_statement_nesting(const AstStatement *statement);
void check_expression_nesting(const AstExpr *expr);

#endif
