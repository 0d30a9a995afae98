/*
 * Direct access to the tables of schema ontodb, under the catalog's snapshot. No SQL, privilege,
 * trigger or search_path is involved. Columns are numbered from 1.
 */
#ifndef ONTODB_ROWS_H
#define ONTODB_ROWS_H

#include "catalog/ids.h"

#include "utils/snapshot.h"

typedef struct RowScan RowScan;

RowScan *rows_all(const char *table);

/* The rows whose leading columns in the named index, all bigint, equal the keys; in index order. */
RowScan *rows_matching(const char *index, int key_count, const int64 *keys);
#define rows_with(index, ...)                                                                      \
    rows_matching(index, lengthof(((int64[]){__VA_ARGS__})), (int64[]){__VA_ARGS__})

/* Ends the scan when it returns false. To stop earlier, call rows_end(). */
bool rows_next(RowScan *scan);
void rows_end(RowScan *scan);

/* Values are copied. SQL's NULL reads as 0, false or NULL. */
int64 row_int(RowScan *scan, int column);
bool row_bool(RowScan *scan, int column);
char *row_text(RowScan *scan, int column);
NullableDatum row_datum(RowScan *scan, int column);

/* Writes show after catalog_changed(). A row may be changed once between two calls of that. */
void row_insert_values(const char *table, int count, const NullableDatum *values);
#define row_insert(table, ...)                                                                     \
    row_insert_values(table, lengthof(((NullableDatum[]){__VA_ARGS__})),                           \
                      (NullableDatum[]){__VA_ARGS__})
void row_update(RowScan *scan, int column, NullableDatum value);
void row_delete(RowScan *scan);

NullableDatum cell_int(int64 value);
NullableDatum cell_id(ElementId id); /* NO_ELEMENT is NULL */
NullableDatum cell_bool(bool value);
NullableDatum cell_text(const char *value); /* NULL is NULL */
NullableDatum cell_datum(Datum value);
NullableDatum cell_null(void);

/* The next id for an element, entity, attribute, relation or index: they share one sequence. */
ElementId catalog_new_id(void);

/* A table, index or sequence of schema ontodb; an error if the extension is not installed. */
Oid catalog_relation(const char *name);

/* For the relcache callback. InvalidOid stands for all relations. */
void catalog_relation_forget(Oid relation);

/* As rows_all(), under another snapshot. */
RowScan *rows_all_under(const char *table, Snapshot snapshot);

/* The rows whose first column in the index is `key` and whose second is above `bound`. */
RowScan *rows_above(const char *index, int64 key, int64 bound);

/* Turns a scan by index round, before its first row. */
RowScan *rows_backwards(RowScan *scan);

/* Each of these runs a scan to its end. */
bool rows_exist(RowScan *scan);
int64 rows_first_int(RowScan *scan, int column); /* 0 if there is no row */
void rows_collect(RowScan *scan, int column, IdList *into);
void rows_delete(RowScan *scan);

/* Changes `count` adjacent columns at once. */
void row_update_values(RowScan *scan, int first_column, int count, const NullableDatum *values);

/* Keeps the row from being deleted until commit; false if another transaction has deleted it. */
bool row_lock(RowScan *scan);

#endif
