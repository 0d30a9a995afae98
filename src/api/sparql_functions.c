/* sparql(), sparql_results(), and what the SQL for typed instances calls. */
#include "api/call.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "run/sparql.h"
#include "storage/sources.h"

#include "funcapi.h"

PG_FUNCTION_INFO_V1(ontodb_sparql);
Datum ontodb_sparql(PG_FUNCTION_ARGS)
{
    Literal literal = literal_read(PG_GETARG_DATUM(0));
    Request request = {
        .text = literal.text, .settings = literal.settings, .language = LANGUAGE_SPARQL};
    CallResult result;

    result_init(&result, fcinfo, false, literal.by_name);
    request_run(&request, &result);
    return (Datum)0;
}

PG_FUNCTION_INFO_V1(ontodb_sparql_results);
Datum ontodb_sparql_results(PG_FUNCTION_ARGS)
{
    StringInfo answer = sparql_answer(TextDatumGetCString(PG_GETARG_DATUM(0)),
                                      TextDatumGetCString(PG_GETARG_DATUM(1)));

    PG_RETURN_TEXT_P(cstring_to_text_with_len(answer->data, answer->len));
}

static void list_instance_triples(void *argument)
{
    FunctionCallInfo fcinfo = argument;
    ReturnSetInfo *set = (ReturnSetInfo *)fcinfo->resultinfo;
    ElementId class_id = PG_GETARG_INT64(1);

    each(NullableDatum, row,
         extent_get(class_id) ? instance_triples(PG_GETARG_INT64(0), class_id, true) : NIL) {
        Datum values[] = {row[0].value, row[1].value};
        bool nulls[] = {row[0].isnull, row[1].isnull};

        tuplestore_putvalues(set->setResult, set->setDesc, values, nulls);
    }
}

PG_FUNCTION_INFO_V1(ontodb_instance_triples);
Datum ontodb_instance_triples(PG_FUNCTION_ARGS)
{
    access_require(ACCESS_READ);
    InitMaterializedSRF(fcinfo, 0);
    catalog_run_in_scratch(list_instance_triples, fcinfo);
    return (Datum)0;
}
