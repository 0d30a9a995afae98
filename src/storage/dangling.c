/*
 * Finds, and refuses or clears, the references to instances and elements that have just gone. Their
 * removal waited for every writer that had locked them, so the latest snapshot shows all referrers.
 */
#include "storage/references.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/referrers.h"
#include "define/define.h"
#include "storage/storage.h"
#include "storage/tables.h"
#include "storage/unique_keys.h"

#include "storage/lmgr.h"

typedef struct Release {
    const IdList *targets;
    const IdList *kinds; /* their basis classes, or their entities */
    bool are_elements;
    bool cascade;
    bool is_done;
} Release;

/* An SQL condition for the rows where the column means its property. */
static char *rows_of_column(const StoredColumn *column)
{
    StringInfoData condition;

    if (column->relation->kind != RELATION_SHARED)
        return "true";
    initStringInfo(&condition);
    appendStringInfo(&condition, "%s = ANY ('{", column->relation->filter_column);
    for (int i = 0; i < column->extent_numbers.count; i++)
        appendStringInfo(&condition, "%s" INT64_FORMAT, i > 0 ? "," : "",
                         column->extent_numbers.ids[i]);
    appendStringInfoString(&condition, "}'::integer[])");
    return condition.data;
}

/* One of the targets that the column refers to, or none. */
static IdList find_referenced(const Property *property, const StoredColumn *column,
                              const IdList *targets)
{
    const char *name = quote_identifier(column->column);
    bool is_collection = property->range->kind == DATATYPE_COLLECTION;
    const char *target = is_collection ? "item" : name;

    return owner_query(psprintf("SELECT %s FROM %s%s WHERE %s IS NOT NULL AND %s = ANY ($1) "
                                "AND %s LIMIT 1",
                                target, table_sql_name(column->relation),
                                is_collection ? psprintf(", unnest(%s) AS item", name) : "", name,
                                target, rows_of_column(column)),
                       targets);
}

/* The referrer's oid is left out: row security may hide it from the caller. */
static void refuse(const Release *release, const Property *property, int64 target)
{
    ereport(ERROR,
            errcode(release->are_elements ? ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST
                                          : ERRCODE_FOREIGN_KEY_VIOLATION),
            errmsg("%s " INT64_FORMAT " is still referenced",
                   release->are_elements ? "element" : "instance", target),
            errdetail("An instance of class \"%s\" refers to it through property \"%s\"%s.",
                      label_of(property->scope), label_of(property->id),
                      release->cascade ? ", which must have a value" : ""));
}

static void clear(const Property *property, const StoredColumn *column, const IdList *targets)
{
    const char *name = quote_identifier(column->column);
    const char *change =
        property->range->kind != DATATYPE_COLLECTION
            ? psprintf("%s = NULL WHERE %s = ANY ($1)", name, name)
            : psprintf("%s = ARRAY(SELECT item FROM unnest(%s) WITH ORDINALITY AS u (item, place) "
                       "WHERE (item = ANY ($1)) IS NOT TRUE ORDER BY place) "
                       "WHERE EXISTS (SELECT FROM unnest(%s) AS item WHERE item = ANY ($1))",
                       name, name, name);

    table_lock(column->relation, ShareRowExclusiveLock);
    table_rewrite(column->relation,
                  psprintf("UPDATE %s SET %s AND %s", table_sql_name(column->relation), change,
                           rows_of_column(column)),
                  targets);
}

static void rebuild_keys_with(const Property *property)
{
    IdList rebuilt = {0};

    each(Extent, extent, extents_storing(property->id)) {
        each(ClassIndex, index, indexes_over(extent->class_id)) {
            if (!index->is_unique || !index_has_property(index, property->id) ||
                ids_contain(&rebuilt, index->id))
                continue;
            ids_append(&rebuilt, index->id);
            ids_sort(&rebuilt);
            unique_keys_rebuild(index);
        }
    }
}

static void release_property(const Release *release, const Property *property)
{
    bool can_be_cleared = !property->not_null || property->range->kind == DATATYPE_COLLECTION;
    bool was_cleared = false;

    each(StoredColumn, column, property_columns(property->id)) {
        IdList referenced = find_referenced(property, column, release->targets);

        if (referenced.count == 0)
            continue;
        if (!release->cascade || !can_be_cleared)
            refuse(release, property, referenced.ids[0]);
        clear(property, column, release->targets);
        was_cleared = true;
    }
    if (was_cleared)
        rebuild_keys_with(property);
}

/* The set of classes or entities that the targets were instances of. */
static IdList covering_ranges(const Release *release)
{
    IdList ranges = {0};

    if (!release->are_elements)
        ids_append(&ranges, ROOT_CLASS);
    each_id(kind, release->kinds) {
        if (release->are_elements) {
            for (ElementId entity = kind; entity != NO_ELEMENT; entity = entity_get(entity)->parent)
                ids_append(&ranges, entity);
        } else {
            ids_append(&ranges, kind);
            ids_append_all(&ranges, class_ancestors(kind));
        }
    }
    ids_sort(&ranges);
    return ranges;
}

static void release_if_catalog_holds_still(void *argument)
{
    Release *release = argument;
    IdList ranges = covering_ranges(release);
    List *properties = NIL;

    each_id(range, &ranges)
        properties = list_concat(properties, properties_referring_to(range));
    each(Property, property, properties)
        each(StoredColumn, column, property_columns(property->id)) {
            Oid table = stored_relation_oid(column->relation);

            if (OidIsValid(table))
                LockRelationOid(table, AccessShareLock);
        }
    if (catalog_generation() != catalog_generation_in_use())
        return;

    each(Property, property, properties)
        release_property(release, property);
    release->is_done = true;
}

/* In a run of its own: a writer that was waited for may have defined the column that it wrote. */
static void release_targets(Release *release)
{
    while (!release->is_done) {
        CHECK_FOR_INTERRUPTS();
        catalog_run_in_scratch(release_if_catalog_holds_still, release);
    }
}

void note_removed(RemovedInstances *removed, const InstanceRow *row)
{
    ElementId class_id = row->rules->extent->class_id;

    ids_append(&removed->oids, row->oid);
    if (!ids_contain(&removed->classes, class_id)) {
        ids_append(&removed->classes, class_id);
        ids_sort(&removed->classes);
    }
}

void release_instances(const RemovedInstances *removed, bool cascade)
{
    if (removed->oids.count == 0)
        return;
    release_targets(
        &(Release){.targets = &removed->oids, .kinds = &removed->classes, .cascade = cascade});
    if (cascade) {
        attributes_release_instances(&removed->oids);
        return;
    }

    ElementId element = element_referring_to_instances(&removed->oids);
    if (element != NO_ELEMENT)
        ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                errmsg("a deleted instance is still referenced"),
                errdetail("An attribute of \"%s\" refers to it.", label_of(element)));
}

void storage_release_elements(const IdList *elements, const IdList *their_entities, bool cascade)
{
    if (elements->count > 0)
        release_targets(&(Release){.targets = elements,
                                   .kinds = their_entities,
                                   .are_elements = true,
                                   .cascade = cascade});
}
