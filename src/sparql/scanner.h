/* Splits SPARQL into lexemes. It raises no syntax error: what is not SPARQL is T_INVALID. */
#ifndef ONTODB_SPARQL_SCANNER_H
#define ONTODB_SPARQL_SCANNER_H

#include "base/base.h"

#include "mb/pg_wchar.h"

typedef struct SparqlScanner SparqlScanner;

typedef struct SparqlLexeme {
    int token;        /* of gram.y; any keyword is T_WORD */
    int location;     /* in the text as given */
    const char *text; /* lasts until the next lexeme is read */
    int length;
} SparqlLexeme;

SparqlScanner *sparql_scanner_open(const char *text, int length);
void sparql_scanner_close(SparqlScanner *scanner);
SparqlLexeme sparql_scanner_next(SparqlScanner *scanner);

/* lexemes.c */

/* The length of the \u or \U escape that `text` starts with, or 0. */
int sparql_code_point_escape(const char *text, pg_wchar *point);

/* These raise the errors that the scanner is too loose for. */
char *sparql_lexeme_string(const SparqlLexeme *lexeme);
char *sparql_lexeme_name(const SparqlLexeme *lexeme, int skipped);

/* keywords.c */

typedef struct SparqlKeyword {
    const char *word;
    int token;
    int least_arguments; /* of a T_FUNCTION */
    int most_arguments;
} SparqlKeyword;

/* NULL if the word is none. */
const SparqlKeyword *sparql_keyword(const char *word, int length);

#endif
