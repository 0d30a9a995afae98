/* Tells the two query languages apart. Plain C, so that the client program can use it too. */
#ifndef ONTODB_WHICH_LANGUAGE_H
#define ONTODB_WHICH_LANGUAGE_H

#include <stdbool.h>

/* False for OntoQL and for SQL. It looks at a few tokens, and checks no syntax. */
bool looks_like_sparql(const char *text);

#endif
