/* Resolves IRI references, as in section 5.2 of RFC 3986. */
#include "rdf/term.h"

/* Each part runs up to the next, and includes its delimiter. */
typedef struct IriParts {
    const char *scheme;
    const char *authority;
    const char *path;
    const char *query;
    const char *fragment;
} IriParts;

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* With the colon; 0 if there is no scheme. */
static size_t scheme_length(const char *iri)
{
    const char *at = iri;

    if (!is_letter(*at))
        return 0;
    while (is_letter(*at) || (*at >= '0' && *at <= '9') || *at == '+' || *at == '-' || *at == '.')
        at++;
    return *at == ':' ? at - iri + 1 : 0;
}

bool iri_is_absolute(const char *iri)
{
    return scheme_length(iri) > 0;
}

static IriParts split(const char *iri)
{
    IriParts parts = {.scheme = iri, .authority = iri + scheme_length(iri)};

    parts.path = parts.authority;
    if (strncmp(parts.path, "//", 2) == 0)
        parts.path += 2 + strcspn(parts.path + 2, "/?#");
    parts.query = parts.path + strcspn(parts.path, "?#");
    parts.fragment = parts.query + strcspn(parts.query, "#");
    return parts;
}

static void append_range(StringInfo out, const char *start, const char *end)
{
    appendBinaryStringInfo(out, start, (int)(end - start));
}

static void drop_last_segment(StringInfo out, int path_start)
{
    while (out->len > path_start && out->data[--out->len] != '/')
        continue;
    out->data[out->len] = '\0';
}

static void append_without_dot_segments(StringInfo out, const char *path)
{
    int path_start = out->len;

    while (*path != '\0') {
        bool rooted = *path == '/';
        const char *segment = path + rooted;
        size_t length = strcspn(segment, "/");
        const char *end = segment + length;

        CHECK_FOR_INTERRUPTS();
        if (length == 0 || length > 2 || strncmp(segment, "..", length) != 0) {
            append_range(out, path, end);
            path = end;
        } else if (rooted) {
            if (length == 2)
                drop_last_segment(out, path_start);
            path = *end == '\0' ? "/" : end;
        } else {
            path = *end == '\0' ? end : end + 1;
        }
    }
}

static char *merged_path(const IriParts *base, const IriParts *reference)
{
    StringInfoData path;

    initStringInfo(&path);
    if (reference->authority == reference->path && *reference->path != '/') {
        const char *end = base->query;

        while (end > base->path && end[-1] != '/')
            end--;
        append_range(&path, base->path, end);
        if (base->authority < base->path && base->path == base->query)
            appendStringInfoChar(&path, '/');
    }
    append_range(&path, reference->path, reference->query);
    return path.data;
}

char *iri_resolve(const char *reference, const char *base)
{
    if (iri_is_absolute(reference))
        return pstrdup(reference);

    IriParts from = split(base != NULL ? base : DEFAULT_BASE);
    IriParts to = split(reference);
    StringInfoData out;

    initStringInfo(&out);
    if (to.query == reference) {
        append_range(&out, from.scheme, *to.query == '?' ? from.query : from.fragment);
    } else {
        char *path = merged_path(&from, &to);

        append_range(&out, from.scheme, to.authority < to.path ? from.authority : from.path);
        append_range(&out, to.authority, to.path);
        append_without_dot_segments(&out, path);
        pfree(path);
    }
    appendStringInfoString(&out, to.query);
    return out.data;
}
