/* Applies sets of quads to the triple tables. Needs the definers' lock. */
#ifndef ONTODB_TRIPLE_STORE_H
#define ONTODB_TRIPLE_STORE_H

#include "graph/graph_changes.h"

/* Each returns how many quads it changed, and notes them in the delta. */
int64 asserted_add(GraphDelta *delta, QuadSpool *quads);
int64 asserted_remove(GraphDelta *delta, QuadSpool *quads);

/* Adds triples that are in no table now, each to its place. `inferred` may be NULL. */
void moved_add(GraphDelta *delta, QuadSpool *asserted, QuadSpool *inferred);

/* Deletes the triple that the scan last gave, which has this subject. */
void stored_triple_delete(GraphDelta *delta, TripleScan *scan, TermId subject);

void forget_changed_table(GraphDelta *delta, ElementId id);
void analyze_changed_tables(const GraphDelta *delta);

#endif
