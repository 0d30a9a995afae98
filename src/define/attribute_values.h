/* Checks the values given to attributes, and stores those of the generic table. */
#ifndef ONTODB_ATTRIBUTE_VALUES_H
#define ONTODB_ATTRIBUTE_VALUES_H

#include "define/define.h"

/* An error unless each may be written, is given once, fits its type and refers to what it should.
 */
void values_check(ElementId entity, const List *values);

/* The first value given to an attribute, NULL or not; NULL if there is none. */
const AttributeValue *value_given(const List *values, ElementId attribute);

/* These read an absent or NULL value as NULL or NO_ELEMENT. */
char *value_text(const AttributeValue *value);
ElementId value_id(const AttributeValue *value);

/* As value_given(), but an error unless there is a value and it is not NULL. */
const AttributeValue *value_required(const List *values, ElementId attribute);

/* Stores the generic ones among the values. For a new element, counters number themselves. */
void values_insert(ElementId element, ElementId entity, const List *values);
void values_update(ElementId element, const List *values);

/* Takes a set of targets out of an element's attribute. */
void values_release(ElementId element, const Attribute *attribute, const IdList *targets);

/* An error if an attribute refers to an instance as a member of a class that it has now left. */
void values_check_instances(const IdList *left_classes);

#endif
