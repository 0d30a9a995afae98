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

/* As datatype_get(), but read afresh into the current memory context. */
Datatype *datatype_read(ElementId id);

/* The item of a collection; any other datatype itself. */
static inline const Datatype *datatype_scalar(const Datatype *datatype)
{
    return datatype->kind == DATATYPE_COLLECTION ? datatype->item : datatype;
}

/* To and from the `kind` of ontodb.datatypes. */
const char *datatype_kind_name(DatatypeKind kind);
DatatypeKind datatype_kind_named(const char *name);

/* Appends the REF datatypes to a class or entity, and the collections of those. */
void datatypes_referring_to(ElementId class_or_entity, IdList *into);

/* Whether the text has only characters that an IRI, absolute or relative, may have. */
bool is_iri_reference(const char *text);
#define IRI_RULE "Spaces, control characters and <>\"{}|\\^` must be percent-encoded."

#endif
