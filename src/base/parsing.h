/* What the parsers of OntoQL and SPARQL have in common. */
#ifndef ONTODB_PARSING_H
#define ONTODB_PARSING_H

#include "base/base.h"

/* A new node with the given fields: NODE(AstTarget, .expr = expr). */
#define NODE(type, ...) ((type *)memcpy(palloc(sizeof(type)), &(type){__VA_ARGS__}, sizeof(type)))

enum {
    MAX_QUOTED_BYTES = 120 /* of the text that a syntax error shows */
};

void refuse_syntax(int location, const char *message) pg_attribute_noreturn();
void nested_too_deeply(int location) pg_attribute_noreturn();

#endif
