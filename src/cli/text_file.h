/* Reads a user's text file as UTF-8, however it was saved. */
#ifndef ONTODB_CLI_TEXT_FILE_H
#define ONTODB_CLI_TEXT_FILE_H

#include "cli/cli.h"

/* The path "-" is the standard input. */
FILE *open_input(const char *path);

/*
 * A stream of valid UTF-8 without NULs, placed after any byte-order mark, in which one can seek.
 * With no encoding given, it is found from the content.
 */
FILE *open_text(const char *path, const char *encoding);

/* In NFC and lower case, with each run of spaces and underscores as one space, and trimmed. */
char *folded(const char *text);

/* In NFC if it has accents apart from their letters, as text from macOS may. */
void append_composed(PQExpBuffer out, const char *text);

/* The length of the space, of any kind, at the start of the text; or 0. */
int space_length(const char *text);

/* Cuts the spaces at its end, and returns its first character that is no space. */
char *trimmed(char *text);

#endif
