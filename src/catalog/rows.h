/*
 * Direct access to the tables of schema ontodb, under the catalog's snapshot. No SQL, privilege,
 * trigger or search_path is involved. Columns are numbered from 1.
 */
#ifndef ONTODB_ROWS_H
#define ONTODB_ROWS_H

#include "catalog/ids.h"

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

#endif
