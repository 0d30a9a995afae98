/*
 * Cuts text into lexemes. It knows no keyword and copies no value, so it serves both for finding
 * the statements of a script, which may be plain SQL, and for parsing one.
 */
#ifndef ONTODB_SCANNER_H
#define ONTODB_SCANNER_H

#include "base/base.h"

typedef enum LexemeKind {
    LEXEME_END,
    LEXEME_WORD,         /* mass */
    LEXEME_QUOTED,       /* "Ball Bearing" */
    LEXEME_PREFIXED,     /* ns:Name */
    LEXEME_META,         /* #name */
    LEXEME_OID,          /* !1063 */
    LEXEME_CODE,         /* @CODE-001 */
    LEXEME_STRING,       /* 'a', E'a', $$a$$ */
    LEXEME_OTHER_STRING, /* B'1', X'f', U&'a', U&"a" */
    LEXEME_INTEGER,
    LEXEME_DECIMAL,
    LEXEME_ARGUMENT,       /* $1 */
    LEXEME_TAGS,           /* [fr, pt-BR] */
    LEXEME_HYPHENATED_TAG, /* pt-BR, after SET LANGUAGE or USING LANGUAGE */
    LEXEME_OPERATOR,
    LEXEME_PUNCTUATION, /* one character, or :: */
    LEXEME_JUNK         /* 12ab */
} LexemeKind;

typedef struct Lexeme {
    LexemeKind kind;
    int start; /* byte offsets into the whole text */
    int end;
    const char *text; /* at `start`; not terminated at `end` */
} Lexeme;

enum {
    MAX_LOOKAHEAD = 4
};

typedef struct Scanner Scanner;

Scanner *scanner_open(const char *text, int start, int end);
void scanner_close(Scanner *scanner);
Lexeme scanner_next(Scanner *scanner);

/* What scanner_next() will give after `skipped` other calls; fewer than MAX_LOOKAHEAD. */
const Lexeme *scanner_peek(Scanner *scanner, int skipped);

static inline int lexeme_length(const Lexeme *lexeme)
{
    return lexeme->end - lexeme->start;
}

/* Whether it is this word, in any case, or this symbol. `spelling` is in lower case. */
static inline bool lexeme_spells(const Lexeme *lexeme, const char *spelling, int length)
{
    if (lexeme_length(lexeme) != length)
        return false;
    for (int i = 0; i < length; i++) {
        char c = lexeme->text[i];

        if ((c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c) != spelling[i])
            return false;
    }
    return true;
}

static inline bool lexeme_is(const Lexeme *lexeme, const char *spelling)
{
    return lexeme_spells(lexeme, spelling, (int)strlen(spelling));
}

/* `spellings` are separated by single spaces. */
bool lexeme_is_among(const Lexeme *lexeme, const char *spellings);

/* Just after USING: whether a whole NAMESPACE or LANGUAGE clause follows, not a class so named. */
bool using_clause_follows(Scanner *scanner);

void statement_too_long(int location) pg_attribute_noreturn();

#endif
