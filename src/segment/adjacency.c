/*
 * Finding and decoding a segment costs a hundred times as much as a look-up in an array. Keys with
 * nearby ids share a segment and tend to be asked for together, so a miss decodes all their tuples.
 */
#include "segment/adjacency.h"

#include "catalog/rows.h"
#include "graph/dictionary.h"
#include "graph/layout_rows.h"
#include "storage/tables.h"

#include "utils/memutils.h"

enum {
    BLOCK_PLACES = 32,
    BLOCK_KEYS = BLOCK_PLACES << TERM_KIND_BITS,
    MOST_BLOCK_TUPLES = 4096
};

/* The kinds of entry in the cache. Each of the first two is followed by the number of an order. */
enum {
    KIND_BLOCK = 0,
    KIND_FIRST_IDS = MAX_ORDERS,
    KIND_SOURCES = 2 * MAX_ORDERS
};

/* A place holds one key. After the ids that follow each tuple's key come the tuples' flags. */
struct AdjacencyBlock {
    uint8 low_bytes[BLOCK_PLACES]; /* of each place's key */
    uint16 starts[BLOCK_PLACES + 1];
    int64 values[FLEXIBLE_ARRAY_MEMBER];
};

typedef struct Draft {
    bool inferred[MOST_BLOCK_TUPLES];
    AdjacencyBlock block;
} Draft;

typedef struct KeptList {
    int64 count;
    char items[FLEXIBLE_ARRAY_MEMBER];
} KeptList;

static const AdjacencyBlock empty_block;

/* It has too many tuples, or two keys share a place, as the oids of instances may. */
static const AdjacencyBlock unusable_block;

static bool can_use_cache(GraphView *view)
{
    if (unlikely(!view->has_version)) {
        view->version = adjacency_version(view->snapshot);
        view->has_version = true;
        if (view->version != NO_VERSION)
            adjacency_cache_adopt(view->version);
    }
    return adjacency_cache_holds(view->version);
}

static const KeptList *find_list(GraphView *view, const CacheName *name)
{
    return can_use_cache(view) ? adjacency_cache_find(name) : NULL;
}

static void keep_list(GraphView *view, const CacheName *name, const void *items, size_t item_size,
                      int count)
{
    if (!can_use_cache(view))
        return;

    size_t size = sizeof(KeptList) + count * item_size;
    KeptList *list = palloc(size);
    list->count = count;
    if (count > 0)
        memcpy(list->items, items, count * item_size);
    adjacency_cache_add(name, list, size);
    pfree(list);
}

static int compare_sources(const void *a, const void *b)
{
    return compare_ids(&((const Source *)a)->id, &((const Source *)b)->id, 1);
}

static Source source_new(ElementId id, bool is_shared)
{
    return (Source){id, is_shared, data_relation_oid(source_table_name(id))};
}

/* Those of every shape, in the order of their ids. They may be the cache's own. */
static const Source *all_sources(GraphView *view, int *count)
{
    const CacheName name = {.kind = KIND_SOURCES};
    const KeptList *kept = find_list(view, &name);
    int room = 16;

    *count = kept != NULL ? (int)kept->count : 0;
    if (kept != NULL)
        return (const Source *)kept->items;

    Source *sources = palloc(room * sizeof(Source));
    sources[(*count)++] = source_new(QUAD_SOURCE, false);
    sources[(*count)++] = source_new(MEMBER_SOURCE, false);
    for (RowScan *scan = rows_all_under("triple_tables", view->snapshot); rows_next(scan);) {
        if (*count == room)
            sources = repalloc(sources, (room *= 2) * sizeof(Source));
        sources[(*count)++] =
            source_new(row_int(scan, TRIPLE_TABLES_ID), row_bool(scan, TRIPLE_TABLES_IS_SHARED));
    }
    qsort(sources, *count, sizeof(Source), compare_sources);
    keep_list(view, &name, sources, sizeof(Source), *count);
    return sources;
}

Source *view_sources(GraphView *view, const Shape *shape, const IdList *wanted, int *count)
{
    const IdList only = {.count = 1, .ids = unconstify(ElementId *, &shape->source)};
    int all_count;
    const Source *all = all_sources(view, &all_count);

    wanted = shape->source != NO_ELEMENT ? &only : wanted;

    int candidates = wanted != NULL ? wanted->count : all_count;
    Source *sources = palloc(Min(candidates, all_count) * sizeof(Source));
    *count = 0;
    for (int i = 0; i < candidates; i++) {
        const Source *found = wanted == NULL ? &all[i]
                                             : bsearch(&(Source){.id = wanted->ids[i]}, all,
                                                       all_count, sizeof(Source), compare_sources);

        if (found != NULL && source_shape(found->id) == shape)
            sources[(*count)++] = *found;
    }
    return sources;
}

void adjacency_open(Adjacency *adjacency, GraphView *view, ElementId source, const Order *order)
{
    *adjacency = (Adjacency){.view = view,
                             .order = order,
                             .name = {.source = source, .kind = KIND_BLOCK + order->number}};
}

void adjacency_close(Adjacency *adjacency)
{
    cursor_close(adjacency->cursor);
    adjacency->cursor = NULL;
}

static SegmentCursor *cursor_of(Adjacency *adjacency)
{
    if (adjacency->cursor == NULL) {
        MemoryContext caller = MemoryContextSwitchTo(adjacency->view->context);

        adjacency->cursor =
            cursor_open(adjacency->name.source, adjacency->order, adjacency->view->snapshot);
        MemoryContextSwitchTo(caller);
    }
    return adjacency->cursor;
}

IdList adjacency_first_ids(Adjacency *adjacency)
{
    GraphView *view = adjacency->view;
    const CacheName name = {.source = adjacency->name.source,
                            .kind = KIND_FIRST_IDS + adjacency->order->number};
    const KeptList *kept = find_list(view, &name);
    IdList ids = {0};

    if (kept != NULL) {
        ids_append_all(&ids, &(IdList){.count = (int)kept->count, .ids = (int64 *)kept->items});
        return ids;
    }
    ids = cursor_first_ids(cursor_of(adjacency), PG_INT32_MAX);
    keep_list(view, &name, ids.ids, sizeof(int64), ids.count);
    return ids;
}

static inline int place_of(int64 key)
{
    return (int)((uint64)key % BLOCK_KEYS) >> TERM_KIND_BITS;
}

static inline int stride_of(const Order *order)
{
    return order->width - order->key - 1;
}

/* Returns how many tuples there are, or -1 if they make no block. */
static int fill_draft(SegmentCursor *cursor, const Order *order, Draft *draft)
{
    AdjacencyBlock *block = &draft->block;
    int64 *values = block->values;
    int places = 0;
    int count = 0;

    memset(block, 0, sizeof(AdjacencyBlock));
    for (const IdTuple *tuple; (tuple = cursor_next(cursor)) != NULL;) {
        int place = place_of(tuple->ids[order->key]);
        uint8 low_byte = (uint8)tuple->ids[order->key];

        if (count == MOST_BLOCK_TUPLES || (place < places && block->low_bytes[place] != low_byte))
            return -1;
        while (places <= place)
            block->starts[places++] = count;
        block->low_bytes[place] = low_byte;
        for (int i = order->key + 1; i < order->width; i++)
            *values++ = tuple->ids[i];
        draft->inferred[count++] = tuple->is_inferred;
    }
    while (places <= BLOCK_PLACES)
        block->starts[places++] = count;
    memcpy(values, draft->inferred, count);
    return count;
}

static pg_noinline const AdjacencyBlock *read_block(Adjacency *adjacency)
{
    static Draft *draft;
    const Order *order = adjacency->order;
    int64 first[MAX_WIDTH];
    int64 last[MAX_WIDTH];

    if (draft == NULL)
        draft = MemoryContextAlloc(TopMemoryContext,
                                   sizeof(Draft) + MOST_BLOCK_TUPLES * MAX_WIDTH * sizeof(int64));
    ids_from_prefix(first, adjacency->tuple.ids, order->key, order->width, PG_INT64_MIN);
    ids_from_prefix(last, adjacency->tuple.ids, order->key, order->width, PG_INT64_MAX);
    first[order->key] = (int64)(adjacency->name.number * BLOCK_KEYS);
    last[order->key] = first[order->key] + (BLOCK_KEYS - 1);
    cursor_start_between(cursor_of(adjacency), first, last);

    int count = fill_draft(adjacency->cursor, order, draft);
    if (count <= 0)
        return adjacency_cache_add(&adjacency->name, count == 0 ? &empty_block : &unusable_block,
                                   0);
    return adjacency_cache_add(&adjacency->name, &draft->block,
                               sizeof(AdjacencyBlock) +
                                   count * (stride_of(order) * sizeof(int64) + sizeof(bool)));
}

/* NULL if the cache may not be used. */
static inline const AdjacencyBlock *block_of(Adjacency *adjacency)
{
    const int64 *ids = adjacency->tuple.ids;
    int key = adjacency->order->key;
    CacheName *name = &adjacency->name;
    uint64 number = (uint64)ids[key] / BLOCK_KEYS;
    int64 prefix[] = {key > 0 ? ids[0] : 0, key > 1 ? ids[1] : 0};
    bool is_same_run = adjacency->run != NULL && adjacency->epoch == adjacency_epoch &&
                       name->number / RUN_ENTRIES == number / RUN_ENTRIES &&
                       name->prefix[0] == prefix[0] && name->prefix[1] == prefix[1];

    name->number = number;
    if (!is_same_run) {
        adjacency->run = NULL;
        if (!can_use_cache(adjacency->view))
            return NULL;
        memcpy(name->prefix, prefix, sizeof(prefix));
        adjacency->run = adjacency_cache_run(name);
        adjacency->epoch = adjacency_epoch;
    }

    const AdjacencyBlock *block = adjacency->run ? adjacency->run[number % RUN_ENTRIES] : NULL;
    if (block == NULL) {
        block = read_block(adjacency);
        adjacency->run = NULL;
        adjacency->epoch = adjacency_epoch;
    }
    return block;
}

/* How many of the tuples are below the ids that follow the key, or with `or_equal` not above. */
static inline int count_below(const int64 *values, int count, int stride, const int64 *ids,
                              int length, bool or_equal)
{
    int low = 0;

    while (low < count) {
        int middle = (low + count) / 2;

        if (compare_ids(values + (ptrdiff_t)middle * stride, ids, length) < or_equal)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static pg_noinline void start_direct(Adjacency *adjacency)
{
    adjacency->is_direct = true;
    adjacency->left = 0;
    cursor_start(cursor_of(adjacency), adjacency->tuple.ids, adjacency->length);
}

void adjacency_start(Adjacency *adjacency, int length)
{
    const Order *order = adjacency->order;
    const AdjacencyBlock *block = length > order->key ? block_of(adjacency) : NULL;

    adjacency->length = length;
    if (block == NULL || block == &unusable_block) {
        start_direct(adjacency);
        return;
    }

    const int64 *key = &adjacency->tuple.ids[order->key];
    int place = place_of(*key);
    ptrdiff_t stride = stride_of(order);
    int rest = length - order->key - 1;
    int first = block->starts[place];
    int count = block->low_bytes[place] == (uint8)*key ? block->starts[place + 1] - first : 0;
    if (rest > 0) {
        const int64 *values = block->values + first * stride;
        int below = count_below(values, count, (int)stride, key + 1, rest, false);

        if (rest == stride)
            count = below < count && compare_ids(values + below * stride, key + 1, rest) == 0;
        else
            count = count_below(values, count, (int)stride, key + 1, rest, true) - below;
        first += below;
    }
    adjacency->is_direct = adjacency->has_given = false;
    adjacency->left = count;
    adjacency->values = block->values + first * stride;
    adjacency->inferred =
        (const bool *)(block->values + block->starts[BLOCK_PLACES] * stride) + first;
}

/* A range whose block has been freed, by another scan or an inner step, goes on in the segments. */
const IdTuple *adjacency_next_direct(Adjacency *adjacency)
{
    if (!adjacency->is_direct) {
        start_direct(adjacency);
        if (adjacency->has_given)
            cursor_skip_past(adjacency->cursor, adjacency->tuple.ids, adjacency->order->width);
    }
    adjacency->left = cursor_next_batch(adjacency->cursor, &adjacency->batch);
    if (adjacency->left == 0)
        return NULL;
    adjacency->left--;
    return adjacency->batch++;
}
