/* Reads OWL's expressions and lists from the schema triples of all graphs. */
#ifndef ONTODB_SCHEMA_READER_H
#define ONTODB_SCHEMA_READER_H

#include "graph/triple_scan.h"
#include "reason/containers.h"
#include "reason/expression.h"

typedef struct SchemaReader {
    TripleScan *scan;
    VECTOR(Quad) triples; /* those that state axioms or describe expressions, by subject */
    PairMap *read;
    VECTOR(ClassExpr *) expressions;
    int depth;
} SchemaReader;

SchemaReader *schema_reader_open(void);
void schema_reader_close(SchemaReader *reader);

/* NO_TERM if there is none. */
TermId schema_value(const SchemaReader *reader, TermId subject, KnownTerm predicate);

/* False unless it is a well-formed list. */
bool read_list(SchemaReader *reader, TermId head, IdList *items);

PropertyTerm read_property(const SchemaReader *reader, TermId term);
ClassExpr *read_class(SchemaReader *reader, TermId term);

/* What such a triple says its subject is; NULL for a triple of any other kind. */
ClassExpr *read_construction(SchemaReader *reader, const Quad *triple);

#endif
