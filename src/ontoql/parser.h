/* Text to AST. The caller has entered `text` as the SourceText, so errors can point into it. */
#ifndef ONTODB_PARSER_H
#define ONTODB_PARSER_H

#include "ontoql/ast.h"

typedef struct StatementSpan {
    int start; /* of the first token */
    int end;   /* before the semicolon */

    /* It has something that only OntoQL has; without that and a namespace, it is plain SQL. */
    bool is_ontoql;
} StatementSpan;

/*
 * Finds the next statement at or after *offset, and moves *offset past it. Passes over a byte-order
 * mark, comments and empty statements. Accepts any SQL token. Returns false at the end of the text.
 * `length` is the text's, and the work is in proportion to the statement alone.
 */
bool ontoql_next_statement(const char *text, int length, int *offset, StatementSpan *span);

AstStatement *ontoql_parse_statement(const char *text, int start, int end);
AstExpr *ontoql_parse_expression(const char *text, int start, int end);

#endif
