/* What classes, properties and datatypes have beyond what any element has. */
#ifndef ONTODB_STRUCTURE_H
#define ONTODB_STRUCTURE_H

#include "define/concepts.h"

/* Each *_update looks among the values for the attributes that it is concerned with. */
void class_insert(const NewElement *element);
void class_update(ElementId class_id, const List *values);

void property_insert(const NewElement *element);
void property_update(ElementId id, const List *values);

void datatype_insert(const NewElement *element);
void datatype_update(ElementId datatype, const List *values);

/* The datatype, or an error if it cannot be the range of a property or an attribute. */
const Datatype *range_require(ElementId id);

/* Each *_settle runs once the new element and its values can be read. */
void case_of_insert(const NewElement *element);
void case_of_settle(const NewElement *element);
void case_of_update(ElementId id, const List *values);

void property_map_insert(const NewElement *element);
void property_map_settle(const NewElement *element);

void representation_settle(const NewElement *element);

/* An error unless what was declared holds in the hierarchy as it now is. */
void case_of_check(ElementId id);
void property_map_check(ElementId id);
void representation_check(ElementId class_id);
void parameters_check(const Property *property);

#endif
