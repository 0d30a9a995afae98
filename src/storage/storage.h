/*
 * Makes and changes the tables behind extents, and keeps their rows true to the catalog. All but
 * the trigger's entry point need catalog_begin_definition(), and leave the catalog's view current.
 */
#ifndef ONTODB_STORAGE_H
#define ONTODB_STORAGE_H

#include "storage/sources.h"

#include "commands/trigger.h"

/* One property of CREATE or ALTER EXTENT. It is known to apply to the class, and to be stored. */
typedef struct ExtentColumn {
    ElementId property;
    const char *unit;   /* as written, or NULL; not yet checked */
    const char *column; /* of a user's table, as SQL would fold it; NULL for the property's name */
    int location;
    int column_location;
} ExtentColumn;

/* TABLE schema.name ... KEY (key), with names as SQL would fold them. */
typedef struct ExtentTable {
    const char *schema; /* or NULL */
    const char *name;
    List *key; /* char * */
    int location;
    int key_location;
} ExtentTable;

/* `columns` are ExtentColumn. With no table, ontodb makes one. The caller then runs the CHECKs. */
void extent_define(ElementId class_id, const List *columns, const ExtentTable *table);
void extent_add_column(ElementId class_id, const ExtentColumn *column);

/* Values are lost only with `cascade`; likewise instances, and references to them become NULL. */
void extent_drop_property(ElementId class_id, ElementId property, bool cascade);
void extent_drop(ElementId class_id, bool cascade);

void class_index_create(ElementId class_id, const IdList *properties, bool unique);
void class_index_drop(ElementId class_id, const IdList *properties);

/* Before these go: removes their extents, columns, indexes and counters, or refuses to. */
void storage_forget(const IdList *classes, const IdList *properties, bool cascade);

/* After the rows of these elements are deleted: refuses, or clears, instances' references to them.
 */
void storage_release_elements(const IdList *elements, const IdList *their_entities, bool cascade);

/*
 * After the ancestors of a class and of those below it have changed: brings indexes up to date, and
 * refuses if an extent's property no longer applies, or a stored value no longer holds.
 */
void storage_hierarchy_changed(ElementId class_id, const IdList *former_ancestors);

/* Refuses if an instance that the property applies to has no value for it. */
void storage_require_values(ElementId property);

/* Instances that were written and whose class has properties with a CHECK. */
typedef struct WrittenInstances {
    ElementId class_id;
    IdList oids;
} WrittenInstances;

/*
 * The body of the statement triggers on data tables, inside catalog_run(): keeps the directory and
 * unique keys, and checks values and references. Returns WrittenInstances.
 */
List *storage_rows_changed(TriggerData *trigger);

/* After a change to the hierarchy or a new CHECK: keeps writers of these extents out until commit.
 */
void storage_block_writers(ElementId class_id);

#endif
