/* What classes, properties and datatypes have beyond what any element has. */
#ifndef ONTODB_STRUCTURE_H
#define ONTODB_STRUCTURE_H

#include "define/concepts.h"

/* Each *_update looks among the values for the attributes that it is concerned with. */
void class_insert(const NewElement *element);
void class_update(ElementId class_id, const List *values);

void property_insert(const NewElement *element);
void property_update(ElementId property, const List *values);

void datatype_insert(const NewElement *element);
void datatype_update(ElementId datatype, const List *values);

/* The datatype, or an error if it cannot be the range of a property or an attribute. */
const Datatype *range_require(ElementId datatype);

#endif
