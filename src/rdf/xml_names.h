/* The characters of names in XML 1.0. */
#ifndef ONTODB_XML_NAMES_H
#define ONTODB_XML_NAMES_H

#include "base/base.h"

#include "mb/pg_wchar.h"

/* A set of code points is an ascending array of these that ends with {0, 0}. */
typedef struct CodeRange {
    pg_wchar first;
    pg_wchar last;
} CodeRange;

extern const CodeRange xml_name_starts[];
extern const CodeRange xml_name_characters[];

/* The longest end of the text that is a name without a colon, or NULL. */
const char *xml_local_name(const char *text);

#endif
