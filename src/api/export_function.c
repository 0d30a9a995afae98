/* ontodb.export(): the asserted triples, as SPARQL sees them, a line of the document a row. */
#include "run/sparql.h"

#include "base/position.h"
#include "catalog/access.h"
#include "catalog/cache.h"
#include "graph/dictionary.h"
#include "graph/graph_write.h"
#include "rdf/read.h"

#include "funcapi.h"

PG_FUNCTION_INFO_V1(ontodb_export);

typedef struct Export {
    const char *format;
    const char *graph; /* or NULL */
    bool has_graphs;   /* the format has */
    StringInfoData lines;
    AnswerWriter *writer;
    ReturnSetInfo *result;
} Export;

static bool has_format(const Export *export, const char *format)
{
    return pg_strcasecmp(export->format, format) == 0;
}

static void check_graphs(void *argument)
{
    const Export *export = argument;

    if (export->graph != NULL) {
        Term name = term_iri(export->graph);

        require_absolute_iri(export->graph, "graph");

        TermId graph = dictionary_find(&name);
        if (graph == NO_TERM || !graph_exists(graph))
            ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
                    errmsg("graph <%s> does not exist", export->graph));
    } else if (!export->has_graphs && graph_names() != NIL) {
        ereport(NOTICE, errmsg("named graphs are left out"),
                errhint("Export as trig or nquads, or name a graph."));
    }
}

static char *export_query(const Export *export)
{
    bool groups_subjects = !has_format(export, "ntriples") && !has_format(export, "nquads");
    const char *pattern = export->graph != NULL ? psprintf("GRAPH <%s> { ?s ?p ?o }", export->graph)
                          : export->has_graphs  ? "{ ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }"
                                                : "?s ?p ?o";

    return psprintf("SELECT ?s ?p ?o ?g { %s }%s", pattern,
                    groups_subjects ? " ORDER BY ?g ?s ?p" : "");
}

static void return_lines(Export *export)
{
    const char *end;

    for (const char *line = export->lines.data; (end = strchr(line, '\n')); line = end + 1) {
        Datum row = PointerGetDatum(cstring_to_text_with_len(line, (int)(end - line)));
        bool is_null = false;

        tuplestore_putvalues(export->result->setResult, export->result->setDesc, &row, &is_null);
    }
    resetStringInfo(&export->lines);
}

static void export_quad(const Term *terms, void *argument)
{
    Export *export = argument;
    Term quad[] = {terms[0], terms[1], terms[2],
                   export->graph && export->has_graphs ? term_iri(export->graph) : terms[3]};

    answer_add_quad(export->writer, quad);
    return_lines(export);
}

Datum ontodb_export(PG_FUNCTION_ARGS)
{
    if (PG_ARGISNULL(0))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("the format is null"));

    Export export = {.format = text_to_cstring(PG_GETARG_TEXT_PP(0)),
                     .graph = PG_ARGISNULL(1) ? NULL : text_to_cstring(PG_GETARG_TEXT_PP(1)),
                     .result = (ReturnSetInfo *)fcinfo->resultinfo};

    access_require(ACCESS_READ);
    rdf_require_encoding();
    InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
    initStringInfo(&export.lines);
    export.writer = answer_begin(&export.lines, export.format, ANSWER_GRAPH, NIL);
    export.has_graphs = has_format(&export, "trig") || has_format(&export, "nquads");
    catalog_run(check_graphs, &export);

    Request request = {
        .text = export_query(&export), .language = LANGUAGE_SPARQL_TERMS, .asserted_only = true};
    SourceText source;
    source_enter(&source, request.text);
    source.is_ours = true;
    sparql_stream(sparql_compiled(&request), export_quad, &export);
    source_leave(&source);
    answer_end(export.writer);
    return_lines(&export);
    return (Datum)0;
}
