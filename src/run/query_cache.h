/* The connection's compiled queries, by request; the least recently used go first. */
#ifndef ONTODB_QUERY_CACHE_H
#define ONTODB_QUERY_CACHE_H

#include "run/compiled.h"

void query_cache_init(void);

/*
 * Each keeps the query allocated until the current memory context is reset, even if it leaves the
 * cache before. A query that was found is still true to the catalog.
 */
Compiled *query_cache_find(const Request *request);
void query_cache_add(const Request *request, Compiled *compiled);

#endif
