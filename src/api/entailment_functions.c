/* What generated SQL calls for the schema triples that are entailed. */
#include "base/base.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "entail/schema.h"

#include "funcapi.h"

static void list_schema_triples(void *argument)
{
    FunctionCallInfo fcinfo = argument;
    ReturnSetInfo *result = (ReturnSetInfo *)fcinfo->resultinfo;
    IdPairs pairs = schema_triples(PG_GETARG_BOOL(0), PG_GETARG_INT64(1), PG_GETARG_INT64(2),
                                   PG_GETARG_INT64(3));

    for (int i = 0; i < pairs.first.count; i++) {
        Datum values[] = {Int64GetDatum(pairs.first.ids[i]), Int64GetDatum(pairs.second.ids[i])};
        bool nulls[lengthof(values)] = {0};

        CHECK_FOR_INTERRUPTS();
        tuplestore_putvalues(result->setResult, result->setDesc, values, nulls);
    }
}

PG_FUNCTION_INFO_V1(ontodb_schema_triples);
Datum ontodb_schema_triples(PG_FUNCTION_ARGS)
{
    access_require(ACCESS_READ);
    InitMaterializedSRF(fcinfo, 0);
    catalog_run_in_scratch(list_schema_triples, fcinfo);
    return (Datum)0;
}
