/*
 * The three relations that are stored as segments, and the orders in which each is kept. A source
 * is one table of segments: triples have one for each of the layout's tables, the others one each.
 */
#ifndef ONTODB_SHAPE_H
#define ONTODB_SHAPE_H

#include "catalog/ids.h"
#include "segment/codec.h"

/* A member's id, graph and cluster take the places of subject, predicate and object. */
typedef enum ShapeColumn {
    COLUMN_S,
    COLUMN_P,
    COLUMN_O,
    COLUMN_G,
    COLUMN_INFERRED,
    COLUMN_SOURCE,
    SHAPE_COLUMNS
} ShapeColumn;

enum {
    MAX_ORDERS = 5,
    QUAD_SOURCE = 2,
    MEMBER_SOURCE = 3
};

typedef struct Order {
    int number;
    int width;
    ShapeColumn columns[MAX_WIDTH];
    int key; /* the position of the column by which look-ups are cached */
} Order;

static inline void tuple_by_column(const IdTuple *tuple, const Order *order, int64 *ids)
{
    for (int i = 0; i < order->width; i++)
        ids[order->columns[i]] = tuple->ids[i];
}

typedef enum ShapeKind {
    SHAPE_TRIPLES,
    SHAPE_QUADS,
    SHAPE_MEMBERS,
    SHAPE_KINDS
} ShapeKind;

typedef struct Shape {
    const char *name; /* of its foreign table in ontodb_data */
    ElementId source; /* NO_ELEMENT if it has many */
    int attribute_count;
    ShapeColumn attributes[SHAPE_COLUMNS]; /* the foreign table's columns */
    int order_count;
    Order orders[MAX_ORDERS];
} Shape;

extern const Shape shapes[SHAPE_KINDS];

typedef struct Source {
    ElementId id;
    bool is_shared; /* by any number of predicates; only then is it kept in all four orders */
    Oid table;      /* set by view_sources() alone; InvalidOid if a move has dropped it */
} Source;

const Shape *source_shape(ElementId source);
int source_order_count(Source source);

/* Its table in ontodb_data, and that table's primary key. */
char *source_table_name(ElementId source);
char *source_index_name(ElementId source);

/* Positions among a row's values. */
enum {
    SEGMENT_FENCE,
    SEGMENT_BYTES
};

/* Locks its table for reading. If a move has dropped that, a serialization failure. */
Oid source_lock(ElementId source);

/* An error unless the user may read its table. */
void source_require_select(Source source, Oid user);

/* Waits for the transactions that have read any triples, and keeps others from starting to. */
void sources_lock_out_readers(void);

/* Sets of columns: those that must equal one id, and those that must be among several. */
typedef struct Bounds {
    int equal;
    int listed;
} Bounds;

#define COLUMN_BIT(column) (1 << (column))

/* Reads ranges of an order, each with the first `length` ids fixed. The first may be any. */
typedef struct Access {
    const Order *order;
    int length;
} Access;

Access best_access(Source source, Bounds bounds);

#endif
