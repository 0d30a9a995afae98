/* What the readers of the RDF syntaxes share. */
#ifndef ONTODB_READER_H
#define ONTODB_READER_H

#include "rdf/read_source.h"

#define CUT_SHORT "unexpected end of the document"

typedef enum Syntax {
    SYNTAX_TURTLE,
    SYNTAX_TRIG,
    SYNTAX_NTRIPLES,
    SYNTAX_NQUADS,
    SYNTAX_RDFXML,
    SYNTAX_UNDECIDED /* any but RDF/XML */
} Syntax;

typedef struct Reader {
    const RdfDocument *document;
    Syntax syntax;
    TextSource source;
    MemoryContext context;
    MemoryContext scratch; /* current while a quad is made and taken, and then reset */
    ErrorData *error;      /* caught in a library's callback */
} Reader;

/*
 * No error may jump through a library, so its callbacks do their work through this. After an error
 * it does nothing and returns false: stop the library, free it, then call reader_rethrow().
 */
bool reader_guard(Reader *reader, void (*work)(void *), void *argument);
void reader_rethrow(const Reader *reader);

/* The reason may be a library's, and hold broken characters. */
void reader_refuse(const Reader *reader, const char *reason) pg_attribute_noreturn();
void reader_exceed(const Reader *reader, const char *what, int limit) pg_attribute_noreturn();

/* The length of the start of the text that an IRI may hold. */
size_t iri_span(const char *text);

/* Returns the IRI, unless it has a character that none may. */
const char *reader_check_iri(const Reader *reader, const char *iri);

/* Checks the language tag, and hands the quad over. */
void reader_emit(Reader *reader, const Term quad[4]);

/* Reads as long as each line is one statement. False if it stops at what may be Turtle or TriG. */
bool read_lines(Reader *reader);

/* Reads one line of N-Quads with serd. */
void read_escaped_line(Reader *reader, const char *line);

void read_turtle(Reader *reader);
void read_rdfxml(Reader *reader);

#endif
