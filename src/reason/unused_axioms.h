/* Keeps the rows behind ontodb.unused_axioms. */
#ifndef ONTODB_UNUSED_AXIOMS_H
#define ONTODB_UNUSED_AXIOMS_H

#include "reason/normalise.h"

/* Gives a notice if any of them is new. */
void unused_axioms_store(const Normaliser *normaliser);

#endif
