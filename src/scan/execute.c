/* Runs a pipeline as a foreign scan. A nested loop may restart it for every row, so cheaply. */
#include "scan/wrapper.h"

#include "scan/pipeline.h"

#include "executor/executor.h"
#include "nodes/nodeFuncs.h"
#include "utils/array.h"
#include "utils/memutils.h"

typedef struct Operand {
    int number;
    bool is_list;
    ExprState *expression;
} Operand;

typedef enum Progress {
    NOT_STARTED,
    RUNNING,
    HAS_NO_ROWS
} Progress;

typedef struct Execution {
    Pipeline pipeline; /* first, so that a filter can find the rest */
    ScanState *node;
    List *filters; /* ExprState */
    const List *outputs;
    Progress progress;
    bool has_null_constant;
    int variable_count;
    Operand *variables;        /* the operands that are not constants */
    MemoryContext list_memory; /* for their ids; NULL if none is a list */
} Execution;

static void set_operand(Pipeline *pipeline, Operand operand, Datum value)
{
    if (operand.is_list) {
        pipeline->lists[operand.number] = ids_from_array(value);
        ids_sort(&pipeline->lists[operand.number]);
    } else {
        pipeline->registers[operand.number] = DatumGetInt64(value);
    }
}

/* A register holds a boolean as 0 or 1, which is its Datum too. */
static inline TupleTableSlot *fill_row(const Execution *execution)
{
    TupleTableSlot *row = execution->node->ss_ScanTupleSlot;

    for (int i = 0; i < list_length(execution->outputs); i++) {
        int64 value = execution->pipeline.registers[list_nth_int(execution->outputs, i)];

        row->tts_values[i] = FLOAT8PASSBYVAL || TupleDescAttr(row->tts_tupleDescriptor, i)->attbyval
                                 ? (Datum)value
                                 : Int64GetDatum(value);
        row->tts_isnull[i] = false;
    }
    return TTS_EMPTY(row) ? ExecStoreVirtualTuple(row) : row;
}

static bool apply_filter(Pipeline *pipeline, int filter)
{
    const Execution *execution = (Execution *)pipeline;
    ExprContext *context = execution->node->ps.ps_ExprContext;

    context->ecxt_scantuple = fill_row(execution);
    return ExecQualAndReset(list_nth(execution->filters, filter), context);
}

static void begin_scan(ForeignScanState *node, int flags)
{
    const ForeignScan *plan = (ForeignScan *)node->ss.ps.plan;
    int operand_count = plan_operand_count(plan);
    Execution *execution = new_zeroed(Execution);

    node->fdw_state = execution;
    execution->node = &node->ss;
    execution->outputs = list_nth(plan->fdw_private, PLAN_OUTPUTS);
    execution->variables = palloc(operand_count * sizeof(Operand));
    pipeline_open(&execution->pipeline, plan, apply_filter, node->ss.ps.state->es_snapshot);

    Oid user = foreign_scan_user(plan, node->ss.ps.state);
    execution->pipeline.user = OidIsValid(user) ? user : GetUserId();

    /* An open relation is what stops a move while this connection has a cursor on it. */
    for (int entry = -1; (entry = bms_next_member(foreign_scan_entries(plan), entry)) >= 0;)
        ExecGetRangeTableRelation(node->ss.ps.state, entry);
    each(Expr, expression, plan->fdw_exprs) {
        Operand operand = {each_index(expression), exprType((Node *)expression) != INT8OID, NULL};

        if (operand.number >= operand_count) {
            execution->filters =
                lappend(execution->filters, ExecInitQual(list_make1(expression), &node->ss.ps));
        } else if (!IsA(expression, Const)) {
            operand.expression = ExecInitExpr(expression, &node->ss.ps);
            execution->variables[execution->variable_count++] = operand;
            if (operand.is_list && execution->list_memory == NULL)
                execution->list_memory = AllocSetContextCreate(
                    CurrentMemoryContext, "ontodb scan lists", ALLOCSET_SMALL_SIZES);
        } else if (((Const *)expression)->constisnull) {
            execution->has_null_constant = true;
        } else {
            set_operand(&execution->pipeline, operand, ((Const *)expression)->constvalue);
        }
    }
}

/* Nothing equals NULL. */
static Progress start(Execution *execution, ExprContext *context)
{
    if (execution->has_null_constant)
        return HAS_NO_ROWS;
    if (execution->list_memory != NULL)
        MemoryContextReset(execution->list_memory);
    for (int i = 0; i < execution->variable_count; i++) {
        Operand operand = execution->variables[i];
        MemoryContext caller = CurrentMemoryContext;
        bool is_null;
        Datum value = ExecEvalExpr(operand.expression, context, &is_null);

        if (is_null)
            return HAS_NO_ROWS;
        if (operand.is_list)
            MemoryContextSwitchTo(execution->list_memory);
        set_operand(&execution->pipeline, operand, value);
        MemoryContextSwitchTo(caller);
    }
    pipeline_start(&execution->pipeline);
    return RUNNING;
}

static TupleTableSlot *next_row(ForeignScanState *node)
{
    Execution *execution = node->fdw_state;

    ExecClearTuple(node->ss.ss_ScanTupleSlot);
    if (execution->progress == NOT_STARTED)
        execution->progress = start(execution, node->ss.ps.ps_ExprContext);
    if (execution->progress == HAS_NO_ROWS || !pipeline_next(&execution->pipeline))
        return ExecClearTuple(node->ss.ss_ScanTupleSlot);
    return fill_row(execution);
}

static void restart_scan(ForeignScanState *node)
{
    ((Execution *)node->fdw_state)->progress = NOT_STARTED;
}

static void end_scan(ForeignScanState *node)
{
    pipeline_close(&((Execution *)node->fdw_state)->pipeline);
}

void wrapper_set_execution(FdwRoutine *routine)
{
    routine->BeginForeignScan = begin_scan;
    routine->IterateForeignScan = next_row;
    routine->ReScanForeignScan = restart_scan;
    routine->EndForeignScan = end_scan;
}
