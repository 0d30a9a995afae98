/* Hands serd a Turtle or TriG document a token at a time, spelt so that serd 0.30 reads it right.
 */
#ifndef ONTODB_READ_TOKENS_H
#define ONTODB_READ_TOKENS_H

#include "rdf/reader.h"

/* Goes before a blank node label that starts with it, "b" or "B": serd has "b" for its own. */
#define LABEL_GUARD 'u'

/* Goes before a prefix that starts with "true" or "false". */
#define PREFIX_GUARD "trueX"

typedef struct Tokens {
    Reader *reader;
    StringInfoData text; /* the token; empty at the end of the document */
    int depth;           /* of [ and ( */
    bool is_in_graph;
    char last;           /* the first character of the last token but white space and comments */
    int64 count;         /* of such tokens in the statement */
    bool ends_statement; /* at the top level */
} Tokens;

void tokens_next(Tokens *tokens);

#endif
