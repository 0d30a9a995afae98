/* Turns a path's steps into the registers and tests of scan/pipeline.h. */
#include "scan/wrapper.h"

#include "scan/pipeline.h"
#include "scan/scanned.h"

#include "nodes/makefuncs.h"
#include "optimizer/optimizer.h"
#include "optimizer/planmain.h"
#include "optimizer/restrictinfo.h"
#include "optimizer/tlist.h"

/* -1 if the node is not a column of one of the steps. */
static int register_of(const List *steps, int operand_count, const Node *node)
{
    each(PlannedStep, step, steps) {
        ShapeColumn column = scanned_column(step->scanned, node);

        if (column != SHAPE_COLUMNS)
            return step_register(operand_count, each_index(step), column);
    }
    return -1;
}

static List *operands_of(const List *steps)
{
    List *operands = NIL;

    each(PlannedStep, step, steps) {
        each(Condition, condition, step->conditions) {
            if (register_of(steps, 0, (Node *)condition->operand) < 0)
                operands = lappend(operands, condition->operand);
        }
    }
    return operands;
}

static List *describe(const PlannerInfo *root, const List *steps, int operand_count, List *outputs,
                      List *filters)
{
    List *kinds = NIL;
    List *tests = NIL;
    List *aliases = NIL;
    int operand = 0;

    each(PlannedStep, step, steps) {
        const RangeTblEntry *entry = root->simple_rte_array[step->scanned->rel->relid];

        kinds = lappend_int(kinds, (int)(step->scanned->shape - shapes));
        aliases = lappend(aliases, makeString(entry->eref->aliasname));
        each(Condition, condition, step->conditions) {
            int other = register_of(steps, operand_count, (Node *)condition->operand);

            tests = lappend_int(tests,
                                step_register(operand_count, each_index(step), condition->column));
            tests = lappend_int(tests, other >= 0 ? other : operand++);
            tests = lappend_int(tests, condition->kind);
        }
    }
    return list_make5(kinds, tests, outputs, filters, aliases);
}

static int cheapest_first(const ListCell *a, const ListCell *b)
{
    Cost left = ((const RestrictInfo *)lfirst(a))->eval_cost.per_tuple;
    Cost right = ((const RestrictInfo *)lfirst(b))->eval_cost.per_tuple;

    return (left > right) - (left < right);
}

/* The scan's row has the columns that the filters read, too. */
static ForeignScan *plan_join(PlannerInfo *root, const ForeignPath *path, List *targets)
{
    const List *steps = path->fdw_private;
    List *operands = operands_of(steps);
    List *filters = NIL;
    List *filtered_steps = NIL;
    List *outputs = NIL;

    each(PlannedStep, step, steps) {
        if (step->filters == NIL)
            continue;
        list_sort(step->filters, cheapest_first);
        filters =
            lappend(filters, make_ands_explicit(extract_actual_clauses(step->filters, false)));
        filtered_steps = lappend_int(filtered_steps, each_index(step));
    }

    List *read = list_concat_copy(path->path.pathtarget->exprs, filters);
    List *columns = add_to_flat_tlist(NIL, pull_var_clause((Node *)read, PVC_RECURSE_PLACEHOLDERS));
    each(TargetEntry, column, columns)
        outputs =
            lappend_int(outputs, register_of(steps, list_length(operands), (Node *)column->expr));
    return make_foreignscan(targets, NIL, 0, list_concat_copy(operands, filters),
                            describe(root, steps, list_length(operands), outputs, filtered_steps),
                            columns, NIL, NULL);
}

/* Its filters are left to PostgreSQL, which has put the clauses in the order to test them in. */
static ForeignScan *plan_scan(PlannerInfo *root, const Scanned *scanned, List *targets,
                              List *clauses)
{
    PlannedStep *step = planned_step(scanned, clauses);
    List *steps = list_make1(step);
    List *operands = operands_of(steps);
    List *applied = NIL;
    List *outputs = NIL;

    each(Condition, condition, step->conditions)
        applied = lappend(applied, condition->clause);
    for (int i = 0; i < scanned->shape->attribute_count; i++)
        outputs = lappend_int(
            outputs, step_register(list_length(operands), 0, scanned->shape->attributes[i]));
    return make_foreignscan(
        targets, extract_actual_clauses(list_difference_ptr(clauses, applied), false),
        scanned->rel->relid, operands, describe(root, steps, list_length(operands), outputs, NIL),
        NIL, root->rowMarks != NIL ? extract_actual_clauses(applied, false) : NIL, NULL);
}

static ForeignScan *make_plan(PlannerInfo *root, RelOptInfo *rel, Oid table, ForeignPath *path,
                              List *targets, List *clauses, Plan *outer)
{
    return IS_SIMPLE_REL(rel) ? plan_scan(root, rel->fdw_private, targets, clauses)
                              : plan_join(root, path, targets);
}

void wrapper_set_plan(FdwRoutine *routine)
{
    routine->GetForeignPlan = make_plan;
}
