/* Computes the transitive chains of classes or properties from their rows in ontodb.parents. */
#ifndef ONTODB_CHAIN_COVER_H
#define ONTODB_CHAIN_COVER_H

#include "catalog/ids.h"

/*
 * Writes the chains of a set of members that have none. Each of their descendants is among them,
 * and each of their other ancestors has its chains. Cycles are allowed.
 */
void chains_cover(const IdList *members);

/* These members and all that ontodb.parents puts below them, as a set. */
IdList members_and_descendants(const IdList *members);

/* Deletes the chains of such a set. */
void chains_uncover(const IdList *members);

#endif
