/* The rows of ontodb.mapped_tables and ontodb.mapped_keys. */
#include "storage/mapped.h"

#include "catalog/cache.h"
#include "catalog/rows.h"

#include "utils/lsyscache.h"

enum {
    MAPPED_RELATION = 1,
    MAPPED_TAG,
    MAPPED_CLASS,
    MAPPED_TABLE,
    MAPPED_IS_HASHED
};

enum {
    KEY_COLUMN_NAME = 3,
    KEY_COLUMN_TYPE
};

MappedColumn *mapped_column_find(Oid table, const char *name)
{
    AttrNumber number = strlen(name) < NAMEDATALEN ? get_attnum(table, name) : InvalidAttrNumber;
    if (number <= 0)
        return NULL;

    MappedColumn *column = new_zeroed(MappedColumn);
    column->name = name;
    get_atttypetypmodcoll(table, number, &column->type, &column->typmod, &column->collation);
    column->type = getBaseTypeAndTypmod(column->type, &column->typmod);
    return column;
}

MappedColumn *mapped_column_recall(Oid table, const char *name, Oid type)
{
    MappedColumn *column = mapped_column_find(table, name);

    if (column == NULL) {
        column = new_zeroed(MappedColumn);
        *column = (MappedColumn){.name = name, .typmod = -1};
    }
    column->type = type;
    return column;
}

const Mapping *mapping_read(ElementId relation)
{
    RowScan *scan = rows_with("mapped_tables_pkey", relation);
    Mapping *mapping = new_zeroed(Mapping);

    while (rows_next(scan)) {
        mapping->table = DatumGetObjectId(row_datum(scan, MAPPED_TABLE).value);
        mapping->class_id = row_int(scan, MAPPED_CLASS);
        mapping->tag = (int)row_int(scan, MAPPED_TAG);
        mapping->is_hashed = row_bool(scan, MAPPED_IS_HASHED);
    }
    for (scan = rows_with("mapped_keys_pkey", relation); rows_next(scan);)
        mapping->key =
            lappend(mapping->key,
                    mapped_column_recall(mapping->table, row_text(scan, KEY_COLUMN_NAME),
                                         DatumGetObjectId(row_datum(scan, KEY_COLUMN_TYPE).value)));
    if (mapping->tag == 0 || mapping->key == NIL)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("the catalog lacks the mapping of relation " INT64_FORMAT, relation),
                errhint("A restore may still be running."));
    return mapping;
}

void mapping_register(const StoredRelation *relation)
{
    const Mapping *mapping = relation->mapping;

    row_insert("mapped_tables", cell_int(relation->id), cell_int(mapping->tag),
               cell_int(mapping->class_id), cell_datum(ObjectIdGetDatum(mapping->table)),
               cell_bool(mapping->is_hashed));
    each(MappedColumn, column, mapping->key)
        row_insert("mapped_keys", cell_int(relation->id), cell_int(each_index(column) + 1),
                   cell_text(column->name), cell_datum(ObjectIdGetDatum(column->type)));
}

void mapping_unregister(const StoredRelation *relation)
{
    rows_delete(rows_with("mapped_tables_pkey", relation->id));
    rows_delete(rows_with("mapped_keys_pkey", relation->id));
}

void mapping_rename_key(const StoredRelation *relation, const char *from, const char *to)
{
    for (RowScan *scan = rows_with("mapped_keys_pkey", relation->id); rows_next(scan);)
        if (same_text(row_text(scan, KEY_COLUMN_NAME), from))
            row_update(scan, KEY_COLUMN_NAME, cell_text(to));
}

static int compare_tags(const ListCell *a, const ListCell *b)
{
    return ((StoredRelation *)lfirst(a))->mapping->tag -
           ((StoredRelation *)lfirst(b))->mapping->tag;
}

static void *load_mapped_relations(ElementId unused)
{
    List *relations = NIL;

    for (RowScan *scan = rows_all("mapped_tables"); rows_next(scan);)
        relations = lappend(relations, (void *)stored_relation_get(row_int(scan, MAPPED_RELATION)));
    list_sort(relations, compare_tags);
    return relations;
}

const List *mapped_relations(void)
{
    return catalog_cached(load_mapped_relations, NO_ELEMENT);
}

static void *load_relation_with_tag(ElementId tag)
{
    ElementId id = rows_first_int(rows_with("mapped_tables_tag_key", tag), MAPPED_RELATION);

    return id != NO_ELEMENT ? (void *)stored_relation_get(id) : NULL;
}

const StoredRelation *relation_with_tag(int tag)
{
    return catalog_cached(load_relation_with_tag, tag);
}
