/* CREATE, ALTER and DROP EXTENT over a user's relation, which none of them changes. */
#include "storage/mapped.h"

#include "base/settings.h"
#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "storage/indexes.h"
#include "storage/tables.h"

#include "catalog/catalog.h"
#include "catalog/namespace.h"
#include "catalog/objectaddress.h"
#include "catalog/pg_class.h"
#include "nodes/makefuncs.h"
#include "storage/lmgr.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"

static void require_select(Oid table)
{
    if (setting_confined)
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("an SQL table or view cannot be mapped here"),
                errdetail("The statement is confined to the ontology and its instances."));
    if (pg_class_aclcheck(table, GetUserId(), ACL_SELECT) != ACLCHECK_OK)
        aclcheck_error(ACLCHECK_NO_PRIV, get_relkind_objtype(get_rel_relkind(table)),
                       get_rel_name(table));
}

static Oid find_table(const ExtentTable *written)
{
    point_at(written->location);

    Oid table = RangeVarGetRelid(makeRangeVar((char *)written->schema, (char *)written->name, -1),
                                 AccessShareLock, false);
    char kind = get_rel_relkind(table);
    const char *schema = get_namespace_name(get_rel_namespace(table));

    require_select(table);
    if (kind != RELKIND_RELATION && kind != RELKIND_PARTITIONED_TABLE && kind != RELKIND_VIEW &&
        kind != RELKIND_MATVIEW && kind != RELKIND_FOREIGN_TABLE)
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("\"%s\" is not a table or a view", written->name));
    if (get_rel_persistence(table) == RELPERSISTENCE_TEMP)
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("temporary relation \"%s\" cannot be an extent", written->name));
    if (same_text(schema, "ontodb") || same_text(schema, DATA_SCHEMA) ||
        IsCatalogRelationOid(table))
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("system relation \"%s\" cannot be an extent", written->name));
    return table;
}

/* The one after the last, so that a dropped extent's oids do not soon name other instances. */
static int free_tag(void)
{
    const List *relations = mapped_relations();
    int last = relations != NIL ? ((StoredRelation *)llast(relations))->mapping->tag : 0;

    if (last < MAX_TAG)
        return last + 1;
    each(StoredRelation, relation, relations)
        if (relation->mapping->tag != each_index(relation) + 1)
            return each_index(relation) + 1;
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("a database can have at most %d mapped extents", MAX_TAG));
}

static List *key_columns(const StoredRelation *relation, const ExtentTable *table)
{
    List *key = NIL;

    if (list_length(table->key) > INDEX_MAX_KEYS)
        error_at(table->key_location, ERRCODE_TOO_MANY_COLUMNS,
                 errmsg("a key can have at most %d columns", INDEX_MAX_KEYS));
    each(char, name, table->key) {
        each(MappedColumn, earlier, key)
            if (same_text(earlier->name, name))
                error_at(table->key_location, ERRCODE_DUPLICATE_COLUMN,
                         errmsg("column \"%s\" is in the key more than once", name));
        key = lappend(key, mapped_column_require(relation, name, table->key_location));
    }
    return key;
}

static bool needs_hashing(const StoredRelation *relation)
{
    const MappedColumn *first = linitial(relation->mapping->key);
    const char *name = quote_identifier(first->name);

    if (list_length(relation->mapping->key) > 1 || !is_integer_type(first->type))
        return true;
    return first->type == INT8OID &&
           mapped_has_row(relation, psprintf("%s OPERATOR(pg_catalog.<) -" INT64_FORMAT
                                             " OR %s OPERATOR(pg_catalog.>=) " INT64_FORMAT,
                                             name, KEY_LIMIT, name, KEY_LIMIT));
}

static const StoredRelation *map_relation(ElementId class_id, const ExtentTable *table)
{
    StoredRelation *relation = new_zeroed(StoredRelation);
    Mapping *mapping = new_zeroed(Mapping);

    *mapping = (Mapping){.table = find_table(table), .class_id = class_id, .tag = free_tag()};
    *relation = (StoredRelation){.id = catalog_new_id(),
                                 .kind = RELATION_MAPPED,
                                 .ontology = class_get(class_id)->ontology,
                                 .schema = get_namespace_name(get_rel_namespace(mapping->table)),
                                 .name = get_rel_name(mapping->table),
                                 .mapping = mapping};
    mapping->key = key_columns(relation, table);
    mapping->is_hashed = needs_hashing(relation);
    return relation;
}

void mapped_extent_create(ElementId class_id, const List *columns, const ExtentTable *table)
{
    Extent extent = {.class_id = class_id, .relation = map_relation(class_id, table)};

    each(ExtentColumn, column, columns)
        extent.sources = lappend(extent.sources, mapped_source(extent.relation, column));
    point_at(table->key_location);
    if (mapped_is_local(extent.relation))
        mapped_check_keys(extent.relation);
    point_at(table->location);
    relation_insert(extent.relation);
    mapping_register(extent.relation);
    extent_register(&extent);
    catalog_changed();
    indexes_cover(extent_get(class_id));
}

void mapped_extent_add(const Extent *extent, const ExtentColumn *column)
{
    Oid table = mapped_table_require(extent->relation);

    LockRelationOid(table, AccessShareLock);
    require_select(table);
    source_register(extent, mapped_source(extent->relation, column));
    catalog_changed();
    indexes_cover(extent_get(extent->class_id));
}

static bool is_among(const Extent *extent, const List *extents)
{
    each(Extent, other, extents)
        if (other->class_id == extent->class_id)
            return true;
    return false;
}

static void drop_referring_columns(const Extent *dropped, const List *going, bool cascade)
{
    each(StoredRelation, relation, list_copy(mapped_relations())) {
        const Extent *extent = extent_get(relation->mapping->class_id);

        each(PropertySource, source, extent->sources) {
            if (source->mapped->refers_to != dropped->class_id || is_among(extent, going))
                continue;
            if (!cascade)
                ereport(ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                        errmsg("the extent of class \"%s\" is still referenced",
                               label_of(dropped->class_id)),
                        errdetail("Column \"%s\" of %s holds its keys.", source->column,
                                  table_sql_name(relation)),
                        errhint("Use CASCADE to take property \"%s\" out of that extent.",
                                label_of(source->property)));
            extent_drop_property(extent->class_id, source->property, true);
        }
    }
}

static void collect_in_block(const Mapping *mapping, const char *values, IdList *into)
{
    int64 origin = tag_origin(mapping->tag);
    IdList found = owner_query(psprintf("SELECT DISTINCT item FROM (%s) AS v (item) WHERE item "
                                        "BETWEEN " INT64_FORMAT " AND " INT64_FORMAT,
                                        values, origin - KEY_LIMIT, origin + KEY_LIMIT - 1),
                               NULL);

    ids_append_all(into, &found);
}

static void collect_referenced(const Mapping *mapping, IdList *into)
{
    IdList ranges = {0};

    ids_append(&ranges, ROOT_CLASS);
    ids_append(&ranges, mapping->class_id);
    ids_append_all(&ranges, class_ancestors(mapping->class_id));
    each_id(range, &ranges)
        each(Property, property, properties_referring_to(range))
            each(StoredColumn, column, property_columns(property->id))
                collect_in_block(mapping,
                                 psprintf("SELECT %s(%s) FROM %s",
                                          property->range->kind == DATATYPE_REF ? "" : "unnest",
                                          quote_identifier(column->column),
                                          table_sql_name(column->relation)),
                                 into);
    collect_in_block(mapping, "SELECT target FROM ontodb.referrals", into);
}

void mapped_extent_drop(const Extent *extent, const List *going, bool cascade, IdList *referenced)
{
    drop_referring_columns(extent, going, cascade);
    mapped_await_referrers(extent->relation);
    collect_referenced(extent->relation->mapping, referenced);
    extent_unregister(extent->class_id);
    mapping_unregister(extent->relation);
    relation_unregister(extent->relation);
    catalog_changed();
}

void refuse_mapped_write(ElementId class_id, const char *reason)
{
    ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
            errmsg("instances of class \"%s\" cannot be written in this way", label_of(class_id)),
            errdetail("%s", reason));
}
