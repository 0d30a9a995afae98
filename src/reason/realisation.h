/* Brings the stored clusters of individuals and the inferred triples up to date. */
#ifndef ONTODB_REALISATION_H
#define ONTODB_REALISATION_H

#include "graph/graph_changes.h"
#include "reason/labels.h"

/*
 * With `afresh`, every graph is done from its asserted triples. Returns whether anything changed
 * that the set of grounds covers.
 */
bool realise(Labels *labels, GraphDelta *delta, bool afresh, const IdList *grounds);

#endif
