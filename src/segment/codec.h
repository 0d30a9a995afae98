/* The bytes of a segment and of its fence, which are a storage format. docs/graphs.md has both. */
#ifndef ONTODB_CODEC_H
#define ONTODB_CODEC_H

#include "base/base.h"

enum {
    MAX_WIDTH = 4,
    SEGMENT_TUPLES = 128
};

/* Its ids are in the sequence of one order. Those past the order's width are 0. */
typedef struct IdTuple {
    int64 ids[MAX_WIDTH];
    bool is_inferred;
} IdTuple;

static inline int compare_ids(const int64 *a, const int64 *b, int count)
{
    for (int i = 0; i < count; i++) {
        if (a[i] != b[i])
            return a[i] < b[i] ? -1 : 1;
    }
    return 0;
}

/* How many leading ids are equal. */
static inline int shared_ids(const int64 *a, const int64 *b, int count)
{
    int shared = 0;

    while (shared < count && a[shared] == b[shared])
        shared++;
    return shared;
}

/* The tuples are in order and distinct, and there are 1 to SEGMENT_TUPLES. */
bytea *segment_encode(const IdTuple *tuples, int count, int width);

/* Returns how many tuples there are. An error if the bytes are not a segment. */
int segment_decode(const bytea *segment, int width, IdTuple *tuples);

/*
 * Fences sort as bytes do: by the number of their order, then by their ids, and then by their
 * stamp, the highest first. Only the first two have a meaning.
 */
typedef union Fence {
    int32 header;
    char bytes[VARHDRSZ + 1 + MAX_WIDTH * sizeof(int64) + sizeof(uint32)];
} Fence;

#define HIGHEST_STAMP PG_UINT32_MAX

Datum fence_encode(Fence *fence, int order, const int64 *ids, int width, uint32 stamp);
uint32 fence_stamp(Datum fence);

/* False if the fence is of another order. */
bool fence_decode(Datum fence, int order, int64 *ids, int width);

#endif
