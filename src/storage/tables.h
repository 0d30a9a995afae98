/* The data tables themselves: made, locked and changed on their owner's behalf. */
#ifndef ONTODB_TABLES_H
#define ONTODB_TABLES_H

#include "storage/source_rows.h"

#include "storage/lockdefs.h"

/* Our triggers, and our indexes after the table's name, start with these. */
#define TRIGGER_PREFIX "ontodb_"
#define KEY_NAME_PREFIX "each instance has its own oid"
#define EXTENT_INDEX_SUFFIX "_ontodb_extent"
#define INDEX_INFIX "_ontodb_"

/*
 * Runs one statement as the extension's owner, past row security and under the latest snapshot.
 * `ids` is $1, a bigint[], unless NULL. Returns the first column of the result, which is a bigint.
 */
IdList owner_query(const char *sql, const IdList *ids);
void owner_command(const char *format, ...) pg_attribute_printf(1, 2);
bool owner_command_is_running(void);

/* Likewise, with our triggers on the table idle: the caller keeps directory and keys true. */
void table_rewrite(const StoredRelation *relation, const char *sql, const IdList *ids);
bool table_is_being_rewritten(Oid table);

/* What a name such as e1004 starts with. The letter is 0 for a name of any other form. */
typedef struct DataName {
    char letter;
    ElementId id;
    const char *rest; /* what follows the id */
} DataName;

DataName data_name_parse(const char *name);

/* The OID of a table, index or sequence in the data schema, or InvalidOid. */
Oid data_relation_oid(const char *name);

char *table_sql_name(const StoredRelation *relation);
Oid table_lock(const StoredRelation *relation, LOCKMODE mode);

/* An SQL condition that holds for the rows of this extent alone. */
char *extent_condition(const Extent *extent);

/* Whether the extent has a row that meets the SQL condition. */
bool extent_has_row(const Extent *extent, const char *condition);

Oid property_column_type(ElementId property);
PropertySource *dedicated_source(ElementId property);

/* `sources` are the value columns of a dedicated table; a shared one starts with none. */
void table_create(const StoredRelation *relation, const List *sources);
void table_add_columns(const StoredRelation *relation, const List *sources);

/* Drops a table, and forgets it, if the catalog has no extent left in it. */
void table_drop_if_unused(const StoredRelation *relation, bool cascade);

/* What messages call an element. */
const char *label_of(ElementId element);

#endif
