/* CREATE, ALTER and DROP EXTENT. */
#include "storage/storage.h"

#include "base/limits.h"
#include "catalog/cache.h"
#include "storage/counters.h"
#include "storage/directory.h"
#include "storage/mapped.h"
#include "storage/placement.h"
#include "storage/references.h"
#include "storage/tables.h"
#include "storage/unique_keys.h"

typedef struct Removal {
    DirectoryWriter *directory;
    RowWriter *keys;
    RemovedInstances *removed;
    MemoryContext context;
} Removal;

static const Extent *extent_require(ElementId class_id)
{
    const Extent *extent = extent_get(class_id);

    if (extent == NULL)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
                errmsg("class \"%s\" has no extent", label_of(class_id)));
    return extent;
}

static void check_width(int properties)
{
    if (properties > MAX_EXTENT_PROPERTIES)
        ereport(ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
                errmsg("an extent can have at most %d properties", MAX_EXTENT_PROPERTIES));
}

static void check_unit(const ExtentColumn *column)
{
    if (column->unit != NULL && property_has_contexts(property_get(column->property)))
        error_at(column->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("context-dependent property \"%s\" cannot be stored in another unit",
                        label_of(column->property)));
}

static IdList listed_properties(const List *columns)
{
    IdList properties = {0};

    check_width(list_length(columns));
    each(ExtentColumn, column, columns) {
        each_id(earlier, &properties)
            if (earlier == column->property)
                error_at(column->location, ERRCODE_DUPLICATE_COLUMN,
                         errmsg("property \"%s\" is listed more than once", label_of(earlier)));
        check_unit(column);
        ids_append(&properties, column->property);
    }
    return properties;
}

static bool gives_units(const List *columns)
{
    each(ExtentColumn, column, columns)
        if (column->unit != NULL)
            return true;
    return false;
}

/* In a shared table, a property's column means the same in every row. */
static void place_with_units(ElementId class_id, const IdList *properties, const List *columns)
{
    Extent *extent = place_dedicated(class_id, properties);

    each(PropertySource, source, extent->sources)
        source->unit = ((ExtentColumn *)list_nth(columns, each_index(source)))->unit;
    extent_register(extent);
    catalog_changed();
    indexes_cover(extent);
}

void extent_define(ElementId class_id, const List *columns, const ExtentTable *table)
{
    if (class_id == ROOT_CLASS)
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("class \"%s\" cannot have an extent", label_of(class_id)));
    if (extent_get(class_id) != NULL)
        ereport(ERROR, errcode(ERRCODE_DUPLICATE_OBJECT),
                errmsg("class \"%s\" already has an extent", label_of(class_id)));

    IdList properties = listed_properties(columns);
    if (table != NULL) {
        mapped_extent_create(class_id, columns, table);
        return;
    }
    each_id(property, &properties)
        counter_create(property);
    if (gives_units(columns))
        place_with_units(class_id, &properties, columns);
    else
        place_extent(class_id, &properties);
}

static void reindex(const Extent *before)
{
    if (indexes_over(before->class_id) == NIL)
        return;
    indexes_cover(extent_get(before->class_id));
    indexes_prune(list_make1((void *)before));
}

static int property_count(const Extent *extent)
{
    int count = 0;

    each(PropertySource, source, extent->sources)
        count += source->property != NO_ELEMENT;
    return count;
}

void extent_add_column(ElementId class_id, const ExtentColumn *column)
{
    ElementId property = column->property;
    const Extent *before = extent_require(class_id);
    PropertySource *source = NULL;

    if (extent_own_source(before, property) != NULL)
        ereport(ERROR, errcode(ERRCODE_DUPLICATE_COLUMN),
                errmsg("the extent of class \"%s\" already has property \"%s\"", label_of(class_id),
                       label_of(property)));
    check_width(property_count(before) + 1);
    check_unit(column);
    if (before->relation->mapping != NULL) {
        mapped_extent_add(before, column);
        return;
    }
    if (column->column != NULL)
        error_at(column->column_location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("the extent of class \"%s\" is not an existing table, so it has no column "
                        "to name",
                        label_of(class_id)));
    counter_create(property);

    /* A reader compiled without the property must not meet values in a slot it took for empty. */
    table_lock(before->relation, AccessExclusiveLock);
    if (before->relation->kind == RELATION_SHARED) {
        source = column->unit == NULL ? place_property(before, property) : NULL;
        if (source == NULL)
            extent_move_out(before);
    }

    const Extent *extent = extent_get(class_id);
    if (source == NULL) {
        source = dedicated_source(property);
        source->unit = column->unit;
        table_add_columns(extent->relation, list_make1(source));
    }
    source_register(extent, source);
    catalog_changed();
    reindex(before);
}

static void remove_column(const Extent *extent, const PropertySource *source, bool cascade)
{
    const char *table = table_sql_name(extent->relation);
    const char *column = quote_identifier(source->column);

    if (extent->relation->kind == RELATION_DEDICATED)
        owner_command("ALTER TABLE %s DROP %s%s", table, column, cascade ? " CASCADE" : "");
    else
        table_rewrite(extent->relation,
                      psprintf("UPDATE %s SET %s = NULL WHERE %s AND %s IS NOT NULL", table, column,
                               extent_condition(extent), column),
                      NULL);
    source_unregister(extent, source->property);
    catalog_changed();
}

/* Returns whether values were lost. */
static bool drop_source(const Extent *extent, ElementId property, bool cascade)
{
    const PropertySource *source = extent_own_source(extent, property);

    if (extent->relation->mapping != NULL) {
        source_unregister(extent, property);
        catalog_changed();
        return false;
    }
    table_lock(extent->relation, AccessExclusiveLock);

    bool has_values =
        extent_has_row(extent, psprintf("%s IS NOT NULL", quote_identifier(source->column)));
    if (has_values && !cascade)
        ereport(ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                errmsg("instances of class \"%s\" have values for property \"%s\"",
                       label_of(extent->class_id), label_of(property)),
                errhint("Use CASCADE to drop the values too."));
    remove_column(extent, source, cascade);
    return has_values;
}

void extent_drop_property(ElementId class_id, ElementId property, bool cascade)
{
    const Extent *extent = extent_require(class_id);

    if (extent_own_source(extent, property) == NULL)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                errmsg("the extent of class \"%s\" does not have property \"%s\"",
                       label_of(class_id), label_of(property)));
    /* A mapped relation keeps its values, but its instances lose them. */
    if (drop_source(extent, property, cascade) ||
        (extent->relation->mapping != NULL && property_get(property)->not_null)) {
        if (property_get(property)->not_null)
            ereport(ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
                    errmsg("property \"%s\" of class \"%s\" must have a value", label_of(property),
                           label_of(class_id)));
        each(ClassIndex, index, indexes_over(class_id))
            if (index->is_unique && index_has_property(index, property))
                unique_keys_rebuild(index);
    }
    reindex(extent);
}

static void remove_instance(const InstanceRow *row, void *argument)
{
    Removal *removal = argument;

    directory_remove(removal->directory, row->oid);
    unique_keys_remove(removal->keys, row, NULL);

    MemoryContext previous = MemoryContextSwitchTo(removal->context);
    note_removed(removal->removed, row);
    MemoryContextSwitchTo(previous);
}

static void remove_instances(const Extent *extent, RemovedInstances *removed)
{
    Removal removal = {directory_open(), unique_keys_open(), removed, CurrentMemoryContext};

    extent_scan(extent, remove_instance, &removal);
    directory_close(removal.directory);
    writer_close(removal.keys);
    if (extent->relation->kind == RELATION_SHARED)
        table_rewrite(extent->relation,
                      psprintf("DELETE FROM %s WHERE %s", table_sql_name(extent->relation),
                               extent_condition(extent)),
                      NULL);
}

/* References are released last, so that those among the dropped extents are no obstacle. */
static void drop_extents(const List *extents, bool cascade)
{
    RemovedInstances removed = {0};

    each(Extent, extent, extents) {
        if (extent->relation->mapping != NULL) {
            mapped_extent_drop(extent, extents, cascade, &removed.oids);
            ids_append(&removed.classes, extent->class_id);
            ids_sort(&removed.classes);
            continue;
        }
        table_lock(extent->relation, AccessExclusiveLock);
        if (extent_has_row(extent, "true")) {
            if (!cascade)
                ereport(ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                        errmsg("class \"%s\" has instances", label_of(extent->class_id)),
                        errhint("Use CASCADE to drop them too."));
            remove_instances(extent, &removed);
        }
        extent_unregister(extent->class_id);
        catalog_changed();
        table_drop_if_unused(extent->relation, cascade);
    }
    indexes_prune(extents);
    release_instances(&removed, cascade);
}

void extent_drop(ElementId class_id, bool cascade)
{
    drop_extents(list_make1((void *)extent_require(class_id)), cascade);
}

void storage_forget(const IdList *classes, const IdList *properties, bool cascade)
{
    List *extents = NIL;

    indexes_forget(classes, properties);
    each_id(property, properties)
        each(Extent, extent, extents_storing(property))
            if (!ids_contain(classes, extent->class_id))
                drop_source(extent, property, cascade);

    each_id(class_id, classes)
        if (extent_get(class_id) != NULL)
            extents = lappend(extents, (void *)extent_get(class_id));
    drop_extents(extents, cascade);
    each_id(property, properties)
        counter_drop(property);
}
