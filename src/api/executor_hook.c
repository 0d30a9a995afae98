/*
 * Plans a statement again if a query inlined into it is out of date. PostgreSQL reads invalidations
 * only when it takes a new lock, so a prepared statement whose transaction already has its locks
 * would otherwise miss a subclass that another connection has added since.
 */
#include "api/call.h"

#include "catalog/cache.h"
#include "graph/layout_choice.h"

#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "nodes/pathnodes.h"
#include "tcop/tcopprot.h"
#include "utils/plancache.h"

#define ORIGIN_NAME "*ONTODB ORIGIN*"
#define VERSIONS_NAME "*ONTODB VERSIONS*"

static ExecutorStart_hook_type next_hook;

/* A plan has no field for an extension. An unused range table entry is copied with it, though. */
void plan_keep_origin(PlannedStmt *plan, Query *query, int cursor_options, uint64 generation)
{
    RangeTblEntry *origin = makeNode(RangeTblEntry);

    origin->rtekind = RTE_RESULT;
    origin->eref = makeAlias(ORIGIN_NAME, NIL);
    origin->subquery = query;
    origin->coltypmods = list_make2_int((int)generation, cursor_options);
    plan->rtable = lappend(plan->rtable, origin);
}

void plan_keep_layout(PlannedStmt *plan, int64 version)
{
    llast_node(RangeTblEntry, plan->rtable)->coltypes = list_make1_oid((Oid)version);
}

/* The planner adds its own entries later, so these come first. */
void plan_keep_versions(PlannerGlobal *planning, int64 catalog_version, int64 layout_version)
{
    RangeTblEntry *versions = makeNode(RangeTblEntry);

    versions->rtekind = RTE_RESULT;
    versions->eref = makeAlias(VERSIONS_NAME, NIL);
    versions->coltypes = list_make2_oid((Oid)catalog_version, (Oid)layout_version);
    planning->finalrtable = lappend(planning->finalrtable, versions);
}

/* Such a plan cannot be made again, and would miss what its snapshot shows. */
static void require_versions(const QueryDesc *execution)
{
    each(RangeTblEntry, entry, execution->plannedstmt->rtable) {
        if (entry->rtekind != RTE_RESULT || entry->coltypes == NIL ||
            !same_text(entry->eref->aliasname, VERSIONS_NAME))
            return;
        if ((int32)((Oid)catalog_version_under(execution->snapshot) -
                    linitial_oid(entry->coltypes)) > 0) {
            ResetPlanCache();
            catalog_report_overtaken();
        }
        layout_require_version(lsecond_oid(entry->coltypes), execution->snapshot);
    }
}

/* NULL in a parallel worker too, which is sent neither field. */
static const RangeTblEntry *plan_origin(const PlannedStmt *plan)
{
    const RangeTblEntry *last = plan->rtable != NIL ? llast(plan->rtable) : NULL;
    bool is_origin = last != NULL && last->rtekind == RTE_RESULT && last->subquery != NULL &&
                     same_text(last->eref->aliasname, ORIGIN_NAME);

    return is_origin ? last : NULL;
}

static void start_execution(QueryDesc *execution, int flags)
{
    const RangeTblEntry *origin = plan_origin(execution->plannedstmt);

    if (origin != NULL &&
        linitial_int(origin->coltypmods) != (int)catalog_generation_covering(execution->snapshot)) {
        /* Not every new generation invalidates plans, and this one must not be used again. */
        ResetPlanCache();
        execution->plannedstmt =
            pg_plan_query(copyObjectImpl(origin->subquery), execution->sourceText,
                          lsecond_int(origin->coltypmods), execution->params);
        origin = plan_origin(execution->plannedstmt);
    }
    if (origin != NULL && origin->coltypes != NIL)
        layout_require_version(linitial_oid(origin->coltypes), execution->snapshot);
    require_versions(execution);
    (next_hook ? next_hook : standard_ExecutorStart)(execution, flags);
}

void executor_hook_install(void)
{
    next_hook = ExecutorStart_hook;
    ExecutorStart_hook = start_execution;
}
