/* The values that lexemes stand for. */
#ifndef ONTODB_LEXEMES_H
#define ONTODB_LEXEMES_H

#include "ontoql/ast.h"
#include "ontoql/scanner.h"

char *lexeme_text(const Lexeme *lexeme);
char *lexeme_string(const Lexeme *lexeme);
OntoName *lexeme_name(const Lexeme *lexeme);
AstTags *lexeme_tags(const Lexeme *lexeme);
int lexeme_argument(const Lexeme *lexeme);

#endif
