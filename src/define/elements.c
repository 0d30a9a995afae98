/*
 * Makes and changes the instances of any entity. Each is done in a run and a memory context of its
 * own, so that a statement that makes thousands holds on to nothing.
 */
#include "define/define.h"

#include "loaded/refresh.h"
#include "catalog/loaded.h"
#include "base/position.h"
#include "catalog/cache.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "define/attribute_values.h"
#include "define/structure.h"

/*
 * What the instances of a built-in entity have beyond attribute values; the general one first.
 * Any of the functions may be missing.
 */
static const struct {
    ElementId entity;
    void (*insert)(const NewElement *element);
    void (*update)(ElementId element, const List *values);
    void (*settle)(const NewElement *element);
} facets[] = {
    {ENTITY_ONTOLOGY, ontology_insert, ontology_update, NULL},
    {ENTITY_CONCEPT, concept_insert, concept_update, NULL},
    {ENTITY_CLASS, class_insert, class_update, representation_settle},
    {ENTITY_PROPERTY, property_insert, property_update, NULL},
    {ENTITY_DATATYPE, datatype_insert, datatype_update, NULL},
    {ENTITY_CASE_OF, case_of_insert, case_of_update, case_of_settle},
    {ENTITY_PROPERTY_MAP, property_map_insert, NULL, property_map_settle},
};

/* What these say has been built on, so they are given once. */
static const ElementId fixed_attributes[] = {
    ATTRIBUTE_DEPENDS_ON,  ATTRIBUTE_DEPENDENT_EXPRESSION, ATTRIBUTE_DERIVED_EXPRESSION,
    ATTRIBUTE_IS_VIEW_OF,  ATTRIBUTE_VIEW_CLASS,           ATTRIBUTE_CASE_SOURCE,
    ATTRIBUTE_CASE_TARGET, ATTRIBUTE_MAP_CASE_OF,          ATTRIBUTE_MAP_SOURCE,
    ATTRIBUTE_MAP_TARGET};

typedef struct Update {
    ElementId element;
    const List *values;
} Update;

static void check_declared_name(const NewElement *element)
{
    const OntoName *name = element->name;

    if (!entity_is_a(element->entity, ENTITY_CONCEPT))
        error_at(name->location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("an instance of \"#%s\" has no name", entity_get(element->entity)->name),
                 errdetail("Only the entities under #Concept have named instances."),
                 errhint("Use INSERT INTO to make one."));
    if (name->form != NAME_PLAIN)
        error_at(name->location, ERRCODE_INVALID_NAME,
                 errmsg("a new #%s must have a plain or quoted name",
                        entity_get(element->entity)->name));
    point_at(name->location);
}

static void create(void *argument)
{
    NewElement *element = argument;

    values_check(element->entity, element->values);
    if (element->name != NULL)
        check_declared_name(element);
    element->id = catalog_new_id();
    for (size_t i = 0; i < lengthof(facets); i++)
        if (entity_is_a(element->entity, facets[i].entity))
            facets[i].insert(element);
    row_insert("elements", cell_int(element->id), cell_int(element->entity));
    values_insert(element->id, element->entity, element->values);
    catalog_changed();
    if (entity_is_a(element->entity, ENTITY_CONCEPT))
        concept_index(element->id);
    for (size_t i = 0; i < lengthof(facets); i++)
        if (facets[i].settle != NULL && entity_is_a(element->entity, facets[i].entity))
            facets[i].settle(element);
}

ElementId element_create(const Entity *entity, const OntoName *name, const List *values,
                         const NameContext *context)
{
    NewElement element = {.entity = entity->id, .name = name, .values = values, .context = context};

    catalog_run_in_scratch(create, &element);
    return element.id;
}

static bool changes_names(const List *values)
{
    return value_given(values, ATTRIBUTE_NAME) || value_given(values, ATTRIBUTE_SYNONYMS) ||
           value_given(values, ATTRIBUTE_CODE) || value_given(values, ATTRIBUTE_IRI) ||
           value_given(values, ATTRIBUTE_SCOPE);
}

static void check_none_is_fixed(const Update *change)
{
    for (size_t i = 0; i < lengthof(fixed_attributes); i++) {
        const AttributeValue *given = value_given(change->values, fixed_attributes[i]);

        if (given != NULL)
            error_at(given->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                     errmsg("cannot change the #%s of %s", given->attribute->name,
                            element_description(change->element)),
                     errhint("Drop it, and declare it again."));
    }
}

static void update(void *argument)
{
    const Update *change = argument;
    ElementId entity = element_entity(change->element);

    if (change->element == ROOT_CLASS)
        ereport(ERROR, (errcode(ERRCODE_WRONG_OBJECT_TYPE),
                        errmsg("class \"Root\" is built in, and cannot be changed")));
    if (entity == NO_ELEMENT)
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_OBJECT),
                        errmsg("element !" INT64_FORMAT " does not exist", change->element)));
    refuse_if_loaded(change->element, "change");
    values_check(entity, change->values);
    check_none_is_fixed(change);
    for (size_t i = 0; i < lengthof(facets); i++)
        if (facets[i].update != NULL && entity_is_a(entity, facets[i].entity))
            facets[i].update(change->element, change->values);
    values_update(change->element, change->values);
    catalog_changed();
    if (changes_names(change->values))
        concept_index(change->element);
}

void element_update(ElementId element, const List *values)
{
    bool may_unsettle = value_given(values, ATTRIBUTE_IRI) ||
                        value_given(values, ATTRIBUTE_RANGE) ||
                        value_given(values, ATTRIBUTE_DIRECT_SUPERCLASSES);
    bool touched_graphs = may_unsettle && concept_touches_graphs(element);

    catalog_run_in_scratch(update, &(Update){element, values});
    if (touched_graphs || (may_unsettle && concept_touches_graphs(element)))
        loaded_concepts_refresh();
}
