/* Turns levels of access into PostgreSQL privileges on the catalog and the data tables. */
#ifndef ONTODB_GRANTS_H
#define ONTODB_GRANTS_H

#include "catalog/access.h"
#include "storage/sources.h"

/* Both need catalog_run(), and refuse anyone but the extension's owner. */
void grant_level(Oid role, AccessLevel level);
void revoke_level(Oid role, AccessLevel level);

/* Gives a new table the privileges that the roles' levels call for. */
void grants_copy_to(const StoredRelation *relation);

/* The same for a table of triples, which only ontodb writes. The name is qualified. */
void grants_let_read(const char *table);

/* Whether a data table has exactly those privileges. */
bool grants_are_standard(Oid table);

#endif
