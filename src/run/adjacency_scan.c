/* Executes an adjacency scan. A nested loop restarts it for every row, so restarting is cheap. */
#include "run/adjacency_scan.h"

#include "graph/adjacency.h"

#include "commands/explain.h"
#include "executor/executor.h"
#include "executor/nodeSubplan.h"
#include "utils/lsyscache.h"
#include "utils/ruleutils.h"

/* Nearly always a parameter that the loop has set, which needs no expression to be run. */
typedef struct Operand {
    const ParamExecData *parameter;
    ExprState *expression;
} Operand;

typedef struct AdjacencyScan {
    CustomScanState node;
    Adjacency *adjacency;
    Operand key;
    Operand value;
    bool has_value;
    bool has_prefixes;
    IdList prefixes;
    int next_prefix; /* 0 before the first look-up */
    int64 key_now;
    int64 value_now;
} AdjacencyScan;

static const CustomScan *plan_of(const CustomScanState *node)
{
    return (const CustomScan *)node->ss.ps.plan;
}

static Oid index_of(const CustomScanState *node)
{
    return DatumGetObjectId(linitial_node(Const, plan_of(node)->custom_private)->constvalue);
}

static Operand operand_of(CustomScanState *node, int column)
{
    Expr *expression = list_nth(plan_of(node)->custom_exprs, column);
    const Param *parameter = IsA(expression, Param) ? (Param *)expression : NULL;

    if (parameter != NULL && parameter->paramkind == PARAM_EXEC)
        return (Operand){&node->ss.ps.state->es_param_exec_vals[parameter->paramid], NULL};
    return (Operand){NULL, ExecInitExpr(expression, &node->ss.ps)};
}

static void begin_scan(CustomScanState *node, EState *estate, int flags)
{
    AdjacencyScan *scan = (AdjacencyScan *)node;
    const List *operands = plan_of(node)->custom_exprs;
    const Const *prefix = linitial(operands);
    TupleTableSlot *row = node->ss.ss_ScanTupleSlot;

    scan->has_prefixes = !prefix->constisnull;
    if (scan->has_prefixes)
        ids_append(&scan->prefixes, DatumGetInt64(prefix->constvalue));
    memset(row->tts_isnull, false, sizeof(bool) * ADJACENCY_COLUMNS);
    ExecStoreVirtualTuple(row);
    scan->adjacency =
        adjacency_open(node->ss.ss_currentRelation, index_of(node), estate->es_snapshot);
    scan->key = operand_of(node, ADJACENCY_KEY);
    scan->has_value = list_length(operands) > ADJACENCY_VALUE;
    if (scan->has_value)
        scan->value = operand_of(node, ADJACENCY_VALUE);
}

/* False for NULL, which nothing equals. */
static inline bool evaluate(Operand operand, ExprContext *context, int64 *result)
{
    bool is_null;

    if (operand.parameter == NULL) {
        ResetExprContext(context);
        *result = DatumGetInt64(ExecEvalExprSwitchContext(operand.expression, context, &is_null));
        return !is_null;
    }
    if (operand.parameter->execPlan != NULL)
        ExecSetParamPlan(operand.parameter->execPlan, context);
    *result = DatumGetInt64(operand.parameter->value);
    return !operand.parameter->isnull;
}

static pg_noinline void read_prefixes(AdjacencyScan *scan)
{
    MemoryContext caller = MemoryContextSwitchTo(scan->node.ss.ps.state->es_query_cxt);

    scan->prefixes = adjacency_prefixes(scan->adjacency);
    scan->has_prefixes = true;
    MemoryContextSwitchTo(caller);
}

static bool start_next_prefix(AdjacencyScan *scan)
{
    ExprContext *context = scan->node.ss.ps.ps_ExprContext;
    Datum *columns = scan->node.ss.ss_ScanTupleSlot->tts_values;

    if (!scan->has_prefixes)
        read_prefixes(scan);
    if (scan->next_prefix == scan->prefixes.count)
        return false;
    if (scan->next_prefix == 0 &&
        (!evaluate(scan->key, context, &scan->key_now) ||
         (scan->has_value && !evaluate(scan->value, context, &scan->value_now))))
        return false;

    int64 prefix = scan->prefixes.ids[scan->next_prefix++];
    columns[ADJACENCY_PREFIX] = Int64GetDatum(prefix);
    columns[ADJACENCY_KEY] = Int64GetDatum(scan->key_now);
    adjacency_start(scan->adjacency, prefix, scan->key_now,
                    scan->has_value ? &scan->value_now : NULL);
    return true;
}

static bool next_value(AdjacencyScan *scan, int64 *value)
{
    while (scan->next_prefix == 0 || !adjacency_next(scan->adjacency, value)) {
        if (!start_next_prefix(scan))
            return false;
    }
    return true;
}

/* ExecScan() without its rechecks: the planner offers this scan only where no row is locked. */
static TupleTableSlot *next_row(CustomScanState *node)
{
    AdjacencyScan *scan = (AdjacencyScan *)node;
    PlanState *state = &node->ss.ps;
    TupleTableSlot *row = node->ss.ss_ScanTupleSlot;
    int64 value;

    while (next_value(scan, &value)) {
        ResetExprContext(state->ps_ExprContext);
        row->tts_values[ADJACENCY_VALUE] = Int64GetDatum(value);
        if (TTS_EMPTY(row))
            ExecStoreVirtualTuple(row);
        state->ps_ExprContext->ecxt_scantuple = row;
        if (ExecQual(state->qual, state->ps_ExprContext))
            return state->ps_ProjInfo != NULL ? ExecProject(state->ps_ProjInfo) : row;
        InstrCountFiltered1(node, 1);
    }
    return NULL;
}

static void restart_scan(CustomScanState *node)
{
    ((AdjacencyScan *)node)->next_prefix = 0;
}

static void end_scan(CustomScanState *node)
{
    adjacency_close(((AdjacencyScan *)node)->adjacency);
}

static void explain_scan(CustomScanState *node, List *ancestors, ExplainState *explain)
{
    List *context = set_deparse_context_plan(explain->deparse_cxt, node->ss.ps.plan, ancestors);

    ExplainPropertyText("Index", get_rel_name(index_of(node)), explain);
    ExplainPropertyText(
        "Keys", deparse_expression((Node *)plan_of(node)->custom_exprs, context, true, false),
        explain);
}

static Node *create_state(CustomScan *plan)
{
    static const CustomExecMethods methods = {.CustomName = ADJACENCY_SCAN_NAME,
                                              .BeginCustomScan = begin_scan,
                                              .ExecCustomScan = next_row,
                                              .EndCustomScan = end_scan,
                                              .ReScanCustomScan = restart_scan,
                                              .ExplainCustomScan = explain_scan};
    AdjacencyScan *scan = new_zeroed(AdjacencyScan);

    NodeSetTag(scan, T_CustomScanState);
    scan->node.methods = &methods;
    return (Node *)scan;
}

const CustomScanMethods adjacency_scan_methods = {ADJACENCY_SCAN_NAME, create_state};
