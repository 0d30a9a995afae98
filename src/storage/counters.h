/* The sequences behind oids, extent numbers and COUNTTYPE properties. None checks a privilege. */
#ifndef ONTODB_COUNTERS_H
#define ONTODB_COUNTERS_H

#include "catalog/ids.h"

/* Good for one statement. Zero-initialised, it is ready. */
typedef struct OidSupply {
    Oid sequence;
    int64 next_used; /* the sequence's values below this are free */
} OidSupply;

int64 next_instance_oid(OidSupply *supply);
int next_extent_number(void);

/* Each does nothing where there is nothing to do. */
void counter_create(ElementId property);
void counter_drop(ElementId property);

/* The property's sequence; an error if it has none. */
Oid counter_sequence(ElementId property);

#endif
