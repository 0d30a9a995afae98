/*
 * The property tables of `ufo_property` (the UFO paper's Tables 5 and 6): for endurants and for
 * perdurants, ontodb_data.t<id> with a row for each subject `s` and a column p<predicate> for each
 * common single-valued property. They index the partition's triples. Needs catalog_run().
 */
#ifndef ONTODB_PROPERTY_TABLES_H
#define ONTODB_PROPERTY_TABLES_H

#include "graph/partitions.h"
#include "graph/quad_spool.h"

typedef struct PropertyTable {
    ElementId id;
    const char *name;
    Oid oid;
    IdList predicates; /* each of their triples in the partition is asserted, and is in a cell */
} PropertyTable;

/* NULL if the partition has none. */
const PropertyTable *property_table_of(Partition partition);

char *property_column_name(TermId predicate);

/* The rest need the definers' lock. */

/* Makes and fills those that are missing, for partitions whose triples offer two columns. */
void property_tables_create(void);

/* Rewrites the rows of the quads' subjects, and gives up columns that no longer fit. */
void property_tables_refresh(QuadSpool *subjects);

/* Takes them out of the catalog, and returns their ids for the caller to drop. */
IdList property_tables_forget(void);

#endif
