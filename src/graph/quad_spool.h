/* A set of quads of any size, in bounded memory: segment/sorter.h, for quads. */
#ifndef ONTODB_QUAD_SPOOL_H
#define ONTODB_QUAD_SPOOL_H

#include "graph/graph_write.h"
#include "segment/sorter.h"

typedef Sorter QuadSpool;
typedef SortReader QuadReader;

#define spool_create sorter_create
#define spool_size sorter_size
#define spool_free sorter_free
#define spool_read sorter_read
#define spool_end sorter_end

/* By graph, predicate, subject and object; but rdf:type goes by class before subject. */
static inline SortRow quad_row(const Quad *quad)
{
    bool is_type = quad->predicate == KNOWN(RDF_TYPE);

    return (SortRow){.ids = {quad->graph, quad->predicate, is_type ? quad->object : quad->subject,
                             is_type ? quad->subject : quad->object}};
}

static inline int quad_compare(const Quad *a, const Quad *b)
{
    return compare_ids(quad_row(a).ids, quad_row(b).ids, MAX_WIDTH);
}

static inline void spool_add(QuadSpool *spool, Quad quad)
{
    SortRow row = quad_row(&quad);

    sorter_add(spool, &row);
}

static inline bool spool_is_empty(const QuadSpool *spool)
{
    return sorter_size(spool) == 0;
}

static inline bool spool_next(QuadReader *reader, Quad *quad)
{
    SortRow row;

    if (!sorter_next(reader, &row))
        return false;

    bool is_type = row.ids[1] == KNOWN(RDF_TYPE);
    *quad = (Quad){row.ids[is_type ? 3 : 2], row.ids[1], row.ids[is_type ? 2 : 3], row.ids[0]};
    return true;
}

#endif
