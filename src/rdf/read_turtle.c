/*
 * Reads Turtle, TriG and escaped lines with serd. serd takes one byte at a time, since it tells its
 * callbacks no position. Prefixes and relative IRIs are resolved here, as SPARQL's are.
 */
#include "rdf/read_tokens.h"

#include <serd-0/serd/serd.h>

#include "common/hashfn.h"
#include "mb/pg_wchar.h"
#include "utils/memutils.h"

enum {
    /* serd 0.30 keeps some of every statement, so a new parser takes over after this much. */
    BYTES_PER_PARSER = 1024 * 1024
};

typedef struct Prefix {
    const char *name;
    char *iri;
    char status;
} Prefix;

#define SH_PREFIX prefixes
#define SH_ELEMENT_TYPE Prefix
#define SH_KEY_TYPE const char *
#define SH_KEY name
#define SH_HASH_KEY(table, key) hash_bytes((const unsigned char *)(key), (int)strlen(key))
#define SH_EQUAL(table, a, b) (strcmp(a, b) == 0)
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

typedef struct Turtle {
    Reader *reader;
    bool is_line; /* of N-Quads, which has no tokens, base or prefixes */
    Tokens tokens;
    char *base;
    prefixes_hash *prefixes;
    int64 parser_number;
    int64 parser_bytes;
    bool is_after_line; /* the last byte given ended one */
    bool is_finished;
} Turtle;

/* The arguments of a callback. */
typedef struct Event {
    Turtle *turtle;
    const SerdNode *nodes[4];
    const SerdNode *datatype;
    const SerdNode *language;
    const SerdError *error;
} Event;

/* An escape can spell what the source would have marked or refused. */
static const char *node_text(const Turtle *turtle, const SerdNode *node)
{
    const char *text = (const char *)node->buf;
    int length = (int)node->n_bytes;
    StringInfoData marked;

    if (pg_encoding_verifymbstr(PG_UTF8, text, length) == length)
        return text;
    initStringInfo(&marked);
    append_marking_nuls(&marked, text, length);
    for (int at = 0; at < marked.len; at += NUL_MARK_LENGTH) {
        at += pg_encoding_verifymbstr(PG_UTF8, marked.data + at, marked.len - at);
        if (at < marked.len && !starts_nul_mark(marked.data[at]))
            reader_refuse(turtle->reader, "an escape stands for no Unicode character");
    }
    if (node->type != SERD_LITERAL)
        reader_refuse(turtle->reader, "only a literal can hold U+0000");
    return marked.data;
}

static const char *expanded_name(const Turtle *turtle, const char *name)
{
    const char *colon = strchr(name, ':');

    if (colon == NULL)
        reader_refuse(turtle->reader, psprintf("unexpected \"%s\"", name));

    const char *prefix_name = pnstrdup(name, colon - name);
    const Prefix *prefix = turtle->is_line ? NULL : prefixes_lookup(turtle->prefixes, prefix_name);
    if (prefix == NULL) {
        if (strncmp(prefix_name, PREFIX_GUARD, strlen(PREFIX_GUARD)) == 0)
            prefix_name += strlen(PREFIX_GUARD);
        reader_refuse(turtle->reader, psprintf("prefix \"%s:\" is not declared", prefix_name));
    }

    char *iri = palloc(strlen(prefix->iri) + strlen(colon));
    strlcpy(stpcpy(iri, prefix->iri), colon + 1, strlen(colon));
    return iri;
}

static const char *node_iri(const Turtle *turtle, const SerdNode *node)
{
    const char *text = node_text(turtle, node);

    if (node->type == SERD_CURIE)
        return expanded_name(turtle, text);
    reader_check_iri(turtle->reader, text);
    return iri_is_absolute(text) ? text : iri_resolve(text, turtle->base);
}

static const char *node_label(const Turtle *turtle, const SerdNode *node)
{
    const char *label = node_text(turtle, node);

    if (turtle->is_line)
        return label;
    if (*label == '-')
        reader_refuse(turtle->reader, "a blank node label cannot start with \"-\"");
    if (*label == 'b')
        return psprintf("-" INT64_FORMAT "%s", turtle->parser_number, label);
    return label + (*label == LABEL_GUARD);
}

static Term node_term(const Event *event, const SerdNode *node)
{
    const Turtle *turtle = event->turtle;

    if (node == NULL || node->type == SERD_NOTHING)
        return (Term){TERM_NONE};
    if (node->type == SERD_BLANK)
        return term_blank(node_label(turtle, node));
    if (node->type != SERD_LITERAL)
        return term_iri(node_iri(turtle, node));
    return term_literal(node_text(turtle, node),
                        event->datatype != NULL ? node_iri(turtle, event->datatype) : NULL,
                        event->language != NULL ? node_text(turtle, event->language) : NULL);
}

static void take_statement(void *argument)
{
    const Event *event = argument;
    Reader *reader = event->turtle->reader;
    Term quad[4];

    MemoryContextSwitchTo(reader->scratch);
    for (size_t i = 0; i < lengthof(quad); i++)
        quad[i] = node_term(event, event->nodes[i]);
    if (quad[3].kind != TERM_NONE && reader->syntax == SYNTAX_TURTLE)
        reader_refuse(reader, "only TriG has graphs");
    reader_emit(reader, quad);
}

static void replace_iri(const Turtle *turtle, char **iri, const SerdNode *node)
{
    MemoryContextSwitchTo(turtle->reader->scratch);

    char *kept = MemoryContextStrdup(turtle->reader->context, node_iri(turtle, node));
    if (*iri != NULL)
        pfree(*iri);
    *iri = kept;
    MemoryContextReset(turtle->reader->scratch);
}

static void take_base(void *argument)
{
    const Event *event = argument;

    replace_iri(event->turtle, &event->turtle->base, event->nodes[0]);
}

static void take_prefix(void *argument)
{
    const Event *event = argument;
    const char *name = (const char *)event->nodes[0]->buf;
    bool is_known;
    Prefix *prefix = prefixes_insert(event->turtle->prefixes, name, &is_known);

    if (!is_known) {
        prefix->name = pstrdup(name);
        prefix->iri = NULL;
    }
    replace_iri(event->turtle, &prefix->iri, event->nodes[1]);
}

static bool is_cut_short(const Turtle *turtle)
{
    return turtle->is_finished && (turtle->tokens.count > 0 || turtle->tokens.is_in_graph);
}

static void take_error(void *argument)
{
    const Event *event = argument;
    char reason[200];

    vsnprintf(reason, sizeof(reason), event->error->fmt, *event->error->args);
    reader_refuse(event->turtle->reader, is_cut_short(event->turtle) ? CUT_SHORT : reason);
}

static SerdStatus handle(void (*take)(void *), Event event)
{
    return reader_guard(event.turtle->reader, take, &event) ? SERD_SUCCESS : SERD_ERR_UNKNOWN;
}

static SerdStatus on_statement(void *turtle, SerdStatementFlags flags, const SerdNode *graph,
                               const SerdNode *subject, const SerdNode *predicate,
                               const SerdNode *object, const SerdNode *datatype,
                               const SerdNode *language)
{
    return handle(take_statement,
                  (Event){turtle, {subject, predicate, object, graph}, datatype, language, NULL});
}

static SerdStatus on_base(void *turtle, const SerdNode *iri)
{
    return handle(take_base, (Event){.turtle = turtle, .nodes = {iri}});
}

static SerdStatus on_prefix(void *turtle, const SerdNode *name, const SerdNode *iri)
{
    return handle(take_prefix, (Event){.turtle = turtle, .nodes = {name, iri}});
}

static SerdStatus on_error(void *turtle, const SerdError *error)
{
    return handle(take_error, (Event){.turtle = turtle, .error = error});
}

static void take_token(void *argument)
{
    Turtle *turtle = argument;

    tokens_next(&turtle->tokens);
    turtle->parser_bytes += turtle->tokens.text.len;
    turtle->is_finished = turtle->tokens.text.len == 0;
}

static bool parser_is_spent(const Turtle *turtle)
{
    return turtle->tokens.ends_statement && turtle->parser_bytes > BYTES_PER_PARSER;
}

static size_t give_byte(void *into, size_t size, size_t count, void *argument)
{
    Turtle *turtle = argument;
    StringInfo token = &turtle->tokens.text;

    if (turtle->reader->error != NULL)
        return 0;
    if (token->cursor == token->len) {
        if (parser_is_spent(turtle) || turtle->is_finished)
            return 0;
        if (turtle->is_after_line && turtle->reader->source.at < turtle->reader->source.end) {
            turtle->reader->source.line++;
            turtle->is_after_line = false;
        }
        if (!reader_guard(turtle->reader, take_token, turtle) || turtle->is_finished)
            return 0;
    }
    turtle->reader->source.line += turtle->is_after_line;
    turtle->is_after_line = ends_line(token->data + token->cursor);
    *(char *)into = token->data[token->cursor++];
    return 1;
}

static int has_no_error(void *turtle)
{
    return 0;
}

/* Reads the line, or without one from the tokens. */
static void run_parser(Turtle *turtle, SerdSyntax syntax, const char *line)
{
    SerdReader *parser =
        serd_reader_new(syntax, turtle, NULL, on_base, on_prefix, on_statement, NULL);

    if (parser == NULL)
        ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
    serd_reader_set_strict(parser, true);
    serd_reader_set_error_sink(parser, on_error, turtle);

    SerdStatus status = line != NULL
                            ? serd_reader_read_string(parser, (const uint8_t *)line)
                            : serd_reader_read_source(parser, give_byte, has_no_error, turtle,
                                                      (const uint8_t *)"document", 1);
    serd_reader_free(parser);
    reader_rethrow(turtle->reader);
    if (status > SERD_FAILURE || (line == NULL && !turtle->is_finished && !parser_is_spent(turtle)))
        reader_refuse(turtle->reader, turtle->is_finished ? "unexpected end of the document"
                                                          : psprintf("unexpected \"%s\"",
                                                                     turtle->tokens.text.data));
}

void read_escaped_line(Reader *reader, const char *line)
{
    Turtle turtle = {.reader = reader, .is_line = true};

    run_parser(&turtle, SERD_NQUADS, line);
}

void read_turtle(Reader *reader)
{
    const char *base = reader->document->base;
    Turtle turtle = {.reader = reader,
                     .tokens = {.reader = reader},
                     .base = pstrdup(base != NULL ? base : DEFAULT_BASE),
                     .prefixes = prefixes_create(reader->context, 32, NULL)};

    initStringInfo(&turtle.tokens.text);
    for (; !turtle.is_finished; turtle.parser_number++) {
        turtle.parser_bytes = 0;
        run_parser(&turtle, reader->syntax == SYNTAX_TURTLE ? SERD_TURTLE : SERD_TRIG, NULL);
    }
}
