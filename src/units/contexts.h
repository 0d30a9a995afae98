/*
 * The stored values of a context-dependent property are one jsonb array, such as
 * [{"value": 5000, "at": {"speed": 1000, "load": 2000}}], whose keys are the declared names of the
 * parameters. Every number is in the unit of its property.
 */
#ifndef ONTODB_CONTEXTS_H
#define ONTODB_CONTEXTS_H

#include "catalog/ontology.h"

/* An error unless each value has its type and a complete context, which no other has. */
void check_context_values(const Property *property, Datum values);

#endif
