/* Checks stored instances again after a definition has changed what they must satisfy. */
#include "storage/storage.h"

#include "catalog/hierarchy.h"
#include "storage/references.h"
#include "storage/tables.h"
#include "storage/unique_keys.h"

enum {
    EXPECTED_TARGETS = 4096
};

/* Conflicts with writers, and not with readers. */
static void block_writers(const Extent *extent)
{
    if (extent->relation->mapping == NULL)
        table_lock(extent->relation, ShareRowExclusiveLock);
}

void storage_block_writers(ElementId class_id)
{
    each(Extent, extent, extents_under(class_id))
        block_writers(extent);
}

static void recheck_values(const InstanceRow *row, void *unused)
{
    check_instance(row, NULL);
}

static void recheck_references(const InstanceRow *row, void *checker)
{
    check_references(checker, row, NULL);
}

void storage_require_values(ElementId property)
{
    ElementId scope = property_get(property)->scope;

    storage_block_writers(scope);
    each(Extent, extent, extents_under(scope)) {
        const PropertySource *source = extent_own_source(extent, property);
        const char *column = source != NULL ? quote_identifier(source->column) : NULL;
        const char *lacks_value =
            source == NULL ? "true"
            : property_get(property)->range->multilingual
                ? psprintf("coalesce(%s OPERATOR(pg_catalog.=) '{}', true)", column)
                : psprintf("%s IS NULL", column);

        if (property_applies(property, extent->class_id) && extent_has_row(extent, lacks_value))
            ereport(ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
                    errmsg("an instance of class \"%s\" has no value for property \"%s\"",
                           label_of(extent->class_id), label_of(property)));
    }
}

static void check_sources_apply(const Extent *extent)
{
    each(PropertySource, source, extent->sources)
        if (source->property != NO_ELEMENT && !property_applies(source->property, extent->class_id))
            ereport(ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                    errmsg("property \"%s\" would no longer apply to class \"%s\"",
                           label_of(source->property), label_of(extent->class_id)),
                    errdetail("The class's extent has the property."),
                    errhint("Drop it first with ALTER EXTENT."));
}

static void check_indexes_apply(ElementId class_id)
{
    each(ClassIndex, index, indexes_on(class_id))
        each_id(property, &index->properties)
            if (!property_applies(property, class_id))
                ereport(ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                        errmsg("property \"%s\" would no longer apply to class \"%s\"",
                               label_of(property), label_of(class_id)),
                        errdetail("There is an index on %s.", index_text(index)));
}

/* The members of one set that the other lacks. */
static IdList difference(const IdList *set, const IdList *other)
{
    IdList result = {0};

    each_id(id, set)
        if (!ids_contain(other, id))
            ids_append(&result, id);
    return result;
}

static void recheck_mapped_reference(const Extent *extent, const Property *property)
{
    const MappedColumn *column = extent_own_source(extent, property->id)->mapped;

    if (column != NULL && column->refers_to != NO_ELEMENT &&
        !class_is_under(column->refers_to, property->range->on_class))
        ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                errmsg("class \"%s\" would leave the range of property \"%s\"",
                       label_of(column->refers_to), label_of(property->id)),
                errdetail("Column \"%s\" of %s holds its keys.", column->name,
                          table_sql_name(extent->relation)));
}

static void recheck_references_to(const IdList *classes)
{
    ReferenceChecker *checker = reference_checker(EXPECTED_TARGETS);

    each_id(class_id, classes) {
        each(Property, property, properties_referring_to(class_id)) {
            each(Extent, extent, extents_storing(property->id)) {
                recheck_mapped_reference(extent, property);
                block_writers(extent);
                extent_scan(extent, recheck_references, checker);
            }
        }
    }
    pfree(checker);
}

static void rebuild_unique_indexes_on(const IdList *classes)
{
    each_id(class_id, classes)
        each(ClassIndex, index, indexes_on(class_id))
            if (index->is_unique)
                unique_keys_rebuild(index);
}

void storage_hierarchy_changed(ElementId class_id, const IdList *former_ancestors)
{
    const List *extents = extents_under(class_id);
    IdList lost = difference(former_ancestors, class_ancestors(class_id));
    IdList gained = difference(class_ancestors(class_id), former_ancestors);

    if (lost.count > 0) {
        check_indexes_apply(class_id);
        each_id(below, class_descendants(class_id))
            check_indexes_apply(below);
    }
    if (extents == NIL)
        return;

    storage_block_writers(class_id);
    each(Extent, extent, extents) {
        check_sources_apply(extent);
        if (gained.count > 0)
            extent_scan(extent, recheck_values, NULL);
        indexes_cover(extent);
    }
    recheck_references_to(&lost);
    rebuild_unique_indexes_on(&lost);
    rebuild_unique_indexes_on(&gained);
    indexes_prune(extents);
}
