/* The rows of ontodb.relations and ontodb.sources. Writes show after catalog_changed(). */
#ifndef ONTODB_SOURCE_ROWS_H
#define ONTODB_SOURCE_ROWS_H

#include "storage/sources.h"

#define DATA_SCHEMA "ontodb_data"

/* The columns that every table of its kind starts with. */
enum {
    COLUMN_RID = 1,
    DEDICATED_IRI = 2,
    SHARED_CLASS = 2,
    SHARED_EXTENT = 3,
    SHARED_IRI = 4
};

/* A dedicated table is named after the class, which a shared one ignores. */
const StoredRelation *relation_register(RelationKind kind, ElementId ontology, ElementId class_id);
void relation_insert(const StoredRelation *relation);
void relation_rename(const StoredRelation *relation, const char *schema, const char *name);
void relation_unregister(const StoredRelation *relation);

/* How many extents the table holds, counting no further than `enough`. */
int relation_extent_count(const StoredRelation *relation, int enough);

void extent_register(const Extent *extent);
void extent_unregister(ElementId class_id);

/* Adding a source takes the place of the same property's tombstone. */
void source_register(const Extent *extent, const PropertySource *source);
void source_unregister(const Extent *extent, ElementId property);
void sources_rename_column(ElementId class_id, const char *from, const char *to);

/* The column that the property holds in a table, tombstones included; or NULL. */
const char *column_held(const StoredRelation *relation, ElementId property);

/* char *: the columns of the class's extent if it is in the table, but for the property's own. */
List *columns_in_use(const StoredRelation *relation, ElementId class_id, ElementId except_property);

#endif
