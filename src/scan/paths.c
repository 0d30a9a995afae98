/*
 * Offers the planner a scan of each foreign table, by itself and for the rows of others, and for
 * inner joins among these tables a pipeline. The planner chooses the order of the joins, and
 * weighs a pipeline against its own methods.
 */
#include "scan/wrapper.h"

#include "base/settings.h"
#include "scan/scanned.h"

#include "optimizer/clauses.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"

/* In units of cpu_tuple_cost. A cached look-up takes less than a probe of a large hash table. */
#define LOOKUP_COST 0.4
#define SEEK_COST 10.0
#define TUPLE_COST 0.15
#define OUTPUT_COST 0.5

/* A scan that runs once pays this, so one for another's rows is kept even if it saves nothing. */
#define OPEN_COST 2.0

enum {
    CACHED_TUPLE_BYTES = 16,
    MOST_PAIRS = 16 /* of the relations that supply two columns */
};

/* The fdw_private of a join: its cheapest pipeline, even if another method is cheaper still. */
typedef struct PlannedPipeline {
    List *steps; /* PlannedStep */
    Cost cost;   /* without that of giving the rows out */
} PlannedPipeline;

static Bounds bounds_of(const Scanned *scanned, const List *conditions)
{
    Bounds bounds = {0};

    each(Condition, condition, conditions) {
        if (scanned_column(scanned, (Node *)condition->operand) == SHAPE_COLUMNS)
            *(condition->kind == TEST_LISTED ? &bounds.listed : &bounds.equal) |=
                COLUMN_BIT(condition->column);
    }
    return bounds;
}

/* As if all the sources were like this one. */
static double access_cost(const Scanned *scanned, Source source, Bounds bounds, double tuple_cost)
{
    const double unknown_list = 10;
    Access access = best_access(source, bounds);
    double ranges = scanned->source_count;
    double tuples = scanned->rows;
    bool fits = tuples * CACHED_TUPLE_BYTES < setting_adjacency_cache_size * 1024.0;

    for (int i = 0; i < access.length; i++) {
        ShapeColumn column = access.order->columns[i];
        double distinct = scanned->distinct[column];
        double ids = 1;

        if (((bounds.equal | bounds.listed) & COLUMN_BIT(column)) == 0) {
            ranges = Max(ranges, distinct);
            continue;
        }
        if ((bounds.equal & COLUMN_BIT(column)) == 0)
            ids = scanned->is_known[column] ? distinct : unknown_list;
        ranges *= ids;
        tuples *= Min(1, ids / distinct);
    }
    return ranges * (access.length > access.order->key && fits ? LOOKUP_COST : SEEK_COST) +
           tuples * tuple_cost;
}

/* Of reading the relation once. */
static Cost step_cost(PlannerInfo *root, const PlannedStep *step)
{
    const Scanned *scanned = step->scanned;
    Bounds bounds = bounds_of(scanned, step->conditions);
    double costs[2] = {0}; /* by whether a source is shared */
    double total = 0;
    QualCost filter;

    cost_qual_eval(&filter, step->filters, root);
    for (int i = 0; i < scanned->source_count; i++) {
        double *cost = &costs[scanned->sources[i].is_shared];

        if (*cost == 0)
            *cost = access_cost(scanned, scanned->sources[i], bounds,
                                TUPLE_COST + filter.per_tuple / cpu_tuple_cost);
        total += *cost / scanned->source_count;
    }
    return Max(total, LOOKUP_COST) * cpu_tuple_cost;
}

static Cost output_cost(const RelOptInfo *rel, double rows)
{
    return rows * (OUTPUT_COST * cpu_tuple_cost + rel->reltarget->cost.per_tuple);
}

static void add_scan_path(PlannerInfo *root, const Scanned *scanned, Relids suppliers)
{
    RelOptInfo *rel = scanned->rel;
    Relids outer = bms_difference(bms_union(suppliers, rel->lateral_relids), rel->relids);
    ParamPathInfo *parameters =
        get_baserel_parampathinfo(root, rel, bms_is_empty(outer) ? NULL : outer);
    double rows = parameters != NULL ? parameters->ppi_rows : rel->rows;
    Cost startup = rel->baserestrictcost.startup + rel->reltarget->cost.startup +
                   (parameters == NULL ? OPEN_COST * cpu_tuple_cost : 0);
    Cost run = step_cost(root, planned_step(scanned, parameters ? parameters->ppi_clauses : NIL));

    add_path(rel, (Path *)create_foreignscan_path(root, rel, NULL, rows, startup,
                                                  startup + run + output_cost(rel, rows), NIL,
                                                  parameters ? outer : NULL, NULL, NIL));
}

static bool member_is_attribute(PlannerInfo *root, RelOptInfo *rel, EquivalenceClass *class,
                                EquivalenceMember *member, void *column)
{
    return scanned_column(rel->fdw_private, (Node *)member->em_expr) == *(ShapeColumn *)column;
}

/* Relids: each set of relations that can supply a column. */
static List *suppliers_of(PlannerInfo *root, const Scanned *scanned)
{
    RelOptInfo *rel = scanned->rel;
    List *clauses = NIL;
    List *suppliers = NIL;

    for (ShapeColumn column = COLUMN_S; column <= COLUMN_G && rel->has_eclass_joins; column++)
        clauses = list_concat(
            clauses, generate_implied_equalities_for_column(root, rel, member_is_attribute, &column,
                                                            rel->lateral_referencers));
    each(RestrictInfo, clause, rel->joininfo) {
        if (join_clause_is_movable_to(clause, rel))
            clauses = lappend(clauses, clause);
    }
    each(RestrictInfo, clause, clauses) {
        bool is_new = condition_of(scanned, clause) != NULL;

        each(Bitmapset, known, suppliers)
            is_new &= !bms_equal(known, clause->clause_relids);
        if (is_new)
            suppliers = lappend(suppliers, clause->clause_relids);
    }
    return suppliers;
}

static void add_scan_paths(PlannerInfo *root, RelOptInfo *rel, Oid table)
{
    const Scanned *scanned = rel->fdw_private;
    List *suppliers = suppliers_of(root, scanned);
    int pairs = 0;

    add_scan_path(root, scanned, NULL);
    each(Bitmapset, supplier, suppliers) {
        add_scan_path(root, scanned, supplier);
        for (int i = 0; i < each_index(supplier) && pairs < MOST_PAIRS; i++, pairs++)
            add_scan_path(root, scanned, bms_union(supplier, list_nth(suppliers, i)));
    }
}

/* A whole row or a system column is in no register. */
static bool reads_registers(Node *expression)
{
    each(Var, read, pull_var_clause(expression, PVC_RECURSE_PLACEHOLDERS)) {
        if (read->varattno <= 0)
            return false;
    }
    return true;
}

/* NULL unless the relation is a table, and a pipeline can apply all the clauses. */
static PlannedStep *as_step(const RelOptInfo *rel, const List *clauses)
{
    if (!IS_SIMPLE_REL(rel) || rel->fdw_private == NULL)
        return NULL;

    PlannedStep *step = planned_step(rel->fdw_private, clauses);
    ListCell *cell;

    /* Operands are worked out before any step has run. */
    foreach(cell, step->conditions) {
        const Condition *condition = lfirst(cell);

        if (!IsA(condition->operand, Var) && contain_var_clause((Node *)condition->operand)) {
            step->filters = lappend(step->filters, condition->clause);
            step->conditions = foreach_delete_current(step->conditions, cell);
        }
    }
    each(RestrictInfo, filter, step->filters) {
        Node *test = (Node *)filter->clause;

        if (filter->pseudoconstant || contain_subplans(test) || contain_volatile_functions(test) ||
            !reads_registers(test))
            return NULL;
    }
    return step;
}

/* Its steps are NIL if there is none. */
static PlannedPipeline pipeline_of(PlannerInfo *root, const RelOptInfo *rel)
{
    PlannedStep *first = as_step(rel, NIL);

    if (first != NULL)
        return (PlannedPipeline){list_make1(first), step_cost(root, first)};
    if (IS_JOIN_REL(rel) && rel->fdw_private != NULL)
        return *(PlannedPipeline *)rel->fdw_private;
    return (PlannedPipeline){NIL, 0};
}

/* A locked or updated row would have to be checked again, which takes a join of PostgreSQL's. */
static bool can_be_pipeline(const PlannerInfo *root, const RelOptInfo *join)
{
    return root->rowMarks == NIL && bms_is_empty(join->lateral_relids) &&
           reads_registers((Node *)join->reltarget->exprs);
}

static void add_join_path(PlannerInfo *root, RelOptInfo *join, RelOptInfo *outer, RelOptInfo *inner,
                          JoinType type, JoinPathExtraData *extra)
{
    PlannedStep *last = type == JOIN_INNER ? as_step(inner, extra->restrictlist) : NULL;
    PlannedPipeline *best = join->fdw_private;

    if (last == NULL || (best == NULL && !can_be_pipeline(root, join)))
        return;

    PlannedPipeline pipeline = pipeline_of(root, outer);
    if (pipeline.steps == NIL)
        return;
    pipeline.cost += outer->rows * step_cost(root, last);
    if (best != NULL && best->cost <= pipeline.cost)
        return;

    join->fdw_private = best = palloc(sizeof(PlannedPipeline));
    *best = (PlannedPipeline){lappend(list_copy(pipeline.steps), last), pipeline.cost};

    Cost startup = OPEN_COST * cpu_tuple_cost + join->reltarget->cost.startup;
    add_path(join,
             (Path *)create_foreign_join_path(root, join, NULL, join->rows, startup,
                                              startup + best->cost + output_cost(join, join->rows),
                                              NIL, NULL, NULL, best->steps));
}

void wrapper_set_paths(FdwRoutine *routine)
{
    routine->GetForeignPaths = add_scan_paths;
    routine->GetForeignJoinPaths = add_join_path;
}
