/*
 * The XML of an RDF/XML document is read by expat, which opens nothing and bounds the expansion of
 * entities. raptor then sees only elements and text, so no document can make libxml2 load anything.
 */
#include "rdf/read_xml.h"

#include "rdf/read_elements.h"

#define XML_DTD /* for the declarations of the limits */
#include <expat.h>

enum {
    TEXT_BATCH_BYTES = 64 * 1024
};

typedef struct Rewriter {
    Reader *reader;
    XML_Parser parser;
    const char *mark;
    XmlTaker take;
    void *context;
    StringInfoData out;
    StringInfoData declarations; /* of namespaces, for the next start tag */
    int64 lines_before;
    int64 literal_bytes; /* which raptor is holding */
    int entity_count;
    int declaration_count;
    OpenElements open;
} Rewriter;

/* The arguments of a callback. */
typedef struct Event {
    Rewriter *rewriter;
    void (*work)(Rewriter *rewriter, const struct Event *event);
    const char *name;
    const char *text;
    int length;
    const char **attributes;
} Event;

static void append_escaped(StringInfo out, const char *text, size_t length)
{
    static const char *const escapes[] = {
        ['\t'] = "&#9;", ['\n'] = "&#10;", ['\r'] = "&#13;", ['"'] = "&quot;",
        ['&'] = "&amp;", ['<'] = "&lt;",   ['>'] = "&gt;"};

    for (size_t i = 0; i < length; i++) {
        unsigned char c = text[i];

        if (c < lengthof(escapes) && escapes[c] != NULL)
            appendStringInfoString(out, escapes[c]);
        else
            appendStringInfoCharMacro(out, (char)c);
    }
}

/* expat gives a name as its namespace, local name and prefix, as far as it has them. */
static void append_name(StringInfo out, const char *name)
{
    const char *local = strchr(name, NAME_SEPARATOR);
    const char *prefix = local != NULL ? strchr(local + 1, NAME_SEPARATOR) : NULL;

    if (prefix == NULL) {
        appendStringInfoString(out, local != NULL ? local + 1 : name);
        return;
    }
    appendStringInfoString(out, prefix + 1);
    appendStringInfoChar(out, ':');
    appendBinaryStringInfo(out, local + 1, (int)(prefix - local - 1));
}

static bool is_in_literal(const Rewriter *rewriter)
{
    return innermost_element(&rewriter->open)->content == CONTENT_LITERAL;
}

static void append_marked(Rewriter *rewriter, const char *value)
{
    StringInfo out = &rewriter->out;
    const char *language = innermost_element(&rewriter->open)->language;
    size_t length = strlen(value);

    if (*language == '\0' && value[strcspn(value, " \t\r\n")] == '\0') {
        append_escaped(out, value, length);
        return;
    }
    if (*language != '\0' && !language_tag_is_valid(language))
        reader_refuse(rewriter->reader, psprintf("\"%s\" is not a language tag", language));
    appendStringInfo(out, "%s%s:", rewriter->mark, language);
    enlargeStringInfo(out, (int)(2 * length));
    out->len += (int)hex_encode(value, length, out->data + out->len);
}

Term unmarked_literal(const char *value, const char *mark)
{
    const char *language = value + strlen(mark);
    const char *digits = strchr(language, ':') + 1;
    char *text = palloc0(strlen(digits) / 2 + 1);

    hex_decode(digits, strlen(digits), text);
    return term_literal(text, NULL, pnstrdup(language, digits - 1 - language));
}

static void flush(Rewriter *rewriter)
{
    rewriter->take(rewriter->out.data, rewriter->out.len, rewriter->context);
    resetStringInfo(&rewriter->out);
}

static void start_element(Rewriter *rewriter, const Event *event)
{
    StringInfo out = &rewriter->out;
    int start = out->len;

    element_open(&rewriter->open, event->name, event->attributes);
    appendStringInfoChar(out, '<');
    append_name(out, event->name);
    appendBinaryStringInfo(out, rewriter->declarations.data, rewriter->declarations.len);
    resetStringInfo(&rewriter->declarations);
    rewriter->declaration_count = 0;
    for (const char **name = event->attributes; *name != NULL; name += 2) {
        appendStringInfoChar(out, ' ');
        append_name(out, *name);
        appendStringInfoString(out, "=\"");
        if (!is_in_literal(rewriter) && is_property_attribute(*name))
            append_marked(rewriter, name[1]);
        else
            append_escaped(out, name[1], strlen(name[1]));
        appendStringInfoChar(out, '"');
    }
    appendStringInfoChar(out, '>');
    if (is_in_literal(rewriter))
        rewriter->literal_bytes += out->len - start;
    flush(rewriter);
}

static void end_element(Rewriter *rewriter, const Event *event)
{
    element_close(&rewriter->open);
    appendStringInfoString(&rewriter->out, "</");
    append_name(&rewriter->out, event->name);
    appendStringInfoChar(&rewriter->out, '>');
    flush(rewriter);
}

static void declare_namespace(Rewriter *rewriter, const Event *event)
{
    StringInfo out = &rewriter->declarations;

    if (++rewriter->declaration_count > MAX_XML_ATTRIBUTES)
        reader_exceed(rewriter->reader, "attributes", MAX_XML_ATTRIBUTES);
    appendStringInfo(out, " xmlns%s%s=\"", event->name ? ":" : "", event->name ? event->name : "");
    append_escaped(out, event->text, event->text != NULL ? strlen(event->text) : 0);
    appendStringInfoChar(out, '"');
}

static void add_text(Rewriter *rewriter, const Event *event)
{
    element_add_text(&rewriter->open, event->text, event->length);
    append_escaped(&rewriter->out, event->text, event->length);
    if (rewriter->out.len > TEXT_BATCH_BYTES)
        flush(rewriter);
}

static void add_comment(Rewriter *rewriter, const Event *event)
{
    if (is_in_literal(rewriter))
        appendStringInfo(&rewriter->out, "<!--%s-->", event->text);
}

/* Their number also bounds how deep expat recurses. */
static void count_entity(Rewriter *rewriter, const Event *event)
{
    if (++rewriter->entity_count > MAX_XML_ENTITIES)
        reader_exceed(rewriter->reader, "entities", MAX_XML_ENTITIES);
}

static void refuse_entity(Rewriter *rewriter, const Event *event)
{
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("external entity at line " INT64_FORMAT " is not supported",
                   rewriter->reader->source.line),
            errdetail("The server reads nothing that a document names."));
}

static void note_line(Rewriter *rewriter)
{
    rewriter->reader->source.line =
        rewriter->lines_before + (int64)XML_GetCurrentLineNumber(rewriter->parser);
}

static void run_event(void *argument)
{
    const Event *event = argument;
    Rewriter *rewriter = event->rewriter;

    CHECK_FOR_INTERRUPTS();
    note_line(rewriter);
    if (event->work != add_text && !is_in_literal(rewriter))
        rewriter->literal_bytes = 0;
    rewriter->literal_bytes += event->length;
    if (rewriter->literal_bytes > MAX_RDF_TOKEN_BYTES)
        reader_exceed(rewriter->reader, "bytes in a literal", MAX_RDF_TOKEN_BYTES);
    event->work(rewriter, event);
}

static void handle(Event event)
{
    if (!reader_guard(event.rewriter->reader, run_event, &event))
        XML_StopParser(event.rewriter->parser, XML_FALSE);
}

static void on_start(void *rewriter, const char *name, const char **attributes)
{
    handle((Event){rewriter, start_element, .name = name, .attributes = attributes});
}

static void on_end(void *rewriter, const char *name)
{
    handle((Event){rewriter, end_element, .name = name});
}

static void on_namespace(void *rewriter, const char *prefix, const char *iri)
{
    handle((Event){rewriter, declare_namespace, .name = prefix, .text = iri});
}

static void on_text(void *rewriter, const char *text, int length)
{
    handle((Event){rewriter, add_text, .text = text, .length = length});
}

static void on_comment(void *rewriter, const char *text)
{
    handle((Event){rewriter, add_comment, .text = text, .length = (int)strlen(text)});
}

static void on_entity(void *rewriter, const char *name, int is_parameter, const char *value,
                      int length, const char *base, const char *system_id, const char *public_id,
                      const char *notation)
{
    handle((Event){rewriter, value != NULL ? count_entity : refuse_entity, .name = name});
}

/* With an external DTD, expat would silently drop undeclared entities from attributes. */
static void on_doctype(void *rewriter, const char *name, const char *system_id,
                       const char *public_id, int has_internal_subset)
{
    if (system_id != NULL && pg_strcasecmp(name, "html") != 0)
        handle((Event){rewriter, refuse_entity, .name = name});
}

static void refuse_undeclared(Rewriter *rewriter, const Event *event)
{
    reader_refuse(rewriter->reader, psprintf("entity \"%s\" is not declared", event->name));
}

static void on_skipped_entity(void *rewriter, const char *name, int is_parameter)
{
    handle((Event){rewriter, refuse_undeclared, .name = name});
}

static void refuse_xml(Rewriter *rewriter)
{
    enum XML_Error error = XML_GetErrorCode(rewriter->parser);

    note_line(rewriter);
    if (error == XML_ERROR_NO_MEMORY)
        ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
    if (error == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
        ereport(
            ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("entities expand too far at line " INT64_FORMAT, rewriter->reader->source.line),
            errdetail("Past %d bytes, they may make a document %d times as long.",
                      XML_FREE_EXPANSION_BYTES, MAX_XML_EXPANSION));
    reader_refuse(rewriter->reader,
                  error == XML_ERROR_NO_ELEMENTS ? CUT_SHORT : XML_ErrorString(error));
}

static void set_up_parser(Rewriter *rewriter)
{
    XML_Parser parser = rewriter->parser = XML_ParserCreateNS("UTF-8", NAME_SEPARATOR);

    if (parser == NULL)
        ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
    XML_SetUserData(parser, rewriter);
    XML_SetReturnNSTriplet(parser, XML_TRUE);
    XML_SetParamEntityParsing(parser, XML_PARAM_ENTITY_PARSING_ALWAYS);
    XML_SetBillionLaughsAttackProtectionActivationThreshold(parser, XML_FREE_EXPANSION_BYTES);
    XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser, MAX_XML_EXPANSION);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetStartNamespaceDeclHandler(parser, on_namespace);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetCommentHandler(parser, on_comment);
    XML_SetEntityDeclHandler(parser, on_entity);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    XML_SetSkippedEntityHandler(parser, on_skipped_entity);
}

static void parse_document(void *argument)
{
    Rewriter *rewriter = argument;
    TextSource *source = &rewriter->reader->source;
    int64 given = 0;

    initStringInfo(&rewriter->out);
    initStringInfo(&rewriter->declarations);
    set_up_parser(rewriter);
    for (bool has_more = true; has_more;) {
        int length = (int)(source->end - source->at);
        int64 next_line = source->line;

        has_more = length > 0;
        if (XML_Parse(rewriter->parser, source->at, length, !has_more) != XML_STATUS_OK) {
            reader_rethrow(rewriter->reader);
            refuse_xml(rewriter);
        }
        given += length;
        if (given - XML_GetCurrentByteIndex(rewriter->parser) > MAX_XML_TAG_BYTES && has_more)
            reader_exceed(rewriter->reader, "bytes in a tag or comment", MAX_XML_TAG_BYTES);
        for (; source->at < source->end; source->at++)
            next_line += ends_line(source->at);
        source->line = next_line;
        text_source_extend(source);
    }
}

void rewrite_xml(Reader *reader, const char *mark, XmlTaker take, void *context)
{
    Rewriter rewriter = {.reader = reader,
                         .mark = mark,
                         .take = take,
                         .context = context,
                         .open = {.reader = reader, .elements = {{CONTENT_NODES, ""}}},
                         .lines_before = reader->source.line - 1};

    reader_guard(reader, parse_document, &rewriter);
    if (rewriter.parser != NULL)
        XML_ParserFree(rewriter.parser);
}
