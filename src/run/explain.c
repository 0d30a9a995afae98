/* Shows the steps from a statement to its SQL. */
#include "run/statement.h"

#include "base/which_language.h"
#include "catalog/access.h"
#include "catalog/cache.h"
#include "run/sparql.h"
#include "sqlgen/sqlgen.h"

typedef struct Explanation {
    Statement statement;
    List *lines;
} Explanation;

static void add_section(Explanation *explanation, const char *title, const List *lines,
                        const char *indent)
{
    explanation->lines = lappend(explanation->lines, pstrdup(title));
    each(char, line, lines ? lines : list_make1("none"))
        explanation->lines = lappend(explanation->lines, psprintf("%s%s", indent, line));
}

static void explain_tree(Explanation *explanation, Tree *tree)
{
    tree->is_traced = true;
    tree_rewrite(tree);
    add_section(explanation, "OntoAlgebra:", tree_lines(tree), "");
    tree_unfold(tree);
    add_section(explanation, "Rewrites:", tree->rewrites, "  ");
    add_section(explanation, "Unfolded:", tree_lines(tree), "");
    add_section(explanation, "SQL:", list_make1(pstrdup(sql_from_tree(tree).text)), "  ");
}

static void explain_ontoql(void *argument)
{
    Explanation *explanation = argument;
    Binder binder = statement_binder(&explanation->statement);

    explain_tree(explanation, bind_statement(&binder, explanation->statement.ast));
}

static void explain_sparql(void *argument)
{
    Explanation *explanation = argument;
    const SparqlRequest *ast = sparql_read(explanation->statement.request);
    Translation translation = request_translation(explanation->statement.request, ast->base);

    if (ast->query != NULL)
        explain_tree(explanation, translate_query(&translation, ast->query));
    each(SparqlUpdate, update, ast->updates) {
        explanation->lines = lappend(explanation->lines, psprintf("%s:", update->command));
        translation = update_translation(explanation->statement.request, update);
        if (update->where != NULL)
            explain_tree(explanation, translate_where(&translation, update));
    }
}

List *request_explain(const char *text)
{
    Oid untyped[FUNC_MAX_ARGS];
    Request request = {
        .text = text, .argument_count = lengthof(untyped), .argument_types = untyped};
    Explanation explanation = {.statement.request = &request};
    StatementSpan *span = &explanation.statement.span;
    SourceText source;

    access_require(ACCESS_READ);
    for (size_t i = 0; i < lengthof(untyped); i++)
        untyped[i] = UNKNOWNOID;
    source_enter(&source, text);
    if (looks_like_sparql(text)) {
        request.language = LANGUAGE_SPARQL;
        catalog_run(explain_sparql, &explanation);
    } else if (!find_only_statement(text, span)) {
        error_at(0, ERRCODE_FEATURE_NOT_SUPPORTED, errmsg("explain takes exactly one statement"));
    } else if (is_plain_sql(&request, span)) {
        add_section(&explanation, "Plain SQL, as no namespace is set:",
                    list_make1(pnstrdup(text + span->start, span->end - span->start)), "  ");
    } else {
        explanation.statement.ast = ontoql_parse_statement(text, span->start, span->end);
        if (is_compiled_kind(explanation.statement.ast) &&
            explanation.statement.ast->kind != AST_QUERY)
            note_whether_write_reaches_graph(&explanation.statement);
        if (explanation.statement.ast->reaches_graph)
            error_at(span->start, ERRCODE_FEATURE_NOT_SUPPORTED,
                     errmsg("a write to loaded individuals cannot be explained"));
        if (!is_compiled_kind(explanation.statement.ast))
            error_at(span->start, ERRCODE_FEATURE_NOT_SUPPORTED,
                     errmsg("only a query, or a write to a class, can be explained"));
        catalog_run(explain_ontoql, &explanation);
    }
    source_leave(&source);
    return explanation.lines;
}
