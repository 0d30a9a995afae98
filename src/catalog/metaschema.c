/* Reads entities and attributes, and finds them by name. They are few, and are loaded together. */
#include "catalog/metaschema.h"

#include "base/position.h"
#include "base/unicode.h"
#include "catalog/cache.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "catalog/values.h"

/* Both names are case-folded. */
typedef struct Naming {
    const char *name;
    const char *french_name;
    bool is_reserved;
} Naming;

typedef struct NamedEntity {
    Entity entity;
    Naming naming;
    const char *datatype_kind;
} NamedEntity;

typedef struct NamedAttribute {
    Attribute attribute;
    Naming naming;
} NamedAttribute;

typedef enum Match {
    MATCH_NONE,
    MATCH_HIDEABLE,
    MATCH_RESERVED
} Match;

static Naming naming_from(const char *name, const char *french_name, bool is_reserved)
{
    return (Naming){text_folded(name), french_name ? text_folded(french_name) : NULL, is_reserved};
}

static Match naming_match(const Naming *naming, const char *folded)
{
    if (same_text(naming->name, folded))
        return naming->is_reserved ? MATCH_RESERVED : MATCH_HIDEABLE;
    return same_text(naming->french_name, folded) ? MATCH_HIDEABLE : MATCH_NONE;
}

static void *load_entities(ElementId unused)
{
    RowScan *scan = rows_matching("entities_pkey", 0, NULL);
    List *entities = NIL;

    while (rows_next(scan)) {
        NamedEntity *named = new_zeroed(NamedEntity);

        named->entity.id = row_int(scan, ENTITIES_ID);
        named->entity.name = row_text(scan, ENTITIES_NAME);
        named->entity.parent = row_int(scan, ENTITIES_PARENT);
        named->naming = naming_from(named->entity.name, row_text(scan, ENTITIES_FRENCH_NAME),
                                    row_bool(scan, ENTITIES_IS_RESERVED));
        named->datatype_kind = row_text(scan, ENTITIES_DATATYPE_KIND);
        entities = lappend(entities, named);
    }
    return entities;
}

const List *entities_all(void)
{
    return catalog_cached_metaschema(load_entities, 0);
}

static void *load_entity(ElementId id)
{
    each(Entity, entity, entities_all())
        if (entity->id == id)
            return entity;
    return NULL;
}

const Entity *entity_get(ElementId id)
{
    return catalog_cached_metaschema(load_entity, id);
}

const Entity *entity_find(const OntoName *name)
{
    const char *folded = text_folded(name->text);
    const Entity *hideable = NULL;

    each(NamedEntity, named, entities_all()) {
        Match match = naming_match(&named->naming, folded);

        if (match == MATCH_RESERVED)
            return &named->entity;
        if (match == MATCH_HIDEABLE)
            hideable = &named->entity;
    }
    return hideable;
}

static int hint_at_nearest(const OntoName *name, const List *candidates)
{
    const char *nearest = nearest_name(name->text, candidates);

    return nearest ? errhint("Perhaps you meant \"#%s\".", nearest) : 0;
}

const Entity *entity_require(const OntoName *name)
{
    const Entity *found = entity_find(name);
    List *candidates = NIL;

    if (found != NULL)
        return found;
    each(Entity, entity, entities_all())
        candidates = lappend(candidates, (char *)entity->name);
    error_at(name->location, ERRCODE_UNDEFINED_OBJECT,
             errmsg("entity \"#%s\" does not exist", name->text),
             hint_at_nearest(name, candidates));
}

bool entity_reserves(const Entity *entity, const OntoName *name)
{
    return naming_match(&((const NamedEntity *)entity)->naming, text_folded(name->text)) ==
           MATCH_RESERVED;
}

static ElementId parent_of(ElementId id)
{
    const Entity *entity = entity_get(id);

    CHECK_FOR_INTERRUPTS();
    return entity ? entity->parent : NO_ELEMENT;
}

bool entity_is_a(ElementId entity, ElementId ancestor)
{
    for (; entity != NO_ELEMENT; entity = parent_of(entity))
        if (entity == ancestor)
            return true;
    return false;
}

/* A parent is older than its children, so one pass in order of id finds them all. */
IdList entity_family(ElementId root)
{
    IdList family = {0};

    each(Entity, entity, entities_all())
        if (entity->id == root || ids_contain(&family, entity->parent))
            ids_append(&family, entity->id);
    return family;
}

bool entity_datatype_kind(ElementId entity, DatatypeKind *kind)
{
    for (; entity != NO_ELEMENT; entity = parent_of(entity)) {
        const char *name = ((const NamedEntity *)entity_get(entity))->datatype_kind;

        if (name != NULL) {
            *kind = datatype_kind_named(name);
            return true;
        }
    }
    return false;
}

ElementId datatype_kind_entity(DatatypeKind kind)
{
    each(NamedEntity, named, entities_all())
        if (same_text(named->datatype_kind, datatype_kind_name(kind)))
            return named->entity.id;
    elog(ERROR, "no entity has the datatypes of kind %s", datatype_kind_name(kind));
}

static void *load_attribute_datatype(ElementId id)
{
    return datatype_read(id);
}

static void read_attribute(RowScan *scan, Attribute *attribute)
{
    attribute->id = row_int(scan, ATTRIBUTES_ID);
    attribute->entity = row_int(scan, ATTRIBUTES_ENTITY);
    attribute->name = row_text(scan, ATTRIBUTES_NAME);
    attribute->datatype =
        catalog_cached_metaschema(load_attribute_datatype, row_int(scan, ATTRIBUTES_DATATYPE));
    attribute->is_writable = row_bool(scan, ATTRIBUTES_IS_WRITABLE);
    attribute->function = row_text(scan, ATTRIBUTES_FUNCTION);
    attribute->is_derived = attribute->function != NULL && attribute->id >= FIRST_USER_ID;
    attribute->table = row_text(scan, ATTRIBUTES_TABLE);
    if (attribute->datatype == NULL)
        ereport(ERROR, (errcode(ERRCODE_DATA_CORRUPTED),
                        errmsg("the datatype of attribute \"#%s\" is missing from the catalog",
                               attribute->name)));

    if (attribute->table != NULL) {
        attribute->key_column = "id";
        attribute->value_column = row_text(scan, ATTRIBUTES_COLUMN);
    } else if (attribute->function == NULL) {
        attribute->is_generic = true;
        attribute->table = "attribute_values";
        attribute->key_column = "element";
        attribute->value_column = value_column(attribute->datatype)->name;
    }
}

static void *load_attributes(ElementId unused)
{
    RowScan *scan = rows_matching("attributes_pkey", 0, NULL);
    List *attributes = NIL;

    while (rows_next(scan)) {
        NamedAttribute *named = new_zeroed(NamedAttribute);

        read_attribute(scan, &named->attribute);
        named->naming = naming_from(named->attribute.name, row_text(scan, ATTRIBUTES_FRENCH_NAME),
                                    row_bool(scan, ATTRIBUTES_IS_RESERVED));
        attributes = lappend(attributes, named);
    }
    return attributes;
}

const List *attributes_all(void)
{
    return catalog_cached_metaschema(load_attributes, 0);
}

static void *load_attribute(ElementId id)
{
    each(Attribute, attribute, attributes_all())
        if (attribute->id == id)
            return attribute;
    return NULL;
}

const Attribute *attribute_get(ElementId id)
{
    return catalog_cached_metaschema(load_attribute, id);
}

/* NamedAttribute: all that the entity has, hidden or not, from the top down. */
static void *load_entity_attributes(ElementId entity)
{
    ElementId parent = parent_of(entity);
    List *attributes = parent == NO_ELEMENT
                           ? NIL
                           : list_copy(catalog_cached_metaschema(load_entity_attributes, parent));

    each(Attribute, attribute, attributes_all())
        if (attribute->entity == entity)
            attributes = lappend(attributes, attribute);
    return attributes;
}

static const Attribute *attribute_named(ElementId entity, const char *folded)
{
    const Attribute *hideable = NULL;

    each(NamedAttribute, named, catalog_cached_metaschema(load_entity_attributes, entity)) {
        Match match = naming_match(&named->naming, folded);

        if (match == MATCH_RESERVED)
            return &named->attribute;
        if (match == MATCH_HIDEABLE)
            hideable = &named->attribute;
    }
    return hideable;
}

List *entity_attributes(ElementId entity)
{
    List *visible = NIL;

    each(NamedAttribute, named, catalog_cached_metaschema(load_entity_attributes, entity))
        if (named->naming.is_reserved ||
            attribute_named(entity, named->naming.name) == &named->attribute)
            visible = lappend(visible, &named->attribute);
    return visible;
}

const Attribute *attribute_find(ElementId entity, const OntoName *name)
{
    return attribute_named(entity, text_folded(name->text));
}

bool attribute_reserves(const Attribute *attribute, const OntoName *name)
{
    return naming_match(&((const NamedAttribute *)attribute)->naming, text_folded(name->text)) ==
           MATCH_RESERVED;
}

const Attribute *attribute_require(ElementId entity, const OntoName *name)
{
    const Attribute *found = attribute_find(entity, name);
    const char *owner = NULL;
    List *candidates = list_make1("oid");

    if (found != NULL)
        return found;
    each(Attribute, attribute, entity_attributes(entity))
        candidates = lappend(candidates, (char *)attribute->name);
    each(Attribute, attribute, attributes_all())
        if (owner == NULL && attribute_reserves(attribute, name))
            owner = entity_get(attribute->entity)->name;
    error_at(
        name->location, ERRCODE_UNDEFINED_COLUMN,
        errmsg("entity \"#%s\" has no attribute \"#%s\"", entity_get(entity)->name, name->text),
        owner ? errdetail("It is an attribute of \"#%s\".", owner)
              : hint_at_nearest(name, candidates));
}

static void *load_element_entity(ElementId element)
{
    ElementId *entity = palloc(sizeof(ElementId));

    *entity = rows_first_int(rows_with("elements_pkey", element), ELEMENTS_ENTITY);
    return entity;
}

ElementId element_entity(ElementId element)
{
    return *(ElementId *)catalog_cached(load_element_entity, element);
}
