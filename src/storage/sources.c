/* Reads and writes the catalog of sources. */
#include "storage/source_rows.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "storage/mapped.h"

#include "catalog/namespace.h"
#include "utils/lsyscache.h"

enum {
    RELATION_ID = 1,
    RELATION_ONTOLOGY,
    RELATION_KIND,
    RELATION_SCHEMA,
    RELATION_TABLE
};

enum {
    SOURCE_CLASS = 1,
    SOURCE_POSITION,
    SOURCE_RELATION,
    SOURCE_EXTENT_NUMBER,
    SOURCE_PROPERTY,
    SOURCE_COLUMN,
    SOURCE_IS_DROPPED,
    SOURCE_UNIT,
    SOURCE_COLUMN_TYPE,
    SOURCE_REFERS_TO
};

enum {
    INSTANCES_POSITION = 0,
    FEW_CLASSES = 200 /* up to here, asking each class for its extent beats listing all extents */
};

static const char *const kind_names[] = {
    [RELATION_DEDICATED] = "dedicated", [RELATION_SHARED] = "shared", [RELATION_MAPPED] = "mapped"};

static StoredRelation *new_relation(ElementId id, RelationKind kind, ElementId ontology)
{
    StoredRelation *relation = new_zeroed(StoredRelation);

    relation->id = id;
    relation->kind = kind;
    relation->ontology = ontology;
    if (kind == RELATION_MAPPED) {
        relation->mapping = mapping_read(id);
        return relation;
    }
    relation->subject_column = "rid";
    relation->iri_column = "iri";
    if (kind == RELATION_SHARED) {
        relation->class_column = "class";
        relation->filter_column = "extent";
    }
    return relation;
}

static RelationKind kind_in(RowScan *scan)
{
    const char *name = row_text(scan, RELATION_KIND);

    return same_text(name, kind_names[RELATION_SHARED])   ? RELATION_SHARED
           : same_text(name, kind_names[RELATION_MAPPED]) ? RELATION_MAPPED
                                                          : RELATION_DEDICATED;
}

static void *load_relation(ElementId id)
{
    RowScan *scan = rows_with("relations_pkey", id);
    if (!rows_next(scan))
        return NULL;

    StoredRelation *relation = new_relation(id, kind_in(scan), row_int(scan, RELATION_ONTOLOGY));
    relation->schema = row_text(scan, RELATION_SCHEMA);
    relation->name = row_text(scan, RELATION_TABLE);
    rows_end(scan);
    return relation;
}

const StoredRelation *stored_relation_get(ElementId id)
{
    const StoredRelation *relation = catalog_cached(load_relation, id);

    if (relation == NULL)
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("the catalog lacks relation " INT64_FORMAT, id),
                errhint("A restore may still be running."));
    return relation;
}

List *stored_relations(ElementId ontology)
{
    List *relations = NIL;
    RowScan *scan = ontology == NO_ELEMENT ? rows_all("relations")
                                           : rows_with("relations_by_ontology", ontology);

    while (rows_next(scan))
        if (kind_in(scan) != RELATION_MAPPED)
            relations = lappend(relations, (void *)stored_relation_get(row_int(scan, RELATION_ID)));
    return relations;
}

Oid stored_relation_oid(const StoredRelation *relation)
{
    Oid schema = get_namespace_oid(relation->schema, true);
    Oid table = OidIsValid(schema) ? get_relname_relid(relation->name, schema) : InvalidOid;

    return relation->mapping == NULL || relation->mapping->table == table ? table : InvalidOid;
}

static const MappedColumn *read_mapped_column(RowScan *scan, const Mapping *mapping)
{
    MappedColumn *column =
        mapped_column_recall(mapping->table, row_text(scan, SOURCE_COLUMN),
                             DatumGetObjectId(row_datum(scan, SOURCE_COLUMN_TYPE).value));

    column->refers_to = row_int(scan, SOURCE_REFERS_TO);
    return column;
}

static void *load_extent(ElementId class_id)
{
    RowScan *scan = rows_with("sources_pkey", class_id);
    if (!rows_next(scan))
        return NULL;

    Extent *extent = new_zeroed(Extent);
    extent->class_id = class_id;
    extent->relation = stored_relation_get(row_int(scan, SOURCE_RELATION));
    extent->number = (int)row_int(scan, SOURCE_EXTENT_NUMBER);
    while (rows_next(scan)) {
        PropertySource *source = new_zeroed(PropertySource);

        if (!row_bool(scan, SOURCE_IS_DROPPED))
            source->property = row_int(scan, SOURCE_PROPERTY);
        source->column = row_text(scan, SOURCE_COLUMN);
        source->unit = row_text(scan, SOURCE_UNIT);
        if (extent->relation->mapping != NULL)
            source->mapped = read_mapped_column(scan, extent->relation->mapping);
        extent->sources = lappend(extent->sources, source);
    }
    return extent;
}

const Extent *extent_get(ElementId class_id)
{
    return catalog_cached(load_extent, class_id);
}

static IdList classes_with_extents(void)
{
    IdList classes = {0};

    each(StoredRelation, relation, stored_relations(NO_ELEMENT)) {
        RowScan *scan = rows_with("sources_by_relation", relation->id, INSTANCES_POSITION);

        while (rows_next(scan))
            ids_append(&classes, row_int(scan, SOURCE_CLASS));
    }
    each(StoredRelation, relation, mapped_relations())
        ids_append(&classes, relation->mapping->class_id);
    return classes;
}

/* A set that includes every class with an extent under this one, and no class outside it. */
static IdList candidate_classes(ElementId class_id)
{
    if (class_id == ROOT_CLASS)
        return classes_with_extents();

    const IdList *below = class_descendants(class_id);
    IdList pool = below->count <= FEW_CLASSES ? *below : classes_with_extents();
    IdList candidates = {0};

    ids_append(&candidates, class_id);
    for (int i = 0; i < pool.count; i++)
        if (ids_contain(below, pool.ids[i]))
            ids_append(&candidates, pool.ids[i]);
    return candidates;
}

static void *load_extents_under(ElementId class_id)
{
    IdList classes = candidate_classes(class_id);
    List *extents = NIL;

    ids_sort(&classes);
    for (int i = 0; i < classes.count; i++) {
        CHECK_FOR_INTERRUPTS();
        const Extent *extent = extent_get(classes.ids[i]);

        if (extent != NULL)
            extents = lappend(extents, (void *)extent);
    }
    return extents;
}

const List *extents_under(ElementId class_id)
{
    return catalog_cached(load_extents_under, class_id);
}

static void *load_unusual_source(ElementId property)
{
    RowScan *scan = rows_with("sources_by_property", property);

    while (rows_next(scan)) {
        if (row_datum(scan, SOURCE_UNIT).isnull && row_datum(scan, SOURCE_COLUMN_TYPE).isnull)
            continue;

        const Extent *extent = extent_get(row_int(scan, SOURCE_CLASS));
        rows_end(scan);
        return (void *)extent;
    }
    return NULL;
}

bool property_has_unusual_source(ElementId property)
{
    return property_is_mapped_to(property) || catalog_cached(load_unusual_source, property) != NULL;
}

List *extents_storing(ElementId property)
{
    List *extents = NIL;
    RowScan *scan = rows_with("sources_by_property", property);

    while (rows_next(scan))
        if (!row_bool(scan, SOURCE_IS_DROPPED))
            extents = lappend(extents, (void *)extent_get(row_int(scan, SOURCE_CLASS)));
    return extents;
}

static void *load_property_columns(ElementId property)
{
    List *columns = NIL;
    StoredColumn *column = NULL;
    RowScan *scan = rows_with("sources_by_property", property);

    while (rows_next(scan)) {
        ElementId relation = row_int(scan, SOURCE_RELATION);

        if (row_bool(scan, SOURCE_IS_DROPPED) || stored_relation_get(relation)->mapping != NULL)
            continue;
        if (column == NULL || column->relation->id != relation) {
            column = new_zeroed(StoredColumn);
            column->relation = stored_relation_get(relation);
            column->column = row_text(scan, SOURCE_COLUMN);
            columns = lappend(columns, column);
        }
        ids_append(&column->extent_numbers, row_int(scan, SOURCE_EXTENT_NUMBER));
    }
    return columns;
}

const List *property_columns(ElementId property)
{
    return catalog_cached(load_property_columns, property);
}

const char *column_held(const StoredRelation *relation, ElementId property)
{
    RowScan *scan = rows_with("sources_by_property", property, relation->id);
    if (!rows_next(scan))
        return NULL;

    const char *column = row_text(scan, SOURCE_COLUMN);
    rows_end(scan);
    return column;
}

List *columns_in_use(const StoredRelation *relation, ElementId class_id, ElementId except_property)
{
    List *columns = NIL;
    RowScan *scan = rows_with("sources_pkey", class_id);

    while (rows_next(scan))
        if (row_int(scan, SOURCE_RELATION) == relation->id &&
            row_int(scan, SOURCE_POSITION) != INSTANCES_POSITION &&
            row_int(scan, SOURCE_PROPERTY) != except_property)
            columns = lappend(columns, row_text(scan, SOURCE_COLUMN));
    return columns;
}

const StoredRelation *relation_register(RelationKind kind, ElementId ontology, ElementId class_id)
{
    StoredRelation *relation = new_relation(catalog_new_id(), kind, ontology);

    relation->schema = DATA_SCHEMA;
    relation->name = kind == RELATION_SHARED ? psprintf("s" INT64_FORMAT, relation->id)
                                             : psprintf("e" INT64_FORMAT, class_id);
    relation_insert(relation);
    return relation;
}

void relation_insert(const StoredRelation *relation)
{
    row_insert("relations", cell_int(relation->id), cell_int(relation->ontology),
               cell_text(kind_names[relation->kind]), cell_text(relation->schema),
               cell_text(relation->name));
}

void relation_rename(const StoredRelation *relation, const char *schema, const char *name)
{
    NullableDatum names[] = {cell_text(schema), cell_text(name)};

    for (RowScan *scan = rows_with("relations_pkey", relation->id); rows_next(scan);)
        row_update_values(scan, RELATION_SCHEMA, lengthof(names), names);
}

void relation_unregister(const StoredRelation *relation)
{
    for (RowScan *scan = rows_with("relations_pkey", relation->id); rows_next(scan);)
        row_delete(scan);
}

int relation_extent_count(const StoredRelation *relation, int enough)
{
    int count = 0;
    RowScan *scan = rows_with("sources_by_relation", relation->id, INSTANCES_POSITION);

    for (; count < enough; count++)
        if (!rows_next(scan))
            return count;
    rows_end(scan);
    return count;
}

static void insert_source(const Extent *extent, int64 position, const PropertySource *source)
{
    const MappedColumn *mapped = source->mapped;

    row_insert("sources", cell_int(extent->class_id), cell_int(position),
               cell_int(extent->relation->id), cell_int(extent->number), cell_id(source->property),
               cell_text(source->column), cell_bool(false), cell_text(source->unit),
               mapped != NULL ? cell_datum(ObjectIdGetDatum(mapped->type)) : cell_null(),
               cell_id(mapped != NULL ? mapped->refers_to : NO_ELEMENT));
}

void extent_register(const Extent *extent)
{
    const char *subject = extent->relation->subject_column;

    insert_source(extent, INSTANCES_POSITION, &(PropertySource){.column = subject ? subject : ""});
    each(PropertySource, source, extent->sources)
        insert_source(extent, each_index(source) + 1, source);
}

void sources_rename_column(ElementId class_id, const char *from, const char *to)
{
    for (RowScan *scan = rows_with("sources_pkey", class_id); rows_next(scan);)
        if (same_text(row_text(scan, SOURCE_COLUMN), from))
            row_update(scan, SOURCE_COLUMN, cell_text(to));
}

void extent_unregister(ElementId class_id)
{
    for (RowScan *scan = rows_with("sources_pkey", class_id); rows_next(scan);)
        row_delete(scan);
}

void source_register(const Extent *extent, const PropertySource *source)
{
    int64 last = INSTANCES_POSITION;

    for (RowScan *scan = rows_with("sources_pkey", extent->class_id); rows_next(scan);) {
        last = row_int(scan, SOURCE_POSITION);
        if (row_int(scan, SOURCE_PROPERTY) == source->property)
            row_delete(scan);
    }
    insert_source(extent, last + 1, source);
}

/* A dedicated table loses the column itself, and so needs no tombstone. */
void source_unregister(const Extent *extent, ElementId property)
{
    for (RowScan *scan = rows_with("sources_pkey", extent->class_id); rows_next(scan);) {
        if (row_int(scan, SOURCE_PROPERTY) != property)
            continue;
        if (extent->relation->kind == RELATION_SHARED)
            row_update(scan, SOURCE_IS_DROPPED, cell_bool(true));
        else
            row_delete(scan);
    }
}
