/* Collects rows for the caller, as records, as its own column list, or as JSON. */
#include "run/result.h"

#include "base/position.h"

#include "executor/executor.h"
#include "funcapi.h"
#include "mb/pg_wchar.h"
#include "nodes/makefuncs.h"
#include "parser/parse_coerce.h"
#include "parser/parse_collate.h"
#include "utils/datum.h"
#include "utils/fmgroids.h"
#include "utils/typcache.h"

enum {
    ROOM_FOR_SUFFIX = 8
};

static bool is_taken(const List *names, const char *name)
{
    each(char, taken, names) {
        if (same_text(taken, name))
            return true;
    }
    return false;
}

/* A repeated name becomes name_2, name_3 and so on. */
static List *distinct_names(TupleDesc columns, const List *names, int max_bytes)
{
    List *distinct = NIL;

    for (int i = 0; i < columns->natts; i++) {
        const char *name = names ? list_nth(names, i) : NameStr(TupleDescAttr(columns, i)->attname);
        int length = (int)strlen(name);
        char *unique = pnstrdup(name, pg_mbcliplen(name, length, max_bytes));

        CHECK_FOR_INTERRUPTS();
        for (int n = 2; is_taken(distinct, unique); n = Max(n + 1, i - ROOM_FOR_SUFFIX))
            unique = psprintf("%.*s_%d", pg_mbcliplen(name, length, max_bytes - ROOM_FOR_SUFFIX),
                              name, n);
        distinct = lappend(distinct, unique);
    }
    return distinct;
}

TupleDesc named_description(TupleDesc columns, const List *names)
{
    TupleDesc named = CreateTupleDescCopy(columns);

    each(char, name, distinct_names(columns, names, NAMEDATALEN - 1))
        namestrcpy(&TupleDescAttr(named, each_index(name))->attname, name);
    return named;
}

static Expr *column_var(TupleDesc columns, int index)
{
    Form_pg_attribute column = TupleDescAttr(columns, index);

    return (Expr *)makeVar(1, (AttrNumber)(index + 1), column->atttypid, column->atttypmod,
                           column->attcollation, 0);
}

static int column_named(TupleDesc have, const char *name)
{
    for (int i = 0; i < have->natts; i++) {
        if (same_text(NameStr(TupleDescAttr(have, i)->attname), name))
            return i;
    }
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
            errmsg("the query no longer has a column \"%s\"", name),
            errhint("Define the view or prepare the statement again."));
}

/* Text, which is all that SPARQL gives, is read as any type that is asked for. */
static Expr *converted(TupleDesc have, int index, Form_pg_attribute wanted)
{
    Oid type = TupleDescAttr(have, index)->atttypid;
    Node *value = coerce_to_target_type(
        NULL, (Node *)column_var(have, index), type, wanted->atttypid, wanted->atttypmod,
        type == TEXTOID ? COERCION_EXPLICIT : COERCION_ASSIGNMENT, COERCE_IMPLICIT_CAST, -1);

    if (value == NULL)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("column \"%s\" is listed as %s, but the query gives %s",
                       NameStr(wanted->attname), format_type_be(wanted->atttypid),
                       format_type_be(type)));
    assign_expr_collations(NULL, value);
    return (Expr *)value;
}

List *column_conversions(TupleDesc have, TupleDesc wanted, bool by_name)
{
    bool fits = have->natts == wanted->natts;
    List *targets = NIL;

    if (!fits && !by_name)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the query gives %d columns, but the column list has %d", have->natts,
                       wanted->natts));
    for (int i = 0; i < wanted->natts; i++) {
        Form_pg_attribute column = TupleDescAttr(wanted, i);
        int index = by_name ? column_named(have, NameStr(column->attname)) : i;
        Expr *value = converted(have, index, column);

        fits = fits && index == i && IsA(value, Var);
        targets = lappend(targets, makeTargetEntry(value, (AttrNumber)(i + 1),
                                                   pstrdup(NameStr(column->attname)), false));
    }
    return fits ? NIL : targets;
}

static Expr *json_call(Oid function, List *arguments)
{
    return (Expr *)makeFuncExpr(function, JSONBOID, arguments, InvalidOid, InvalidOid,
                                COERCE_EXPLICIT_CALL);
}

static List *json_conversion(TupleDesc have, const List *names)
{
    Expr *object = NULL;
    List *pairs = NIL;

    each(char, name, distinct_names(have, names, PG_INT32_MAX)) {
        Const *key =
            makeConst(TEXTOID, -1, InvalidOid, -1, CStringGetTextDatum(name), false, false);

        pairs = lappend(lappend(pairs, key), column_var(have, each_index(name)));
        if (list_length(pairs) + 2 > FUNC_MAX_ARGS || each_index(name) == have->natts - 1) {
            Expr *part = json_call(F_JSONB_BUILD_OBJECT_ANY, pairs);

            object = object ? json_call(F_JSONB_CONCAT, list_make2(object, part)) : part;
            pairs = NIL;
        }
    }
    return list_make1(
        makeTargetEntry(object ? object : json_call(F_JSONB_BUILD_OBJECT_, NIL), 1, NULL, false));
}

static void start_rows(DestReceiver *receiver, int operation, TupleDesc have)
{
    CallResult *result = (CallResult *)receiver;
    ReturnSetInfo *call = result->call;
    MemoryContext caller = MemoryContextSwitchTo(call->econtext->ecxt_per_query_memory);
    List *conversions = NIL;

    call->setDesc = call->expectedDesc ? CreateTupleDescCopy(call->expectedDesc)
                                       : BlessTupleDesc(named_description(have, result->names));
    call->setResult =
        tuplestore_begin_heap((call->allowedModes & SFRM_Materialize_Random) != 0, false, work_mem);
    MemoryContextSwitchTo(result->memory);
    if (result->as_json)
        conversions = json_conversion(have, result->names);
    else if (call->expectedDesc != NULL)
        conversions = column_conversions(named_description(have, result->names), call->setDesc,
                                         result->by_name);
    if (conversions != NIL)
        result->projection = ExecBuildProjectionInfo(
            conversions, CreateStandaloneExprContext(),
            MakeSingleTupleTableSlot(CreateTupleDescCopy(call->setDesc), &TTSOpsVirtual), NULL,
            NULL);
    MemoryContextSwitchTo(caller);
}

static bool take_row(TupleTableSlot *row, DestReceiver *receiver)
{
    CallResult *result = (CallResult *)receiver;

    if (result->projection != NULL) {
        ResetExprContext(result->projection->pi_exprContext);
        result->projection->pi_exprContext->ecxt_scantuple = row;
        row = ExecProject(result->projection);
    }
    tuplestore_puttupleslot(result->call->setResult, row);
    return true;
}

static void do_nothing(DestReceiver *receiver)
{
}

void result_init(CallResult *result, FunctionCallInfo call, bool as_json, bool by_name)
{
    ReturnSetInfo *set = (ReturnSetInfo *)call->resultinfo;

    if (set == NULL || !IsA(set, ReturnSetInfo) || !(set->allowedModes & SFRM_Materialize))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("set-valued function called in context that cannot accept a set"));
    set->returnMode = SFRM_Materialize;
    *result =
        (CallResult){.receiver = {take_row, start_rows, do_nothing, do_nothing, DestTuplestore},
                     .call = set,
                     .as_json = as_json,
                     .by_name = by_name,
                     .memory = CurrentMemoryContext};
}

TupleDesc status_description(void)
{
    TupleDesc description = CreateTemplateTupleDesc(2);

    TupleDescInitEntry(description, 1, "command", TEXTOID, -1, 0);
    TupleDescInitEntry(description, 2, "rows", INT8OID, -1, 0);
    return description;
}

void result_begin_statuses(CallResult *result)
{
    result->status = MakeSingleTupleTableSlot(status_description(), &TTSOpsVirtual);
    start_rows(&result->receiver, CMD_SELECT, result->status->tts_tupleDescriptor);
}

void result_add_status(CallResult *result, const char *command, uint64 rows)
{
    TupleTableSlot *row = ExecClearTuple(result->status);

    row->tts_values[0] = CStringGetTextDatum(command);
    row->tts_values[1] = Int64GetDatum((int64)rows);
    row->tts_isnull[0] = row->tts_isnull[1] = false;
    take_row(ExecStoreVirtualTuple(row), &result->receiver);
}

static bool collect_row(TupleTableSlot *slot, DestReceiver *receiver)
{
    RowCollector *collector = (RowCollector *)receiver;
    TupleDesc columns = slot->tts_tupleDescriptor;
    MemoryContext caller = MemoryContextSwitchTo(collector->memory);
    NullableDatum *row = palloc0(sizeof(NullableDatum) * columns->natts);

    for (int i = 0; i < columns->natts; i++) {
        Form_pg_attribute column = TupleDescAttr(columns, i);
        Datum value = slot_getattr(slot, i + 1, &row[i].isnull);

        if (!row[i].isnull)
            row[i].value = column->attlen == -1
                               ? PointerGetDatum(PG_DETOAST_DATUM_COPY(value))
                               : datumCopy(value, column->attbyval, column->attlen);
    }
    collector->rows = lappend(collector->rows, row);
    MemoryContextSwitchTo(caller);
    return true;
}

static void start_collecting(DestReceiver *receiver, int operation, TupleDesc columns)
{
}

RowCollector row_collector(void)
{
    return (RowCollector){{collect_row, start_collecting, do_nothing, do_nothing, DestTuplestore},
                          CurrentMemoryContext,
                          NIL};
}
