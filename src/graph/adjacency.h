/*
 * Reads an index of three bigints as adjacency lists: the values that follow a prefix and a key,
 * such as the objects of a predicate and a subject, or the cluster of an individual in a graph.
 */
#ifndef ONTODB_ADJACENCY_H
#define ONTODB_ADJACENCY_H

#include "catalog/ids.h"

#include "utils/relcache.h"
#include "utils/snapshot.h"

enum {
    ADJACENCY_PREFIX,
    ADJACENCY_KEY,
    ADJACENCY_VALUE,
    ADJACENCY_COLUMNS
};

/* Neighbouring keys that have more rows than this between them are read from the index. */
#define MOST_ADJACENT_ROWS 4096

typedef struct Adjacency Adjacency;

/* The table must be one that changes only with the graphs' version. The snapshot is MVCC. */
Adjacency *adjacency_open(Relation table, Oid index, Snapshot snapshot);

/* Every prefix that the index has. */
IdList adjacency_prefixes(Adjacency *adjacency);

/* Starts on the values of the key, or unless `value` is NULL on that one alone. */
void adjacency_start(Adjacency *adjacency, int64 prefix, int64 key, const int64 *value);
bool adjacency_next(Adjacency *adjacency, int64 *value);
void adjacency_close(Adjacency *adjacency);

#endif
