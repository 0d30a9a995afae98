/*
 * A user's relations as extents (OntoDB §8.2). They may be views or foreign tables, which run their
 * owners' code, so they are only ever read as the current user.
 */
#ifndef ONTODB_MAPPED_H
#define ONTODB_MAPPED_H

#include "storage/mapped_oids.h"
#include "storage/storage.h"

/* mapped_rows.c: the catalog. */

const Mapping *mapping_read(ElementId relation);
void mapping_register(const StoredRelation *relation);
void mapping_unregister(const StoredRelation *relation);
void mapping_rename_key(const StoredRelation *relation, const char *from, const char *to);

/* StoredRelation, by tag. */
const List *mapped_relations(void);

/* NULL if there is none. */
const StoredRelation *relation_with_tag(int tag);

/* As the relation has it now; NULL if it has no such column. */
MappedColumn *mapped_column_find(Oid table, const char *name);

/* As it was mapped, even if it has gone since. */
MappedColumn *mapped_column_recall(Oid table, const char *name, Oid type);

/* mapped_extents.c: definitions. */

void mapped_extent_create(ElementId class_id, const List *columns, const ExtentTable *table);
void mapped_extent_add(const Extent *extent, const ExtentColumn *column);

/* Forgets one of the `going` extents, and appends those of its oids that stored values hold. */
void mapped_extent_drop(const Extent *extent, const List *going, bool cascade, IdList *referenced);

void refuse_mapped_write(ElementId class_id, const char *reason);

/* mapped_columns.c: which columns may serve which properties. */

bool is_integer_type(Oid type);
MappedColumn *mapped_column_require(const StoredRelation *relation, const char *name, int location);
PropertySource *mapped_source(const StoredRelation *relation, const ExtentColumn *written);

/* Whether two such keys are equal exactly when their oids are. */
bool keys_are_comparable(const MappedColumn *a, const MappedColumn *b);

/* mapped_queries.c: reading the relations. */

/* Refuses a relation that has been dropped. */
Oid mapped_table_require(const StoredRelation *relation);

/* Whether reading it involves no foreign table. */
bool mapped_is_local(const StoredRelation *relation);
bool mapped_has_row(const StoredRelation *relation, const char *condition);

/* Refuses NULL keys, and keys or oids that repeat. */
void mapped_check_keys(const StoredRelation *relation);

/*
 * Whether a row has this oid; OntoQL then cannot delete it until this transaction ends. `key`, if
 * not NULL, gets the first column of its key.
 */
bool mapped_instance_lock(const StoredRelation *relation, int64 oid, Datum *key);

/* After rows were deleted: waits for the transactions that have locked any of the relation's. */
void mapped_await_referrers(const StoredRelation *relation);

/* mapped_ddl.c: after plain DDL, follows what was renamed, and refuses what a mapping has lost. */
void mappings_follow(Node *statement);

#endif
