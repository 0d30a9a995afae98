/*
 * Drops elements, entities and attributes, whose ids are of one space. A *part*, such as a class's
 * own property, always goes with its whole. A *dependent*, such as a subclass, goes only on
 * CASCADE. A reference or a stored text is cleared on CASCADE, and its holder stays.
 */
#include "define/define.h"

#include "loaded/refresh.h"
#include "catalog/loaded.h"
#include "catalog/cache.h"
#include "catalog/case_of.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "catalog/values.h"
#include "define/attribute_values.h"
#include "define/chains.h"
#include "define/moves.h"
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

static void collect_referrers(ElementId id, ElementId attribute, IdList *into)
{
    IdList referrers = attribute_referrers(id, attribute);

    ids_append_all(into, &referrers);
}

/* Those that only subsumption joins to the class outlive it. */
static void collect_heirs(ElementId class_id, IdList *into)
{
    RowScan *scan = rows_with("parents_by_parent", class_id);

    while (rows_next(scan))
        if (row_int(scan, PARENTS_KIND) == PARENT_IS_A)
            ids_append(into, row_int(scan, PARENTS_CHILD));
}

static void collect_parts(ElementId id, IdList *parts)
{
    if (element_is_a(id, ENTITY_CLASS)) {
        rows_collect(rows_with("properties_by_scope", id), PROPERTIES_ID, parts);
        datatypes_referring_to(id, parts);
        collect_referrers(id, ATTRIBUTE_CASE_SOURCE, parts);
    } else if (element_is_a(id, ENTITY_CASE_OF)) {
        collect_referrers(id, ATTRIBUTE_MAP_CASE_OF, parts);
    } else if (element_is_a(id, ENTITY_DATATYPE)) {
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
    formulas_needing(id, dependents);
    if (element_is_a(id, ENTITY_CLASS)) {
        collect_heirs(id, dependents);
        collect_referrers(id, ATTRIBUTE_CASE_TARGET, dependents);
        collect_referrers(id, ATTRIBUTE_IS_VIEW_OF, dependents);
        collect_referrers(id, ATTRIBUTE_VIEW_CLASS, dependents);
    } else if (element_is_a(id, ENTITY_PROPERTY)) {
        collect_referrers(id, ATTRIBUTE_DEPENDS_ON, dependents);
        collect_referrers(id, ATTRIBUTE_MAP_SOURCE, dependents);
        collect_referrers(id, ATTRIBUTE_MAP_TARGET, dependents);
    } else if (element_is_a(id, ENTITY_ONTOLOGY)) {
        rows_collect(rows_with("concepts_by_ontology", id), CONCEPTS_ID, dependents);
    } else if (element_is_a(id, ENTITY_DATATYPE)) {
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
        refuse_if_loaded(id, "drop");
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
        if (element_is_a(id, ENTITY_CLASS))
            ids_append(&drop->classes, id);
        if (element_is_a(id, ENTITY_PROPERTY))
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
        if (attribute->id == ATTRIBUTE_VIEW_PROPERTY)
            ereport(ERROR, (errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                            errmsg("cannot drop %s", element_description(element)),
                            errdetail("It says what each representation is a view of.")));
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

/* Move: for each class that stays, and loses a parent or a case-of. */
static List *begin_moves(const Drop *drop)
{
    IdList classes = {0};
    List *moves = NIL;

    each_id(class_id, &drop->classes)
        ids_append_all(&classes, class_children(class_id));
    each_id(element, &drop->elements)
        if (case_of_get(element) != NULL)
            ids_append(&classes, case_of_get(element)->source);
    ids_sort(&classes);
    each_id(class_id, &classes)
        if (find_doomed(drop, class_id) == NULL)
            moves = lappend(moves, move_begin(class_id));
    return moves;
}

static bool edge_stays(const Drop *drop, ElementId class_id, ParentKind kind, ElementId parent)
{
    if (kind != PARENT_CASE_OF)
        return find_doomed(drop, parent) == NULL;
    each(CaseOf, case_of, case_ofs_from(class_id))
        if (case_of->target == parent)
            return find_doomed(drop, case_of->id) == NULL;
    return false;
}

static void detach(const Drop *drop, ElementId class_id)
{
    for (ParentKind kind = 0; kind < PARENT_KIND_COUNT; kind++) {
        IdList parents = class_parents_of_kind(class_id, kind);
        IdList kept = {0};

        each_id(parent, &parents)
            if (edge_stays(drop, class_id, kind, parent))
                ids_append(&kept, parent);
        if (kept.count < parents.count)
            chains_move(class_id, kind, &kept);
    }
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
    each_id(property, &drop->properties)
        chains_remove(property);
    each_id(attribute, &drop->attributes)
        rows_delete(rows_with("attributes_pkey", attribute));
    catalog_metaschema_changed();
}

static void drop_all(void *argument)
{
    HASHCTL options = {
        .keysize = sizeof(ElementId), .entrysize = sizeof(Doomed), .hcxt = CurrentMemoryContext};
    Drop *drop = argument;
    const List *moves;
    bool touches_graphs = false;

    drop->doomed = hash_create("ontodb drop", 64, &options, HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
    gather(drop);
    sort_out(drop);
    if (!drop->cascade)
        refuse_dependents(drop);
    each_id(element, &drop->elements)
        touches_graphs = touches_graphs || concept_touches_graphs(element);
    moves = begin_moves(drop);
    release_texts(drop);
    each_id(element, &drop->elements)
        release_references_to(drop, element);
    delete_references_from(drop);
    if (drop->classes.count > 0 || drop->properties.count > 0)
        storage_forget(&drop->classes, &drop->properties, drop->cascade);
    each(Move, move, moves)
        detach(drop, move->class_id);
    delete_rows(drop);
    each(Move, move, moves)
        move_finish(move, drop->cascade);

    /* Storage finds the properties that may refer to the elements by way of their entities. */
    if (drop->elements.count > 0)
        storage_release_elements(&drop->elements, &drop->entities_of_elements, drop->cascade);
    each_id(entity, &drop->entities)
        rows_delete(rows_with("entities_pkey", entity));
    catalog_metaschema_changed();
    if (touches_graphs)
        loaded_concepts_refresh();
}

void elements_drop(const IdList *elements, bool cascade)
{
    catalog_run_in_scratch(drop_all, &(Drop){.asked_for = elements, .cascade = cascade});
}
