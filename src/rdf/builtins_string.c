/* SPARQL's functions on strings. They count code points, and know no locale. */
#include "rdf/arithmetic.h"

#include <math.h>
#include <unicode/ucasemap.h>

#include "utils/array.h"

#include "rdf/term_call.h"

static bool is_continuation_byte(char byte)
{
    return (byte & 0xC0) == 0x80;
}

/* With the language of the model, if it has one. */
static bytea *pack_like(const TermView *model, const char *start, const char *end)
{
    return pack_parts(model->tag, start, end - start, model->suffix);
}

TERM_FUNCTION(term_strlen)
{
    TermView string = TERM_ARGUMENT(0);
    int count = 0;

    if (!tag_is_string(string.tag))
        PG_RETURN_NULL();
    for (int i = 0; i < string.length; i++)
        count += !is_continuation_byte(string.text[i]);
    PG_RETURN_BYTEA_P(pack_integer(count));
}

/* The count may be infinite or NaN. */
static const char *skip_characters(const char *text, double count)
{
    for (int skipped = 0; *text != '\0' && skipped < count; skipped++)
        while (is_continuation_byte(*++text))
            continue;
    return text;
}

static bool position_argument(FunctionCallInfo fcinfo, int index, double *position)
{
    Number number;

    if (!packed_number(PG_GETARG_BYTEA_PP(index), &number))
        return false;
    *position = round_half_up(number_real(&number, TAG_DOUBLE));
    return true;
}

TERM_FUNCTION(term_substr)
{
    TermView string = TERM_ARGUMENT(0);
    bool has_length = PG_NARGS() > 2;
    double first;
    double length = 0;

    if (!tag_is_string(string.tag) || !position_argument(fcinfo, 1, &first) ||
        (has_length && !position_argument(fcinfo, 2, &length)))
        PG_RETURN_NULL();

    const char *start = skip_characters(string.text, first - 1);
    double limit = has_length ? first + length : INFINITY;

    PG_RETURN_BYTEA_P(pack_like(&string, start, skip_characters(start, limit - Max(1, first))));
}

typedef int32_t (*CaseMapping)(const UCaseMap *, char *, int32_t, const char *, int32_t,
                               UErrorCode *);

static bytea *map_case(TermView string, CaseMapping mapping)
{
    static UCaseMap *root = NULL; /* kept for the life of the backend */
    UErrorCode status = U_ZERO_ERROR;
    char *mapped;

    if (!tag_is_string(string.tag))
        return NULL;

    int length = string.length;
    const char *bytes = unmarked_text(string.text, &length);
    int32_t size = length;

    if (root == NULL)
        root = ucasemap_open("", 0, &status);
    if (U_FAILURE(status))
        elog(ERROR, "could not prepare case mapping: %s", u_errorName(status));
    do {
        status = U_ZERO_ERROR;
        mapped = palloc(size);
        size = mapping(root, mapped, size, bytes, length, &status);
    } while (status == U_BUFFER_OVERFLOW_ERROR);
    if (U_FAILURE(status))
        elog(ERROR, "could not map case: %s", u_errorName(status));
    if (bytes != string.text) {
        mapped = marked_text(mapped, size);
        size = (int32_t)strlen(mapped);
    }
    return pack_like(&string, mapped, mapped + size);
}

TERM_FUNCTION(term_ucase)
{
    RETURN_OR_NULL(map_case(TERM_ARGUMENT(0), ucasemap_utf8ToUpper));
}

TERM_FUNCTION(term_lcase)
{
    RETURN_OR_NULL(map_case(TERM_ARGUMENT(0), ucasemap_utf8ToLower));
}

static bool are_compatible(const TermView *string, const TermView *part)
{
    return tag_is_string(string->tag) &&
           (part->tag == TAG_STRING ||
            (part->tag == TAG_LANGUAGE && same_text(string->suffix, part->suffix)));
}

static bool starts_with(const TermView *string, const TermView *part)
{
    return strncmp(string->text, part->text, part->length) == 0;
}

static bool ends_with(const TermView *string, const TermView *part)
{
    return string->length >= part->length &&
           strcmp(string->text + string->length - part->length, part->text) == 0;
}

static bool contains(const TermView *string, const TermView *part)
{
    return strstr(string->text, part->text) != NULL;
}

static bytea *before(const TermView *string, const TermView *part)
{
    const char *found = strstr(string->text, part->text);

    return found != NULL ? pack_like(string, string->text, found) : pack_text(TAG_STRING, "");
}

static bytea *after(const TermView *string, const TermView *part)
{
    const char *found = strstr(string->text, part->text);

    return found != NULL ? pack_like(string, found + part->length, string->text + string->length)
                         : pack_text(TAG_STRING, "");
}

#define SEARCH(name, search, as_datum)                                                             \
    TERM_FUNCTION(name)                                                                            \
    {                                                                                              \
        TermView string = TERM_ARGUMENT(0);                                                        \
        TermView part = TERM_ARGUMENT(1);                                                          \
                                                                                                   \
        if (!are_compatible(&string, &part))                                                       \
            PG_RETURN_NULL();                                                                      \
        return as_datum(search(&string, &part));                                                   \
    }

SEARCH(term_strstarts, starts_with, BoolGetDatum)
SEARCH(term_strends, ends_with, BoolGetDatum)
SEARCH(term_contains, contains, BoolGetDatum)
SEARCH(term_strbefore, before, PointerGetDatum)
SEARCH(term_strafter, after, PointerGetDatum)

TERM_FUNCTION(term_encode_for_uri)
{
    static const char unreserved[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.~";
    TermView string = TERM_ARGUMENT(0);
    StringInfoData out;

    if (!tag_is_string(string.tag))
        PG_RETURN_NULL();
    initStringInfo(&out);
    string.text = unmarked_text(string.text, &string.length);
    for (const char *at = string.text; at < string.text + string.length; at++) {
        CHECK_FOR_INTERRUPTS();
        if (*at != '\0' && strchr(unreserved, *at) != NULL)
            appendStringInfoCharMacro(&out, *at);
        else
            appendStringInfo(&out, "%%%02X", (unsigned char)*at);
    }
    PG_RETURN_BYTEA_P(pack_parts(TAG_STRING, out.data, out.len, NULL));
}

TERM_FUNCTION(term_concat)
{
    ArrayType *array = PG_GETARG_ARRAYTYPE_P(0);
    const char *language = NULL;
    StringInfoData out;
    Datum *parts;
    int count;

    if (array_contains_nulls(array))
        PG_RETURN_NULL();
    deconstruct_array(array, ARR_ELEMTYPE(array), -1, false, TYPALIGN_INT, &parts, NULL, &count);
    initStringInfo(&out);
    for (int i = 0; i < count; i++) {
        TermView part = packed_view(DatumGetByteaPP(parts[i]));

        if (!tag_is_string(part.tag))
            PG_RETURN_NULL();
        language = i == 0 || same_text(language, part.suffix) ? part.suffix : NULL;
        appendBinaryStringInfo(&out, part.text, part.length);
    }
    PG_RETURN_BYTEA_P(
        pack_parts(language != NULL ? TAG_LANGUAGE : TAG_STRING, out.data, out.len, language));
}

/* Basic filtering, in RFC 4647. */
TERM_FUNCTION(term_langmatches)
{
    TermView tag = TERM_ARGUMENT(0);
    TermView range = TERM_ARGUMENT(1);

    if (tag.tag != TAG_STRING || range.tag != TAG_STRING)
        PG_RETURN_NULL();
    if (same_text(range.text, "*"))
        PG_RETURN_BOOL(tag.length > 0);
    for (int i = 0; i < range.length; i++)
        if (pg_ascii_tolower(tag.text[i]) != pg_ascii_tolower(range.text[i]))
            PG_RETURN_BOOL(false);
    PG_RETURN_BOOL(tag.length == range.length || tag.text[range.length] == '-');
}
