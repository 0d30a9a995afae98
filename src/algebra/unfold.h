/* What the parts of unfolding share. */
#ifndef ONTODB_UNFOLD_H
#define ONTODB_UNFOLD_H

#include "algebra/passes.h"
#include "storage/sources.h"

/* Some extents that are stored in one relation. */
typedef struct ExtentGroup {
    const StoredRelation *relation;
    List *extents;
} ExtentGroup;

List *group_extents(const List *extents);

/* The scan of a group that yields the variables of the OP_EXT. */
Op *group_scan(const ExtentGroup *group, const Op *ext);

/* Holds for the rows of these extents, all of one shared table. */
OntoExpr *extent_filter(const StoredRelation *relation, const List *extents);

/* Whether that filter is a plain range, which costs next to nothing. */
bool extents_are_contiguous(const List *extents);

Op *union_of_scans(List *scans, List *outputs);
Op *unfold_triples(const Op *leaf);
Op *unfold_members(const Op *leaf);

/* Holds if the value is in the set. */
OntoExpr *is_one_of_ids(OntoExpr *value, const IdList *ids);
void unfold_write(Op *write);

/* The write's assignments, to the columns of an extent that has all their properties. */
List *column_assignments(const Op *write, const Extent *extent);

/* The write's branch for a mapped extent: a write, or else a query that fails on any row. */
Op *mapped_write(const Op *write, const Extent *extent);

/* unfold_column.c. All but the last three stand in the scan of the source's relation. */
OntoExpr *source_column(const PropertySource *source);
OntoExpr *source_value(const PropertySource *source, Oid type);
OntoExpr *relation_oid_value(const StoredRelation *relation);
OntoExpr *oid_of_key(const Mapping *mapping, List *key);
OntoExpr *source_stored_value(const PropertySource *source, OntoExpr *value);
const Mapping *referenced_mapping(const PropertySource *source);
bool source_is_collated(const PropertySource *source);

OntoExpr *as_sql_type(OntoExpr *value, Oid type);
OntoExpr *call_on(const char *function, Oid result, OntoExpr *argument);
OntoExpr *scale_call(const char *function, OntoExpr *value, const PropertySource *source);
OntoExpr *tag_constant(const Mapping *mapping);

/*
 * After expose_columns(), an OP_EXT may also yield `step op fixed` and key(step). These give such a
 * test in terms of the column, or NULL if nothing is gained; and such a key, from the step's value.
 */
OntoExpr *source_test(const PropertySource *source, const OntoExpr *test);
OntoExpr *oid_test(const StoredRelation *relation, const OntoExpr *test);
OntoExpr *key_value(const ExtentGroup *group, const OntoExpr *key, OntoExpr *oid);

#endif
