/* Moves triples between tables. Needs catalog_run(). */
#ifndef ONTODB_LAYOUT_MOVES_H
#define ONTODB_LAYOUT_MOVES_H

#include "graph/graph_changes.h"

/* Comes before a delta's first change. */
void layout_watch(GraphDelta *delta);

/* Ends a write: once the reasoner has run, each triple goes to its subject's partition. */
void layout_settle(GraphDelta *delta);

/* Each checks the define level, and places all of the default graph afresh if that is needed. */
void layout_set(const char *name);
void layout_add_root(const char *iri, const char *kind);
void layout_drop_root(const char *iri);

#endif
