/* One call of a query function: the text, its arguments, and the settings it is read under. */
#ifndef ONTODB_REQUEST_H
#define ONTODB_REQUEST_H

#include "base/settings.h"

#include "nodes/params.h"

typedef struct Request {
    const char *text;
    const NameSettings *settings; /* NULL for the session's current ones */
    int argument_count;
    const Oid *argument_types; /* a value of type `unknown` is passed as text */
    ParamListInfo arguments;   /* NULL when the request is only described */
} Request;

static inline NameSettings request_settings(const Request *request)
{
    return request->settings ? *request->settings : name_settings_current();
}

void request_set_arguments(Request *request, int count, const Oid *types, const Datum *values,
                           const bool *nulls);

/* A copy with one more argument. */
Request request_with_argument(const Request *request, Oid type, Datum value);

#endif
