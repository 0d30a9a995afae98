/* Reads an RDF document as a stream of quads, in bounded memory. */
#ifndef ONTODB_READ_H
#define ONTODB_READ_H

#include "rdf/term.h"

typedef struct ByteStream ByteStream;
struct ByteStream {
    size_t (*read)(ByteStream *stream, char *into, size_t wanted); /* 0 only at the end */
    bool is_utf8; /* whatever the document declares */
};

/*
 * Subject, predicate, object and graph, valid during the call. Blank nodes have the document's own
 * labels, and those without one a label that starts with a hyphen. It may raise an error.
 */
typedef void (*QuadTaker)(const Term quad[4], void *context);

typedef struct RdfDocument {
    ByteStream *stream;
    const char *format; /* NULL to detect it */
    const char *base;   /* NULL for DEFAULT_BASE */
    QuadTaker take;
    void *context;
} RdfDocument;

void rdf_read(const RdfDocument *document);

/* An error unless an argument, named by `role`, is an absolute IRI. */
void require_absolute_iri(const char *iri, const char *role);

#endif
