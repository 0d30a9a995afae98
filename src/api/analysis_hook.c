/*
 * Gives a bare SELECT ontoql('...') or sparql('...') the query's own columns, by turning it into a
 * call in FROM with a column list. Reading the literal loads this library, so the hook is in time
 * for that statement.
 */
#include "api/call.h"

#include "executor/executor.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "parser/analyze.h"
#include "parser/parse_coerce.h"
#include "parser/scansup.h"
#include "utils/memutils.h"

static post_parse_analyze_hook_type next_hook;

static bool expand_select(Query *query);

static void keep_settings(FuncExpr *call, const Request *request, bool by_name)
{
    Const *text = linitial(call->args);

    settings_held_by_plan();
    if (request->settings == NULL && request_is_query(request))
        text->constvalue = literal_with_settings(request->text, by_name);
}

/* A driver may leave a parameter's type open. It then arrives as text, for the query to type. */
static void type_open_parameters(ParseState *state, FuncExpr *call)
{
    ListCell *cell;

    for_each_from(cell, call->args, 1) {
        Node *argument = lfirst(cell);
        CoerceViaIO *untyped;

        if (!IsA(argument, Param) || exprType(argument) != UNKNOWNOID ||
            !state->p_coerce_param_hook)
            continue;
        untyped = makeNode(CoerceViaIO);
        untyped->arg = (Expr *)coerce_type(state, argument, UNKNOWNOID, TEXTOID, -1,
                                           COERCION_IMPLICIT, COERCE_IMPLICIT_CAST, -1);
        untyped->resulttype = UNKNOWNOID;
        untyped->coerceformat = COERCE_IMPLICIT_CAST;
        untyped->location = -1;
        lfirst(cell) = untyped;
    }
}

static bool prepare_calls(Node *node, ParseState *state)
{
    Request request;
    Literal literal;

    if (node == NULL)
        return false;
    if (IsA(node, Query))
        return query_tree_walker((Query *)node, prepare_calls, state, 0);
    if (is_query_call(node))
        type_open_parameters(state, (FuncExpr *)node);
    if (call_request(node, &request, &literal))
        keep_settings((FuncExpr *)node, &request, false);
    return expression_tree_walker(node, prepare_calls, state);
}

static List *target_names(const List *targets)
{
    List *names = NIL;

    each(TargetEntry, target, targets)
        names = lappend(names, makeString(target->resname));
    return names;
}

static void select_columns(Query *query, TupleDesc columns, const List *names)
{
    query->targetList = NIL;
    for (int i = 0; i < columns->natts; i++) {
        Form_pg_attribute column = TupleDescAttr(columns, i);
        Var *value = makeVar(1, (AttrNumber)(i + 1), column->atttypid, column->atttypmod,
                             column->attcollation, 0);
        char *name = pstrdup(names ? list_nth(names, i) : NameStr(column->attname));

        truncate_identifier(name, (int)strlen(name), false);
        query->targetList = lappend(query->targetList,
                                    makeTargetEntry((Expr *)value, value->varattno, name, false));
    }
}

static RangeTblEntry *function_entry(FuncExpr *call, TupleDesc columns)
{
    RangeTblEntry *entry = makeNode(RangeTblEntry);
    RangeTblFunction *function = makeNode(RangeTblFunction);

    function->funcexpr = (Node *)call;
    function->funccolcount = columns->natts;
    for (int i = 0; i < columns->natts; i++) {
        Form_pg_attribute column = TupleDescAttr(columns, i);

        function->funccolnames =
            lappend(function->funccolnames, makeString(pstrdup(NameStr(column->attname))));
        function->funccoltypes = lappend_oid(function->funccoltypes, column->atttypid);
        function->funccoltypmods = lappend_int(function->funccoltypmods, column->atttypmod);
        function->funccolcollations =
            lappend_oid(function->funccolcollations, column->attcollation);
    }
    entry->rtekind = RTE_FUNCTION;
    entry->functions = list_make1(function);
    entry->eref = makeAlias("q", list_copy(function->funccolnames));
    entry->inFromCl = true;
    return entry;
}

static bool expand_call(Query *query, FuncExpr *call)
{
    MemoryContext caller = CurrentMemoryContext;
    RangeTblRef *reference = makeNode(RangeTblRef);
    MemoryContext scratch;
    TupleDesc columns;
    Request request;
    Literal literal;
    List *names;

    if (!call_request((Node *)call, &request, &literal) ||
        expression_returns_set((Node *)call->args))
        return false;
    scratch = AllocSetContextCreate(caller, "ontodb description", ALLOCSET_DEFAULT_SIZES);
    MemoryContextSwitchTo(scratch);
    columns = request_describe(&request, &names);
    MemoryContextSwitchTo(caller);
    if (columns->natts > 0) {
        select_columns(query, columns, names);
        query->rtable = list_make1(function_entry(call, named_description(columns, names)));
        reference->rtindex = 1;
        query->jointree->fromlist = list_make1(reference);
        query->hasTargetSRFs = false;
        keep_settings(call, &request, true);
    }
    MemoryContextDelete(scratch);
    return query->rtable != NIL;
}

static void describe_with_query(CommonTableExpr *with, RangeTblEntry *entry, TupleDesc columns)
{
    with->ctecolnames = list_copy(entry->eref->colnames);
    with->ctecoltypes = with->ctecoltypmods = with->ctecolcollations = NIL;
    for (int i = 0; i < columns->natts; i++) {
        Form_pg_attribute column = TupleDescAttr(columns, i);

        with->ctecoltypes = lappend_oid(with->ctecoltypes, column->atttypid);
        with->ctecoltypmods = lappend_int(with->ctecoltypmods, column->atttypmod);
        with->ctecolcollations = lappend_oid(with->ctecolcollations, column->attcollation);
    }
    entry->coltypes = list_copy(with->ctecoltypes);
    entry->coltypmods = list_copy(with->ctecoltypmods);
    entry->colcollations = list_copy(with->ctecolcollations);
}

/* SELECT * FROM (a bare call), or from a WITH query that is one. */
static bool expand_passing_select(Query *query, const Var *value)
{
    RangeTblEntry *entry = linitial(query->rtable);
    CommonTableExpr *with = list_length(query->cteList) == 1 ? linitial(query->cteList) : NULL;
    bool reads_with = entry->rtekind == RTE_CTE && with != NULL && with->cterefcount == 1 &&
                      same_text(with->ctename, entry->ctename);
    Query *inner = reads_with ? (Query *)with->ctequery : entry->subquery;
    TupleDesc columns;

    if (value->varattno != 1 || query->jointree->quals != NULL || inner == NULL ||
        !expand_select(inner))
        return false;
    columns = ExecCleanTypeFromTL(inner->targetList);
    entry->eref->colnames = target_names(inner->targetList);
    if (reads_with)
        describe_with_query(with, entry, columns);
    select_columns(query, columns, NIL);
    return true;
}

static bool expand_select(Query *query)
{
    Node *value;

    check_recursion();
    if (query->commandType != CMD_SELECT || list_length(query->targetList) != 1 || query->hasAggs ||
        query->hasWindowFuncs || query->sortClause || query->groupClause || query->groupingSets ||
        query->distinctClause || query->havingQual || query->setOperations)
        return false;
    value = (Node *)linitial_node(TargetEntry, query->targetList)->expr;
    if (query->rtable == NIL)
        return expand_call(query, (FuncExpr *)value);
    return list_length(query->rtable) == 1 && IsA(value, Var) && exprType(value) == RECORDOID &&
           expand_passing_select(query, (Var *)value);
}

static Query *contained_query(Node *utility)
{
    Node *inner = IsA(utility, ExplainStmt)         ? ((ExplainStmt *)utility)->query
                  : IsA(utility, DeclareCursorStmt) ? ((DeclareCursorStmt *)utility)->query
                  : IsA(utility, CreateTableAsStmt) ? ((CreateTableAsStmt *)utility)->query
                                                    : NULL;

    return inner != NULL && IsA(inner, Query) ? (Query *)inner : NULL;
}

static void adapt_query(ParseState *state, Query *query)
{
    Node *utility = query->utilityStmt;
    Query *inner = utility ? contained_query(utility) : NULL;

    if (utility == NULL) {
        expand_select(query);
        prepare_calls((Node *)query, state);
    } else if (inner != NULL) {
        adapt_query(state, inner);
        if (IsA(utility, CreateTableAsStmt) &&
            ((CreateTableAsStmt *)utility)->into->viewQuery != NULL)
            ((CreateTableAsStmt *)utility)->into->viewQuery = copyObjectImpl(inner);
    }
}

static void after_analysis(ParseState *state, Query *query, JumbleState *jumble)
{
    if (!compiled_analysis_ended(state))
        adapt_query(state, query);
    if (next_hook != NULL)
        next_hook(state, query, jumble);
}

void analysis_hook_install(void)
{
    next_hook = post_parse_analyze_hook;
    post_parse_analyze_hook = after_analysis;
}
