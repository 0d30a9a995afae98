/* A connection's decoded pieces of indexes, all as of one version of the graphs. */
#ifndef ONTODB_ADJACENCY_CACHE_H
#define ONTODB_ADJACENCY_CACHE_H

#include "base/base.h"

#include "utils/snapshot.h"

enum {
    BLOCK_PLACES = 32
};

typedef struct BlockName {
    int64 prefix;
    int64 number;
    Oid index;
} BlockName;

/* The rows of neighbouring keys. A place holds one key, whose values are in order. */
typedef struct AdjacencyBlock {
    bool is_usable;
    uint8 low_bytes[BLOCK_PLACES];   /* of each place's key */
    uint16 starts[BLOCK_PLACES + 1]; /* in `values` */
    int64 values[FLEXIBLE_ARRAY_MEMBER];
} AdjacencyBlock;

/* The version that a snapshot sees, or NO_VERSION if it may not use the cache. */
#define NO_VERSION 0
int64 adjacency_version(Snapshot snapshot);

/* Moves whenever the blocks that were given out are freed. */
extern uint64 adjacency_epoch;

/* Empties the cache if it holds another version. */
void adjacency_cache_adopt(int64 version);
bool adjacency_cache_holds(int64 version);

const AdjacencyBlock *adjacency_cache_find(BlockName name);

/* Keeps a copy, and returns it. A full cache starts afresh. */
const AdjacencyBlock *adjacency_cache_add(BlockName name, const AdjacencyBlock *block);

#endif
