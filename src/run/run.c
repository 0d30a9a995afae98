/* Splits a request into statements, and sends each to what runs its kind. */
#include "run/statement.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "run/prepare.h"
#include "run/query_cache.h"
#include "run/sparql.h"

#include "access/xact.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

Binder statement_binder(const Statement *statement)
{
    const Request *request = statement->request;
    NameSettings settings = request_settings(request);
    Binder binder = {.text = request->text,
                     .names = name_context_from(&settings),
                     .argument_count = request->argument_count,
                     .argument_types = request->argument_types};

    binder_use_clauses(&binder, statement->ast);
    return binder;
}

bool is_plain_sql(const Request *request, const StatementSpan *span)
{
    return !span->is_ontoql && !setting_confined &&
           *request_settings(request).namespace_iri == '\0';
}

static bool is_write(const AstStatement *ast)
{
    return ast->kind == AST_INSERT || ast->kind == AST_UPDATE || ast->kind == AST_DELETE;
}

static Statement read_statement(const Request *request, StatementSpan span)
{
    Statement statement = {.request = request, .span = span};

    point_at(span.start);
    if (!is_plain_sql(request, &span))
        statement.ast = ontoql_parse_statement(request->text, span.start, span.end);
    if (is_compiled_kind(statement.ast) && is_write(statement.ast) && !request->typed_only) {
        access_require(ACCESS_WRITE);
        note_whether_write_reaches_graph(&statement);
    }
    point_at(span.start);
    return statement;
}

bool find_only_statement(const char *text, StatementSpan *span)
{
    int length = (int)strlen(text);
    int offset = 0;
    StatementSpan second;

    return ontoql_next_statement(text, length, &offset, span) &&
           !ontoql_next_statement(text, length, &offset, &second);
}

bool is_compiled_kind(const AstStatement *ast)
{
    return ast != NULL && !ast->reaches_graph &&
           (ast->kind == AST_QUERY || (is_write(ast) && ast->target.name->form != NAME_META));
}

Tree *bind_statement(Binder *binder, const AstStatement *ast)
{
    return ast->kind == AST_QUERY ? bind_query_tree(binder, ast->query) : bind_write(binder, ast);
}

static Compiled *compile_ontoql(const void *argument, MemoryContext parent)
{
    const Statement *statement = argument;
    Binder binder = statement_binder(statement);
    Compiled *compiled;

    if (is_compiled_kind(statement->ast)) {
        Tree *tree = bind_statement(&binder, statement->ast);

        point_at(statement->span.start);
        compiled = compile_tree(tree, statement->request, parent);
    } else {
        compiled = compile_element_returning(statement, parent);
    }
    compiled->location = statement->span.start;
    compiled->uses_sql_objects = binder.uses_sql_objects || compiled->writes_mapped;
    compiled->is_momentary = binder.is_momentary;
    return compiled;
}

static Compiled *compile_statement(const Statement *statement)
{
    access_require(statement->ast->kind == AST_QUERY ? ACCESS_READ : ACCESS_WRITE);
    return compile_locked(compile_ontoql, statement);
}

static Compiled *compile_and_cache(const Statement *statement)
{
    Compiled *compiled = compile_statement(statement);

    query_cache_add(statement->request, compiled);
    return compiled;
}

/* The compiled form of a request that is one statement of a compiled kind; else NULL. */
static Compiled *compile_request(const Request *request, Statement *statement)
{
    Compiled *compiled;
    StatementSpan span;

    *statement = (Statement){0};
    if (request->language != LANGUAGE_ONTOQL)
        return sparql_compiled(request);
    compiled = find_compiled(request);
    if (compiled != NULL || !find_only_statement(request->text, &span))
        return compiled;
    *statement = read_statement(request, span);
    return is_compiled_kind(statement->ast) ? compile_and_cache(statement) : NULL;
}

/*
 * A snapshot that shows a definition's writes must be read with its extents too. None of the old
 * ones can have gone since the snapshot, because their tables were locked before it was taken.
 */
static Compiled *caught_up(const Statement *statement, Compiled *compiled)
{
    Statement again;

    if (catalog_generation_covering(GetActiveSnapshot()) == compiled->generation)
        return compiled;
    return statement->ast ? compile_statement(statement)
                          : compile_request(statement->request, &again);
}

static void run_compiled(Statement *statement, Compiled *compiled)
{
    CommandCounterIncrement();
    PushCopiedSnapshot(GetTransactionSnapshot());
    UpdateActiveSnapshotCommandId();
    compiled = caught_up(statement, compiled);
    statement->gave_rows = statement->result != NULL && compiled->names != NIL;
    if (statement->gave_rows)
        statement->result->names = compiled->names;
    statement->command = compiled->command;
    statement->row_count =
        compiled_run(compiled, statement->request->arguments,
                     statement->gave_rows ? &statement->result->receiver : None_Receiver, true);
    PopActiveSnapshot();
}

static void run_setting(Statement *statement)
{
    const AstStatement *ast = statement->ast;

    statement->command = ast->kind == AST_SET_LANGUAGE ? "SET LANGUAGE" : "SET NAMESPACE";
    if (ast->kind == AST_SET_LANGUAGE) {
        settings_set_language(ast->value);
        return;
    }
    if (same_text(ast->value, ""))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("a namespace cannot be empty"),
                errhint("Use SET NAMESPACE NONE to have none."));
    settings_set_namespace(ast->alias ? ast->alias->text : NULL, ast->value);
}

static void run_statement(Statement *statement)
{
    const AstStatement *ast = statement->ast;

    if (ast != NULL && ast->reaches_graph) {
        catalog_run(run_loaded_write, statement);
        if (ast->reaches_graph)
            return;
    }
    if (ast == NULL)
        run_plain_sql(statement);
    else if (is_compiled_kind(ast))
        run_compiled(statement, compile_statement(statement));
    else if (ast->kind == AST_SET_NAMESPACE || ast->kind == AST_SET_LANGUAGE)
        run_setting(statement);
    else
        catalog_run(is_write(ast) ? run_element_write : run_definition, statement);
}

static void run_script(const Request *request, CallResult *result)
{
    MemoryContext caller = CurrentMemoryContext;
    MemoryContext scratch =
        AllocSetContextCreate(caller, "ontodb statement", ALLOCSET_DEFAULT_SIZES);
    int length = (int)strlen(request->text);
    int offset = 0;
    StatementSpan span;

    source_current()->is_script = true;
    result_begin_statuses(result);
    MemoryContextSwitchTo(scratch);
    while (ontoql_next_statement(request->text, length, &offset, &span)) {
        Statement statement = read_statement(request, span);

        run_statement(&statement);
        result_add_status(result, statement.command, statement.row_count);
        MemoryContextReset(scratch);
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(scratch);
}

void request_run(const Request *request, CallResult *result)
{
    SourceText source;
    Statement statement;
    Compiled *compiled;

    source_enter(&source, request->text);
    compiled = compile_request(request, &statement);
    if (compiled == NULL && request->language != LANGUAGE_ONTOQL) {
        sparql_run_updates(request, result);
    } else if (compiled == NULL && statement.request == NULL) {
        run_script(request, result);
    } else {
        statement.request = request;
        statement.result = result;
        if (compiled != NULL)
            run_compiled(&statement, compiled);
        else
            run_statement(&statement);
        if (!statement.gave_rows) {
            result_begin_statuses(result);
            result_add_status(result, statement.command, statement.row_count);
        }
    }
    source_leave(&source);
}

static bool starts_as_query(const char *start)
{
    static const char *const openings[] = {"SELECT", "WITH", "VALUES", "TABLE", "("};

    for (size_t i = 0; i < lengthof(openings); i++) {
        if (pg_strncasecmp(start, openings[i], strlen(openings[i])) == 0)
            return true;
    }
    return false;
}

bool request_is_query(const Request *request)
{
    SourceText source;
    StatementSpan span;
    const char *text = request->text;
    bool is_query;

    if (request->language != LANGUAGE_ONTOQL)
        return sparql_is_query(text);
    source_enter(&source, text);
    is_query = find_only_statement(text, &span) && starts_as_query(text + span.start);
    source_leave(&source);
    return is_query;
}

/* Spares a long INSERT from being parsed and compiled once more, only to be described. */
static bool may_give_rows(const Request *request, StatementSpan *span)
{
    return find_only_statement(request->text, span) &&
           (is_plain_sql(request, span) || starts_as_query(request->text + span->start) ||
            strcasestr(request->text, "returning") != NULL);
}

TupleDesc request_describe(const Request *request, List **names)
{
    TupleDesc description = NULL;
    SourceText source;
    StatementSpan span;
    Compiled *compiled;

    source_enter(&source, request->text);
    compiled =
        request->language == LANGUAGE_ONTOQL ? find_compiled(request) : sparql_compiled(request);
    if (compiled == NULL && request->language == LANGUAGE_ONTOQL && may_give_rows(request, &span)) {
        Statement statement = read_statement(request, span);

        if (statement.ast == NULL)
            description = describe_plain_sql(&statement);
        else if (is_compiled_kind(statement.ast))
            compiled = compile_and_cache(&statement);
        else if (statement.ast->returning != NIL)
            compiled = compile_statement(&statement);
    }
    *names = compiled ? compiled->names : NIL;
    if (*names != NIL)
        description = compiled_description(compiled);
    source_leave(&source);
    return description ? description : status_description();
}

Compiled *request_query(const Request *request)
{
    SourceText source;
    Statement statement;
    Compiled *compiled;

    source_enter(&source, request->text);
    compiled = compile_request(request, &statement);
    source_leave(&source);
    return compiled;
}

Query *request_analysed(const Request *request, Compiled *compiled)
{
    SourceText source;
    Query *query;

    source_enter(&source, request->text);
    query = compiled_query(compiled);
    source_leave(&source);
    return query;
}

PlannedStmt *request_plan(const Request *request, Compiled *compiled)
{
    SourceText source;
    PlannedStmt *plan;

    source_enter(&source, request->text);
    plan = compiled_plan(compiled);
    source_leave(&source);
    return plan;
}

List *request_rows(const Request *request, bool is_stable)
{
    RowCollector collector = row_collector();
    SourceText source;
    Statement statement;

    source_enter(&source, request->text);
    source.is_ours = true;
    compiled_run(compile_request(request, &statement), request->arguments, &collector.receiver,
                 is_stable);
    source_leave(&source);
    return collector.rows;
}
