/* Sizes of patterns, taken from the segments themselves: there are no statistics to keep. */
#ifndef ONTODB_ESTIMATE_H
#define ONTODB_ESTIMATE_H

#include "segment/shape.h"

#include "storage/block.h"

/* The ids that each column may have, by ShapeColumn; NULL for any. */
typedef struct Pattern {
    const IdList *ids[MAX_WIDTH];
} Pattern;

typedef struct Estimate {
    double rows;
    double distinct[MAX_WIDTH]; /* by ShapeColumn */
    List *tables;               /* the Oids of those that it rests on */
} Estimate;

/* The sources are of one shape. */
Estimate estimate_pattern(const Source *sources, int count, const Pattern *pattern);

/* The rows alone, which is less work. NULL `clusters` are all. */
double estimate_rows(Source source, const Pattern *pattern);
double estimate_members(const IdList *clusters);

/* If so many changes to a table of that size matter, drops the estimates and plans made of it. */
void estimates_note_changes(Oid table, BlockNumber pages, int64 changes);

/* Of one order. */
double source_tuples_roughly(Source source);

#endif
