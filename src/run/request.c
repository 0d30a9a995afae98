/* Turns a call's arguments into the executor's parameters. */
#include "run/request.h"

void request_set_arguments(Request *request, int count, const Oid *types, const Datum *values,
                           const bool *nulls)
{
    request->argument_count = count;
    request->argument_types = types;
    request->arguments = count > 0 ? makeParamList(count) : NULL;
    for (int i = 0; i < count; i++) {
        ParamExternData *parameter = &request->arguments->params[i];

        *parameter = (ParamExternData){values[i], nulls[i], PARAM_FLAG_CONST, types[i]};
        if (types[i] == UNKNOWNOID) {
            parameter->ptype = TEXTOID;
            parameter->value = nulls[i] ? 0 : CStringGetTextDatum(DatumGetCString(values[i]));
        }
    }
}

Request request_with_argument(const Request *request, Oid type, Datum value)
{
    int count = request->argument_count;
    Oid *types = palloc(sizeof(Oid) * (count + 1));
    Request longer = *request;

    longer.argument_count = count + 1;
    longer.argument_types = types;
    longer.arguments = makeParamList(count + 1);

    for (int i = 0; i < count; i++) {
        types[i] = request->argument_types[i];
        if (request->arguments != NULL)
            longer.arguments->params[i] = request->arguments->params[i];
    }
    types[count] = type;
    longer.arguments->params[count] = (ParamExternData){value, false, PARAM_FLAG_CONST, type};
    return longer;
}
