/* Keeps out of the default graph's tables what only typed extents may say. */
#ifndef ONTODB_TYPED_FACTS_H
#define ONTODB_TYPED_FACTS_H

#include "graph/graph_write.h"

/* Whether its predicate was made in OntoQL, or it gives a class that has an extent. */
bool quad_is_typed_fact(const Quad *quad);

/* For such a quad: an error unless the typed data already says so. */
void typed_fact_require(const Quad *quad);

#endif
