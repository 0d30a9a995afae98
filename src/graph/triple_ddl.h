/* The triple tables themselves: made, indexed and analysed on their owner's behalf. */
#ifndef ONTODB_TRIPLE_DDL_H
#define ONTODB_TRIPLE_DDL_H

#include "graph/triple_sources.h"

/* Makes t<id> with these columns, for readers to read and for nobody to write. */
void graph_table_create(ElementId id, const char *columns);
void triple_table_drop(ElementId id);

/* It has no index until triple_table_index(), which must come before any scan of it. */
void triple_table_create(ElementId id);
void triple_table_index(const TripleTable *table);

/* Each runs ANALYZE if so many changed rows make the statistics stale. */
void triple_table_analyze(const TripleTable *table, int64 changed_rows);
void data_table_analyze(const char *name, int64 changed_rows);
void dictionary_analyze(int64 changed_rows);

#endif
