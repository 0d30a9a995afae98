/* One call of a query function: the text, its arguments, and the settings it is read under. */
#ifndef ONTODB_REQUEST_H
#define ONTODB_REQUEST_H

#include "base/settings.h"

#include "nodes/params.h"

typedef enum Language {
    LANGUAGE_ONTOQL,
    LANGUAGE_SPARQL,
    LANGUAGE_SPARQL_TERMS,    /* the result's columns are ontodb.term, not text */
    LANGUAGE_INSTANCE_TRIPLES /* the text is a class's oid; see instance_triples() */
} Language;

typedef struct Request {
    const char *text;
    const NameSettings *settings; /* NULL for the session's current ones */
    int argument_count;
    const Oid *argument_types; /* a value of type `unknown` is passed as text */
    ParamListInfo arguments;   /* NULL when the request is only described */
    Language language;
    const struct SparqlDataset *dataset; /* if given, it replaces that of the text */
    bool typed_only;                     /* a write leaves loaded individuals alone */
    bool asserted_only;                  /* whatever ontodb.entailment says */
} Request;

static inline Entailment request_entailment(const Request *request)
{
    return request->asserted_only ? ENTAILMENT_NONE : (Entailment)setting_entailment;
}

static inline NameSettings request_settings(const Request *request)
{
    return request->settings ? *request->settings : name_settings_current();
}

void request_set_arguments(Request *request, int count, const Oid *types, const Datum *values,
                           const bool *nulls);

/* A copy with one more argument. */
Request request_with_argument(const Request *request, Oid type, Datum value);

#endif
