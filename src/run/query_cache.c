/* The connection's compiled queries, bounded in number and in size. */
#include "run/query_cache.h"

#include "catalog/cache.h"

#include "catalog/namespace.h"
#include "common/hashfn.h"
#include "lib/ilist.h"
#include "utils/hsearch.h"
#include "utils/inval.h"
#include "utils/memutils.h"
#include "utils/syscache.h"

enum {
    MAX_CACHE_BYTES = 32 * 1024 * 1024,
    MAX_CACHED_SQL_BYTES = 128 * 1024, /* with its tree and plan, over a hundred times as many */
    MAX_CACHED_TEXT_BYTES = 64 * 1024,
    INITIAL_BUCKETS = 64
};

typedef struct Entry {
    dlist_node recency;
    uint64 hash;
    StringInfoData key;
    size_t size; /* as of its last use */
    bool is_cached;
    Compiled *compiled;
    uint64 sql_generation;
    int holders; /* the cache, and each memory context in which it is in use */
} Entry;

typedef struct Bucket {
    uint64 hash;
    Entry *entry;
} Bucket;

static HTAB *buckets;
static dlist_head by_recency = DLIST_STATIC_INIT(by_recency);
static size_t total_size;

/* Moves when any SQL object changes, which may change what a name in a query means. */
static uint64 sql_generation;

static void relation_changed(Datum argument, Oid relation)
{
    sql_generation++;
}

static void object_changed(Datum argument, int cache, uint32 hash)
{
    sql_generation++;
}

void query_cache_init(void)
{
    static const int caches[] = {PROCOID, TYPEOID, OPEROID, NAMESPACEOID, COLLOID};
    HASHCTL control = {.keysize = sizeof(uint64), .entrysize = sizeof(Bucket)};

    buckets = hash_create("ontodb queries", INITIAL_BUCKETS, &control, HASH_ELEM | HASH_BLOBS);
    CacheRegisterRelcacheCallback(relation_changed, 0);
    for (size_t i = 0; i < lengthof(caches); i++)
        CacheRegisterSyscacheCallback(caches[i], object_changed, 0);
}

static bool make_key(const Request *request, StringInfo key, uint64 *hash)
{
    NameSettings settings = request_settings(request);
    const char *parts[] = {settings.namespace_iri, settings.aliases, settings.language,
                           namespace_search_path, request->text};
    uint32 numbers[] = {GetUserId(), request->language, request_entailment(request),
                        setting_confined};

    if (request->dataset != NULL ||
        strnlen(request->text, MAX_CACHED_TEXT_BYTES) == MAX_CACHED_TEXT_BYTES)
        return false;
    initStringInfo(key);
    for (size_t i = 0; i < lengthof(parts); i++)
        appendBinaryStringInfo(key, parts[i], (int)strlen(parts[i]) + 1);
    appendBinaryStringInfo(key, (const char *)numbers, sizeof(numbers));
    if (request->argument_count > 0)
        appendBinaryStringInfo(key, (const char *)request->argument_types,
                               request->argument_count * (int)sizeof(Oid));
    *hash = hash_bytes_extended((const unsigned char *)key->data, key->len, 0);
    return true;
}

/* A query grows in use: it is analysed when first run, and keeps a plan after some more runs. */
static void weigh(Entry *entry)
{
    const CachedPlanSource *plan = entry->compiled->plan;

    total_size -= entry->size;
    entry->size = MemoryContextMemAllocated(entry->compiled->memory, true);
    if (plan != NULL)
        entry->size += MemoryContextMemAllocated(plan->context, true);
    if (plan != NULL && plan->gplan != NULL)
        entry->size += MemoryContextMemAllocated(plan->gplan->context, true);
    total_size += entry->size;
}

static void release(void *argument)
{
    Entry *entry = argument;

    if (entry->is_cached)
        weigh(entry);
    if (--entry->holders > 0)
        return;
    if (entry->compiled->plan != NULL)
        DropCachedPlan(entry->compiled->plan);
    MemoryContextDelete(entry->compiled->memory);
}

static void hold(Entry *entry)
{
    MemoryContextCallback *callback = new_zeroed(MemoryContextCallback);

    callback->func = release;
    callback->arg = entry;
    MemoryContextRegisterResetCallback(CurrentMemoryContext, callback);
    entry->holders++;
}

static void evict(Entry *entry)
{
    hash_search(buckets, &entry->hash, HASH_REMOVE, NULL);
    dlist_delete(&entry->recency);
    total_size -= entry->size;
    entry->is_cached = false;
    release(entry);
}

static void shrink_to(int count)
{
    while (!dlist_is_empty(&by_recency) &&
           (hash_get_num_entries(buckets) > count || total_size > MAX_CACHE_BYTES))
        evict(dlist_tail_element(Entry, recency, &by_recency));
}

Compiled *query_cache_find(const Request *request)
{
    uint64 generation = catalog_generation();
    StringInfoData key;
    uint64 hash;
    const Bucket *bucket =
        make_key(request, &key, &hash) ? hash_search(buckets, &hash, HASH_FIND, NULL) : NULL;
    Entry *entry = bucket ? bucket->entry : NULL;

    if (entry == NULL)
        return NULL;
    if (entry->key.len != key.len || memcmp(entry->key.data, key.data, key.len) != 0 ||
        entry->compiled->generation != generation ||
        (entry->compiled->uses_sql_objects && entry->sql_generation != sql_generation)) {
        evict(entry);
        return NULL;
    }
    dlist_move_head(&by_recency, &entry->recency);
    hold(entry);
    shrink_to(setting_query_cache_size);
    return entry->compiled;
}

void query_cache_add(const Request *request, Compiled *compiled)
{
    size_t size = strlen(compiled->sql.text);
    MemoryContext caller = MemoryContextSwitchTo(compiled->memory);
    Entry *entry = new_zeroed(Entry);
    bool fits = make_key(request, &entry->key, &entry->hash) && size <= MAX_CACHED_SQL_BYTES;
    Bucket *bucket;

    MemoryContextSwitchTo(caller);
    if (!fits || compiled->is_momentary || setting_query_cache_size == 0)
        return;
    bucket = hash_search(buckets, &entry->hash, HASH_FIND, NULL);
    if (bucket != NULL)
        evict(bucket->entry);
    shrink_to(setting_query_cache_size - 1);
    entry->is_cached = true;
    entry->compiled = compiled;
    entry->sql_generation = sql_generation;
    entry->holders = 1;
    bucket = hash_search(buckets, &entry->hash, HASH_ENTER, NULL);
    bucket->entry = entry;
    dlist_push_head(&by_recency, &entry->recency);
    weigh(entry);
    compiled->is_kept = true;
    MemoryContextSetParent(compiled->memory, CacheMemoryContext);
    hold(entry);
}
