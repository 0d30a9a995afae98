/* Rewrites an XML document so that it has no DTD and no entities, a tag at a time. */
#ifndef ONTODB_READ_XML_H
#define ONTODB_READ_XML_H

#include "rdf/reader.h"

/* Runs under reader_guard(). The reader's line is that of the tag. */
typedef void (*XmlTaker)(const char *text, size_t length, void *context);

/* Raises nothing: an error is left in the reader. */
void rewrite_xml(Reader *reader, const char *mark, XmlTaker take, void *context);

/*
 * raptor collapses the spaces of a property attribute and drops its language. So where that matters
 * the value is rewritten as `mark`, the language, a colon and the value in hexadecimal. This gives
 * the literal that a value stands for.
 */
Term unmarked_literal(const char *value, const char *mark);

#endif
