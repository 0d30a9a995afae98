/* A set of quads of any size, in bounded memory. */
#ifndef ONTODB_QUAD_SPOOL_H
#define ONTODB_QUAD_SPOOL_H

#include "graph/graph_write.h"

typedef struct QuadSpool QuadSpool;
typedef struct QuadReader QuadReader;

/* It lives in the current memory context and resource owner. */
QuadSpool *spool_create(void);
void spool_add(QuadSpool *spool, Quad quad);
bool spool_is_empty(const QuadSpool *spool);
int64 spool_size(const QuadSpool *spool); /* repeats may count */
void spool_free(QuadSpool *spool);

/* Gives each quad once, in the order of quad_compare(). Add nothing while a reader is open. */
QuadReader *spool_read(QuadSpool *spool);

/* Frees the reader when it returns false. To stop earlier, call spool_end(). */
bool spool_next(QuadReader *reader, Quad *quad);
void spool_end(QuadReader *reader);

/* By graph, predicate, subject and object; but rdf:type goes by class before subject. */
static inline int quad_compare(const Quad *a, const Quad *b)
{
    if (a->graph != b->graph)
        return a->graph < b->graph ? -1 : 1;
    if (a->predicate != b->predicate)
        return a->predicate < b->predicate ? -1 : 1;
    if (a->subject != b->subject && (a->predicate != KNOWN(RDF_TYPE) || a->object == b->object))
        return a->subject < b->subject ? -1 : 1;
    return (a->object > b->object) - (a->object < b->object);
}

#endif
