/*
 * REGEX and REPLACE, with PCRE2. A match takes all its memory from the current memory context, so a
 * callout may raise a cancel from within it. Compiled patterns are PCRE2's, and the cache owns
 * them.
 */
#include "rdf/term_call.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "utils/memutils.h"

#include "rdf/regex_syntax.h"

enum {
    CACHED_PATTERNS = 32,
    MAX_PATTERN_BYTES = 128 * 1024, /* PCRE2 compiles to at most 64 kB */
    MAX_BACKTRACKING_KB = 256 * 1024
};

typedef struct Pattern {
    char *text;
    char *flags;      /* in the same chunk as the text */
    pcre2_code *code; /* NULL if the pattern is invalid */
} Pattern;

/* The most recently used comes first. */
static Pattern cache[CACHED_PATTERNS];

static pcre2_general_context *match_memory;
static pcre2_match_context *match_settings;

static void *allocate(size_t size, void *unused)
{
    return palloc(size);
}

static void release(void *chunk, void *unused)
{
    if (chunk != NULL)
        pfree(chunk);
}

static int allow_cancel(pcre2_callout_block *block, void *unused)
{
    CHECK_FOR_INTERRUPTS();
    return 0;
}

static void prepare_matching(void)
{
    MemoryContext caller = MemoryContextSwitchTo(TopMemoryContext);

    match_memory = pcre2_general_context_create(allocate, release, NULL);
    match_settings = pcre2_match_context_create(match_memory);
    MemoryContextSwitchTo(caller);
    pcre2_set_callout(match_settings, allow_cancel, NULL);
    pcre2_set_match_limit(match_settings, PG_UINT32_MAX);
    pcre2_set_heap_limit(match_settings, MAX_BACKTRACKING_KB);
}

static pcre2_code *compile(const char *source, const char *flags)
{
    uint32_t options = PCRE2_UTF | PCRE2_DOLLAR_ENDONLY | PCRE2_MATCH_UNSET_BACKREF |
                       (strchr(flags, 'i') != NULL ? PCRE2_CASELESS : 0) |
                       (strchr(flags, 'm') != NULL ? PCRE2_MULTILINE : 0);
    PCRE2_SIZE offset;
    int error;

    return pcre2_compile((PCRE2_SPTR)source, PCRE2_ZERO_TERMINATED, options, &error, &offset, NULL);
}

static void replace_cached(Pattern *slot, const TermView *pattern, const char *flags)
{
    const char *source = regex_for_pcre(pattern->text, flags);
    char *key = MemoryContextAlloc(TopMemoryContext, pattern->length + strlen(flags) + 2);

    /* Nothing below raises an error. */
    release(slot->text, NULL);
    pcre2_code_free(slot->code);
    slot->text = key;
    slot->flags = stpcpy(key, pattern->text) + 1;
    memcpy(slot->flags, flags, strlen(flags) + 1);
    slot->code = source != NULL ? compile(source, flags) : NULL;
}

static bool is_cached_as(const Pattern *slot, const char *text, const char *flags)
{
    return same_text(slot->text, text) && same_text(slot->flags, flags);
}

static const pcre2_code *cached_code(const TermView *pattern, const char *flags)
{
    int index = 0;

    while (index < CACHED_PATTERNS && !is_cached_as(&cache[index], pattern->text, flags))
        index++;
    if (index == CACHED_PATTERNS)
        replace_cached(&cache[--index], pattern, flags);

    Pattern found = cache[index];

    memmove(&cache[1], &cache[0], index * sizeof(Pattern));
    cache[0] = found;
    return found.code;
}

typedef struct Search {
    TermView subject; /* in true UTF-8, so it may have zeros */
    const char *flags;
    const pcre2_code *code;
    pcre2_match_data *match;
} Search;

/* False for an expression error. */
static bool search_begin(Search *search, FunctionCallInfo fcinfo, int flags_index)
{
    TermView pattern = TERM_ARGUMENT(1);
    TermView flags =
        PG_NARGS() > flags_index ? TERM_ARGUMENT(flags_index) : (TermView){TAG_STRING, 0, "", NULL};

    search->subject = TERM_ARGUMENT(0);
    search->subject.text = unmarked_text(search->subject.text, &search->subject.length);
    search->flags = flags.text;
    if (!tag_is_string(search->subject.tag) || pattern.tag != TAG_STRING ||
        flags.tag != TAG_STRING || flags.text[strspn(flags.text, "smixq")] != '\0' ||
        pattern.length + flags.length > MAX_PATTERN_BYTES)
        return false;
    search->code = cached_code(&pattern, flags.text);
    if (search->code == NULL)
        return false;
    if (match_settings == NULL)
        prepare_matching();
    search->match = pcre2_match_data_create_from_pattern(search->code, match_memory);
    return true;
}

/* Running out of room says nothing about whether the text matches, so it is an SQL error. */
static bool search_from(Search *search, int length, size_t offset)
{
    int result = pcre2_match(search->code, (PCRE2_SPTR)search->subject.text, length, offset,
                             offset > 0 ? PCRE2_NO_UTF_CHECK : 0, search->match, match_settings);
    PCRE2_UCHAR reason[128];

    if (result >= 0 || result == PCRE2_ERROR_NOMATCH)
        return result >= 0;
    pcre2_get_error_message(result, reason, sizeof(reason));
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("could not finish matching a regular expression: %s", (char *)reason));
}

TERM_FUNCTION(term_regex)
{
    Search search;

    if (!search_begin(&search, fcinfo, 2))
        PG_RETURN_NULL();

    bool found = search_from(&search, search.subject.length, 0);

    pcre2_match_data_free(search.match);
    PG_RETURN_BOOL(found);
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool is_valid_replacement(const char *at)
{
    for (; *at != '\0'; at++) {
        if (*at == '$' && !is_digit(at[1]))
            return false;
        if (*at == '\\' && *++at != '\\' && *at != '$')
            return false;
    }
    return true;
}

/* Takes as many digits as name a group, and returns what follows them. */
static const char *append_group(StringInfo out, const Search *search, const char *digits)
{
    const PCRE2_SIZE *bounds = pcre2_get_ovector_pointer(search->match);
    size_t count = pcre2_get_ovector_count(search->match);
    size_t group = *digits++ - '0';

    while (is_digit(*digits) && group * 10 + (*digits - '0') < Max(count, 10))
        group = group * 10 + (*digits++ - '0');
    if (group < count && bounds[2 * group] != PCRE2_UNSET)
        append_marking_nuls(out, search->subject.text + bounds[2 * group],
                            bounds[2 * group + 1] - bounds[2 * group]);
    return digits;
}

static void append_replacement(StringInfo out, const Search *search, const char *at,
                               bool is_literal)
{
    while (*at != '\0') {
        CHECK_FOR_INTERRUPTS();
        if (*at == '$' && !is_literal) {
            at = append_group(out, search, at + 1);
        } else {
            at += *at == '\\' && !is_literal;
            appendStringInfoCharMacro(out, *at++);
        }
    }
}

/* A pattern that matches the empty string is an error. */
static bytea *replace_all(Search *search, const char *replacement)
{
    const TermView *subject = &search->subject;
    const PCRE2_SIZE *bounds = pcre2_get_ovector_pointer(search->match);
    bool is_literal = strchr(search->flags, 'q') != NULL;
    size_t offset = 0;
    StringInfoData out;

    if ((!is_literal && !is_valid_replacement(replacement)) || search_from(search, 0, 0))
        return NULL;
    initStringInfo(&out);
    for (; search_from(search, subject->length, offset); offset = bounds[1]) {
        if (bounds[0] == bounds[1])
            return NULL;
        append_marking_nuls(&out, subject->text + offset, bounds[0] - offset);
        append_replacement(&out, search, replacement, is_literal);
    }
    append_marking_nuls(&out, subject->text + offset, subject->length - offset);
    return pack_parts(subject->tag, out.data, out.len, subject->suffix);
}

TERM_FUNCTION(term_replace)
{
    TermView replacement = TERM_ARGUMENT(2);
    Search search;

    if (replacement.tag != TAG_STRING || !search_begin(&search, fcinfo, 3))
        PG_RETURN_NULL();

    bytea *result = replace_all(&search, replacement.text);

    pcre2_match_data_free(search.match);
    RETURN_OR_NULL(result);
}
