/* Changes to ontodb_data.graphs, the names of the graphs that exist. Needs the definers' lock. */
#ifndef ONTODB_NAMED_GRAPHS_H
#define ONTODB_NAMED_GRAPHS_H

#include "catalog/ids.h"
#include "rdf/vocabulary.h"

/* Each graph is listed once. Those that exist already are passed over. */
void named_graphs_add(const IdList *graphs);
void named_graph_remove(TermId graph);

#endif
