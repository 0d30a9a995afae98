/* Hash tables in the current memory context, whose entries start with an id as their key. */
#ifndef ONTODB_ID_TABLE_H
#define ONTODB_ID_TABLE_H

#include "catalog/ids.h"

#include "utils/hsearch.h"

static inline HTAB *id_table(Size entry_size)
{
    HASHCTL options = {
        .keysize = sizeof(int64), .entrysize = entry_size, .hcxt = CurrentMemoryContext};

    return hash_create("ontodb ids", 16, &options, HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
}

static inline void *id_find(HTAB *table, int64 id)
{
    return hash_search(table, &id, HASH_FIND, NULL);
}

/* A new entry is zeroed, but for its key. Entries never move. */
static inline void *id_enter(HTAB *table, int64 id, Size entry_size, bool *is_new)
{
    bool found;
    char *entry = hash_search(table, &id, HASH_ENTER, &found);

    if (!found)
        memset(entry + sizeof(id), 0, entry_size - sizeof(id));
    if (is_new != NULL)
        *is_new = !found;
    return entry;
}

#endif
