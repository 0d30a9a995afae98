/*
 * Where loaded triples are stored. A triple is in one table of segments, once, asserted or
 * inferred. The layout places the default graph's, which SQL reads as ontodb_data.triples. Those of
 * named graphs are all in one table, which it reads as ontodb_data.quads, and their names are in
 * ontodb_data.graphs(id). Needs catalog_run().
 */
#ifndef ONTODB_TRIPLE_SOURCES_H
#define ONTODB_TRIPLE_SOURCES_H

#include "graph/partitions.h"
#include "segment/estimate.h"

typedef struct TripleTable {
    ElementId id;
    const char *name; /* in ontodb_data */
    bool is_shared;   /* by any number of predicates; it is then kept in more orders */
    Partition partition;
} TripleTable;

static inline Source triple_table_source(const TripleTable *table)
{
    return (Source){.id = table->id, .is_shared = table->is_shared};
}

/*
 * TripleTable: those that may hold the default graph's triples with this predicate and, if it is
 * rdf:type, this class. NO_TERM stands for any. A new answer comes with a new catalog generation.
 */
List *triple_tables(TermId predicate, TermId class_term);

const TripleTable *quad_table(void);

/* About how many triples in these TripleTables match. */
double triple_tables_rows(const List *tables, const Pattern *pattern);

/* For a table that the catalog names. If a move has dropped it since, a serialization failure. */
Oid triple_table_oid(const char *name);

/* Whether any graph has ever held the predicate. */
bool predicate_is_stored(TermId predicate);

/* Whether any graph has ever had rdf:type with this class. */
bool class_is_stored(TermId class_term);

/* The set of predicates that a table may hold. */
const IdList *triple_table_predicates(const TripleTable *table);

const TripleTable *triple_table_get(ElementId id);

/* Whether ontodb_data.quads has ever held the predicate and, if it is rdf:type, the class. */
bool quads_may_hold(TermId predicate, TermId class_term);

#endif
