/*
 * Drops elements, entities and attributes, whose ids are of one space. A *part*, such as a class's
 * own property, always goes with its whole. A *dependent*, such as a subclass, goes only on
 * CASCADE. A reference or a stored text is cleared on CASCADE, and its holder stays.
 */
#include "define/define.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "define/attribute_values.h"
#include "define/chains.h"
#include "define/needs.h"
#include "storage/storage.h"

#include "utils/hsearch.h"

typedef struct Doomed {
    ElementId id;
    ElementId asked_for; /* the one that the user named, for messages */
} Doomed;

typedef struct Drop {
    const IdList *asked_for;
    bool cascade;
    HTAB *doomed;
    IdList all; /* sets, once everything is gathered */
    IdList elements;
    IdList classes;
    IdList properties;
    IdList attributes;
    IdList entities;
    IdList entities_of_elements;
} Drop;

static Doomed *find_doomed(const Drop *drop, ElementId id)
{
    return hash_search(drop->doomed, &id, HASH_FIND, NULL);
}

static void doom(Drop *drop, ElementId id, ElementId asked_for)
{
    bool found;
    Doomed *doomed = hash_search(drop->doomed, &id, HASH_ENTER, &found);

    if (found)
        return;
    doomed->asked_for = asked_for;
    ids_append(&drop->all, id);
}

static void refuse(const Drop *drop, ElementId needed, const char *dependent)
{
    refuse_drop(element_description(find_doomed(drop, needed)->asked_for), dependent);
}

static bool is_a(ElementId element, ElementId entity)
{
    return entity_is_a(element_entity(element), entity);
}

static void collect_parts(ElementId id, IdList *parts)
{
    if (is_a(id, ENTITY_CLASS)) {
        rows_collect(rows_with("properties_by_scope", id), PROPERTIES_ID, parts);
        datatypes_referring_to(id, parts);
    } else if (is_a(id, ENTITY_DATATYPE)) {
        rows_collect(rows_with("datatypes_by_item", id), DATATYPES_ID, parts);
    } else if (entity_get(id) != NULL) {
        datatypes_referring_to(id, parts);
        each(Attribute, attribute, attributes_all())
            if (attribute->entity == id)
                ids_append(parts, attribute->id);
    }
}

static void collect_dependents(ElementId id, IdList *dependents)
{
    if (is_a(id, ENTITY_CLASS)) {
        ids_append_all(dependents, class_children(id));
    } else if (is_a(id, ENTITY_ONTOLOGY)) {
        rows_collect(rows_with("concepts_by_ontology", id), CONCEPTS_ID, dependents);
    } else if (is_a(id, ENTITY_DATATYPE)) {
        rows_collect(rows_with("properties_by_range", id), PROPERTIES_ID, dependents);
        each(Attribute, attribute, attributes_all())
            if (attribute->datatype->id == id)
                ids_append(dependents, attribute->id);
    } else if (entity_get(id) != NULL) {
        each(Entity, entity, entities_all())
            if (entity->parent == id)
                ids_append(dependents, entity->id);
        rows_collect(rows_with("elements_by_entity", id), ELEMENTS_ID, dependents);
    }
}

static void gather(Drop *drop)
{
    IdList found = {0};

    each_id(id, drop->asked_for) {
        if (id < FIRST_USER_ID)
            ereport(ERROR,
                    (errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                     errmsg("cannot drop %s because it is built in", element_description(id))));
        doom(drop, id, id);
    }
    each_id(id, &drop->all) {
        CHECK_FOR_INTERRUPTS();
        found.count = 0;
        collect_parts(id, &found);
        if (drop->cascade)
            collect_dependents(id, &found);
        each_id(other, &found)
            doom(drop, other, find_doomed(drop, id)->asked_for);
    }
    ids_sort(&drop->all);
}

static void sort_out(Drop *drop)
{
    each_id(id, &drop->all) {
        if (element_entity(id) != NO_ELEMENT) {
            ids_append(&drop->elements, id);
            ids_append(&drop->entities_of_elements, element_entity(id));
        } else if (entity_get(id) != NULL) {
            ids_append(&drop->entities, id);
        } else if (attribute_get(id) != NULL) {
            ids_append(&drop->attributes, id);
        }
        if (is_a(id, ENTITY_CLASS))
            ids_append(&drop->classes, id);
        if (is_a(id, ENTITY_PROPERTY))
            ids_append(&drop->properties, id);
    }
    ids_sort(&drop->entities_of_elements);
}

static void refuse_dependents(const Drop *drop)
{
    IdList found = {0};

    each_id(id, &drop->all) {
        found.count = 0;
        collect_dependents(id, &found);
        each_id(other, &found)
            if (find_doomed(drop, other) == NULL)
                refuse(drop, id, element_description(other));
    }
}

static void release_texts(const Drop *drop)
{
    IdList holders = {0};

    each_id(id, &drop->all) {
        RowScan *scan = rows_with("needs_by_needed", id);

        while (rows_next(scan)) {
            ElementId holder = row_int(scan, NEEDS_DEPENDENT);

            if (find_doomed(drop, holder) != NULL)
                continue;
            if (!drop->cascade)
                refuse(drop, id, dependent_description(holder));
            ids_append(&holders, holder);
        }
    }
    ids_sort(&holders);
    each_id(holder, &holders)
        dependent_drop(holder);
}

static void release_references_to(const Drop *drop, ElementId element)
{
    RowScan *scan = rows_with("referrals_by_target", element);

    while (rows_next(scan)) {
        ElementId holder = row_int(scan, REFERRALS_ELEMENT);
        const Attribute *attribute = attribute_get(row_int(scan, REFERRALS_ATTRIBUTE));

        if (datatype_scalar(attribute->datatype)->on_entity == NO_ELEMENT ||
            find_doomed(drop, holder) || find_doomed(drop, attribute->id))
            continue;
        if (!drop->cascade)
            refuse(drop, element,
                   psprintf("#%s of %s", attribute->name, element_description(holder)));
        values_release(holder, attribute, &drop->elements);
    }
}

/* First, so that what is going does not keep the instances that it refers to from going. */
static void delete_references_from(const Drop *drop)
{
    each_id(attribute, &drop->attributes) {
        RowScan *scan = rows_with("attribute_values_by_attribute", attribute);

        while (rows_next(scan)) {
            rows_delete(rows_with("referrals_pkey", row_int(scan, VALUES_ELEMENT), attribute));
            row_delete(scan);
        }
    }
    catalog_changed();
    each_id(element, &drop->elements)
        rows_delete(rows_with("referrals_pkey", element));
    catalog_changed();
}

static void delete_rows(const Drop *drop)
{
    static const char *const indexes[] = {
        "elements_pkey",   "attribute_values_pkey", "names_by_element",
        "ontologies_pkey", "concepts_pkey",         "properties_pkey",
        "datatypes_pkey",  "definitions_pkey",      "needs_pkey",
    };

    each_id(element, &drop->elements)
        for (size_t i = 0; i < lengthof(indexes); i++)
            rows_delete(rows_with(indexes[i], element));
    each_id(class_id, &drop->classes)
        chains_remove(class_id);
    each_id(attribute, &drop->attributes)
        rows_delete(rows_with("attributes_pkey", attribute));
    catalog_metaschema_changed();
}

static void drop_all(void *argument)
{
    HASHCTL options = {
        .keysize = sizeof(ElementId), .entrysize = sizeof(Doomed), .hcxt = CurrentMemoryContext};
    Drop *drop = argument;

    drop->doomed = hash_create("ontodb drop", 64, &options, HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
    gather(drop);
    sort_out(drop);
    if (!drop->cascade)
        refuse_dependents(drop);
    release_texts(drop);
    each_id(element, &drop->elements)
        release_references_to(drop, element);
    delete_references_from(drop);
    if (drop->classes.count > 0 || drop->properties.count > 0)
        storage_forget(&drop->classes, &drop->properties, drop->cascade);
    delete_rows(drop);

    /* Storage finds the properties that may refer to the elements by way of their entities. */
    if (drop->elements.count > 0)
        storage_release_elements(&drop->elements, &drop->entities_of_elements, drop->cascade);
    each_id(entity, &drop->entities)
        rows_delete(rows_with("entities_pkey", entity));
    catalog_metaschema_changed();
}

void elements_drop(const IdList *elements, bool cascade)
{
    catalog_run_in_scratch(drop_all, &(Drop){.asked_for = elements, .cascade = cascade});
}
