/*
 * Changes to the metaschema and the ontology. The caller has called catalog_begin_definition().
 * Each function checks what it is given, keeps names, chains and extents in step, and leaves the
 * catalog's view up to date. An error without a location of its own is at the caller's last one.
 */
#ifndef ONTODB_DEFINE_H
#define ONTODB_DEFINE_H

#include "catalog/metaschema.h"
#include "catalog/ontology.h"

/* A value of datatype_sql_type(attribute->datatype). References are checked by the callee. */
typedef struct AttributeValue {
    const Attribute *attribute;
    const char *language; /* set exactly when the attribute is multilingual */
    NullableDatum value;
    int location;
} AttributeValue;

/*
 * Makes an instance of any entity from a List of AttributeValue. A class takes its parents from
 * #directSuperclasses, and a property needs #scope and #range. `name` is the declared name: when it
 * is NULL, a concept takes its #name (in the current language first) or else its #code. A declared
 * name is also the #name in the current language, unless one is given.
 */
ElementId element_create(const Entity *entity, const OntoName *name, const List *values,
                         const NameContext *context);
void element_update(ElementId element, const List *values);

/* Drops them together, so that what they need of one another is no obstacle. */
void elements_drop(const IdList *elements, bool cascade);

/* The id of a datatype like the draft, whose own id and item's id are ignored; made if need be. */
ElementId datatype_define(const Datatype *draft);

/* `needs` is the set of elements, entities and attributes that the text names. */
void property_set_not_null(ElementId property);
void property_set_check(ElementId property, const char *check, const char *language,
                        const IdList *needs);
void definition_create(const Definition *definition, const IdList *needs);
void definition_drop(ElementId class_id, bool cascade);

/* Added one by one after the entity is made, its attributes may refer to it. */
ElementId entity_create(const OntoName *name, const Entity *parent);
void entity_drop(const Entity *entity, bool cascade);
void attribute_create(const Entity *entity, const OntoName *name, ElementId datatype);
void attribute_drop(const Entity *entity, const Attribute *attribute, bool cascade);

/* Takes these instances out of every attribute that refers to them, as a cascading drop must. */
void attributes_release_instances(const IdList *oids);

/* Values for built-in attributes, by the ids of catalog/tables.h. */
AttributeValue *built_in_value(ElementId attribute, Datum datum, int location);
AttributeValue *reference_value(ElementId attribute, ElementId element, int location);

/*
 * A #DependentProperty or a #DerivedProperty is completed after it is made, since what it names may
 * be declared after it. The formula's `needs` are as for a CHECK.
 */
void property_set_parameters(ElementId property, const IdList *parameters);
void property_set_formula(ElementId property, const char *formula, const char *language,
                          const IdList *needs);

/* `function` is a qualified name, as a List of String. */
void attribute_create_derived(const Entity *entity, const OntoName *name, ElementId datatype,
                              List *function);

#endif
