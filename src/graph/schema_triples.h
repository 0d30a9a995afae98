/* Which triples belong to the schema, as against the data. */
#ifndef ONTODB_SCHEMA_TRIPLES_H
#define ONTODB_SCHEMA_TRIPLES_H

#include "graph/graph_changes.h"

/* It declares or describes classes or properties. Labels, equality and lists do not. */
bool quad_is_schema(const Quad *quad);

static inline bool quad_is_list_cell(const Quad *quad)
{
    return quad->predicate == KNOWN(RDF_FIRST) || quad->predicate == KNOWN(RDF_REST);
}

/* Whether a list cell among the quads belongs to the list of a stored axiom. */
bool quads_touch_axiom_list(QuadSpool *quads);

/* Whether a stored axiom names the class in a way that could give it individuals. */
bool axioms_may_populate(TripleScan *scan, TermId class_term);

/* Whether a stored axiom, list or declaration names the term. */
bool axioms_mention(TripleScan *scan, TermId term);

#endif
