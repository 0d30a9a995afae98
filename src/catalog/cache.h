/*
 * The backend's view of the catalog. All reading and writing of the catalog happens inside
 * catalog_run(). Entries load lazily, all from one recent snapshot, and stay allocated until the
 * catalog_run() that saw them returns, even if the catalog changes meanwhile.
 */
#ifndef ONTODB_CACHE_H
#define ONTODB_CACHE_H

#include "catalog/ids.h"

#include "utils/snapshot.h"

/* Registers the invalidation and transaction callbacks; once, at library load. */
void catalog_cache_init(void);

/* Nests, and is safe against errors. It checks no privilege. */
void catalog_run(void (*work)(void *), void *argument);

/*
 * Differs from every earlier value if the catalog may have changed, by any means: a definition here
 * or elsewhere, a rollback, a restore, a grant, DROP EXTENSION. It takes in pending invalidations,
 * reads no table, and may be called outside catalog_run().
 */
uint64 catalog_generation(void);

/* The same, but sure to count all that the snapshot shows: a commit precedes its invalidations. */
uint64 catalog_generation_covering(Snapshot snapshot);

/* The generation that the innermost catalog_run() is reading. */
uint64 catalog_generation_in_use(void);

/* Grows with each transaction that defines something. Needs no catalog_run(). */
int64 catalog_version_under(Snapshot snapshot);

/* The serialization failure of one whom a definition has overtaken. */
void catalog_report_overtaken(void) pg_attribute_noreturn();

/* The table whose relcache invalidation announces a change; outer plans depend on it. */
Oid catalog_marker(void);

/*
 * Comes before a definition reads anything. Checks the `define` level and that the transaction may
 * write, waits for other definers, and moves the view to the latest state. Raises a serialization
 * failure if the transaction's own snapshot is older than that.
 */
void catalog_begin_definition(void);

/*
 * As catalog_begin_definition(), but for the `write` level, and with no effect on the generation:
 * a change to data alone leaves every connection's compiled queries be.
 */
void catalog_begin_graph_write(void);

/* Comes before such a writer changes the catalog, which it does on its own authority. */
void catalog_begin_change(void);

/* Something that compiled queries may rest on was written: a rollback advances the generation. */
void catalog_note_undoable(void);

/* Makes this backend's catalog writes visible to the reads that follow, and announces them. */
void catalog_changed(void);

Snapshot catalog_snapshot(void);

/* The same, or for the holder of the definers' lock SnapshotSelf, which shows each write. */
Snapshot catalog_latest_snapshot(void);

/*
 * The cached result of load(id), which runs in the cache's memory context and may return NULL.
 * The function's address is part of the key.
 */
typedef void *(*CacheLoader)(ElementId id);
void *catalog_cached(CacheLoader load, ElementId id);

/* The same for the metaschema, whose entries outlive catalog_changed(). They hold no other entry.
 */
void *catalog_cached_metaschema(CacheLoader load, ElementId id);

/* As catalog_changed(), after a write to the entities or attributes. */
void catalog_metaschema_changed(void);

/* A catalog_run() that frees whatever the work allocated. */
void catalog_run_in_scratch(void (*work)(void *), void *argument);

#endif
