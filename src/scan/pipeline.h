/*
 * Nested loops over the foreign tables, as one loop over registers. The first registers hold the
 * scan's operands; then each step has SHAPE_COLUMNS of its own.
 */
#ifndef ONTODB_PIPELINE_H
#define ONTODB_PIPELINE_H

#include "base/base.h"
#include "segment/shape.h"

#include "nodes/plannodes.h"
#include "utils/snapshot.h"

/* What a plan keeps in fdw_private: lists. Its fdw_exprs are the operands, then the filters. */
enum {
    PLAN_SHAPES,   /* the ShapeKind of each step */
    PLAN_TESTS,    /* TEST_FIELDS for each test, step by step */
    PLAN_OUTPUTS,  /* the register of each column of the scan's row */
    PLAN_FILTERED, /* the step of each filter */
    PLAN_ALIASES   /* for EXPLAIN: a String for each step */
};

/* What a test says of a step's register. */
typedef enum TestKind {
    TEST_EQUAL,   /* it equals the other register */
    TEST_LISTED,  /* it is among the ids of that operand */
    TEST_RESOURCE /* it is no literal; the other is the register itself */
} TestKind;

enum {
    TEST_REGISTER,
    TEST_OTHER,
    TEST_KIND,
    TEST_FIELDS
};

static inline int plan_operand_count(const ForeignScan *plan)
{
    return list_length(plan->fdw_exprs) - list_length(list_nth(plan->fdw_private, PLAN_FILTERED));
}

static inline int step_register(int operand_count, int step, ShapeColumn column)
{
    return operand_count + step * SHAPE_COLUMNS + (int)column;
}

typedef struct Step Step;

typedef struct Pipeline Pipeline;

/* Whether the registers pass the filter with this number. */
typedef bool (*StepFilter)(Pipeline *pipeline, int filter);

struct Pipeline {
    StepFilter filter;
    Oid user; /* who must be allowed to read the sources; the caller sets it */
    int operand_count;
    int64 *registers;
    IdList *lists; /* by operand; sets */

    const List *plan;
    struct GraphView *view;
    int step_count;
    Step *steps; /* NULL until the first start */
    int level;
};

/* It lives in the current memory context. */
void pipeline_open(Pipeline *pipeline, const ForeignScan *plan, StepFilter filter,
                   Snapshot snapshot);

/* The operands have been set. Those that `source` is compared with are the same every time. */
void pipeline_start(Pipeline *pipeline);

/* Leaves the next row in the registers. */
bool pipeline_next(Pipeline *pipeline);
void pipeline_close(Pipeline *pipeline);

#endif
