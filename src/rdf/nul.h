/*
 * U+0000 in a literal. Its text spells it as NUL_MARK, so that it stays a C string that counts and
 * searches as UTF-8 does. The mark is not UTF-8: no input may have it, and no output may show it.
 */
#ifndef ONTODB_NUL_H
#define ONTODB_NUL_H

#include "base/base.h"

#define NUL_MARK "\xC0\x80"

enum {
    NUL_MARK_LENGTH = 2
};

/* No character of UTF-8 has this byte. */
static inline bool starts_nul_mark(char byte)
{
    return byte == NUL_MARK[0];
}

static inline bool has_nul_mark(const char *text)
{
    return strchr(text, NUL_MARK[0]) != NULL;
}

/* Appends the bytes, with a mark for each zero. */
void append_marking_nuls(StringInfo out, const char *bytes, size_t length);

/* Appends the text, with the `length` bytes of `spelling` for each mark. */
void append_spelling_nuls(StringInfo out, const char *text, const char *spelling, int length);

/* The text as true UTF-8, which may be the text itself. Updates its length. */
const char *unmarked_text(const char *text, int *length);

/* The reverse. An error unless the bytes are UTF-8, in a database that can hold them. */
char *marked_text(const char *bytes, size_t length);

/* Returns the text, unless it has a mark, which SQL's text cannot hold. */
const char *require_sql_text(const char *text);

#endif
