/* The reasoner's growable arrays and hash tables, and the bound on their memory. */
#ifndef ONTODB_CONTAINERS_H
#define ONTODB_CONTAINERS_H

#include "catalog/ids.h"

#include "utils/memutils.h"

/* Zero-initialised, it is empty. It stays in the memory context of its first item. */
#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        int count;                                                                                 \
        int capacity;                                                                              \
    }

void *vector_grown(void *items, int *capacity, size_t item_size);

/* The item must not read the vector. */
#define vector_push(vector, ...)                                                                   \
    do {                                                                                           \
        if ((vector)->count == (vector)->capacity)                                                 \
            (vector)->items = vector_grown((vector)->items, &(vector)->capacity,                   \
                                           sizeof(__typeof__(*(vector)->items)));                  \
        (vector)->items[(vector)->count++] = (__VA_ARGS__);                                        \
    } while (0)

/* Counts through a vector, which may grow meanwhile. */
#define each_position(i, vector) for (int i = 0; (i) < (vector)->count; (i)++)

/* From a pair of numbers to a position. */
typedef struct pairs_hash PairMap;

enum {
    ABSENT = -1
};

PairMap *pair_map_create(void);
int pair_map_get(PairMap *map, int64 first, int32 second);
void pair_map_put(PairMap *map, int64 first, int32 second, int position);

/* The same on every machine, since these are stored. */
int64 hash_step(int64 hash, int64 value);
int64 ids_hash(const IdList *list);

bool ids_equal(const IdList *a, const IdList *b);
IdList ids_copy(const IdList *list);
void ids_free(IdList *list);

MemoryContext reasoning_memory_create(void);

/* An error if the context and those below it hold more than ontodb.reasoning_memory. */
void reasoning_memory_check(MemoryContext memory);

#endif
