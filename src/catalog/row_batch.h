/* Inserts many catalog rows, keeping their tables and indexes open. */
#ifndef ONTODB_ROW_BATCH_H
#define ONTODB_ROW_BATCH_H

#include "catalog/rows.h"

typedef struct RowBatch RowBatch;

RowBatch *batch_open(void);

/* As row_insert(). The table's name must last as long as the batch. */
void batch_insert_values(RowBatch *batch, const char *table, int count,
                         const NullableDatum *values);
#define batch_insert(batch, table, ...)                                                            \
    batch_insert_values(batch, table, lengthof(((NullableDatum[]){__VA_ARGS__})),                  \
                        (NullableDatum[]){__VA_ARGS__})

/* The rows show after catalog_changed(). */
void batch_close(RowBatch *batch);

#endif
