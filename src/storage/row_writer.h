/*
 * Writes rows straight into a table of the data schema, in batches of bounded size, as COPY
 * does. No privilege or trigger is involved.
 */
#ifndef ONTODB_ROW_WRITER_H
#define ONTODB_ROW_WRITER_H

#include "base/base.h"

#include "access/skey.h"
#include "storage/itemptr.h"

typedef struct RowWriter RowWriter;

/*
 * Words the error for a row that breaks a constraint, with errmsg() and the like. It runs while the
 * error is being raised, and so may look nothing up. `note` is what the row was added with.
 */
typedef void (*ConflictReporter)(const Datum *values, const char *note);

RowWriter *writer_open(const char *table, ConflictReporter report);
void writer_insert(RowWriter *writer, const Datum *values, const bool *nulls, const char *note);

/* Each acts on the newest version of the rows whose leading primary key columns match. */
void writer_update(RowWriter *writer, ScanKey key, const Datum *values, const bool *nulls,
                   const char *note);
void writer_delete(RowWriter *writer, int key_count, ScanKey keys);

/* The same for a row that the caller has found. */
void writer_update_at(RowWriter *writer, ItemPointerData place, const Datum *values,
                      const bool *nulls, const char *note);
void writer_delete_at(RowWriter *writer, ItemPointerData place);

void writer_close(RowWriter *writer);

#endif
