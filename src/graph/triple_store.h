/* Applies sets of quads to the triple tables. Needs the definers' lock. */
#ifndef ONTODB_TRIPLE_STORE_H
#define ONTODB_TRIPLE_STORE_H

#include "graph/graph_changes.h"
#include "segment/writer.h"

/* Each returns how many quads it changed, and notes them in the delta. */
int64 asserted_add(GraphDelta *delta, QuadSpool *quads);
int64 asserted_remove(GraphDelta *delta, QuadSpool *quads);

/* Adds triples that are in no table now, each to its place. `inferred` may be NULL. */
void moved_add(GraphDelta *delta, QuadSpool *asserted, QuadSpool *inferred);

/* Has the writer take a triple out of the table that holds it. */
void stored_triple_remove(GraphDelta *delta, SegmentWriter *writer, const TripleTable *table,
                          const Quad *quad);

#endif
