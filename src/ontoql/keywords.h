/* Which words, and runs of words, are tokens of the grammar. */
#ifndef ONTODB_KEYWORDS_H
#define ONTODB_KEYWORDS_H

#include "ontoql/scanner.h"

typedef struct Keyword {
    int token;
    int extra_lexemes;    /* how many of those after the first word are part of it */
    const char *spelling; /* of the whole of it, in lower case; not terminated */
    int length;
} Keyword;

/* The longest keyword that starts with `word`, which the scanner has just given. */
bool keyword_find(const Lexeme *word, Scanner *scanner, Keyword *keyword);

#endif
