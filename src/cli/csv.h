/* Reads delimited records, as RFC 4180 and spreadsheets write them, one at a time. */
#ifndef ONTODB_CLI_CSV_H
#define ONTODB_CLI_CSV_H

#include "cli/cli.h"

typedef struct CsvPlace {
    off_t offset;
    long line;
} CsvPlace;

typedef struct Csv {
    FILE *file;
    char delimiter;
    long next_line;

    /* The record last read. A cell is trimmed unless it was quoted. */
    long line;
    int count;
    char **cells;
    const char *fault; /* what is wrong with its last cell, or NULL */

    char *text;
    size_t length;
    size_t size;
    int capacity;
} Csv;

/* Passes over records whose cells are all empty. False at the end of the file. */
bool csv_next(Csv *csv);
CsvPlace csv_place(const Csv *csv);
void csv_return(Csv *csv, CsvPlace place);
void csv_free(Csv *csv);

#endif
