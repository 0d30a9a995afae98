/* An index scan on a table of the data schema, kept open for many look-ups. Checks no privilege. */
#ifndef ONTODB_PROBE_H
#define ONTODB_PROBE_H

#include "base/base.h"

#include "access/genam.h"
#include "executor/tuptable.h"

typedef struct Probe Probe;

/*
 * With no snapshot, it sees the latest state once the transactions that are writing a matching row
 * have ended. It then starts over, and so may give a row twice.
 */
Probe *probe_open(const char *index, int key_count, Snapshot snapshot);

/* The keys are on columns of the index, in its order. */
void probe_start(Probe *probe, const ScanKeyData *keys);
void probe_start_at(Probe *probe, int64 first_column);

/* NULL at the end. Every column is extracted. A hash index may give rows that do not match. */
TupleTableSlot *probe_next(Probe *probe);

/* Deletes the row last given. */
void probe_delete(Probe *probe);

/* Takes NULL too. */
void probe_close(Probe *probe);

ScanKeyData key_equal_to(int column, int64 value);

/* A table or index of the data schema; an error if it is missing. */
Oid data_relation_require(const char *name);

/* Its size in pages, which counts rows that are dead or not yet committed. */
BlockNumber relation_pages(Oid table);

#endif
