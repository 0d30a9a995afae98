/* With ontodb.confined on, OntoQL reaches the ontology and its instances, and nothing else. */
#ifndef ONTODB_CONFINE_H
#define ONTODB_CONFINE_H

#include "ontoql/binder.h"

/* `kind` describes what the text names at `location`. */
void refuse_if_confined(const Binder *binder, const char *kind, int location);
void confine_function(const Binder *binder, Oid function, int location);

#endif
