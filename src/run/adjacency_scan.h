/* A plan node that looks rows of triples or members up through graph/adjacency.h. */
#ifndef ONTODB_ADJACENCY_SCAN_H
#define ONTODB_ADJACENCY_SCAN_H

#include "base/base.h"

#include "nodes/extensible.h"

#define ADJACENCY_SCAN_NAME "Adjacency"

/*
 * Its scan tuple is the index's columns. custom_private holds the index's oid, as a Const.
 * custom_exprs are what those columns must equal: a Const, which is NULL for any prefix; the key;
 * and perhaps the value.
 */
extern const CustomScanMethods adjacency_scan_methods;

/* Has the planner consider it beside PostgreSQL's own scans. */
void adjacency_paths_install(void);

#endif
