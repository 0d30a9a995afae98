/* Who may do what. The levels are PostgreSQL privileges on the empty table ontodb.access. */
#ifndef ONTODB_ACCESS_H
#define ONTODB_ACCESS_H

#include "base/base.h"

typedef enum AccessLevel {
    ACCESS_READ,
    ACCESS_WRITE,
    ACCESS_DEFINE
} AccessLevel;

/* An error unless the current user has the level. Cheap, and needs no catalog_run(). */
void access_require(AccessLevel level);

/* Runs work as the extension's owner with a safe search_path. It must evaluate nothing of a user's.
 */
void as_owner(void (*work)(void *), void *argument);

#endif
