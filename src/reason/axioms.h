/* Reads the axioms of all graphs into rules. */
#ifndef ONTODB_AXIOMS_H
#define ONTODB_AXIOMS_H

#include "reason/normalise.h"

/* Its rules are finished. */
Normaliser *axioms_read(void);

/* What the rules' own_hierarchy would be now. */
int64 own_hierarchy_hash(const Rules *rules);

#endif
