/*
 * Sources: where the instances of a class, and the values of a property, are stored. Nothing above
 * this knows how a table or a column is named.
 */
#ifndef ONTODB_SOURCES_H
#define ONTODB_SOURCES_H

#include "catalog/ontology.h"
#include "units/units.h"

typedef enum RelationKind {
    RELATION_DEDICATED, /* one extent: e<class>(rid, iri, p<property>...) */
    RELATION_SHARED,    /* many extents of one ontology: s<id>(rid, class, extent, iri, ...) */
    RELATION_MAPPED     /* one extent: a user's table or view, with a key in place of rid and iri */
} RelationKind;

/* A column of a mapped relation. The type is never a domain. */
typedef struct MappedColumn {
    const char *name;
    Oid type;
    int32 typmod;
    Oid collation;
    ElementId refers_to; /* it holds keys of this class's mapped extent */
} MappedColumn;

/* What a mapped relation has besides; mapped_oids.h says how its rows get their oids. */
typedef struct Mapping {
    Oid table;
    ElementId class_id;
    int tag;
    bool is_hashed; /* else the key is one integer, which the oid holds */
    List *key;      /* MappedColumn */
} Mapping;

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
    const Mapping *mapping;    /* of a mapped one, which has none of those four columns */
} StoredRelation;

/*
 * A column holds datatype_sql_type(), or for a multilingual property a jsonb object by language.
 * In a shared table, a property has the same column in every extent that uses it, but a column
 * serves many properties. A row is NULL in every column that its extent has no source for.
 */
typedef struct PropertySource {
    ElementId property; /* NO_ELEMENT if dropped: old snapshots may still see values there */
    const char *column;
    const char *unit;           /* the column's, if the extent gives it one */
    ElementId stands_for;       /* under a case-of mapping, the local property in the column */
    const MappedColumn *mapped; /* in a mapped relation */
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

/* Where the extent has a property's values, be it through case-of mappings; or NULL. */
const PropertySource *extent_source(const Extent *extent, ElementId property);

/* Likewise, but only if the extent lists this very property. */
const PropertySource *extent_own_source(const Extent *extent, ElementId property);

/* The property that the extent lists for the column. */
static inline ElementId source_property(const PropertySource *source)
{
    return source->stands_for != NO_ELEMENT ? source->stands_for : source->property;
}

/* Whether some case-of maps a local property to this one. */
bool property_is_mapped_to(ElementId property);

/* False if every extent stores the property as it is declared. */
bool property_has_unusual_source(ElementId property);

/* From the column's values to the property's, and back. */
Conversion source_reading(const PropertySource *source);
Conversion source_writing(const PropertySource *source);

/* InvalidOid if the table is gone, as when a definition has just dropped it. Takes no lock. */
Oid stored_relation_oid(const StoredRelation *relation);

/* The basis class of an instance, from the directory under the active snapshot; or NO_ELEMENT. */
ElementId instance_class(int64 oid);

/*
 * The class of any oid, without reading a data table: as above for a positive one, and for a
 * negative one the class of the mapped extent that its tag names, whether or not the row exists.
 */
ElementId oid_class(int64 oid);

/* The IRI of an instance that was given none: namespace + id/ + oid. NULL if it has no class. */
char *oid_generated_iri(int64 oid);

/* The oid that has this generated IRI, by the same rules; or 0. */
int64 generated_iri_oid(const char *iri);

/* What comes before the oid in such an IRI. */
char *generated_iri_prefix(ElementId ontology);

const StoredRelation *stored_relation_get(ElementId id);

/* StoredRelation that ontodb made, oldest first; those of every ontology for NO_ELEMENT. */
List *stored_relations(ElementId ontology);

/* Extent: those that store the property. */
List *extents_storing(ElementId property);

/* The values of one property in one table. */
typedef struct StoredColumn {
    const StoredRelation *relation;
    const char *column;
    IdList extent_numbers; /* in a shared table, the rows where the column means this property */
} StoredColumn;

/* StoredColumn, one for each table that ontodb made. */
const List *property_columns(ElementId property);

#endif
