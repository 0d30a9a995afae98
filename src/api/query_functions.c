/* ontoql(), ontoql_json() and ontodb.explain(). */
#include "api/call.h"

#include "base/limits.h"

#include "funcapi.h"
#include "utils/array.h"
#include "utils/fmgroids.h"
#include "utils/jsonb.h"
#include "utils/numeric.h"

/* The same as text's, but in this library: reading a literal is what loads it. */
PG_FUNCTION_INFO_V1(ontodb_query_in);
Datum ontodb_query_in(PG_FUNCTION_ARGS)
{
    PG_RETURN_TEXT_P(cstring_to_text(PG_GETARG_CSTRING(0)));
}

PG_FUNCTION_INFO_V1(ontodb_ontoql);
Datum ontodb_ontoql(PG_FUNCTION_ARGS)
{
    Literal literal = PG_ARGISNULL(0) ? (Literal){0} : literal_read(PG_GETARG_DATUM(0));
    Request request = {.text = literal.text, .settings = literal.settings};
    CallResult result;

    result_init(&result, fcinfo, false, literal.by_name);
    if (PG_NARGS() > 1) {
        Datum *values;
        Oid *types;
        bool *nulls;
        int count = extract_variadic_args(fcinfo, 1, false, &values, &types, &nulls);

        request_set_arguments(&request, Max(count, 0), types, values, nulls);
    }
    if (request.text != NULL)
        request_run(&request, &result);
    return (Datum)0;
}

static char *json_text(JsonbValue *value)
{
    if (value->type == jbvString)
        return pnstrdup(value->val.string.val, value->val.string.len);
    return JsonbToCString(NULL, &JsonbValueToJsonb(value)->root, 0);
}

/* As an array literal, so that the query gives its items their type. */
static char *json_array_text(JsonbContainer *array)
{
    ArrayBuildState *items = initArrayResult(TEXTOID, CurrentMemoryContext, false);

    for (uint32 i = 0; i < JsonContainerSize(array); i++) {
        JsonbValue *item = getIthJsonbValueFromContainer(array, i);
        bool is_null = item->type == jbvNull;

        accumArrayResult(items, is_null ? 0 : CStringGetTextDatum(json_text(item)), is_null,
                         TEXTOID, CurrentMemoryContext);
    }
    return OidOutputFunctionCall(F_ARRAY_OUT, makeArrayResult(items, CurrentMemoryContext));
}

static Datum json_number(JsonbValue *number, Oid *type)
{
    char *text = json_text(number);
    char *end;
    int64 integer;

    errno = 0;
    integer = strtoi64(text, &end, 10);
    *type = *end != '\0' || errno != 0 ? NUMERICOID : integer == (int32)integer ? INT4OID : INT8OID;
    return *type == NUMERICOID ? NumericGetDatum(number->val.numeric)
           : *type == INT4OID  ? Int32GetDatum((int32)integer)
                               : Int64GetDatum(integer);
}

/* A value means what the same literal would. */
static Datum json_argument(JsonbValue *value, Oid *type)
{
    *type = UNKNOWNOID;
    if (value->type == jbvNumeric)
        return json_number(value, type);
    if (value->type == jbvBool) {
        *type = BOOLOID;
        return BoolGetDatum(value->val.boolean);
    }
    if (value->type == jbvBinary && JsonContainerIsArray(value->val.binary.data))
        return CStringGetDatum(json_array_text(value->val.binary.data));
    return CStringGetDatum(json_text(value));
}

static void set_json_arguments(Request *request, Jsonb *arguments)
{
    int count = (int)JB_ROOT_COUNT(arguments);
    Datum *values;
    Oid *types;
    bool *nulls;

    if (!JB_ROOT_IS_ARRAY(arguments) || JB_ROOT_IS_SCALAR(arguments))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("the arguments must be a JSON array"));
    if (count > MAX_ARGUMENTS)
        ereport(ERROR, errcode(ERRCODE_TOO_MANY_ARGUMENTS),
                errmsg("a query can have at most %d arguments", MAX_ARGUMENTS));
    values = palloc(sizeof(Datum) * count);
    types = palloc(sizeof(Oid) * count);
    nulls = palloc(sizeof(bool) * count);
    for (int i = 0; i < count; i++) {
        JsonbValue *value = getIthJsonbValueFromContainer(&arguments->root, i);

        values[i] = json_argument(value, &types[i]);
        nulls[i] = value->type == jbvNull;
    }
    request_set_arguments(request, count, types, values, nulls);
}

PG_FUNCTION_INFO_V1(ontodb_ontoql_json);
Datum ontodb_ontoql_json(PG_FUNCTION_ARGS)
{
    Request request = {.text = PG_ARGISNULL(0) ? NULL : TextDatumGetCString(PG_GETARG_DATUM(0))};
    CallResult result;

    result_init(&result, fcinfo, true, false);
    if (!PG_ARGISNULL(1))
        set_json_arguments(&request, PG_GETARG_JSONB_P(1));
    if (request.text != NULL)
        request_run(&request, &result);
    return (Datum)0;
}

PG_FUNCTION_INFO_V1(ontodb_explain);
Datum ontodb_explain(PG_FUNCTION_ARGS)
{
    ReturnSetInfo *set = (ReturnSetInfo *)fcinfo->resultinfo;

    InitMaterializedSRF(fcinfo, MAT_SRF_USE_EXPECTED_DESC);
    each(char, line, request_explain(TextDatumGetCString(PG_GETARG_DATUM(0)))) {
        Datum value = CStringGetTextDatum(line);
        bool is_null = false;

        tuplestore_putvalues(set->setResult, set->setDesc, &value, &is_null);
    }
    return (Datum)0;
}
