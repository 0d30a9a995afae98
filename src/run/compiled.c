/*
 * Compiles, plans and runs a tree. This uses the plan cache and the executor directly: SPI would
 * show the generated SQL in every error, and cost as much again as a look-up by key.
 */
#include "run/compiled.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "graph/layout_choice.h"
#include "run/mapped_writes.h"
#include "run/result.h"
#include "run/route.h"
#include "sqlgen/sqlgen.h"

#include "access/xact.h"
#include "executor/executor.h"
#include "parser/parse_param.h"
#include "parser/parser.h"
#include "storage/lmgr.h"
#include "tcop/tcopprot.h"
#include "tcop/utility.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

typedef struct Analysis {
    const Compiled *compiled;
    int settings_level;
} Analysis;

static void note_relation(Op *op, void *context)
{
    Compiled *compiled = context;
    MemoryContext caller = MemoryContextSwitchTo(compiled->memory);

    compiled->scan_count += op->kind == OP_SCAN;
    if (op->kind == OP_SCAN)
        compiled->read_relations =
            list_append_unique_oid(compiled->read_relations, op->relation.oid);
    else if (op_is_write(op) && op->kind != OP_WRITES)
        compiled->written_relations =
            list_append_unique_oid(compiled->written_relations, op_input(op, 0)->relation.oid);
    compiled->writes_mapped |= compiled->writes && op->kind == OP_SCAN && op->relation.is_mapped;
    MemoryContextSwitchTo(caller);
}

static void note_layout(Op *op, void *context)
{
    if (op->kind == OP_TRIPLES && !op->in_named_graphs)
        ((Compiled *)context)->layout_version = layout_version();
}

static const char *command_of(const Op *root)
{
    return root->kind == OP_INSERT   ? "INSERT"
           : root->kind == OP_UPDATE ? "UPDATE"
           : root->kind == OP_DELETE ? "DELETE"
                                     : "SELECT";
}

static void keep_sql(Compiled *compiled, SqlText sql)
{
    size_t size = sizeof(Origin) * sql.origin_count;

    compiled->sql = sql;
    compiled->sql.text = pstrdup(sql.text);
    compiled->sql.origins = memcpy(palloc(size), sql.origins, size);
}

Compiled *compile_tree(Tree *tree, const Request *request, MemoryContext parent)
{
    MemoryContext memory = AllocSetContextCreate(parent, "ontodb query", ALLOCSET_SMALL_SIZES);
    Compiled *compiled = MemoryContextAllocZero(memory, sizeof(Compiled));
    MemoryContext caller;
    SqlText sql;

    compiled->memory = memory;
    compiled->generation = catalog_generation_in_use();
    compiled->catalog_version = catalog_version_under(catalog_snapshot());
    compiled->location = NO_LOCATION;
    compiled->command = command_of(tree->root);
    compiled->writes = op_is_write(tree->root);
    tree_rewrite(tree);
    op_walk(tree->root, note_layout, compiled);
    tree_unfold(tree);
    sql = sql_from_tree(tree);
    op_walk(tree->root, note_relation, compiled);

    caller = MemoryContextSwitchTo(memory);
    keep_sql(compiled, sql);
    each(char, name, tree->names)
        compiled->names = lappend(compiled->names, pstrdup(name));
    each(char, notice, tree->notices)
        compiled->notices = lappend(compiled->notices, pstrdup(notice));
    compiled->parameter_count = request->argument_count;
    compiled->parameter_types = palloc(sizeof(Oid) * request->argument_count);
    for (int i = 0; i < request->argument_count; i++)
        compiled->parameter_types[i] =
            request->argument_types[i] == UNKNOWNOID ? TEXTOID : request->argument_types[i];
    MemoryContextSwitchTo(caller);
    return compiled;
}

bool compiled_lock(const Compiled *compiled, List **held)
{
    bool took_some = false;
    ListCell *cell;

    foreach(cell, compiled->read_relations) {
        Oid relation = lfirst_oid(cell);

        if (list_member_oid(*held, relation))
            continue;
        if (OidIsValid(relation))
            LockRelationOid(relation, list_member_oid(compiled->written_relations, relation)
                                          ? RowExclusiveLock
                                          : AccessShareLock);
        *held = lappend_oid(*held, relation);
        took_some = true;
    }
    return took_some;
}

static Node *make_parameter(ParseState *state, ParamRef *reference)
{
    const Compiled *compiled = ((Analysis *)state->p_ref_hook_state)->compiled;
    Param *parameter;

    if (reference->number < 1 || reference->number > compiled->parameter_count)
        return NULL;
    parameter = makeNode(Param);
    parameter->paramkind = PARAM_EXTERN;
    parameter->paramid = reference->number;
    parameter->paramtype = compiled->parameter_types[reference->number - 1];
    parameter->paramtypmod = -1;
    parameter->paramcollid = get_typcollation(parameter->paramtype);
    parameter->location = reference->location;
    return (Node *)parameter;
}

/*
 * The SQL is analysed, and analysed again after any invalidation, with a safe search path. The
 * user's is back before planning and execution, where the user's own functions need it.
 */
static void begin_analysis(ParseState *state, void *compiled)
{
    Analysis *analysis = new_zeroed(Analysis);

    *analysis = (Analysis){compiled, NewGUCNestLevel()};
    state->p_paramref_hook = make_parameter;
    state->p_ref_hook_state = analysis;
    set_config_option("search_path", "pg_catalog, pg_temp", PGC_USERSET, PGC_S_SESSION,
                      GUC_ACTION_SAVE, true, 0, false);
}

bool compiled_analysis_ended(ParseState *state)
{
    if (state->p_paramref_hook != make_parameter)
        return false;
    AtEOXact_GUC(true, ((Analysis *)state->p_ref_hook_state)->settings_level);
    return true;
}

static void make_plan_source(Compiled *compiled)
{
    const char *text = compiled->sql.text;
    RawStmt *statement = linitial(raw_parser(text, RAW_PARSE_DEFAULT));
    CachedPlanSource *plan = CreateCachedPlan(statement, text, CreateCommandTag(statement->stmt));
    List *queries = pg_analyze_and_rewrite_withcb(statement, text, begin_analysis, compiled, NULL);

    CompleteCachedPlan(plan, queries, NULL, NULL, 0, begin_analysis, compiled,
                       CURSOR_OPT_PARALLEL_OK, false);
    if (compiled->is_kept)
        SaveCachedPlan(plan);
    else
        CachedPlanSetParentContext(plan, compiled->memory);
    compiled->plan = plan;
}

/* Until leave_sql(), a position that PostgreSQL reports is one in the generated SQL. */
static void enter_sql(Compiled *compiled)
{
    access_require(compiled->writes ? ACCESS_WRITE : ACCESS_READ);
    point_at(compiled->location);
    source_current()->sql = &compiled->sql;
    if (compiled->plan == NULL)
        make_plan_source(compiled);
}

static void leave_sql(void)
{
    source_current()->sql = NULL;
}

static void revalidate(Compiled *compiled)
{
    enter_sql(compiled);
    CachedPlanGetTargetList(compiled->plan, NULL);
    leave_sql();
}

TupleDesc compiled_description(Compiled *compiled)
{
    revalidate(compiled);
    return CreateTupleDescCopy(compiled->plan->resultDesc);
}

Query *compiled_query(Compiled *compiled)
{
    if (compiled->writes || compiled->notices != NIL)
        return NULL;
    revalidate(compiled);
    return copyObjectImpl(linitial(compiled->plan->query_list));
}

PlannedStmt *compiled_plan(Compiled *compiled)
{
    if (compiled->writes || compiled->notices != NIL || !compiled->is_kept ||
        compiled->parameter_count > 0)
        return NULL;
    enter_sql(compiled);

    CachedPlan *plan = GetCachedPlan(compiled->plan, NULL, CurrentResourceOwner, NULL);
    PlannedStmt *copy = copyObjectImpl(linitial(plan->stmt_list));
    ReleaseCachedPlan(plan, CurrentResourceOwner);
    leave_sql();
    return copy;
}

static uint64 execute(PlannedStmt *statement, const char *text, ParamListInfo arguments,
                      DestReceiver *receiver)
{
    QueryDesc *query;
    uint64 rows;

    if (statement->utilityStmt != NULL)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("a rule with a utility statement on an extent's table is not supported"));
    query = CreateQueryDesc(plan_routed(statement, arguments), text, GetActiveSnapshot(),
                            InvalidSnapshot, receiver, arguments, NULL, 0);
    ExecutorStart(query, 0);
    ExecutorRun(query, ForwardScanDirection, 0, true);
    rows = query->estate->es_processed;
    ExecutorFinish(query);
    ExecutorEnd(query);
    FreeQueryDesc(query);
    return rows;
}

static uint64 run_plan(Compiled *compiled, ParamListInfo arguments, DestReceiver *receiver,
                       bool is_stable)
{
    ResourceOwner owner = compiled->is_kept ? CurrentResourceOwner : NULL;
    CachedPlan *plan;
    uint64 rows = 0;

    enter_sql(compiled);
    plan = GetCachedPlan(compiled->plan, arguments, owner, NULL);
    leave_sql();
    each(char, notice, compiled->notices)
        ereport(NOTICE, errmsg("%s", notice));
    each(PlannedStmt, statement, plan->stmt_list) {
        uint64 count;

        if (!is_stable)
            CommandCounterIncrement();
        PushCopiedSnapshot(is_stable ? GetActiveSnapshot() : GetTransactionSnapshot());
        if (!is_stable)
            UpdateActiveSnapshotCommandId();
        layout_require_version(compiled->layout_version, GetActiveSnapshot());
        count = execute(statement, compiled->sql.text, arguments,
                        statement->canSetTag ? receiver : None_Receiver);
        rows = statement->canSetTag ? count : rows;
        PopActiveSnapshot();
    }
    ReleaseCachedPlan(plan, owner);
    if (compiled->writes)
        CommandCounterIncrement();
    compiled->last_row_count = rows;
    return rows;
}

typedef struct MappedRun {
    Compiled *compiled;
    ParamListInfo arguments;
    DestReceiver *receiver;
    uint64 rows;
} MappedRun;

static void run_mapped_write(void *argument)
{
    MappedRun *run = argument;

    run->rows = run_plan(run->compiled, run->arguments, run->receiver, false);
}

uint64 compiled_run(Compiled *compiled, ParamListInfo arguments, DestReceiver *receiver,
                    bool is_stable)
{
    MappedRun run = {compiled, arguments, receiver, 0};

    if (!compiled->writes_mapped)
        return run_plan(compiled, arguments, receiver, is_stable);
    with_mapped_writes(run_mapped_write, &run);
    return run.rows;
}

/* Descriptors are nearly always literals, and need no executor. NULL if some value is not one. */
static NullableDatum *literal_row(const Op *root)
{
    NullableDatum *row = palloc(sizeof(NullableDatum) * list_length(root->bindings));

    if (root->kind != OP_PROJECT || op_input(root, 0)->kind != OP_UNIT)
        return NULL;
    each(Binding, binding, root->bindings) {
        const OntoExpr *value = binding->value;
        Oid input;
        Oid parameter;

        if (value->kind != EXPR_CONSTANT)
            return NULL;
        getTypeInputInfo(value->type.sql, &input, &parameter);
        row[each_index(binding)] = (NullableDatum){
            value->text ? OidInputFunctionCall(input, pstrdup(value->text), parameter, -1) : 0,
            value->text == NULL};
    }
    return row;
}

List *tree_rows(Tree *tree, const Request *request)
{
    NullableDatum *row = literal_row(tree->root);
    RowCollector collector = row_collector();
    Compiled *compiled;

    if (row != NULL)
        return list_make1(row);
    compiled = compile_tree(tree, request, CurrentMemoryContext);
    compiled_run(compiled, request->arguments, &collector.receiver, false);
    MemoryContextDelete(compiled->memory);
    return collector.rows;
}
