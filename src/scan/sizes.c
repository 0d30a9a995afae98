/*
 * Tells the planner the rows of a pattern, and the distinct ids of each column among those rows.
 * A table's own statistics would mix its predicates.
 */
#include "scan/wrapper.h"

#include "scan/scanned.h"
#include "segment/adjacency.h"
#include "segment/estimate.h"
#include "segment/range_size.h"
#include "storage/tables.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/pg_statistic.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/selfuncs.h"

static get_relation_stats_hook_type next_hook;

static const Shape *shape_of_table(Oid table, int attribute_count)
{
    for (const Shape *shape = shapes; shape < shapes + SHAPE_KINDS; shape++) {
        if (data_relation_oid(shape->name) == table && attribute_count == shape->attribute_count)
            return shape;
    }
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("foreign table \"%s\" is not one of ontodb's own", get_rel_name(table)));
}

/* NULL if the operand's value is not known yet. */
static const IdList *known_ids(PlannerInfo *root, const Condition *condition)
{
    const Const *value = (Const *)estimate_expression_value(root, (Node *)condition->operand);

    if (!IsA(value, Const))
        return NULL;

    IdList *ids = new_zeroed(IdList);
    if (!value->constisnull && condition->kind == TEST_LISTED)
        *ids = ids_from_array(value->constvalue);
    else if (!value->constisnull)
        ids_append(ids, DatumGetInt64(value->constvalue));
    ids_sort(ids);
    return ids;
}

static void read_conditions(PlannerInfo *root, Scanned *scanned, const IdList **known)
{
    each(Condition, condition, planned_step(scanned, NIL)->conditions) {
        ShapeColumn column = condition->column;

        if (known[column] != NULL || (known[column] = known_ids(root, condition)) == NULL)
            continue;

        /* The rows that are counted all meet it, or for `inferred` are taken to. */
        scanned->is_known[column] = true;
        condition->clause->norm_selec = 1;
    }
}

static void estimate_size(PlannerInfo *root, RelOptInfo *rel, Oid table)
{
    Scanned *scanned = new_zeroed(Scanned);
    GraphView view = {range_size_snapshot(), CurrentMemoryContext, true, NO_VERSION};
    const IdList *known[SHAPE_COLUMNS] = {NULL};
    Pattern pattern;

    scanned->rel = rel;
    scanned->shape = shape_of_table(table, rel->max_attr);
    read_conditions(root, scanned, known);
    memcpy(pattern.ids, known, sizeof(pattern.ids));
    scanned->sources =
        view_sources(&view, scanned->shape, known[COLUMN_SOURCE], &scanned->source_count);

    Estimate estimate = estimate_pattern(scanned->sources, scanned->source_count, &pattern);
    scanned->rows = clamp_row_est(estimate.rows);
    for (int column = 0; column < MAX_WIDTH; column++)
        scanned->distinct[column] = clamp_row_est(estimate.distinct[column]);
    scanned->distinct[COLUMN_INFERRED] = 2;
    scanned->distinct[COLUMN_SOURCE] = Max(scanned->source_count, 1);
    root->glob->relationOids = list_concat(root->glob->relationOids, estimate.tables);
    rel->fdw_private = scanned;
    rel->tuples = scanned->rows;
    set_baserel_size_estimates(root, rel);
}

void wrapper_set_sizes(FdwRoutine *routine)
{
    routine->GetForeignRelSize = estimate_size;
}

bool rel_is_scanned(const RelOptInfo *rel)
{
    return IS_SIMPLE_REL(rel) && rel->fdwroutine != NULL &&
           rel->fdwroutine->GetForeignRelSize == estimate_size;
}

static const Scanned *scanned_for(const PlannerInfo *root, const RangeTblEntry *entry)
{
    for (int i = 1; entry->relkind == RELKIND_FOREIGN_TABLE && i < root->simple_rel_array_size;
         i++) {
        const RelOptInfo *rel = root->simple_rel_array[i];

        if (root->simple_rte_array[i] == entry && rel != NULL && rel_is_scanned(rel))
            return rel->fdw_private;
    }
    return NULL;
}

/* A row of pg_statistic that has no values in it. */
static HeapTuple statistics_row(double distinct)
{
    Relation statistics = table_open(StatisticRelationId, AccessShareLock);
    Datum values[Natts_pg_statistic] = {[Anum_pg_statistic_stadistinct - 1] =
                                            Float4GetDatum((float4)distinct)};
    bool nulls[Natts_pg_statistic];

    for (int i = 0; i < Natts_pg_statistic; i++)
        nulls[i] = i >= Anum_pg_statistic_stanumbers1 - 1;

    HeapTuple row = heap_form_tuple(RelationGetDescr(statistics), values, nulls);
    table_close(statistics, NoLock);
    return row;
}

static bool supply_statistics(PlannerInfo *root, RangeTblEntry *entry, AttrNumber attribute,
                              VariableStatData *variable)
{
    const Scanned *scanned = attribute > 0 ? scanned_for(root, entry) : NULL;

    if (scanned == NULL)
        return next_hook != NULL && next_hook(root, entry, attribute, variable);
    variable->statsTuple =
        statistics_row(scanned->distinct[scanned->shape->attributes[attribute - 1]]);
    variable->freefunc = heap_freetuple;
    variable->acl_ok = true;
    return true;
}

void wrapper_statistics_install(void)
{
    next_hook = get_relation_stats_hook;
    get_relation_stats_hook = supply_statistics;
}
