/* Puts a pattern's size together from those of ranges. */
#include "segment/estimate.h"

#include "graph/probe.h"
#include "segment/range_size.h"

#include "utils/inval.h"

enum {
    MOST_RANGES = 16, /* of one source and order; more are sampled */
    TUPLES_A_PAGE = 2000,
    STALE_TUPLES = 100
};

/* Autovacuum's own default. */
#define STALE_SHARE 0.1

static Bounds pattern_bounds(const Pattern *pattern)
{
    Bounds bounds = {0};

    for (int column = 0; column < MAX_WIDTH; column++) {
        if (pattern->ids[column] != NULL)
            *(pattern->ids[column]->count == 1 ? &bounds.equal : &bounds.listed) |=
                COLUMN_BIT(column);
    }
    return bounds;
}

/* Sums the ranges that an access reads. */
static RangeSize access_size(ElementId source, Access access, const Pattern *pattern)
{
    RangeSizer sizer = {source, access.order, NULL};
    const IdList *lists[MAX_WIDTH];
    IdList firsts;
    RangeSize total = {0};
    int64 ranges = 1;

    for (int i = 0; i < access.length; i++) {
        lists[i] = pattern->ids[access.order->columns[i]];
        if (lists[i] == NULL) {
            firsts = range_first_ids(&sizer);
            lists[i] = &firsts;
        }
        ranges = Min(ranges * lists[i]->count, PG_INT32_MAX);
    }

    int64 sampled = Min(ranges, MOST_RANGES);
    for (int64 sample = 0; sample < sampled; sample++) {
        int64 prefix[MAX_WIDTH];
        int64 choice = sample * ranges / sampled;

        for (int i = access.length - 1; i >= 0; i--) {
            prefix[i] = lists[i]->ids[choice % lists[i]->count];
            choice /= lists[i]->count;
        }

        RangeSize size = range_size(&sizer, prefix, access.length);
        for (int i = 0; i < access.order->width; i++)
            total.prefixes[i] += size.prefixes[i] * (double)ranges / (double)sampled;
        total.table = size.table;
    }
    range_sizer_close(&sizer);
    return total;
}

static double source_rows(Source source, const Pattern *pattern, Estimate *estimate)
{
    Access access = best_access(source, pattern_bounds(pattern));
    RangeSize size = access_size(source.id, access, pattern);

    if (OidIsValid(size.table))
        estimate->tables = lappend_oid(estimate->tables, size.table);
    return size.prefixes[access.order->width - 1];
}

/*
 * The position of a column in an order tells how many ids it has for each of those before it. The
 * order in which the fewest free columns come first tells best; none is better than the rows.
 */
static double source_distinct(Source source, const Pattern *pattern, ShapeColumn column,
                              double rows)
{
    const Order *orders = source_shape(source.id)->orders;
    Access best = {NULL, 0};
    int position = 0;

    for (int number = 0; number < source_order_count(source); number++) {
        const Order *order = &orders[number];
        int length = 0;
        int at = 0;

        while (pattern->ids[order->columns[length]] != NULL)
            length++;
        while (order->columns[at] != column)
            at++;
        if (best.order == NULL || at - length < position - best.length ||
            (at - length == position - best.length && length > best.length)) {
            best = (Access){order, length};
            position = at;
        }
    }

    RangeSize size = access_size(source.id, best, pattern);
    double groups = position > best.length ? Max(size.prefixes[position - 1], 1) : 1;
    return Min(size.prefixes[position] / groups, rows);
}

Estimate estimate_pattern(const Source *sources, int count, const Pattern *pattern)
{
    Estimate estimate = {0};

    for (int i = 0; i < count; i++) {
        double rows = source_rows(sources[i], pattern, &estimate);
        int width = rows == 0 ? 0 : source_shape(sources[i].id)->orders[0].width;

        CHECK_FOR_INTERRUPTS();
        estimate.rows += rows;
        for (int column = 0; column < width; column++) {
            double *total = &estimate.distinct[column];
            double distinct = pattern->ids[column] != NULL
                                  ? pattern->ids[column]->count
                                  : source_distinct(sources[i], pattern, column, rows);

            /* Tables of different predicates mostly speak of the same subjects and objects. */
            if (pattern->ids[column] == NULL &&
                (column == COLUMN_P || pattern->ids[COLUMN_P] != NULL))
                *total += distinct;
            else
                *total = Max(*total, distinct);
        }
    }
    return estimate;
}

double estimate_rows(Source source, const Pattern *pattern)
{
    CHECK_FOR_INTERRUPTS();
    return source_rows(source, pattern, &(Estimate){0});
}

double estimate_members(const IdList *clusters)
{
    return estimate_rows((Source){.id = MEMBER_SOURCE}, &(Pattern){.ids[COLUMN_O] = clusters});
}

/* Small changes add up until autovacuum analyses the table, which has the same effect. */
void estimates_note_changes(Oid table, BlockNumber pages, int64 changes)
{
    if (pages == 0 || (double)changes > STALE_TUPLES + STALE_SHARE * pages * TUPLES_A_PAGE)
        CacheInvalidateRelcacheByRelid(table);
}

double source_tuples_roughly(Source source)
{
    return (double)relation_pages(source_lock(source.id)) * TUPLES_A_PAGE /
           source_order_count(source);
}
