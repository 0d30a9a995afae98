/* Holds syntax trees to MAX_NESTING_DEPTH. */
#ifndef ONTODB_NESTING_H
#define ONTODB_NESTING_H

#include "ontoql/ast.h"

void check_statement_nesting(const AstStatement *statement);
void check_expression_nesting(const AstExpr *expr);
void nested_too_deeply(int location) pg_attribute_noreturn();

#endif
