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
    DATATYPE_COLLECTION,
    DATATYPE_LEVEL /* an array of LEVEL_COUNT numbers, by ValueLevel, NULL where there is none */
} DatatypeKind;

typedef enum ValueLevel {
    LEVEL_MIN,
    LEVEL_NOMINAL,
    LEVEL_TYPICAL,
    LEVEL_MAX,
    LEVEL_COUNT
} ValueLevel;

/* "min", "nominal", "typical" or "max", and back, in any case; -1 for any other word. */
const char *level_name(ValueLevel level);
int level_named(const char *name);

typedef struct Datatype {
    ElementId id;
    DatatypeKind kind;
    bool multilingual;           /* one value a language; set on a collection, not on its item */
    int max_length;              /* VARCHAR(n); else 0 */
    List *labels;                /* char *, of an ENUM */
    ElementId on_class;          /* a REF has this, which may be ROOT_CLASS, */
    ElementId on_entity;         /* or this */
    const struct Datatype *item; /* of a collection or a level type; never itself either */
    int levels;                  /* of a level type: 1 << ValueLevel for each that it has */
    const char *unit;            /* a number may have this or a currency; */
    const char *currency;        /* a collection or a level type repeats its item's */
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
