/* SPARQL requests as the protocol has them: the dataset may come from outside the text. */
#include "api/call.h"

#include "catalog/access.h"
#include "rdf/read.h"
#include "run/sparql.h"

#include "funcapi.h"
#include "utils/array.h"

static List *graph_nodes(ArrayType *iris)
{
    ArrayIterator items = array_create_iterator(iris, 0, NULL);
    List *nodes = NIL;
    Datum item;
    bool is_null;

    while (array_iterate(items, &item, &is_null)) {
        SparqlNode *node = new_zeroed(SparqlNode);
        const char *iri = is_null ? "" : TextDatumGetCString(item);

        CHECK_FOR_INTERRUPTS();
        require_absolute_iri(iri, "graph");
        *node = (SparqlNode){.term = term_iri(iri), .location = NO_LOCATION};
        nodes = lappend(nodes, node);
    }
    return nodes;
}

/* Both functions start with the text, the default graphs and the named graphs. */
static Request read_request(FunctionCallInfo fcinfo, Language language)
{
    Request request = {.text = TextDatumGetCString(PG_GETARG_DATUM(0)), .language = language};
    SparqlDataset *dataset = new_zeroed(SparqlDataset);

    dataset->default_graphs = graph_nodes(PG_GETARG_ARRAYTYPE_P(1));
    dataset->named_graphs = graph_nodes(PG_GETARG_ARRAYTYPE_P(2));
    if (dataset->default_graphs != NIL || dataset->named_graphs != NIL)
        request.dataset = dataset;
    return request;
}

PG_FUNCTION_INFO_V1(ontodb_protocol_query);
Datum ontodb_protocol_query(PG_FUNCTION_ARGS)
{
    Request request = read_request(fcinfo, LANGUAGE_SPARQL_TERMS);
    StringInfo out = makeStringInfo();
    Datum values[2] = {0};
    bool nulls[2] = {false};
    TupleDesc description;
    SourceText source;
    Compiled *compiled;
    const char *format;
    bool is_graph;

    access_require(ACCESS_READ);
    source_enter(&source, request.text);
    compiled = sparql_compiled(&request);
    if (compiled == NULL) {
        sparql_read(&request);
        error_at(0, ERRCODE_WRONG_OBJECT_TYPE, errmsg("a query was expected, not an update"));
    }
    is_graph = !same_text(compiled->command, "SELECT") && !same_text(compiled->command, "ASK");
    format = TextDatumGetCString(PG_GETARG_DATUM(is_graph ? 4 : 3));
    nulls[1] = *format == '\0';
    if (!nulls[1])
        answer_end(sparql_write_answer(out, format, compiled));
    source_leave(&source);

    values[0] = BoolGetDatum(is_graph);
    values[1] = PointerGetDatum(cstring_to_text_with_len(out->data, out->len));
    get_call_result_type(fcinfo, NULL, &description);
    return HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(description), values, nulls));
}

PG_FUNCTION_INFO_V1(ontodb_protocol_update);
Datum ontodb_protocol_update(PG_FUNCTION_ARGS)
{
    Request request = read_request(fcinfo, LANGUAGE_SPARQL);
    CallResult result;

    access_require(ACCESS_WRITE);
    if (sparql_is_query(request.text))
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("an update was expected, not a query"));
    result_init(&result, fcinfo, false, false);
    request_run(&request, &result);
    return (Datum)0;
}
