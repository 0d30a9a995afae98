/* Entities and attributes: the language that ontologies are written in (OntoDB §6.4). */
#ifndef ONTODB_METASCHEMA_H
#define ONTODB_METASCHEMA_H

#include "catalog/datatype.h"
#include "catalog/names.h"

/* The built-in entities that C code must tell apart; the install script gives the same ids. */
enum {
    ENTITY_ONTOLOGY = 10,
    ENTITY_CONCEPT = 11,
    ENTITY_CLASS = 12,
    ENTITY_PROPERTY = 13,
    ENTITY_DATATYPE = 14,
    ENTITY_INT_MEASURE = 30,
    ENTITY_REAL_MEASURE = 31,
    ENTITY_DECIMAL_MEASURE = 32,
    ENTITY_INT_CURRENCY = 33,
    ENTITY_REAL_CURRENCY = 34,
    ENTITY_DECIMAL_CURRENCY = 35,
    ENTITY_CONDITION_PROPERTY = 36,
    ENTITY_DEPENDENT_PROPERTY = 37,
    ENTITY_DERIVED_PROPERTY = 38,
    ENTITY_VIEW_CLASS = 39,
    ENTITY_REPRESENTATION_CLASS = 40,
    ENTITY_CASE_OF = 41,
    ENTITY_APRIORI_CASE_OF = 42,
    ENTITY_APOSTERIORI_CASE_OF = 43,
    ENTITY_PROPERTY_MAP = 44
};

typedef struct Entity {
    ElementId id;
    const char *name; /* without # */
    ElementId parent; /* or NO_ELEMENT */
} Entity;

/*
 * An attribute's value for element x is function(x) if it has a function. Otherwise it is
 * value_column in the one row of ontodb.<table> whose key_column is x and, if is_generic, whose
 * `attribute` is this id and whose `language` is the one asked for ('' unless multilingual).
 * Every element has a row in ontodb.elements(id, entity). #oid is not an Attribute.
 */
typedef struct Attribute {
    ElementId id;
    ElementId entity;
    const char *name; /* without # */
    const Datatype *datatype;
    const char *function; /* qualified and quoted, or NULL */
    const char *table;
    const char *key_column;
    const char *value_column;
    bool is_generic;
    bool is_writable;
    bool is_derived; /* DERIVED BY: the function is a user's; see attribute_function_require() */
} Attribute;

const Entity *entity_get(ElementId id);
const Entity *entity_find(const OntoName *name);
const Entity *entity_require(const OntoName *name);
bool entity_is_a(ElementId entity, ElementId ancestor);

/* The entity and all below it, as a set. */
IdList entity_family(ElementId root);

/* Attribute, inherited ones first, without those that a user's name hides. */
List *entity_attributes(ElementId entity);
const Attribute *attribute_find(ElementId entity, const OntoName *name);
const Attribute *attribute_require(ElementId entity, const OntoName *name);

/* The entity of an element, or NO_ELEMENT if there is no such element. */
ElementId element_entity(ElementId element);

static inline bool element_is_a(ElementId element, ElementId entity)
{
    return entity_is_a(element_entity(element), entity);
}

/* NULL if there is no such attribute. */
const Attribute *attribute_get(ElementId id);

/* Every Entity and every Attribute, hidden ones too, by ascending id. */
const List *entities_all(void);
const List *attributes_all(void);

/* Whether the name is taken: by a user's entity or attribute, or by a built-in that none may hide.
 */
bool entity_reserves(const Entity *entity, const OntoName *name);
bool attribute_reserves(const Attribute *attribute, const OntoName *name);

/* The kind of the datatypes that are the entity's instances; false if it has none. */
bool entity_datatype_kind(ElementId entity, DatatypeKind *kind);

/* The entity of the datatypes of a kind. */
ElementId datatype_kind_entity(DatatypeKind kind);

/*
 * The function of a derived attribute. An error unless it still exists, takes one bigint and
 * returns the attribute's type. What calls it depends on an SQL object.
 */
Oid attribute_function_require(const Attribute *attribute);

#endif
