/*
 * Sources: where the instances of a class, and the values of a property, are stored. Nothing above
 * this knows how a table or a column is named.
 */
#ifndef ONTODB_SOURCES_H
#define ONTODB_SOURCES_H

#include "catalog/ontology.h"

typedef enum RelationKind {
    RELATION_DEDICATED, /* one extent: e<class>(rid, iri, p<property>...) */
    RELATION_SHARED     /* many extents of one ontology: s<id>(rid, class, extent, iri, ...) */
} RelationKind;

typedef struct StoredRelation {
    ElementId id;
    RelationKind kind;
    ElementId ontology;
    const char *schema;
    const char *name;
    const char *subject_column;
    const char *iri_column;    /* NULL in a row unless the instance was given an IRI */
    const char *class_column;  /* of a shared table: the basis class, */
    const char *filter_column; /* and the extent's number there, an indexed integer */
} StoredRelation;

/*
 * A column holds datatype_sql_type(), or for a multilingual property a jsonb object by language.
 * In a shared table, a property has the same column in every extent that uses it, but a column
 * serves many properties. A row is NULL in every column that its extent has no source for.
 */
typedef struct PropertySource {
    ElementId property; /* NO_ELEMENT if dropped: old snapshots may still see values there */
    const char *column;
} PropertySource;

typedef struct Extent {
    ElementId class_id;
    const StoredRelation *relation; /* compare by id */
    int number;                     /* in a shared table; from 1 up, and never used twice */
    List *sources;                  /* PropertySource, in the order declared */
} Extent;

/* NULL for a class without one. */
const Extent *extent_get(ElementId class_id);

/* Extent: of the class and all below it, by ascending class. Knows Root. */
const List *extents_under(ElementId class_id);

const PropertySource *extent_source(const Extent *extent, ElementId property);

/* InvalidOid if the table is gone, as when a definition has just dropped it. Takes no lock. */
Oid stored_relation_oid(const StoredRelation *relation);

/* The basis class of an instance, from the directory under the active snapshot; or NO_ELEMENT. */
ElementId instance_class(int64 oid);

const StoredRelation *stored_relation_get(ElementId id);

/* StoredRelation, oldest first; those of every ontology for NO_ELEMENT. */
List *stored_relations(ElementId ontology);

/* Extent: those that store the property. */
List *extents_storing(ElementId property);

/* The values of one property in one table. */
typedef struct StoredColumn {
    const StoredRelation *relation;
    const char *column;
    IdList extent_numbers; /* in a shared table, the rows where the column means this property */
} StoredColumn;

/* StoredColumn, one a table. */
const List *property_columns(ElementId property);

#endif
