/* The ranges of properties and attributes: instances of #Datatype. */
#ifndef ONTODB_DATATYPE_H
#define ONTODB_DATATYPE_H

#include "catalog/ids.h"

typedef enum DatatypeKind {
    DATATYPE_INT,
    DATATYPE_COUNT,
    DATATYPE_REAL,
    DATATYPE_DECIMAL,
    DATATYPE_STRING,
    DATATYPE_URI,
    DATATYPE_ENUM,
    DATATYPE_BOOLEAN,
    DATATYPE_DATE,
    DATATYPE_TIMESTAMP,
    DATATYPE_REF,
    DATATYPE_COLLECTION
} DatatypeKind;

typedef struct Datatype {
    ElementId id;
    DatatypeKind kind;
    bool multilingual;           /* one value a language; set on a collection, not on its item */
    int max_length;              /* VARCHAR(n); else 0 */
    List *labels;                /* char *, of an ENUM */
    ElementId on_class;          /* a REF has this, which may be ROOT_CLASS, */
    ElementId on_entity;         /* or this */
    const struct Datatype *item; /* of a collection; never itself a collection */
} Datatype;

const Datatype *datatype_get(ElementId id);

/* The type of a value (in one language): bigint, float8, numeric, text, ..., or an array of it. */
Oid datatype_sql_type(const Datatype *datatype);

/* As OntoQL spells it, for messages. */
char *datatype_text(const Datatype *datatype);

/*
 * An error unless a non-NULL value of datatype_sql_type() fits: length, label, URI syntax, each
 * item of a collection, which has one dimension. References are not followed. `owner` is the name
 * of the property or attribute.
 */
void datatype_check_value(const Datatype *datatype, Datum value, const char *owner);

#endif
