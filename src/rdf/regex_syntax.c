/* Rewrites a regular expression of XPath (Functions and Operators 3.1, section 5.6.1) for PCRE2. */
#include "rdf/regex_syntax.h"

#include <unicode/uchar.h>
#include <unicode/uset.h>

#include "mb/pg_wchar.h"

#include "rdf/nul.h"
#include "rdf/xml_names.h"

#define CALLOUT "(?C)"

typedef struct Rewrite {
    const char *at;
    StringInfoData out;
    int groups; /* opened so far */
    bool dot_matches_all;
} Rewrite;

static const CodeRange spaces[] = {{'\t', '\n'}, {'\r', '\r'}, {' ', ' '}, {0, 0}};

static void emit(Rewrite *rewrite, const char *text)
{
    appendStringInfoString(&rewrite->out, text);
}

static bool take(Rewrite *rewrite, const char *token)
{
    bool found = strncmp(rewrite->at, token, strlen(token)) == 0;

    if (found)
        rewrite->at += strlen(token);
    return found;
}

static bool is_one_of(char c, const char *set)
{
    return c != '\0' && strchr(set, c) != NULL;
}

static void copy_literal(Rewrite *rewrite)
{
    if (take(rewrite, NUL_MARK)) {
        emit(rewrite, "\\x{0}");
        return;
    }
    if (is_one_of(*rewrite->at, "\\^$.[]|()?*+{}-:="))
        emit(rewrite, "\\");
    do
        appendStringInfoChar(&rewrite->out, *rewrite->at++);
    while ((*rewrite->at & 0xC0) == 0x80);
}

/* PCRE2 refuses a surrogate as the end of a range. */
static void emit_range(Rewrite *rewrite, pg_wchar first, pg_wchar last)
{
    if (first >= 0xD800 && first <= 0xDFFF)
        first = 0xE000;
    if (last >= 0xD800 && last <= 0xDFFF)
        last = 0xD7FF;
    if (first <= last)
        appendStringInfo(&rewrite->out, "\\x{%X}-\\x{%X}", first, last);
    else
        emit(rewrite, "\\p{Cs}");
}

static void emit_ranges(Rewrite *rewrite, const CodeRange *ranges, bool complement)
{
    pg_wchar next = 0;

    for (; ranges->last != 0; next = ranges++->last + 1) {
        if (!complement)
            emit_range(rewrite, ranges->first, ranges->last);
        else if (next < ranges->first)
            emit_range(rewrite, next, ranges->first - 1);
    }
    if (complement)
        emit_range(rewrite, next, UCHAR_MAX_VALUE);
}

static bool emit_block(Rewrite *rewrite, const char *name, bool complement)
{
    int32_t block = u_getPropertyValueEnum(UCHAR_BLOCK, name);
    UErrorCode status = U_ZERO_ERROR;
    UChar32 first = 0;
    UChar32 last = 0;

    if (block <= UBLOCK_NO_BLOCK)
        return false;

    USet *set = uset_openEmpty();

    if (set == NULL)
        ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
    uset_applyIntPropertyValue(set, UCHAR_BLOCK, block, &status);
    uset_getItem(set, 0, &first, &last, NULL, 0, &status);
    uset_close(set);
    emit_ranges(rewrite, (CodeRange[]){{first, last}, {0, 0}}, complement);
    return U_SUCCESS(status);
}

static bool rewrite_property(Rewrite *rewrite, bool complement)
{
    const char *end = strchr(rewrite->at, '}');

    if (!take(rewrite, "{") || end == NULL)
        return false;

    const char *name = pnstrdup(rewrite->at, end - rewrite->at);

    rewrite->at = end + 1;
    if (strncmp(name, "Is", 2) == 0)
        return emit_block(rewrite, name + 2, complement);
    appendStringInfo(&rewrite->out, "\\%c{%s}", complement ? 'P' : 'p', name);
    return is_one_of(name[0], "LMNPZSC") && strlen(name) <= 2;
}

/* After the backslash. Writes members of a character class. */
static bool rewrite_escape(Rewrite *rewrite)
{
    char letter = *rewrite->at;
    bool complement = letter >= 'A' && letter <= 'Z';

    /* XPath has fewer, but an escaped punctuation mark can mean only itself. */
    if (is_one_of(letter, "nrt!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~")) {
        appendStringInfo(&rewrite->out, "\\%c", *rewrite->at++);
        return true;
    }
    if (!is_one_of(letter, "sSiIcCdDwWpP"))
        return false;
    rewrite->at++;
    switch (pg_ascii_tolower(letter)) {
    case 's':
        emit_ranges(rewrite, spaces, complement);
        return true;
    case 'i':
        emit_ranges(rewrite, xml_name_starts, complement);
        return true;
    case 'c':
        emit_ranges(rewrite, xml_name_characters, complement);
        return true;
    case 'd':
        emit(rewrite, complement ? "\\P{Nd}" : "\\p{Nd}");
        return true;
    case 'w':
        emit(rewrite, complement ? "\\p{P}\\p{Z}\\p{C}" : "\\p{L}\\p{M}\\p{N}\\p{S}");
        return true;
    default:
        return rewrite_property(rewrite, complement);
    }
}

static bool at_class_end(const Rewrite *rewrite)
{
    return *rewrite->at == ']' || strncmp(rewrite->at, "-[", 2) == 0;
}

static bool at_set_escape(const Rewrite *rewrite)
{
    return rewrite->at[0] == '\\' && is_one_of(rewrite->at[1], "sSiIcCdDwWpP");
}

static bool rewrite_class_character(Rewrite *rewrite)
{
    if (*rewrite->at == '\0' || *rewrite->at == '[' || *rewrite->at == ']')
        return false;
    if (take(rewrite, "\\"))
        return rewrite_escape(rewrite);
    copy_literal(rewrite);
    return true;
}

static bool rewrite_class_member(Rewrite *rewrite)
{
    bool is_set = at_set_escape(rewrite);

    if (!rewrite_class_character(rewrite))
        return false;
    if (is_set || rewrite->at[0] != '-' || is_one_of(rewrite->at[1], "[]"))
        return true;
    rewrite->at++;
    emit(rewrite, "-");
    return !at_set_escape(rewrite) && rewrite_class_character(rewrite);
}

/* After the bracket. A subtraction, [a-z-[aeiou]], becomes (?:[a-z](?<![aeiou])). */
static bool rewrite_class(Rewrite *rewrite)
{
    int start = rewrite->out.len;

    check_recursion();
    emit(rewrite, take(rewrite, "^") ? "[^" : "[");
    do {
        CHECK_FOR_INTERRUPTS();
        if (!rewrite_class_member(rewrite))
            return false;
    } while (!at_class_end(rewrite));
    emit(rewrite, "]");
    if (take(rewrite, "-[")) {
        char *included = pstrdup(rewrite->out.data + start);

        rewrite->out.len = start;
        appendStringInfo(&rewrite->out, "(?:%s(?<!", included);
        if (!rewrite_class(rewrite))
            return false;
        emit(rewrite, "))");
    }
    return take(rewrite, "]");
}

static bool rewrite_back_reference(Rewrite *rewrite)
{
    int64 group = *rewrite->at++ - '0';

    while (is_one_of(*rewrite->at, "0123456789") &&
           group * 10 + (*rewrite->at - '0') <= rewrite->groups)
        group = group * 10 + (*rewrite->at++ - '0');
    appendStringInfo(&rewrite->out, "\\g{%d}", (int)group);
    return group <= rewrite->groups;
}

static bool rewrite_atom(Rewrite *rewrite)
{
    if (take(rewrite, "["))
        return rewrite_class(rewrite);
    if (take(rewrite, "\\")) {
        if (is_one_of(*rewrite->at, "123456789"))
            return rewrite_back_reference(rewrite);
        emit(rewrite, "[");
        if (!rewrite_escape(rewrite))
            return false;
        emit(rewrite, "]");
    } else if (take(rewrite, ".")) {
        emit(rewrite, rewrite->dot_matches_all ? "\\p{Any}" : "[^\\n\\r]");
    } else if (is_one_of(*rewrite->at, "^$)")) {
        appendStringInfoChar(&rewrite->out, *rewrite->at++);
    } else if (is_one_of(*rewrite->at, "?*+{}]")) {
        return false;
    } else {
        copy_literal(rewrite);
    }
    return true;
}

static bool rewrite_quantifier(Rewrite *rewrite)
{
    const char *start = rewrite->at;

    if (take(rewrite, "{")) {
        size_t digits = strspn(rewrite->at, "0123456789");

        rewrite->at += digits;
        if (take(rewrite, ","))
            rewrite->at += strspn(rewrite->at, "0123456789");
        if (digits == 0 || !take(rewrite, "}"))
            return false;
    } else if (!take(rewrite, "?") && !take(rewrite, "*") && !take(rewrite, "+")) {
        return true;
    }
    take(rewrite, "?");
    appendBinaryStringInfo(&rewrite->out, start, (int)(rewrite->at - start));
    emit(rewrite, CALLOUT);
    return true;
}

static bool rewrite_piece(Rewrite *rewrite)
{
    if (take(rewrite, "|")) {
        emit(rewrite, "|" CALLOUT);
    } else if (take(rewrite, "(?:")) {
        emit(rewrite, "(?:" CALLOUT);
    } else if (take(rewrite, "(")) {
        emit(rewrite, "(" CALLOUT);
        rewrite->groups++;
    } else {
        return rewrite_atom(rewrite) && rewrite_quantifier(rewrite);
    }
    return true;
}

/* Space stays within a character class. */
static char *without_space(const char *pattern)
{
    char *result = palloc0(strlen(pattern) + 1);
    char *end = result;
    bool escaped = false;
    int depth = 0;

    for (; *pattern != '\0'; pattern++) {
        if (depth == 0 && is_one_of(*pattern, " \t\n\r"))
            continue;
        if (!escaped)
            depth += (*pattern == '[') - (*pattern == ']');
        escaped = !escaped && *pattern == '\\';
        *end++ = *pattern;
    }
    return result;
}

char *regex_for_pcre(const char *pattern, const char *flags)
{
    bool is_literal = strchr(flags, 'q') != NULL;
    Rewrite rewrite = {.at = pattern, .dot_matches_all = strchr(flags, 's') != NULL};

    if (!is_literal && strchr(flags, 'x') != NULL)
        rewrite.at = without_space(pattern);
    initStringInfo(&rewrite.out);
    emit(&rewrite, CALLOUT);
    while (*rewrite.at != '\0') {
        CHECK_FOR_INTERRUPTS();
        if (is_literal)
            copy_literal(&rewrite);
        else if (!rewrite_piece(&rewrite))
            return NULL;
    }
    return rewrite.out.data;
}
