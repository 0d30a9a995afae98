/* Loads an RDF document into the graphs. */
#ifndef ONTODB_LOAD_H
#define ONTODB_LOAD_H

#include "rdf/read.h"

/*
 * Returns the number of triples added. `graph` takes those of the document's default graph. Any of
 * the three texts may be NULL.
 */
int64 load_document(ByteStream *stream, const char *format, const char *base, const char *graph);

#endif
