/* Writes N-Triples, N-Quads, Turtle and TriG. Adjacent triples share a subject and a predicate. */
#include "rdf/results_format.h"

#include "rdf/xsd.h"

#define INDENT "    "

static const struct {
    const char *name;
    const char *iri;
} prefixes[] = {{"rdf", RDF_NS}, {"rdfs", RDFS_NS}, {"owl", OWL_NS}, {"xsd", XSD_NS}};

static void nquads_add(AnswerWriter *writer, const Term quad[4])
{
    for (int i = QUAD_SUBJECT; i <= QUAD_GRAPH && quad[i].kind != TERM_NONE; i++) {
        term_append_ntriples(writer->out, &quad[i]);
        answer_write(writer, " ");
    }
    answer_write(writer, ".\n");
}

const AnswerFormat ntriples_format = {.name = "ntriples", .add_quad = nquads_add};
const AnswerFormat nquads_format = {.name = "nquads", .has_graphs = true, .add_quad = nquads_add};

bool is_bare_literal(const Term *term)
{
    Number number;

    if (term->kind != TERM_LITERAL || term->datatype == NULL)
        return false;

    TermView view = term_view(term);

    switch (view.tag) {
    case TAG_BOOLEAN:
        return same_text(view.text, "true") || same_text(view.text, "false");
    case TAG_INTEGER:
        return number_read(&view, &number);
    case TAG_DECIMAL:
        return number_read(&view, &number) && strchr(view.text, '.') != NULL &&
               view.text[view.length - 1] != '.';
    case TAG_DOUBLE:
        return number_read(&view, &number) && strpbrk(view.text, "eE") != NULL;
    default:
        return false;
    }
}

static bool is_plain_name(const char *name)
{
    return name[strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")] ==
           '\0';
}

static void append_iri(StringInfo line, const char *iri)
{
    Term term = term_iri(iri);

    for (size_t i = 0; i < lengthof(prefixes); i++) {
        size_t length = strlen(prefixes[i].iri);

        if (strncmp(iri, prefixes[i].iri, length) == 0 && is_plain_name(iri + length)) {
            appendStringInfo(line, "%s:%s", prefixes[i].name, iri + length);
            return;
        }
    }
    term_append_ntriples(line, &term);
}

static void append_term(StringInfo line, const Term *term)
{
    if (term->kind == TERM_IRI) {
        append_iri(line, term->text);
    } else if (is_bare_literal(term)) {
        appendStringInfoString(line, term->text);
    } else if (term->kind == TERM_LITERAL && term->datatype != NULL) {
        Term lexical = term_literal(term->text, NULL, NULL);

        term_append_ntriples(line, &lexical);
        appendStringInfoString(line, "^^");
        append_iri(line, term->datatype);
    } else {
        term_append_ntriples(line, term);
    }
}

static void turtle_begin(AnswerWriter *writer)
{
    for (size_t i = 0; i < lengthof(prefixes); i++)
        appendStringInfo(writer->out, "@prefix %s: <%s> .\n", prefixes[i].name, prefixes[i].iri);
}

static bool in_named_graph(const AnswerWriter *writer)
{
    return writer->last[QUAD_GRAPH].len > 0;
}

static void end_subject(AnswerWriter *writer, bool with_brace)
{
    if (writer->count > 0)
        answer_end_line(writer, with_brace ? " .\n}\n" : " .\n");
}

static void begin_subject(AnswerWriter *writer, const Term quad[4], bool with_brace)
{
    answer_write(writer, "\n");
    if (with_brace) {
        append_term(writer->out, &quad[QUAD_GRAPH]);
        answer_write(writer, " {\n");
    }
    answer_write(writer, in_named_graph(writer) ? INDENT : "");
    append_term(writer->out, &quad[QUAD_SUBJECT]);
    answer_write(writer, "\n");
}

static void turtle_add(AnswerWriter *writer, const Term quad[4])
{
    StringInfo line = &writer->line;
    bool was_named = in_named_graph(writer);
    bool new_graph = answer_term_changes(writer, quad, QUAD_GRAPH);
    bool new_subject = answer_term_changes(writer, quad, QUAD_SUBJECT) || new_graph;
    bool new_predicate = answer_term_changes(writer, quad, QUAD_PREDICATE) || new_subject;

    if (new_subject) {
        end_subject(writer, new_graph && was_named);
        begin_subject(writer, quad, new_graph && in_named_graph(writer));
    } else {
        answer_end_line(writer, new_predicate ? " ;\n" : " ,\n");
    }
    appendStringInfoString(line, in_named_graph(writer) ? INDENT INDENT : INDENT);
    if (new_predicate && same_text(quad[QUAD_PREDICATE].text, RDF_NS "type"))
        appendStringInfoChar(line, 'a');
    else if (new_predicate)
        append_term(line, &quad[QUAD_PREDICATE]);
    appendStringInfoString(line, new_predicate ? " " : INDENT);
    append_term(line, &quad[QUAD_OBJECT]);
}

static void turtle_end(AnswerWriter *writer)
{
    end_subject(writer, in_named_graph(writer));
}

const AnswerFormat turtle_format = {
    .name = "turtle", .begin = turtle_begin, .add_quad = turtle_add, .end = turtle_end};
const AnswerFormat trig_format = {.name = "trig",
                                  .has_graphs = true,
                                  .begin = turtle_begin,
                                  .add_quad = turtle_add,
                                  .end = turtle_end};
