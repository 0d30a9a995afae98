/*
 * An index on a class is an index on every table under it. Each of those is named after its
 * columns, so the extents and class indexes that need the same one share it.
 */
#include "storage/indexes.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "storage/storage.h"
#include "storage/tables.h"
#include "storage/unique_keys.h"

#include "access/table.h"
#include "common/hashfn.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

enum {
    INDEX_ID = 1,
    INDEX_CLASS,
    INDEX_IS_UNIQUE,
    INDEX_PROPERTIES
};

enum {
    BTREE_TEXT_CHARACTERS = 500 /* at four bytes each, they fit in a btree's entry */
};

typedef struct TableIndex {
    const char *name;
    const char *definition; /* what follows the table's name in CREATE INDEX */
} TableIndex;

static ClassIndex *read_index(RowScan *scan)
{
    ClassIndex *index = new_zeroed(ClassIndex);

    index->id = row_int(scan, INDEX_ID);
    index->class_id = row_int(scan, INDEX_CLASS);
    index->is_unique = row_bool(scan, INDEX_IS_UNIQUE);
    index->properties = ids_from_array(row_datum(scan, INDEX_PROPERTIES).value);
    return index;
}

static List *read_indexes(RowScan *scan)
{
    List *indexes = NIL;

    while (rows_next(scan))
        indexes = lappend(indexes, read_index(scan));
    return indexes;
}

static void *load_indexes_on(ElementId class_id)
{
    return read_indexes(rows_with("indexes_by_class", class_id));
}

const List *indexes_on(ElementId class_id)
{
    return catalog_cached(load_indexes_on, class_id);
}

List *indexes_over(ElementId class_id)
{
    List *indexes = list_copy(indexes_on(class_id));

    each_id(ancestor, class_ancestors(class_id))
        indexes = list_concat(indexes, indexes_on(ancestor));
    return indexes;
}

bool index_has_property(const ClassIndex *index, ElementId property)
{
    each_id(member, &index->properties)
        if (member == property)
            return true;
    return false;
}

char *index_text(const ClassIndex *index)
{
    StringInfoData text;

    initStringInfo(&text);
    appendStringInfo(&text, "%s (", class_get(index->class_id)->declared_name);
    for (int i = 0; i < index->properties.count; i++)
        appendStringInfo(&text, "%s%s", i > 0 ? ", " : "",
                         property_get(index->properties.ids[i])->declared_name);
    appendStringInfoChar(&text, ')');
    return text.data;
}

/* The most characters of text that the column can hold. Any property may come to use a slot. */
static int text_bound(const Extent *extent, ElementId property)
{
    int declared = property_get(property)->range->max_length;

    if (property_column_type(property) != TEXTOID)
        return 0;
    if (extent->relation->kind == RELATION_SHARED || declared == 0)
        return BTREE_TEXT_CHARACTERS + 1;
    return declared;
}

/*
 * A btree on the leading properties that the extent has; NULL if it lacks the first. A btree
 * refuses long text, so it ends before such a column, and one that comes first gets a radix tree.
 */
static TableIndex *table_index_for(const ClassIndex *index, const Extent *extent)
{
    const PropertySource *first = extent_source(extent, index->properties.ids[0]);
    StringInfoData columns;
    int64 characters = 0;
    const char *included = "";

    if (first == NULL || extent->relation->mapping != NULL)
        return NULL;
    initStringInfo(&columns);
    each_id(property, &index->properties) {
        const PropertySource *source = extent_source(extent, property);

        characters += text_bound(extent, property);
        if (source == NULL || characters > BTREE_TEXT_CHARACTERS)
            break;
        appendStringInfo(&columns, "%s%s", columns.len > 0 ? ", " : "", source->column);
    }

    bool is_btree = columns.len > 0;
    bool is_sparse = extent->relation->kind == RELATION_SHARED;
    TableIndex *result = new_zeroed(TableIndex);

    /* Every query on a shared table tests the extent, which must not cost it an index-only scan. */
    if (is_sparse && !is_btree)
        included = psprintf(" INCLUDE (%s)", extent->relation->filter_column);
    else if (is_sparse && index->properties.count < INDEX_MAX_KEYS)
        appendStringInfo(&columns, ", %s", extent->relation->filter_column);
    result->definition = psprintf(
        "USING %s (%s)%s%s", is_btree ? "btree" : "spgist", is_btree ? columns.data : first->column,
        included, is_sparse ? psprintf(" WHERE %s IS NOT NULL", first->column) : "");
    uint64 hash = hash_bytes_extended((const unsigned char *)result->definition,
                                      (int)strlen(result->definition), 0);
    result->name =
        psprintf("%s" INDEX_INFIX "%016llx", extent->relation->name, (unsigned long long)hash);
    return result;
}

/* Keys are gathered by triggers, and compared as they are stored. */
static void check_enforceable(const ClassIndex *index, const Extent *extent)
{
    bool is_converted = false;

    each_id(property, &index->properties) {
        const PropertySource *source = extent_own_source(extent, property);

        if (source == NULL)
            return;
        is_converted |= !conversion_is_identity(source_reading(source));
    }
    if (is_converted || extent->relation->mapping != NULL)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("the unique index on %s cannot cover the extent of class \"%s\"",
                       index_text(index), label_of(extent->class_id)),
                errdetail("Unique indexes on mapped relations, and on values stored in another "
                          "unit, are not supported."));
}

static void cover(const ClassIndex *index, const Extent *extent)
{
    const TableIndex *needed = table_index_for(index, extent);

    if (index->is_unique)
        check_enforceable(index, extent);
    if (needed != NULL && !OidIsValid(data_relation_oid(needed->name)))
        owner_command("CREATE INDEX %s ON %s %s", needed->name, table_sql_name(extent->relation),
                      needed->definition);
}

void indexes_cover(const Extent *extent)
{
    each(ClassIndex, index, indexes_over(extent->class_id))
        cover(index, extent);
}

/* The OIDs of the PostgreSQL indexes that some class index needs. */
static List *needed_indexes(void)
{
    List *needed = NIL;

    each(ClassIndex, index, read_indexes(rows_all("indexes"))) {
        each(Extent, extent, extents_under(index->class_id)) {
            const TableIndex *table_index = table_index_for(index, extent);

            if (table_index != NULL)
                needed = list_append_unique_oid(needed, data_relation_oid(table_index->name));
        }
    }
    return needed;
}

/* The OIDs of the indexes that were made on the table for class indexes. */
static List *made_indexes(const StoredRelation *relation)
{
    const char *prefix = psprintf("%s" INDEX_INFIX, relation->name);
    const char *extent_index = psprintf("%s" EXTENT_INDEX_SUFFIX, relation->name);
    Relation table = table_open(stored_relation_oid(relation), AccessShareLock);
    List *made = NIL;
    ListCell *cell;

    foreach(cell, RelationGetIndexList(table)) {
        const char *name = get_rel_name(lfirst_oid(cell));

        if (name != NULL && strncmp(name, prefix, strlen(prefix)) == 0 &&
            !same_text(name, extent_index))
            made = lappend_oid(made, lfirst_oid(cell));
    }
    table_close(table, AccessShareLock);
    return made;
}

void indexes_prune(const List *extents)
{
    IdList seen = {0};
    List *made = NIL;
    ListCell *cell;

    each(Extent, extent, extents) {
        if (ids_contain(&seen, extent->relation->id))
            continue;
        ids_append(&seen, extent->relation->id);
        ids_sort(&seen);
        if (extent->relation->mapping == NULL && OidIsValid(stored_relation_oid(extent->relation)))
            made = list_concat(made, made_indexes(extent->relation));
    }
    if (made == NIL)
        return;
    foreach(cell, list_difference_oid(made, needed_indexes()))
        owner_command("DROP INDEX " DATA_SCHEMA ".%s",
                      quote_identifier(get_rel_name(lfirst_oid(cell))));
}

static const ClassIndex *find_index(ElementId class_id, const IdList *properties)
{
    each(ClassIndex, index, indexes_on(class_id))
        if (index->properties.count == properties->count &&
            memcmp(index->properties.ids, properties->ids, properties->count * sizeof(ElementId)) ==
                0)
            return index;
    return NULL;
}

static void check_indexable(const IdList *properties)
{
    if (properties->count > INDEX_MAX_KEYS)
        ereport(ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
                errmsg("an index can have at most %d properties", INDEX_MAX_KEYS));
    for (int i = 0; i < properties->count; i++) {
        const Property *property = property_get(properties->ids[i]);

        if (property->range->multilingual || property->range->item != NULL ||
            property_has_contexts(property))
            ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                    errmsg("property \"%s\" cannot be indexed", label_of(property->id)),
                    errdetail("Indexes on collections, levels, contexts and multilingual values "
                              "are not supported."));
        for (int earlier = 0; earlier < i; earlier++)
            if (properties->ids[earlier] == property->id)
                ereport(ERROR, errcode(ERRCODE_DUPLICATE_COLUMN),
                        errmsg("property \"%s\" is listed more than once", label_of(property->id)));
    }
}

void class_index_create(ElementId class_id, const IdList *properties, bool unique)
{
    ClassIndex index = {catalog_new_id(), class_id, unique, *properties};

    check_indexable(properties);
    if (find_index(class_id, properties) != NULL)
        ereport(ERROR, errcode(ERRCODE_DUPLICATE_OBJECT),
                errmsg("an index on %s already exists", index_text(&index)));

    row_insert("indexes", cell_int(index.id), cell_int(class_id), cell_bool(unique),
               cell_datum(ids_to_array(properties)));
    catalog_changed();
    if (unique)
        unique_keys_rebuild(&index);
    each(Extent, extent, extents_under(class_id))
        cover(&index, extent);
}

static void drop_index(const ClassIndex *index)
{
    if (index->is_unique)
        unique_keys_clear(index);
    for (RowScan *scan = rows_with("indexes_pkey", index->id); rows_next(scan);)
        row_delete(scan);
    catalog_changed();
    indexes_prune(extents_under(index->class_id));
}

void class_index_drop(ElementId class_id, const IdList *properties)
{
    const ClassIndex *index = find_index(class_id, properties);

    if (index == NULL)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
                errmsg("there is no index on %s",
                       index_text(&(ClassIndex){.class_id = class_id, .properties = *properties})));
    drop_index(index);
}

void indexes_forget(const IdList *classes, const IdList *properties)
{
    each(ClassIndex, index, read_indexes(rows_all("indexes"))) {
        bool goes = ids_contain(classes, index->class_id);

        each_id(property, &index->properties)
            goes |= ids_contain(properties, property);
        if (goes)
            drop_index(index);
    }
}
