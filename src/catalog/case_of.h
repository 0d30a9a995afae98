/* Case-of (OntoDB §4.4): subsumption that passes on only the properties that it names. */
#ifndef ONTODB_CASE_OF_H
#define ONTODB_CASE_OF_H

#include "catalog/ontology.h"

typedef struct PropertyMap {
    ElementId id;
    ElementId case_of;
    ElementId local;
    ElementId shared;
} PropertyMap;

typedef struct CaseOf {
    ElementId id;
    ElementId source; /* the local class */
    ElementId target; /* the shared class, which subsumes it */
    IdList imports;   /* a priori: properties of the target that the source has too */
    List *mappings;   /* a posteriori: PropertyMap */
} CaseOf;

/* NULL if there is no such thing. */
const CaseOf *case_of_get(ElementId id);
const PropertyMap *property_map_get(ElementId id);

/* PropertyMap: those whose shared property is this one. */
const List *property_maps_onto(ElementId shared);

/* CaseOf: those whose source is this very class. */
const List *case_ofs_from(ElementId class_id);

/*
 * The property that holds the values of `property` for instances of the class: itself if it
 * applies, else the one that mappings lead to (the nearest first, and transitively), else NULL.
 * A mapped one is stored, and has a type and a unit that convert to those of `property`: both are
 * numbers, or collections or level types of numbers, or else they have the same SQL type. One of
 * two strings may be MULTILINGUAL only if the other is. Neither depends on a context.
 */
const Property *property_serving(ElementId class_id, ElementId property);

/* Property: those that are mapped to this one, directly or not. */
List *properties_mapped_to(ElementId shared);

#endif
