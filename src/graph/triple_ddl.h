/* The graphs' tables themselves: made, dropped and analysed on their owner's behalf. */
#ifndef ONTODB_TRIPLE_DDL_H
#define ONTODB_TRIPLE_DDL_H

#include "catalog/ids.h"

/* Makes t<id> with these columns, for readers to read and for nobody to write. */
void graph_table_create(ElementId id, const char *columns);
void triple_table_drop(ElementId id);

/* A table of segments. */
void triple_table_create(ElementId id);

/* Runs ANALYZE if so many changed rows make the statistics stale. */
void dictionary_analyze(int64 changed_rows);

#endif
