/*
 * Inlines a query on a literal into the statement that calls it, so that PostgreSQL plans the two
 * as one. This happens each time the statement is planned, so a view is never frozen.
 */
#include "api/call.h"

#include "catalog/cache.h"

#include "executor/executor.h"
#include "funcapi.h"
#include "jit/jit.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "nodes/pathnodes.h"
#include "nodes/supportnodes.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "optimizer/planner.h"
#include "parser/parse_coerce.h"
#include "rewrite/rewriteManip.h"
#include "tcop/pquery.h"
#include "utils/memutils.h"

/* Past this many rows, copying them through a function costs more than planning again. */
enum {
    MANY_ROWS = 2000
};

typedef struct Inlining {
    List *entries;         /* RangeTblEntry: the calls that can be inlined */
    bool has_other_calls;  /* one that may write, whose effects the others must see */
    int64 layout_version;  /* that those inlined so far need */
    int64 catalog_version; /* that the last was compiled under */
} Inlining;

typedef struct Substitution {
    List *arguments;
    int depth;
} Substitution;

static planner_hook_type next_hook;
static int plans_in_progress;

static FuncExpr *entry_call(const RangeTblEntry *entry)
{
    Node *call;

    if (entry->rtekind != RTE_FUNCTION || entry->funcordinality ||
        list_length(entry->functions) != 1)
        return NULL;
    call = linitial_node(RangeTblFunction, entry->functions)->funcexpr;
    return is_query_call(call) ? (FuncExpr *)call : NULL;
}

static bool find_calls(Node *node, Inlining *inlining)
{
    Request request;
    Literal literal;

    if (node == NULL)
        return false;
    if (IsA(node, Query))
        return query_tree_walker((Query *)node, find_calls, inlining, QTW_EXAMINE_RTES_BEFORE);
    if (IsA(node, RangeTblEntry)) {
        if (entry_call((RangeTblEntry *)node) != NULL)
            inlining->entries = lappend(inlining->entries, node);
        return false;
    }
    if (is_query_call(node) &&
        (!call_request(node, &request, &literal) || literal.settings == NULL))
        inlining->has_other_calls = true;
    return expression_tree_walker(node, find_calls, inlining);
}

static Node *substitute(Node *node, Substitution *substitution)
{
    if (node == NULL)
        return NULL;
    if (IsA(node, Param) && ((Param *)node)->paramkind == PARAM_EXTERN) {
        Node *argument =
            copyObjectImpl(list_nth(substitution->arguments, ((Param *)node)->paramid));

        if (exprType(argument) == UNKNOWNOID)
            argument = IsA(argument, CoerceViaIO)
                           ? (Node *)((CoerceViaIO *)argument)->arg
                           : coerce_type(NULL, argument, UNKNOWNOID, TEXTOID, -1, COERCION_IMPLICIT,
                                         COERCE_IMPLICIT_CAST, -1);
        IncrementVarSublevelsUp(argument, substitution->depth, 0);
        return argument;
    }
    if (IsA(node, Query)) {
        Substitution deeper = {substitution->arguments, substitution->depth + 1};

        return (Node *)query_tree_mutator((Query *)node, substitute, &deeper, 0);
    }
    return expression_tree_mutator(node, substitute, substitution);
}

static Query *with_conversions(Query *query, TupleDesc columns, List *conversions)
{
    Query *outer = makeNode(Query);
    RangeTblEntry *entry = makeNode(RangeTblEntry);
    RangeTblRef *reference = makeNode(RangeTblRef);

    entry->rtekind = RTE_SUBQUERY;
    entry->subquery = query;
    entry->eref = makeAlias("q", NIL);
    for (int i = 0; i < columns->natts; i++)
        entry->eref->colnames =
            lappend(entry->eref->colnames, makeString(NameStr(TupleDescAttr(columns, i)->attname)));
    reference->rtindex = 1;
    outer->commandType = CMD_SELECT;
    outer->rtable = list_make1(entry);
    outer->jointree = makeFromExpr(list_make1(reference), NULL);
    outer->targetList = conversions;
    return outer;
}

/* A join or union that gives few rows is better served by its cached plan. */
static bool prefers_cached_plan(const Compiled *compiled)
{
    return compiled->scan_count > 1 && compiled->last_row_count < MANY_ROWS;
}

static Query *fitted_query(Inlining *inlining, RangeTblEntry *entry, bool is_whole_statement)
{
    const RangeTblFunction *function = linitial(entry->functions);
    FuncExpr *call = entry_call(entry);
    Compiled *compiled;
    Query *query;
    TupleDesc columns;
    Request request;
    Literal literal;
    List *conversions;

    if (!call_request((Node *)call, &request, &literal) || literal.settings == NULL ||
        contain_volatile_functions((Node *)call->args) || checkExprHasSubLink((Node *)call->args) ||
        contain_subplans((Node *)call->args))
        return NULL;
    compiled = request_query(&request);
    if (compiled == NULL || (is_whole_statement && prefers_cached_plan(compiled)))
        return NULL;
    query = request_analysed(&request, compiled);
    if (query == NULL || contain_volatile_functions((Node *)query))
        return NULL;
    inlining->layout_version = Max(inlining->layout_version, compiled->layout_version);
    inlining->catalog_version = compiled->catalog_version;
    columns = named_description(ExecCleanTypeFromTL(query->targetList), compiled->names);
    conversions = column_conversions(
        columns,
        BuildDescFromLists(function->funccolnames, function->funccoltypes, function->funccoltypmods,
                           function->funccolcollations),
        literal.by_name);
    if (conversions != NIL)
        query = with_conversions(query, columns, conversions);
    return request.argument_count
               ? (Query *)substitute((Node *)query, &(Substitution){call->args, 0})
               : query;
}

static bool inline_entry(Inlining *inlining, RangeTblEntry *entry, bool is_whole_statement)
{
    Query *query = fitted_query(inlining, entry, is_whole_statement);

    if (query == NULL)
        return false;
    entry->rtekind = RTE_SUBQUERY;
    entry->subquery = query;
    entry->functions = NIL;
    return true;
}

static bool is_whole_statement(const Query *query, int cursor_options)
{
    return query->commandType == CMD_SELECT && list_length(query->rtable) == 1 &&
           entry_call(linitial(query->rtable)) != NULL && query->jointree->quals == NULL &&
           query->limitCount == NULL && !query->hasAggs && query->sortClause == NIL &&
           !(cursor_options & CURSOR_OPT_FAST_PLAN) &&
           !(ActivePortal != NULL && ActivePortal->commandTag == CMDTAG_EXPLAIN);
}

/* Whether the statement is a call's columns, in order, and nothing else. */
static bool only_passes_rows(const Query *query)
{
    const RangeTblEntry *entry = list_length(query->rtable) == 1 ? linitial(query->rtable) : NULL;

    if (query->commandType != CMD_SELECT || entry == NULL || entry_call(entry) == NULL ||
        query->jointree->quals || query->cteList || query->distinctClause || query->groupClause ||
        query->groupingSets || query->havingQual || query->sortClause || query->windowClause ||
        query->limitCount || query->limitOffset || query->rowMarks ||
        list_length(query->targetList) != list_length(entry->eref->colnames))
        return false;
    each(TargetEntry, target, query->targetList) {
        if (!IsA(target->expr, Var) || ((Var *)target->expr)->varattno != target->resno)
            return false;
    }
    return true;
}

/* False if a column needs converting, or is to be found by a name that it no longer has. */
static bool take_columns(PlannedStmt *plan, const Query *query, const List *names)
{
    const RangeTblFunction *function =
        linitial(((RangeTblEntry *)linitial(query->rtable))->functions);
    List *columns = plan->planTree->targetlist;

    if (ExecCleanTargetListLength(columns) != list_length(query->targetList))
        return false;
    each(TargetEntry, target, query->targetList) {
        int i = each_index(target);
        TargetEntry *column = list_nth(columns, i);

        if (exprType((Node *)column->expr) != exprType((Node *)target->expr) ||
            exprTypmod((Node *)column->expr) != exprTypmod((Node *)target->expr) ||
            (names != NIL &&
             !same_text(list_nth(names, i), strVal(list_nth(function->funccolnames, i)))))
            return false;
        column->resname = target->resname;
    }
    return true;
}

/* A statement that is only a SPARQL query takes that query's cached plan for its own. Or NULL. */
static PlannedStmt *borrowed_plan(Query *query, int cursor_options)
{
    Request request;
    Literal literal;

    if (!only_passes_rows(query) || (cursor_options & (CURSOR_OPT_FAST_PLAN | CURSOR_OPT_SCROLL)) ||
        !call_request((Node *)entry_call(linitial(query->rtable)), &request, &literal) ||
        literal.settings == NULL || request.language != LANGUAGE_SPARQL)
        return NULL;

    Compiled *compiled = request_query(&request);
    PlannedStmt *plan = compiled != NULL ? request_plan(&request, compiled) : NULL;
    if (plan == NULL || (plan->parallelModeNeeded && !(cursor_options & CURSOR_OPT_PARALLEL_OK)) ||
        !take_columns(plan, query, literal.by_name ? compiled->names : NIL))
        return NULL;
    plan->queryId = query->queryId;
    plan->canSetTag = query->canSetTag;
    plan->stmt_location = query->stmt_location;
    plan->stmt_len = query->stmt_len;
    plan->jitFlags = PGJIT_NONE; /* each run would compile again, and joins on ids gain little */
    plan->relationOids = lappend_oid(plan->relationOids, catalog_marker());
    plan->dependsOnRole = true;
    plan_keep_origin(plan, query, cursor_options, compiled->generation);
    plan_keep_layout(plan, compiled->layout_version);
    return plan;
}

static PlannedStmt *plan_statement(Query *query, const char *text, int cursor_options,
                                   ParamListInfo parameters)
{
    Inlining inlining = {0};
    volatile bool has_inlined = false;
    PlannedStmt *volatile plan = borrowed_plan(query, cursor_options);
    Query *volatile original = NULL;
    volatile uint64 generation = 0;

    if (plan != NULL)
        return plan;
    find_calls((Node *)query, &inlining);
    if (inlining.entries != NIL && !inlining.has_other_calls) {
        original = copyObjectImpl(query);
        generation = catalog_generation();
    }
    each(RangeTblEntry, entry, inlining.has_other_calls ? NIL : inlining.entries)
        has_inlined |= inline_entry(&inlining, entry, is_whole_statement(query, cursor_options));
    plans_in_progress++;
    PG_TRY();
    {
        plan = (next_hook ? next_hook : standard_planner)(query, text, cursor_options, parameters);
    }
    PG_FINALLY();
    {
        plans_in_progress--;
    }
    PG_END_TRY();
    if (has_inlined) {
        plan->relationOids = lappend_oid(plan->relationOids, catalog_marker());
        plan->dependsOnRole = true;
        plan_keep_origin(plan, original, cursor_options, generation);
        plan_keep_layout(plan, inlining.layout_version);
    }
    return plan;
}

void planner_hook_install(void)
{
    next_hook = planner_hook;
    planner_hook = plan_statement;
}

/*
 * A connection whose first statement reads a view loads this library only when the planner asks
 * this function to simplify the call: too late for the hook, but not too late to inline.
 */
PG_FUNCTION_INFO_V1(ontodb_query_support);
Datum ontodb_query_support(PG_FUNCTION_ARGS)
{
#ifndef USE_ASSERT_CHECKING /* which would insist that the entry is still a function */
    Node *request = (Node *)PG_GETARG_POINTER(0);
    PlannerInfo *root =
        IsA(request, SupportRequestSimplify) ? ((SupportRequestSimplify *)request)->root : NULL;
    Inlining inlining = {0};

    if (root == NULL || root->parse == NULL || root->glob == NULL || plans_in_progress > 0)
        PG_RETURN_POINTER(NULL);
    find_calls((Node *)root->parse, &inlining);
    each(RangeTblEntry, entry, inlining.has_other_calls ? NIL : inlining.entries) {
        if (list_member_ptr(root->parse->rtable, entry) && inline_entry(&inlining, entry, false)) {
            root->glob->relationOids = lappend_oid(root->glob->relationOids, catalog_marker());
            root->glob->dependsOnRole = true;
            root->glob->transientPlan = true; /* it has no origin to be planned again from */
            plan_keep_versions(root->glob, inlining.catalog_version, inlining.layout_version);
        }
    }
#endif
    PG_RETURN_POINTER(NULL);
}
