/* Growable arrays, a hash table with small entries, and the bound on memory. */
#include "reason/containers.h"

#include "base/settings.h"

enum {
    MOST_ITEMS = 1 << 29
};

typedef struct Pair {
    int64 first;
    int32 second;
} pg_attribute_packed() Pair;

typedef struct PairEntry {
    Pair key;
    uint32 position : 31;
    uint32 status : 1;
} PairEntry;

static inline uint64 mixed(uint64 hash, uint64 value)
{
    hash = (hash ^ (hash >> 31)) * UINT64CONST(0x9E3779B97F4A7C15) + value;
    hash = (hash ^ (hash >> 30)) * UINT64CONST(0xBF58476D1CE4E5B9);
    hash = (hash ^ (hash >> 27)) * UINT64CONST(0x94D049BB133111EB);
    return hash ^ (hash >> 31);
}

#define SH_PREFIX pairs
#define SH_ELEMENT_TYPE PairEntry
#define SH_KEY_TYPE Pair
#define SH_KEY key
#define SH_HASH_KEY(table, key) ((uint32)mixed((uint32)(key).second, (key).first))
#define SH_EQUAL(table, a, b) ((a).first == (b).first && (a).second == (b).second)
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

void *vector_grown(void *items, int *capacity, size_t item_size)
{
    if (*capacity >= MOST_ITEMS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("reasoning needs more than %d facts or rules at once", MOST_ITEMS));
    *capacity = Max(4, *capacity * 2);
    return items != NULL ? repalloc_huge(items, *capacity * item_size)
                         : palloc(*capacity * item_size);
}

PairMap *pair_map_create(void)
{
    return pairs_create(CurrentMemoryContext, 32, NULL);
}

int pair_map_get(PairMap *map, int64 first, int32 second)
{
    const PairEntry *entry = pairs_lookup(map, (Pair){first, second});

    return entry != NULL ? (int)entry->position : ABSENT;
}

void pair_map_put(PairMap *map, int64 first, int32 second, int position)
{
    bool found;

    pairs_insert(map, (Pair){first, second}, &found)->position = position;
}

int64 hash_step(int64 hash, int64 value)
{
    return (int64)mixed(hash, value);
}

int64 ids_hash(const IdList *list)
{
    int64 hash = list->count;

    each_id(id, list)
        hash = hash_step(hash, id);
    return hash;
}

bool ids_equal(const IdList *a, const IdList *b)
{
    return a->count == b->count &&
           (a->count == 0 || memcmp(a->ids, b->ids, a->count * sizeof(ElementId)) == 0);
}

IdList ids_copy(const IdList *list)
{
    if (list->count == 0)
        return (IdList){0};

    IdList copy = {list->count, list->count, palloc(list->count * sizeof(ElementId))};
    memcpy(copy.ids, list->ids, list->count * sizeof(ElementId));
    return copy;
}

void ids_free(IdList *list)
{
    if (list->capacity > 0)
        pfree(list->ids);
    *list = (IdList){0};
}

MemoryContext reasoning_memory_create(void)
{
    return AllocSetContextCreate(CurrentMemoryContext, "ontodb reasoning", ALLOCSET_DEFAULT_SIZES);
}

void reasoning_memory_check(MemoryContext memory)
{
    if (MemoryContextMemAllocated(memory, true) / 1024 > (Size)setting_reasoning_memory)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("reasoning needs more than %d kB of memory", setting_reasoning_memory),
                errdetail("The axioms and facts have too many consequences."),
                errhint("Raise ontodb.reasoning_memory."));
}
