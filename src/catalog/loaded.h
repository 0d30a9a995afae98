/* The classes and properties that came from RDF. src/loaded keeps their rows up to date. */
#ifndef ONTODB_LOADED_H
#define ONTODB_LOADED_H

#include "catalog/ids.h"

bool concept_is_loaded(ElementId concept);
bool any_concept_is_loaded(void);

/* One IRI may be both. Each is of any origin, and gives NO_ELEMENT if there is none. */
ElementId class_with_term(int64 term);
ElementId property_with_term(int64 term);

/* Whether it is Root, or it or a class above or below it is loaded. */
bool class_is_open(ElementId class_id);

/* An error if the concept is loaded. The message is "cannot <action> <concept>". */
void refuse_if_loaded(ElementId concept, const char *action);

#endif
