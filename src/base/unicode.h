/* Comparing names, whatever the database's locale. Text is in the server's encoding. */
#ifndef ONTODB_UNICODE_H
#define ONTODB_UNICODE_H

#include "base/base.h"

char *text_nfc(const char *text);

/* NFC with case folded, in UTF-8: for comparing and hashing, never for showing. */
char *text_folded(const char *text);

bool same_but_for_case(const char *a, const char *b);

/* The candidate (char *) that is most likely meant by a mistyped name; NULL if none is near. */
const char *nearest_name(const char *name, const List *candidates);

#endif
