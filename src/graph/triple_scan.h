/*
 * Reads stored triples straight from their segments, inside catalog_run(): the latest committed
 * state and our own writes. No plan or privilege is involved. Open a scan once and start it many
 * times; a nested loop needs a scan for each level.
 */
#ifndef ONTODB_TRIPLE_SCAN_H
#define ONTODB_TRIPLE_SCAN_H

#include "graph/graph_write.h"
#include "graph/triple_sources.h"

#include "utils/snapshot.h"

/* In a pattern: the default graph and every named one. No term has this id. */
#define ANY_GRAPH (FIRST_STORED_TERM - 1)

typedef struct StoredTriple {
    Quad quad;
    bool is_inferred;
} StoredTriple;

typedef struct TripleScan TripleScan;

TripleScan *triple_scan_open(void);
TripleScan *triple_scan_open_under(Snapshot snapshot);

/* From the next start on, it reads only these partitions of the default graph. */
void triple_scan_keep_to(TripleScan *scan, PartitionSet partitions);

/* NO_TERM stands for any subject, predicate or object, and for the default graph. */
void triple_scan_start(TripleScan *scan, Quad pattern);
bool triple_scan_next(TripleScan *scan, StoredTriple *triple);

/* Starts the scan, and tells whether anything matches. */
bool triple_scan_finds(TripleScan *scan, Quad pattern);

/* The table of the triple last given. */
const TripleTable *triple_scan_table(const TripleScan *scan);

void triple_scan_close(TripleScan *scan);

#endif
