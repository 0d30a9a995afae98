/* Follows the open elements of an RDF/XML document, for what raptor does not check or tell. */
#ifndef ONTODB_READ_ELEMENTS_H
#define ONTODB_READ_ELEMENTS_H

#include "base/limits.h"
#include "rdf/reader.h"

/* Between a name's namespace, local name and prefix. XML cannot hold it. */
#define NAME_SEPARATOR '\x01'

typedef enum Content {
    CONTENT_NODES,
    CONTENT_PROPERTIES,
    CONTENT_VALUE, /* text or a node, whichever comes */
    CONTENT_TEXT,
    CONTENT_LITERAL /* any XML */
} Content;

typedef struct OpenElement {
    Content content;
    const char *language;
} OpenElement;

typedef struct OpenElements {
    Reader *reader;
    int depth;
    OpenElement elements[MAX_NESTING_DEPTH + 1]; /* the first stands for the document */
} OpenElements;

/* Names and values alternate in `attributes`, up to a NULL. */
void element_open(OpenElements *open, const char *name, const char **attributes);
void element_add_text(OpenElements *open, const char *text, int length);
void element_close(OpenElements *open);

static inline const OpenElement *innermost_element(const OpenElements *open)
{
    return &open->elements[open->depth];
}

bool is_property_attribute(const char *name);

#endif
