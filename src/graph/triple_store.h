/* Applies sets of quads to the triple tables. Needs the definers' lock. */
#ifndef ONTODB_TRIPLE_STORE_H
#define ONTODB_TRIPLE_STORE_H

#include "graph/graph_changes.h"

/* Each returns how many quads it changed, and notes them in the delta. */
int64 asserted_add(GraphDelta *delta, QuadSpool *quads);
int64 asserted_remove(GraphDelta *delta, QuadSpool *quads);

void analyze_changed_tables(const GraphDelta *delta);

#endif
