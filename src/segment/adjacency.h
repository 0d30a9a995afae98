/*
 * Reads an order of a source for a query. Look-ups by its key, such as the objects of a predicate
 * and a subject or the cluster of an individual, go through the connection's cache.
 */
#ifndef ONTODB_ADJACENCY_H
#define ONTODB_ADJACENCY_H

#include "segment/adjacency_cache.h"
#include "segment/cursor.h"

/* What the readers of one statement share. Set the snapshot, which is MVCC, and the context. */
typedef struct GraphView {
    Snapshot snapshot;
    MemoryContext context;
    bool has_version;
    int64 version;
} GraphView;

/* The shape's sources that the view has, or of those the ones in the set. */
Source *view_sources(GraphView *view, const Shape *shape, const IdList *wanted, int *count);

typedef struct AdjacencyBlock AdjacencyBlock;

/* Its fields are here for adjacency_next() alone. */
typedef struct Adjacency {
    GraphView *view;
    const Order *order;
    int length;
    IdTuple tuple; /* the prefix, and the rest of the tuple last taken from a block */

    CacheName name; /* of the last block */
    const void *const *run;
    uint64 epoch; /* that and `values` are good while the cache is in this epoch */

    int left; /* in `values`, or in `batch` */
    const int64 *values;
    const bool *inferred;
    bool has_given;

    SegmentCursor *cursor; /* opened on the first miss */
    bool is_direct;
    const IdTuple *batch;
} Adjacency;

void adjacency_open(Adjacency *adjacency, GraphView *view, ElementId source, const Order *order);
void adjacency_close(Adjacency *adjacency);

/* Every id that the order has in its first position. */
IdList adjacency_first_ids(Adjacency *adjacency);

/* Starts on the tuples whose first `length` ids are those now in adjacency->tuple. */
void adjacency_start(Adjacency *adjacency, int length);

const IdTuple *adjacency_next_direct(Adjacency *adjacency);

/* NULL at the end. Valid until the next call. */
static inline const IdTuple *adjacency_next(Adjacency *adjacency)
{
    if (adjacency->left == 0)
        return adjacency->is_direct ? adjacency_next_direct(adjacency) : NULL;
    if (adjacency->is_direct) {
        adjacency->left--;
        return adjacency->batch++;
    }
    if (unlikely(adjacency->epoch != adjacency_epoch))
        return adjacency_next_direct(adjacency);
    for (int i = adjacency->order->key + 1; i < adjacency->order->width; i++)
        adjacency->tuple.ids[i] = *adjacency->values++;
    adjacency->tuple.is_inferred = *adjacency->inferred++;
    adjacency->has_given = true;
    adjacency->left--;
    return &adjacency->tuple;
}

#endif
