/*
 * The oids of mapped rows are computed, and negative. Each mapped extent has a tag, which owns a
 * block of 2^52 oids. A row's place in the block is its integer key, or else a hash of its key.
 */
#ifndef ONTODB_MAPPED_OIDS_H
#define ONTODB_MAPPED_OIDS_H

#include "base/base.h"

enum {
    KEY_BITS = 52,
    MAX_TAG = 2048
};

/* Integer keys run from -KEY_LIMIT to KEY_LIMIT - 1. No row has NO_KEY. */
#define KEY_LIMIT (INT64CONST(1) << (KEY_BITS - 1))
#define NO_KEY PG_INT64_MAX

/* The oid of the key 0. */
static inline int64 tag_origin(int tag)
{
    return -(2 * (int64)tag - 1) * KEY_LIMIT;
}

/* 0 for the oid of a stored instance. */
static inline int oid_tag(int64 oid)
{
    return oid >= 0 ? 0 : (int)(~oid >> KEY_BITS) + 1;
}

/* The place of an oid in its block; a stored instance's oid itself. */
static inline int64 oid_key(int64 oid)
{
    return oid >= 0 ? oid : oid - tag_origin(oid_tag(oid));
}

/* Both refuse a tag or a key that is out of range. A hash is the same on any server. */
int64 oid_from_integer(int tag, int64 key);
int64 oid_from_hash(int tag, int count, const Oid *types, const Datum *values);

#endif
