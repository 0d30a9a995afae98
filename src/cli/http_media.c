/* Media types, and the choice of one by an Accept header (RFC 9110 §12.5.1). */
#include "cli/serve.h"

#define BLANKS " \t"
#define UTF8 "; charset=utf-8"

const MediaType result_types[] = {
    {"application/sparql-results+json", "application/sparql-results+json", "json"},
    {"application/sparql-results+xml", "application/sparql-results+xml", "xml"},
    {"text/csv", "text/csv" UTF8, "csv"},
    {"text/tab-separated-values", "text/tab-separated-values" UTF8, "tsv"},
    {"application/json", "application/json", "json"},
    {"application/xml", "application/xml", "xml"},
    {0},
};

const MediaType graph_types[] = {
    {"text/turtle", "text/turtle" UTF8, "turtle"},
    {"application/n-triples", "application/n-triples", "ntriples"},
    {"application/rdf+xml", "application/rdf+xml", "rdfxml"},
    {"application/x-turtle", "application/x-turtle", "turtle"},
    {"text/plain", "text/plain" UTF8, "ntriples"},
    {0},
};

static bool starts_with_token(const char *text, const char *token)
{
    size_t length = strlen(token);

    return pg_strncasecmp(text, token, length) == 0 && strchr(BLANKS ";,\"", text[length]) != NULL;
}

bool media_type_is(const char *content_type, const char *name)
{
    return content_type != NULL && starts_with_token(content_type, name);
}

/* Where the value starts, within the first of a list of media types. `name` ends in "=". */
static const char *find_parameter(const char *media_type, const char *name)
{
    for (const char *c = media_type; *(c += strcspn(c, ";,")) == ';';) {
        c += 1 + strspn(c + 1, BLANKS);
        if (pg_strncasecmp(c, name, strlen(name)) == 0)
            return c + strlen(name) + (c[strlen(name)] == '"');
    }
    return NULL;
}

bool media_charset_is_utf8(const char *content_type)
{
    const char *charset = content_type ? find_parameter(content_type, "charset=") : NULL;

    return charset == NULL || starts_with_token(charset, "utf-8") ||
           starts_with_token(charset, "utf8") || starts_with_token(charset, "us-ascii");
}

const MediaType *media_find(const MediaType *types, const char *content_type)
{
    for (; types->name != NULL; types++) {
        if (media_type_is(content_type, types->name))
            return types;
    }
    return NULL;
}

/* 0 if the range does not cover the type, and more the closer it names it. */
static int closeness(const char *range, const char *name)
{
    size_t family = strcspn(name, "/") + 1;

    if (starts_with_token(range, name))
        return 3;
    if (pg_strncasecmp(range, name, family) == 0 && starts_with_token(range + family, "*"))
        return 2;
    return starts_with_token(range, "*/*") || starts_with_token(range, "*");
}

/* The closest range gives the quality. Between equals, a type that is named beats a wildcard. */
static double preference(const char *accept, const char *name)
{
    double quality = 0;
    int closest = 0;

    for (const char *range = accept; *(range += strspn(range, BLANKS ",")) != '\0';
         range += strcspn(range, ",")) {
        const char *weight = find_parameter(range, "q=");

        if (closeness(range, name) > closest) {
            closest = closeness(range, name);
            quality = weight ? strtod(weight, NULL) : 1;
        }
    }
    return quality > 0 ? quality + closest / 10000.0 : 0;
}

const MediaType *media_negotiate(const MediaType *types, const char *accept)
{
    const MediaType *best = NULL;
    double highest = 0;

    if (accept == NULL || *accept == '\0')
        return types;
    for (; types->name != NULL; types++) {
        double wanted = preference(accept, types->name);

        if (wanted > highest) {
            highest = wanted;
            best = types;
        }
    }
    return best;
}

void http_fail_unacceptable(Exchange *exchange, const MediaType *types)
{
    http_fail(exchange, MHD_HTTP_NOT_ACCEPTABLE, "the Accept header allows none of these:");
    for (; types->name != NULL; types++)
        appendPQExpBuffer(&exchange->answer, "%s\n", types->name);
}
