/*
 * A look-up by oid in a class with several tables is an Append of scans of their keys, and starting
 * each costs about as much as the look-up. Just before the run, the directory says which table has
 * the instance, and the other scans are left out. Privileges are still checked on all the tables.
 */
#include "run/route.h"

#include "catalog/cache.h"
#include "storage/tables.h"

#include "catalog/namespace.h"
#include "executor/executor.h"
#include "nodes/nodeFuncs.h"
#include "parser/parsetree.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

enum {
    FEW_TABLES = 3 /* up to here, asking them all is as quick as asking the directory */
};

typedef struct Routing {
    const PlannedStmt *statement;
    ParamListInfo arguments;
} Routing;

typedef struct Home {
    int64 oid;
    Oid table; /* InvalidOid if the directory and the catalog do not say */
} Home;

static const Plan *branch_scan(const Plan *branch)
{
    while (IsA(branch, SubqueryScan))
        branch = ((const SubqueryScan *)branch)->subplan;
    return branch;
}

static Oid scanned_table(const Plan *branch, const Routing *routing)
{
    return rt_fetch(((const Scan *)branch_scan(branch))->scanrelid, routing->statement->rtable)
        ->relid;
}

static bool is_extent_table(Oid table, Oid data_schema)
{
    DataName name;

    if (get_rel_namespace(table) != data_schema)
        return false;
    name = data_name_parse(get_rel_name(table));
    return (name.letter == 'e' || name.letter == 's') && name.rest[0] == '\0';
}

static const List *scan_conditions(const Plan *plan)
{
    switch (nodeTag(plan)) {
    case T_SeqScan:
        return plan->qual;
    case T_IndexScan:
        return ((const IndexScan *)plan)->indexqualorig;
    case T_IndexOnlyScan:
        return ((const IndexOnlyScan *)plan)->indexqual;
    default:
        return NIL;
    }
}

/* What its table's first column must equal, if the branch is a scan with such a test. */
static Expr *sought_key(const Plan *branch)
{
    const Plan *plan = branch_scan(branch);

    each(OpExpr, test, scan_conditions(plan)) {
        const Var *column = IsA(test, OpExpr) ? linitial(test->args) : NULL;

        if (column == NULL || !IsA(column, Var) ||
            (test->opfuncid != F_INT8EQ && test->opfuncid != F_INT84EQ))
            continue;
        if (column->varno == INDEX_VAR) {
            const List *indexed = ((const IndexOnlyScan *)plan)->indextlist;

            column = (Var *)list_nth_node(TargetEntry, indexed, column->varattno - 1)->expr;
        }
        if (IsA(column, Var) && column->varattno == COLUMN_RID)
            return lsecond(test->args);
    }
    return NULL;
}

/* Anything but constants, arguments and their casts to an integer. */
static bool needs_the_run(Node *node, void *unused)
{
    if (IsA(node, Param))
        return ((Param *)node)->paramkind != PARAM_EXTERN;
    if (IsA(node, Const) || IsA(node, List) || IsA(node, CoerceViaIO) ||
        (IsA(node, FuncExpr) && ((FuncExpr *)node)->funcid == F_INT8_INT4))
        return expression_tree_walker(node, needs_the_run, unused);
    return true;
}

/* 0, which is no instance's oid, for NULL. */
static int64 key_value(Expr *key, ParamListInfo arguments)
{
    ExprContext *context = CreateStandaloneExprContext();
    bool is_null;
    Datum value;

    context->ecxt_param_list_info = arguments;
    value = ExecEvalExpr(ExecInitExpr(key, NULL), context, &is_null);
    FreeExprContext(context, true);
    return is_null                            ? 0
           : exprType((Node *)key) == INT8OID ? DatumGetInt64(value)
                                              : DatumGetInt32(value);
}

static void find_home(void *argument)
{
    Home *home = argument;
    ElementId class_id = instance_class(home->oid);
    const Extent *extent = class_id == NO_ELEMENT ? NULL : extent_get(class_id);

    if (extent != NULL)
        home->table = stored_relation_oid(extent->relation);
}

/*
 * An oid that the directory lacks is sought everywhere, since a row enters the directory only at
 * the end of its INSERT, and a function that the INSERT calls may look for it sooner.
 */
static List *routed_branches(List *branches, const Routing *routing)
{
    Expr *key = NULL;
    List *kept = NIL;
    Home home = {0};
    Oid data_schema;

    for (int i = 0; i < list_length(branches) && key == NULL; i++)
        key = sought_key(list_nth(branches, i));
    if (key == NULL || needs_the_run((Node *)key, NULL))
        return branches;
    home.oid = key_value(key, routing->arguments);
    catalog_run(find_home, &home);
    if (!OidIsValid(home.table))
        return branches;
    data_schema = get_namespace_oid(DATA_SCHEMA, false);
    each(Plan, branch, branches) {
        if (!equal(sought_key(branch), key) || scanned_table(branch, routing) == home.table ||
            !is_extent_table(scanned_table(branch, routing), data_schema))
            kept = lappend(kept, branch);
    }
    return kept != NIL ? kept : branches;
}

static Plan *routed_append(Append *append, const Routing *routing)
{
    List *branches;
    Append *copy;

    if (list_length(append->appendplans) <= FEW_TABLES || append->part_prune_info != NULL ||
        append->nasyncplans > 0)
        return &append->plan;
    branches = routed_branches(append->appendplans, routing);
    if (branches == append->appendplans)
        return &append->plan;
    copy = memcpy(palloc(sizeof(Append)), append, sizeof(Append));
    copy->appendplans = branches;
    copy->first_partial_plan = list_length(branches);
    return &copy->plan;
}

/* Of the nodes that usually stand above a look-up; 0 for any other. */
static size_t node_size(const Plan *plan)
{
    switch (nodeTag(plan)) {
    case T_Result:
        return sizeof(Result);
    case T_Limit:
        return sizeof(Limit);
    case T_Sort:
        return sizeof(Sort);
    case T_Agg:
        return sizeof(Agg);
    case T_NestLoop:
        return sizeof(NestLoop);
    default:
        return 0;
    }
}

static Plan *routed(Plan *plan, const Routing *routing)
{
    Plan *input;
    Plan *copy;

    check_recursion();
    if (IsA(plan, Append))
        return routed_append((Append *)plan, routing);
    if (node_size(plan) == 0 || plan->lefttree == NULL)
        return plan;
    input = routed(plan->lefttree, routing);
    if (input == plan->lefttree)
        return plan;
    copy = memcpy(palloc(node_size(plan)), plan, node_size(plan));
    copy->lefttree = input;
    return copy;
}

PlannedStmt *plan_routed(PlannedStmt *statement, ParamListInfo arguments)
{
    Plan *plan;
    PlannedStmt *copy;

    if (statement->commandType != CMD_SELECT || statement->parallelModeNeeded)
        return statement;
    plan = routed(statement->planTree, &(Routing){statement, arguments});
    if (plan == statement->planTree)
        return statement;
    copy = memcpy(palloc(sizeof(PlannedStmt)), statement, sizeof(PlannedStmt));
    copy->planTree = plan;
    return copy;
}
