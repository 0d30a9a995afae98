/* References between ontology elements and instances, in either direction. */
#ifndef ONTODB_REFERRERS_H
#define ONTODB_REFERRERS_H

#include "catalog/ids.h"

/* An element with an attribute that now refers to one of these instances, or NO_ELEMENT. */
ElementId element_referring_to_instances(const IdList *oids);

/* Keeps the element from being dropped until commit. Returns its entity, or NO_ELEMENT. */
ElementId element_lock(ElementId element);

#endif
