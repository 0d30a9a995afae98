/* The generic table of attribute values. */
#ifndef ONTODB_VALUES_H
#define ONTODB_VALUES_H

#include "catalog/datatype.h"

typedef struct ValueColumn {
    Oid type;
    const char *name;
    int number;
} ValueColumn;

const ValueColumn *value_column(const Datatype *datatype);

/* A STRING attribute's value, or NULL. The language is "" unless the attribute is multilingual. */
char *attribute_text(ElementId element, ElementId attribute, const char *language);

/* The items of a text[], as char *, without its NULLs. */
List *texts_from_array(NullableDatum array);

/* A REF attribute's value, or NO_ELEMENT; and that of a collection of REFs, in order. */
ElementId attribute_reference(ElementId element, ElementId attribute);
IdList attribute_references(ElementId element, ElementId attribute);

/* The set of elements whose attribute refers to the target. */
IdList attribute_referrers(ElementId target, ElementId attribute);

#endif
