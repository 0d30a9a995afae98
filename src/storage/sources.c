/* Reads and writes the catalog of sources. */
#include "storage/source_rows.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"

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
    SOURCE_IS_DROPPED
};

enum {
    INSTANCES_POSITION = 0,
    FEW_CLASSES = 200 /* up to here, asking each class for its extent beats listing all extents */
};

static const char *const kind_names[] = {
    [RELATION_DEDICATED] = "dedicated", [RELATION_SHARED] = "shared"};

static StoredRelation *new_relation(ElementId id, RelationKind kind, ElementId ontology)
{
    StoredRelation *relation = new_zeroed(StoredRelation);

    relation->id = id;
    relation->kind = kind;
    relation->ontology = ontology;
    relation->subject_column = "rid";
    relation->iri_column = "iri";
    if (kind == RELATION_SHARED) {
        relation->class_column = "class";
        relation->filter_column = "extent";
    }
    return relation;
}

static void *load_relation(ElementId id)
{
    RowScan *scan = rows_with("relations_pkey", id);
    if (!rows_next(scan))
        return NULL;

    bool shared = same_text(row_text(scan, RELATION_KIND), kind_names[RELATION_SHARED]);
    StoredRelation *relation = new_relation(id, shared ? RELATION_SHARED : RELATION_DEDICATED,
                                            row_int(scan, RELATION_ONTOLOGY));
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
        relations = lappend(relations, (void *)stored_relation_get(row_int(scan, RELATION_ID)));
    return relations;
}

Oid stored_relation_oid(const StoredRelation *relation)
{
    Oid schema = get_namespace_oid(relation->schema, true);

    return OidIsValid(schema) ? get_relname_relid(relation->name, schema) : InvalidOid;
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

const PropertySource *extent_source(const Extent *extent, ElementId property)
{
    each(PropertySource, source, extent->sources)
        if (source->property == property)
            return source;
    return NULL;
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

        if (row_bool(scan, SOURCE_IS_DROPPED))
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
    row_insert("relations", cell_int(relation->id), cell_int(ontology), cell_text(kind_names[kind]),
               cell_text(relation->schema), cell_text(relation->name));
    return relation;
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

static void insert_source(const Extent *extent, int64 position, ElementId property,
                          const char *column)
{
    row_insert("sources", cell_int(extent->class_id), cell_int(position),
               cell_int(extent->relation->id), cell_int(extent->number), cell_id(property),
               cell_text(column), cell_bool(false));
}

void extent_register(const Extent *extent)
{
    insert_source(extent, INSTANCES_POSITION, NO_ELEMENT, extent->relation->subject_column);
    each(PropertySource, source, extent->sources)
        insert_source(extent, each_index(source) + 1, source->property, source->column);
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
    insert_source(extent, last + 1, source->property, source->column);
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
