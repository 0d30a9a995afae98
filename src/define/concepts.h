/* Ontologies, and what all concepts have: an ontology, a declared name, an IRI, and other names. */
#ifndef ONTODB_CONCEPTS_H
#define ONTODB_CONCEPTS_H

#include "define/define.h"

/* An element that is being made. Its values have been checked, and its id is not stored yet. */
typedef struct NewElement {
    ElementId id;
    ElementId entity;
    const OntoName *name; /* may be NULL */
    const List *values;
    const NameContext *context;
} NewElement;

void ontology_insert(const NewElement *element);
void ontology_update(ElementId ontology, const List *values);

/* Writes the concept's row, and its #name if that is to be its declared name. */
void concept_insert(const NewElement *element);
void concept_update(ElementId id, const List *values);

/* Enters a concept in the name index, from its stored rows. An error if that makes a duplicate. */
void concept_index(ElementId id);

#endif
