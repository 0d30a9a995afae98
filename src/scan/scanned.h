/* What the planner's callbacks know of one of the foreign tables in a query. */
#ifndef ONTODB_SCANNED_H
#define ONTODB_SCANNED_H

#include "scan/pipeline.h"

#include "nodes/pathnodes.h"

/* A clause that a pipeline tests by itself. */
typedef struct Condition {
    RestrictInfo *clause;
    ShapeColumn column;
    Expr *operand;
    TestKind kind;
} Condition;

/* The fdw_private of a base relation. */
typedef struct Scanned {
    RelOptInfo *rel;
    const Shape *shape;
    int source_count;
    Source *sources;
    double rows; /* that meet the conditions with a known operand */
    double distinct[SHAPE_COLUMNS];
    bool is_known[SHAPE_COLUMNS]; /* such a condition is on it */
} Scanned;

typedef struct PlannedStep {
    const Scanned *scanned;
    List *conditions; /* Condition */
    List *filters;    /* RestrictInfo: its other clauses */
} PlannedStep;

bool rel_is_scanned(const RelOptInfo *rel);

/* A column of the relation, or SHAPE_COLUMNS if the node is anything else. */
ShapeColumn scanned_column(const Scanned *scanned, const Node *node);

/* NULL if the clause is no condition. */
Condition *condition_of(const Scanned *scanned, RestrictInfo *clause);

/* A step that applies the relation's own clauses and these. */
PlannedStep *planned_step(const Scanned *scanned, const List *clauses);

#endif
