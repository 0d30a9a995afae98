/* Keeps the stored inferences true. Needs the definers' lock. */
#ifndef ONTODB_REASON_H
#define ONTODB_REASON_H

#include "graph/graph_changes.h"

/* At the end of a write. Sets hierarchy_changed. */
void reason_about(GraphDelta *delta);

/* After classes made in OntoQL may have moved or gone. Returns whether class_links() changed. */
bool reason_about_definitions(void);

#endif
