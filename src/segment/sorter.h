/* A set of rows of ids, of any size, in bounded memory. */
#ifndef ONTODB_SORTER_H
#define ONTODB_SORTER_H

#include "segment/codec.h"

/* Rows go by group, then by their ids, then by mark. */
typedef struct SortRow {
    int32 group;
    int32 mark;
    int64 ids[MAX_WIDTH];
} SortRow;

typedef struct Sorter Sorter;
typedef struct SortReader SortReader;

/* It lives in the current memory context and resource owner. */
Sorter *sorter_create(void);
void sorter_add(Sorter *sorter, const SortRow *row);
int64 sorter_size(const Sorter *sorter); /* repeats may count */
void sorter_free(Sorter *sorter);

/* Gives each row once, in order. Add nothing while a reader is open. */
SortReader *sorter_read(Sorter *sorter);

/* Frees the reader when it returns false. To stop earlier, call sorter_end(). */
bool sorter_next(SortReader *reader, SortRow *row);
void sorter_end(SortReader *reader);

#endif
