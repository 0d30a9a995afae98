/* Chooses the reader of a document, and holds what the readers share. */
#include "rdf/reader.h"

#include "mb/pg_wchar.h"
#include "utils/memutils.h"

enum {
    SNIFFED_BYTES = 4096,
    LONGEST_REASON = 300
};

static const struct {
    const char *format;
    const char *title;
} syntaxes[] = {
    [SYNTAX_TURTLE] = {"turtle", "Turtle"},        [SYNTAX_TRIG] = {"trig", "TriG"},
    [SYNTAX_NTRIPLES] = {"ntriples", "N-Triples"}, [SYNTAX_NQUADS] = {"nquads", "N-Quads"},
    [SYNTAX_RDFXML] = {"rdfxml", "RDF/XML"},       [SYNTAX_UNDECIDED] = {NULL, "RDF"}};

bool reader_guard(Reader *reader, void (*work)(void *), void *argument)
{
    MemoryContext caller = CurrentMemoryContext;

    if (reader->error != NULL)
        return false;
    PG_TRY();
    {
        work(argument);
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(reader->context);
        reader->error = CopyErrorData();
        FlushErrorState();
    }
    PG_END_TRY();
    MemoryContextSwitchTo(caller);
    return reader->error == NULL;
}

void reader_rethrow(const Reader *reader)
{
    if (reader->error != NULL)
        ReThrowError(reader->error);
}

static char *printable(const char *reason)
{
    StringInfo spelled = makeStringInfo();

    append_spelling_nuls(spelled, pnstrdup(reason, LONGEST_REASON), "\\u0000",
                         sizeof("\\u0000") - 1);

    char *text = spelled->data;
    int length = spelled->len;

    while (length > 0 && (text[length - 1] == '\n' || text[length - 1] == '.'))
        text[--length] = '\0';
    for (int i = 0; i < length;) {
        int size = pg_encoding_verifymbchar(PG_UTF8, text + i, length - i);

        if (size < 0 || (unsigned char)text[i] < ' ')
            text[i] = size < 0 ? '?' : ' ';
        i += Max(size, 1);
    }
    return text;
}

void reader_refuse(const Reader *reader, const char *reason)
{
    ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
            errmsg("invalid %s at line " INT64_FORMAT ": %s", syntaxes[reader->syntax].title,
                   reader->source.line, printable(reason)));
}

void reader_exceed(const Reader *reader, const char *what, int limit)
{
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("too many %s at line " INT64_FORMAT, what, reader->source.line),
            errdetail("The limit is %d.", limit));
}

size_t iri_span(const char *text)
{
    static const bool
        is_barred[256] = {[0 ... ' '] = true, ['<'] = true,  ['>'] = true, ['"'] = true,
                          ['{'] = true,       ['}'] = true,  ['|'] = true, ['^'] = true,
                          ['`'] = true,       ['\\'] = true, [0xC0] = true /* NUL_MARK */};
    const unsigned char *at = (const unsigned char *)text;

    while (!is_barred[at[0]] && !is_barred[at[1]] && !is_barred[at[2]] && !is_barred[at[3]])
        at += 4;
    while (!is_barred[*at])
        at++;
    return (const char *)at - text;
}

const char *reader_check_iri(const Reader *reader, const char *iri)
{
    unsigned char barred = iri[iri_span(iri)];

    if (barred != '\0')
        reader_refuse(reader, psprintf("an IRI cannot hold U+%04X; write %%%02X for it in <%s>",
                                       barred, barred, iri));
    return iri;
}

void require_absolute_iri(const char *iri, const char *role)
{
    if (!iri_is_absolute(iri) || iri[iri_span(iri)] != '\0')
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s \"%s\" is not an absolute IRI", role, printable(iri)));
}

void reader_emit(Reader *reader, const Term quad[4])
{
    const char *language = quad[2].language;

    CHECK_FOR_INTERRUPTS();
    if (language != NULL && !language_tag_is_valid(language))
        reader_refuse(reader, psprintf("\"%s\" is not a language tag", language));
    reader->document->take(quad, reader->document->context);
    MemoryContextReset(reader->scratch);
}

static Syntax named_syntax(const char *format)
{
    for (Syntax syntax = 0; syntax < SYNTAX_UNDECIDED; syntax++)
        if (pg_strcasecmp(syntaxes[syntax].format, format) == 0)
            return syntax;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("unknown format \"%s\"", format),
            errhint("Use one of: turtle, trig, ntriples, nquads, rdfxml; or NULL to detect it."));
}

/* Leaves enough in the window to tell the syntax by. */
static void skip_leading_space(TextSource *source)
{
    do {
        for (; *source->at != '\0' && strchr(" \t\r\n", *source->at); source->at++)
            source->line += ends_line(source->at);
    } while (source->end - source->at < SNIFFED_BYTES && text_source_extend(source));
}

/* A start tag with an attribute has white space and a quote, which no IRI has. */
static bool looks_like_xml(const char *text)
{
    char quote[2];

    return strncmp(text, "<?xml", 5) == 0 || strncmp(text, "<!--", 4) == 0 ||
           pg_strncasecmp(text, "<!DOCTYPE", 9) == 0 ||
           sscanf(text, "<%*[^ \t\r\n/>]%*[ \t\r\n]%*[^=>]= %1[\"']", quote) == 1;
}

static bool looks_like_json(const char *text)
{
    text += strspn(text, "[ \t\r\n");
    return *text == '{' && text[1 + strspn(text + 1, " \t\r\n")] == '"';
}

static Syntax detected_syntax(const char *text)
{
    if (looks_like_json(text))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED), errmsg("JSON-LD is not supported"),
                errhint("Convert the document to Turtle or N-Quads."));
    return looks_like_xml(text) ? SYNTAX_RDFXML : SYNTAX_UNDECIDED;
}

static void name_line(void *argument)
{
    const Reader *reader = argument;

    if (reader->source.line > 0)
        errcontext("line " INT64_FORMAT " of the document", reader->source.line);
}

void rdf_read(const RdfDocument *document)
{
    MemoryContext context =
        AllocSetContextCreate(CurrentMemoryContext, "ontodb reader", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(context);
    Reader reader = {.document = document,
                     .syntax = document->format ? named_syntax(document->format) : SYNTAX_UNDECIDED,
                     .context = context};
    ErrorContextCallback line_context = {error_context_stack, name_line, &reader};

    if (document->base != NULL)
        require_absolute_iri(document->base, "base");
    reader.scratch = AllocSetContextCreate(context, "ontodb quad", ALLOCSET_DEFAULT_SIZES);
    reader.source = text_source_open(document->stream);
    error_context_stack = &line_context;
    skip_leading_space(&reader.source);
    if (reader.syntax == SYNTAX_UNDECIDED)
        reader.syntax = detected_syntax(reader.source.at);
    if (reader.syntax == SYNTAX_RDFXML)
        read_rdfxml(&reader);
    else if (!read_lines(&reader))
        read_turtle(&reader);
    error_context_stack = line_context.previous;
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(context);
}
