/* What a connection has decoded from segments, all as of one version of the graphs. */
#ifndef ONTODB_ADJACENCY_CACHE_H
#define ONTODB_ADJACENCY_CACHE_H

#include "base/base.h"

#include "access/transam.h"
#include "utils/snapshot.h"

/* Entries whose numbers are close are kept together. */
typedef struct CacheName {
    int64 source;
    int64 kind;
    int64 prefix[2];
    uint64 number;
} CacheName;

/* What the transaction puts in graph_version if it writes a graph. It is positive. */
int64 graph_writer_id(FullTransactionId writer);

/* The version that a snapshot sees, or NO_VERSION if it may not use the cache. */
#define NO_VERSION 0
int64 adjacency_version(Snapshot snapshot);

/* Registers a callback; once, at library load. */
void adjacency_cache_init(void);

/* The current command has changed the graphs' version, a source, or which sources there are. */
void adjacency_cache_note_write(void);

/* Moves whenever the entries that were given out are freed. */
extern uint64 adjacency_epoch;

/* Empties the cache if it holds another version. */
void adjacency_cache_adopt(int64 version);
bool adjacency_cache_holds(int64 version);

enum {
    RUN_ENTRIES = 64
};

/* The RUN_ENTRIES places among which the name's is; NULL if all are empty. */
const void *const *adjacency_cache_run(const CacheName *name);
const void *adjacency_cache_find(const CacheName *name);

/* Keeps a copy, or with a size of 0 the pointer, and returns that. A full cache starts afresh. */
const void *adjacency_cache_add(const CacheName *name, const void *entry, size_t size);

#endif
