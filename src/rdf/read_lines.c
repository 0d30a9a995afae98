/*
 * Reads documents with a statement on each line. Splitting a line into terms tells N-Quads from
 * Turtle however late the difference shows, and holds N-Triples to its grammar, which serd does
 * not. Terms that need no decoding are then used where they lie; other lines go to serd.
 */
#include "rdf/reader.h"

#define ALPHANUMERIC "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

typedef struct Line {
    char *at;
    const char *expected; /* at `at`, if the line is not a statement */
    bool needs_decoding;
    Term quad[4];
    char *ends[5]; /* of the strings in the quad */
    int end_count;
} Line;

static bool fail(Line *line, const char *expected)
{
    line->expected = expected;
    return false;
}

static void skip_blanks(Line *line)
{
    while (*line->at == ' ' || *line->at == '\t')
        line->at++;
}

static bool split_iri(Line *line, const char **iri)
{
    *iri = ++line->at;
    for (line->at += iri_span(line->at); *line->at == '\\'; line->at += iri_span(line->at)) {
        line->needs_decoding = true;
        line->at++;
    }
    if (*line->at != '>')
        return fail(line, "\">\" or a character that an IRI may hold");
    if (!iri_is_absolute(*iri) && (*iri)[strcspn(*iri, "\\>")] == '>') {
        line->at = (char *)*iri - 1;
        return fail(line, "an absolute IRI");
    }
    line->ends[line->end_count++] = line->at++;
    return true;
}

static bool split_label(Line *line, const char **label)
{
    if (*++line->at != ':' || *++line->at == '-' || *line->at == '.')
        return fail(line, "a blank node label");
    *label = line->at;
    while (IS_HIGHBIT_SET(*line->at) || (*line->at && strchr(ALPHANUMERIC "_-.", *line->at)))
        line->needs_decoding |= IS_HIGHBIT_SET(*line->at++) != 0;
    while (*line->at != '\0' && line->at[-1] == '.')
        line->at--;
    line->ends[line->end_count++] = line->at;
    return line->at > *label || fail(line, "a blank node label");
}

static bool split_literal(Line *line, Term *term)
{
    term->text = ++line->at;
    while (*(line->at += strcspn(line->at, "\"\\\r\n")) == '\\') {
        line->needs_decoding = true;
        line->at += line->at[1] == '"' || line->at[1] == '\\' ? 2 : 1;
    }
    if (*line->at != '"')
        return fail(line, "a closing quote");
    line->ends[line->end_count++] = line->at++;
    if (*line->at == '@') {
        term->language = ++line->at;
        line->at += strspn(line->at, ALPHANUMERIC "-");
        line->ends[line->end_count++] = line->at;
        return line->at > term->language || fail(line, "a language tag");
    }
    if (*line->at != '^')
        return true;
    if (*++line->at != '^' || *++line->at != '<')
        return fail(line, "a datatype's IRI");
    return split_iri(line, &term->datatype);
}

/* Allows the kinds from `least` to `most`. */
static bool split_term(Line *line, Term *term, TermKind least, TermKind most, const char *role)
{
    char first = *line->at;

    term->kind = first == '<'   ? TERM_IRI
                 : first == '_' ? TERM_BLANK
                 : first == '"' ? TERM_LITERAL
                                : TERM_NONE;
    if (term->kind < least || term->kind > most)
        return fail(line, role);
    if (!(term->kind == TERM_IRI     ? split_iri(line, &term->text)
          : term->kind == TERM_BLANK ? split_label(line, &term->text)
                                     : split_literal(line, term)))
        return false;
    skip_blanks(line);
    return true;
}

static bool split_statement(Line *line, bool allows_graph)
{
    if (!split_term(line, &line->quad[0], TERM_BLANK, TERM_IRI, "a subject") ||
        !split_term(line, &line->quad[1], TERM_IRI, TERM_IRI, "a predicate") ||
        !split_term(line, &line->quad[2], TERM_BLANK, TERM_LITERAL, "an object"))
        return false;
    if (allows_graph && *line->at != '.' &&
        !split_term(line, &line->quad[3], TERM_BLANK, TERM_IRI, "a graph or \".\""))
        return false;
    if (*line->at != '.')
        return fail(line, "\".\"");
    line->at++;
    skip_blanks(line);
    return true;
}

static bool is_line_end(char c)
{
    return c == '\n' || c == '\r' || c == '\0';
}

/* Stops at the end of the line, or at what was not expected. */
static void split_line(Line *line, bool allows_graph)
{
    skip_blanks(line);
    if (*line->at != '#' && !is_line_end(*line->at) && !split_statement(line, allows_graph))
        return;
    if (*line->at == '#')
        line->at += strcspn(line->at, "\r\n");
    if (!is_line_end(*line->at))
        fail(line, "the end of the line");
}

static void take_statement(Reader *reader, Line *line)
{
    MemoryContext caller = MemoryContextSwitchTo(reader->scratch);
    Term *object = &line->quad[2];

    if (line->needs_decoding) {
        *line->at = '\0';
        read_escaped_line(reader, reader->source.at);
    } else {
        for (int i = 0; i < line->end_count; i++)
            *line->ends[i] = '\0';
        if (object->kind == TERM_LITERAL)
            *object = term_literal(object->text, object->datatype, object->language);
        reader_emit(reader, line->quad);
    }
    MemoryContextSwitchTo(caller);
}

static void refuse_line(const Reader *reader, const Line *line)
{
    int shown = (int)strcspn(line->at, "\r\n");

    reader_refuse(reader, shown == 0 ? psprintf("expected %s before the line ends", line->expected)
                                     : psprintf("expected %s at \"%.*s\"", line->expected,
                                                Min(shown, 40), line->at));
}

bool read_lines(Reader *reader)
{
    TextSource *source = &reader->source;
    bool has_more = true;

    while (has_more || source->at < source->end) {
        Line line = {.at = source->at};

        split_line(&line, reader->syntax == SYNTAX_NQUADS || reader->syntax == SYNTAX_UNDECIDED);
        if (line.at == source->end && has_more) {
            has_more = text_source_extend(source);
            continue;
        }
        if (line.expected != NULL) {
            if (reader->syntax == SYNTAX_NTRIPLES || reader->syntax == SYNTAX_NQUADS)
                refuse_line(reader, &line);
            return false;
        }
        if (line.quad[3].kind != TERM_NONE)
            reader->syntax = SYNTAX_NQUADS;

        bool is_counted = ends_line(line.at);
        if (line.quad[0].kind != TERM_NONE)
            take_statement(reader, &line);
        source->line += is_counted;
        source->at = Min(line.at + 1, source->end);
    }
    return true;
}
