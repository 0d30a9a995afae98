/* Names the sources' tables, and picks the order that serves a pattern. */
#include "segment/shape.h"

#include "graph/layout_choice.h"
#include "graph/probe.h"
#include "storage/tables.h"

#include "access/table.h"
#include "commands/tablecmds.h"
#include "storage/lmgr.h"
#include "utils/acl.h"

enum {
    ORDERS_BY_PREDICATE = 2
};

/* The orders, and their numbers, are a storage format. */
const Shape shapes[SHAPE_KINDS] = {
    [SHAPE_TRIPLES] = {.name = "triples",
                       .attribute_count = 5,
                       .attributes = {COLUMN_S, COLUMN_P, COLUMN_O, COLUMN_INFERRED, COLUMN_SOURCE},
                       .order_count = 4,
                       .orders = {{0, 3, {COLUMN_P, COLUMN_S, COLUMN_O}, 1},
                                  {1, 3, {COLUMN_P, COLUMN_O, COLUMN_S}, 1},
                                  {2, 3, {COLUMN_S, COLUMN_P, COLUMN_O}, 0},
                                  {3, 3, {COLUMN_O, COLUMN_P, COLUMN_S}, 0}}},
    [SHAPE_QUADS] = {.name = "quads",
                     .source = QUAD_SOURCE,
                     .attribute_count = 5,
                     .attributes = {COLUMN_S, COLUMN_P, COLUMN_O, COLUMN_INFERRED, COLUMN_G},
                     .order_count = 5,
                     .orders = {{0, 4, {COLUMN_P, COLUMN_S, COLUMN_O, COLUMN_G}, 1},
                                {1, 4, {COLUMN_P, COLUMN_O, COLUMN_S, COLUMN_G}, 1},
                                {2, 4, {COLUMN_S, COLUMN_P, COLUMN_O, COLUMN_G}, 0},
                                {3, 4, {COLUMN_O, COLUMN_P, COLUMN_S, COLUMN_G}, 0},
                                {4, 4, {COLUMN_G, COLUMN_P, COLUMN_S, COLUMN_O}, 2}}},
    [SHAPE_MEMBERS] = {.name = "members",
                       .source = MEMBER_SOURCE,
                       .attribute_count = 3,
                       .attributes = {COLUMN_P, COLUMN_S, COLUMN_O},
                       .order_count = 3,
                       .orders = {{0, 3, {COLUMN_P, COLUMN_S, COLUMN_O}, 1},
                                  {1, 3, {COLUMN_O, COLUMN_P, COLUMN_S}, 1},
                                  {2, 3, {COLUMN_S, COLUMN_P, COLUMN_O}, 0}}}};

const Shape *source_shape(ElementId source)
{
    return &shapes[source == QUAD_SOURCE     ? SHAPE_QUADS
                   : source == MEMBER_SOURCE ? SHAPE_MEMBERS
                                             : SHAPE_TRIPLES];
}

int source_order_count(Source source)
{
    const Shape *shape = source_shape(source.id);

    return shape->source == NO_ELEMENT && !source.is_shared ? ORDERS_BY_PREDICATE
                                                            : shape->order_count;
}

char *source_table_name(ElementId source)
{
    return source == QUAD_SOURCE     ? pstrdup("quad_segments")
           : source == MEMBER_SOURCE ? pstrdup("member_segments")
                                     : psprintf("t" INT64_FORMAT, source);
}

char *source_index_name(ElementId source)
{
    return psprintf("%s" INDEX_INFIX "fence", source_table_name(source));
}

/* The foreign table's lock stands for all its sources, which a reader opens only as it needs. */
Oid source_lock(ElementId source)
{
    const Shape *shape = source_shape(source);
    char *name = source_table_name(source);

    LockRelationOid(data_relation_require(shape->name), AccessShareLock);

    Oid table = shape->source != NO_ELEMENT ? data_relation_require(name) : data_relation_oid(name);
    if (!OidIsValid(table))
        layout_report_moved();
    LockRelationOid(table, AccessShareLock);
    pfree(name);
    return table;
}

void source_require_select(Source source, Oid user)
{
    bool is_missing = false;

    if (pg_class_aclcheck_ext(source.table, user, ACL_SELECT, &is_missing) == ACLCHECK_OK)
        return;
    if (is_missing)
        layout_report_moved();
    aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_TABLE, source_table_name(source.id));
}

void sources_lock_out_readers(void)
{
    Relation triples =
        table_open(data_relation_require(shapes[SHAPE_TRIPLES].name), AccessExclusiveLock);

    CheckTableNotInUse(triples, "move");
    table_close(triples, NoLock);
}

static bool can_fix(const Order *order, int position, Bounds bounds)
{
    int usable = position <= order->key ? bounds.equal | bounds.listed : bounds.equal;

    return (usable & COLUMN_BIT(order->columns[position])) != 0;
}

/* A range for each predicate is better than reading all their tuples. */
static Access order_access(const Order *order, Bounds bounds)
{
    int length = order->columns[0] == COLUMN_P && can_fix(order, 1, bounds) ? 1 : 0;

    while (length < order->width && can_fix(order, length, bounds))
        length++;
    return (Access){order, length};
}

/* By the most telling column that is fixed; then by few ranges; then by a long prefix. */
static int merit(Access access, Bounds bounds)
{
    static const int worth_if_equal[MAX_WIDTH] = {
        [COLUMN_S] = 8, [COLUMN_O] = 7, [COLUMN_G] = 4, [COLUMN_P] = 2};
    static const int worth_if_listed[MAX_WIDTH] = {
        [COLUMN_S] = 6, [COLUMN_O] = 5, [COLUMN_G] = 3, [COLUMN_P] = 1};
    const int base = MAX_WIDTH + 1;
    int worth = 0;
    int single = MAX_WIDTH;

    for (int i = 0; i < access.length; i++) {
        ShapeColumn column = access.order->columns[i];

        if (bounds.equal & COLUMN_BIT(column)) {
            worth = Max(worth, worth_if_equal[column]);
            continue;
        }
        single--;
        if (bounds.listed & COLUMN_BIT(column))
            worth = Max(worth, worth_if_listed[column]);
    }
    return (worth * base + single) * base + access.length;
}

Access best_access(Source source, Bounds bounds)
{
    const Order *orders = source_shape(source.id)->orders;
    Access best = order_access(&orders[0], bounds);
    int best_merit = merit(best, bounds);

    for (int i = 1; i < source_order_count(source); i++) {
        Access access = order_access(&orders[i], bounds);

        if (merit(access, bounds) > best_merit) {
            best = access;
            best_merit = merit(access, bounds);
        }
    }
    return best;
}
