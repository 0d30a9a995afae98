/* Classes and properties, as the compiler sees them (OntoDB §6.3). */
#ifndef ONTODB_ONTOLOGY_H
#define ONTODB_ONTOLOGY_H

#include "catalog/datatype.h"

typedef struct Class {
    ElementId id;
    ElementId ontology; /* NO_ELEMENT for Root */
    const char *declared_name;
    const char *iri;
    bool is_loaded; /* from RDF */
} Class;

typedef struct Property {
    ElementId id;
    ElementId scope;
    const char *declared_name;
    const Datatype *range;
    bool not_null;
    const char *check; /* OntoQL with every element written as !oid, or NULL */
    const char *check_language;
    bool is_condition;   /* a context parameter, which has no value of its own */
    IdList parameters;   /* DEPENDS ON, as declared; `range` is the type of one value */
    const char *formula; /* DERIVED AS, kept as a CHECK is; or NULL */
    const char *formula_language;
    bool is_loaded; /* from RDF: its values are triples, and its scope may be Root */
} Property;

/* Whether an extent may hold it. */
static inline bool property_is_stored(const Property *property)
{
    return !property->is_condition && property->formula == NULL && !property->is_loaded;
}

/* Whether it is stored as several values, each with its context. */
static inline bool property_has_contexts(const Property *property)
{
    return property->parameters.count > 0 && property->formula == NULL;
}

/* What makes a class a defined one. */
typedef struct Definition {
    ElementId class_id;
    ElementId base_class; /* every instance that the query yields is a stored instance of this */
    const char *query;    /* OntoQL with every element written as !oid */
    const char *language;
} Definition;

/* Each returns NULL if there is no such thing. class_get() knows Root. */
const Class *class_get(ElementId id);
const Property *property_get(ElementId id);
const Definition *definition_get(ElementId class_id);

/* Definition, by ascending class. */
const List *definitions_all(void);

/*
 * Property: the inherited and imported ones, from the top down, and then the class's own, as
 * declared. A class may be under a property's scope, by case-of, and not have the property.
 */
const List *class_properties(ElementId class_id);
bool property_applies(ElementId property, ElementId class_id);

/* Property: those whose range is a REF, or a collection of REFs, to this very class or entity. */
const List *properties_referring_to(ElementId class_or_entity);

const char *ontology_namespace(ElementId ontology);

/* A namespace as the start of an IRI: with # added unless it ends in # or /. */
char *namespace_prefix(const char *namespace_iri);

/* What classes, properties and users' concepts have in common; NULL for any other element. */
const Class *concept_get(ElementId id);

/* Property: those declared on this very class, in order. */
const List *class_own_properties(ElementId class_id);

#endif
