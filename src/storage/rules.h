/* What the rows of one extent must satisfy, worked out once and cached. */
#ifndef ONTODB_RULES_H
#define ONTODB_RULES_H

#include "storage/indexes.h"

#include "access/tupdesc.h"

typedef struct ColumnRule {
    const Property *property;
    AttrNumber column;
} ColumnRule;

/* A unique index, all of whose properties the extent has. */
typedef struct KeyRule {
    const ClassIndex *index;
    const char *description;
    AttrNumber columns[INDEX_MAX_KEYS];
    Oid types[INDEX_MAX_KEYS];
} KeyRule;

typedef struct ExtentRules {
    const Extent *extent;
    Oid table;
    AttrNumber iri_column;
    int column_count;
    ColumnRule *columns;
    List *constrained;       /* ColumnRule: NOT NULL, or with a range narrower than its SQL type */
    List *references;        /* ColumnRule */
    List *keys;              /* KeyRule */
    const Property *lacking; /* a NOT NULL property that the extent does not have */
    bool has_check;
} ExtentRules;

typedef struct InstanceRow {
    const ExtentRules *rules;
    int64 oid;
    TupleDesc columns;
    const Datum *values;
    const bool *nulls;
} InstanceRow;

/* NULL unless ontodb stores the class's instances. The caller holds a lock on the table. */
const ExtentRules *extent_rules(ElementId class_id);

static inline NullableDatum instance_value(const InstanceRow *row, AttrNumber column)
{
    return (NullableDatum){row->values[column - 1], row->nulls[column - 1]};
}

/* False only if the value is certainly the same. `old` is NULL for a new row. */
bool value_may_differ(const InstanceRow *row, const InstanceRow *old, AttrNumber column);

/* Checks all but references, keys and CHECKs. `old` is NULL for a new row. */
void check_instance(const InstanceRow *row, const InstanceRow *old);

/* Whether a value of the column's SQL type may still be refused. */
bool property_is_narrower_than_column(const Property *property);

/* Checks one value of a mapped instance, references included. */
void check_lone_value(const Extent *extent, int64 oid, const Property *property,
                      NullableDatum value);

/*
 * Visits each committed or own row, in a short-lived memory context, past row security; but none of
 * a mapped extent.
 */
typedef void (*InstanceVisitor)(const InstanceRow *row, void *argument);
void extent_scan(const Extent *extent, InstanceVisitor visit, void *argument);

#endif
