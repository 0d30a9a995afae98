/* Reads RDF/XML with raptor, from the plain XML that read_xml.c makes of the document. */
#include "rdf/read_xml.h"

#include <raptor2/raptor2.h>

enum {
    /* To refuse a repeated rdf:ID raptor remembers them all, so it stops after so many triples. */
    TRIPLES_WITH_ID_CHECK = 200000,
    LABEL_BYTES = MAXINT8LEN + 2
};

typedef struct RdfXml {
    Reader *reader;
    raptor_parser *parser;
    const char *mark;
    int64 triple_count;
    int64 blank_count;
} RdfXml;

/* The arguments of a callback. */
typedef struct Event {
    RdfXml *document;
    const raptor_statement *statement;
    const char *message;
} Event;

/* Never freed, since that would clean up libxml2 under PostgreSQL's own use of it. */
static raptor_world *world;

static const char *iri_text(const RdfXml *document, raptor_uri *iri)
{
    const char *text = reader_check_iri(document->reader, (const char *)raptor_uri_as_string(iri));

    /* raptor leaves a relative namespace as it is. */
    return iri_is_absolute(text) ? text : iri_resolve(text, document->reader->document->base);
}

static Term converted(const RdfXml *document, const raptor_term *term)
{
    const raptor_term_literal_value *literal = &term->value.literal;

    if (term->type == RAPTOR_TERM_TYPE_URI)
        return term_iri(iri_text(document, term->value.uri));
    if (term->type == RAPTOR_TERM_TYPE_BLANK)
        return term_blank((const char *)term->value.blank.string);

    const char *text = literal->string != NULL ? (const char *)literal->string : "";
    if (strncmp(text, document->mark, strlen(document->mark)) == 0)
        return unmarked_literal(text, document->mark);
    if (literal->datatype != NULL)
        return term_literal(text, iri_text(document, literal->datatype), NULL);
    return term_literal(text, NULL, (const char *)literal->language);
}

static void take_statement(void *argument)
{
    const Event *event = argument;
    RdfXml *document = event->document;
    const raptor_statement *statement = event->statement;

    MemoryContextSwitchTo(document->reader->scratch);
    if (statement->subject == NULL || statement->predicate == NULL || statement->object == NULL)
        reader_refuse(document->reader, "a triple lacks a term");

    Term quad[4] = {converted(document, statement->subject),
                    converted(document, statement->predicate),
                    converted(document, statement->object)};
    reader_emit(document->reader, quad);
    if (++document->triple_count == TRIPLES_WITH_ID_CHECK)
        raptor_parser_set_option(document->parser, RAPTOR_OPTION_CHECK_RDF_ID, NULL, 0);
}

static void on_statement(void *argument, raptor_statement *statement)
{
    RdfXml *document = argument;

    reader_guard(document->reader, take_statement,
                 &(Event){.document = document, .statement = statement});
}

static void take_error(void *argument)
{
    const Event *event = argument;

    reader_refuse(event->document->reader, event->message);
}

/* After any other warning, raptor has left something out. */
static bool is_harmless(const raptor_log_message *message)
{
    static const char *const warnings[] = {"Normal Form C", "is an unknown RDF namespaced",
                                           "Unknown RDF namespace", "taken as 'Literal'",
                                           "without the RDF namespace"};

    if (message->level >= RAPTOR_LOG_LEVEL_ERROR)
        return false;
    for (size_t i = 0; i < lengthof(warnings); i++)
        if (strstr(message->text, warnings[i]) != NULL)
            return true;
    return message->level < RAPTOR_LOG_LEVEL_WARN || message->domain == RAPTOR_DOMAIN_SAX2;
}

static void on_message(void *argument, raptor_log_message *message)
{
    RdfXml *document = argument;

    if (document != NULL && !is_harmless(message))
        reader_guard(document->reader, take_error,
                     &(Event){.document = document, .message = message->text});
}

/* raptor's own labels could be the document's too. */
static unsigned char *on_blank_node(void *argument, unsigned char *given_label)
{
    RdfXml *document = argument;
    char *label = given_label != NULL ? (char *)given_label : raptor_alloc_memory(LABEL_BYTES);

    if (given_label == NULL && label != NULL)
        snprintf(label, LABEL_BYTES, "-" INT64_FORMAT, ++document->blank_count);
    return (unsigned char *)label;
}

static void require_success(bool succeeded)
{
    if (!succeeded)
        ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("could not start raptor"));
}

static void open_world(void)
{
    raptor_world *opened = raptor_new_world();

    require_success(opened != NULL);
    raptor_world_set_flag(opened, RAPTOR_WORLD_FLAG_LIBXML_GENERIC_ERROR_SAVE, 0);
    raptor_world_set_flag(opened, RAPTOR_WORLD_FLAG_LIBXML_STRUCTURED_ERROR_SAVE, 0);
    raptor_world_set_flag(opened, RAPTOR_WORLD_FLAG_WWW_SKIP_INIT_FINISH, 1);
    require_success(raptor_world_open(opened) == 0);
    world = opened;
}

static void start_parser(void *argument)
{
    RdfXml *document = argument;
    const char *base = document->reader->document->base;

    document->parser = raptor_new_parser(world, "rdfxml");
    require_success(document->parser != NULL);
    raptor_parser_set_option(document->parser, RAPTOR_OPTION_NO_NET, NULL, 1);
    raptor_parser_set_option(document->parser, RAPTOR_OPTION_NO_FILE, NULL, 1);
    raptor_parser_set_statement_handler(document->parser, document, on_statement);

    raptor_uri *iri = raptor_new_uri(world, (const unsigned char *)(base ? base : DEFAULT_BASE));
    require_success(iri != NULL);

    int failed = raptor_parser_parse_start(document->parser, iri);
    raptor_free_uri(iri);
    require_success(!failed);
}

static void parse_text(const char *text, size_t length, void *argument)
{
    RdfXml *document = argument;
    int failed = raptor_parser_parse_chunk(document->parser, (const unsigned char *)text, length,
                                           text == NULL);

    reader_rethrow(document->reader);
    if (failed)
        reader_refuse(document->reader, "raptor could not read it");
}

static void finish_parser(void *document)
{
    parse_text(NULL, 0, document);
}

void read_rdfxml(Reader *reader)
{
    uint64 secret[2];

    /* No document can guess it, so no literal is taken for a marked one. */
    require_success(pg_strong_random(secret, sizeof(secret)));

    RdfXml document = {.reader = reader,
                       .mark = psprintf(UINT64_FORMAT "." UINT64_FORMAT ".", secret[0], secret[1])};
    if (world == NULL)
        open_world();
    raptor_world_set_log_handler(world, &document, on_message);
    raptor_world_set_generate_bnodeid_handler(world, &document, on_blank_node);
    if (reader_guard(reader, start_parser, &document))
        rewrite_xml(reader, document.mark, parse_text, &document);
    reader_guard(reader, finish_parser, &document);
    if (document.parser != NULL)
        raptor_free_parser(document.parser);
    raptor_world_set_log_handler(world, NULL, on_message);
    raptor_world_set_generate_bnodeid_handler(world, NULL, NULL);
    reader_rethrow(reader);
}
