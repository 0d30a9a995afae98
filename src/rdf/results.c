/* Chooses the writer of a format, and holds what the writers share. */
#include "rdf/results_format.h"

#include "mb/pg_wchar.h"

static const AnswerFormat *const formats[] = {&json_format,   &xml_format,    &csv_format,
                                              &tsv_format,    &turtle_format, &ntriples_format,
                                              &rdfxml_format, &trig_format,   &nquads_format};

static bool suits(const AnswerFormat *format, AnswerForm form)
{
    return (format->add_quad != NULL) == (form == ANSWER_GRAPH);
}

static int hint_formats(AnswerForm form)
{
    StringInfoData names;

    initStringInfo(&names);
    for (size_t i = 0; i < lengthof(formats); i++)
        if (suits(formats[i], form))
            appendStringInfo(&names, "%s%s", names.len > 0 ? ", " : "", formats[i]->name);
    return errhint("Use one of: %s.", names.data);
}

static const AnswerFormat *find_format(const char *name, AnswerForm form)
{
    static const char *const form_names[] = {[ANSWER_SOLUTIONS] = "solutions",
                                             [ANSWER_BOOLEAN] = "a boolean",
                                             [ANSWER_GRAPH] = "a graph"};

    for (size_t i = 0; i < lengthof(formats); i++) {
        if (pg_strcasecmp(formats[i]->name, name) != 0)
            continue;
        if (!suits(formats[i], form))
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("format \"%s\" cannot hold %s", name, form_names[form]),
                    hint_formats(form));
        return formats[i];
    }
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("unknown format \"%s\"", name),
            hint_formats(form));
}

AnswerWriter *answer_begin(StringInfo out, const char *format, AnswerForm form,
                           const List *variables)
{
    AnswerWriter *writer = new_zeroed(AnswerWriter);

    writer->format = find_format(format, form);
    writer->form = form;
    writer->variables = variables;
    writer->out = out;
    initStringInfo(&writer->line);
    initStringInfo(&writer->scratch);
    for (size_t i = 0; i < lengthof(writer->last); i++)
        initStringInfo(&writer->last[i]);
    if (form != ANSWER_BOOLEAN && writer->format->begin != NULL)
        writer->format->begin(writer);
    return writer;
}

void answer_add_solution(AnswerWriter *writer, const Term *terms)
{
    CHECK_FOR_INTERRUPTS();
    writer->format->add_solution(writer, terms);
    writer->count++;
}

void answer_add_boolean(AnswerWriter *writer, bool value)
{
    writer->format->add_boolean(writer, value);
}

static void require_place(AnswerWriter *writer, bool allowed, const Term *term, const char *place)
{
    if (allowed)
        return;
    resetStringInfo(&writer->scratch);
    term_append_ntriples(&writer->scratch, term);
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("format \"%s\" cannot hold %s as %s", writer->format->name,
                   term->kind != TERM_NONE ? writer->scratch.data : "an unbound value", place));
}

static bool is_resource(const Term *term)
{
    return term->kind == TERM_IRI || term->kind == TERM_BLANK;
}

void answer_add_quad(AnswerWriter *writer, const Term quad[4])
{
    const Term *graph = &quad[QUAD_GRAPH];

    CHECK_FOR_INTERRUPTS();
    require_place(writer, is_resource(&quad[QUAD_SUBJECT]), &quad[QUAD_SUBJECT], "a subject");
    require_place(writer, quad[QUAD_PREDICATE].kind == TERM_IRI, &quad[QUAD_PREDICATE],
                  "a predicate");
    require_place(writer, quad[QUAD_OBJECT].kind != TERM_NONE, &quad[QUAD_OBJECT], "an object");
    require_place(writer,
                  graph->kind == TERM_NONE || (writer->format->has_graphs && is_resource(graph)),
                  graph, "a named graph");
    writer->format->add_quad(writer, quad);
    writer->count++;
}

void answer_end(AnswerWriter *writer)
{
    if (writer->form != ANSWER_BOOLEAN && writer->format->end != NULL)
        writer->format->end(writer);
}

void answer_end_line(AnswerWriter *writer, const char *ending)
{
    appendBinaryStringInfo(writer->out, writer->line.data, writer->line.len);
    answer_write(writer, ending);
    resetStringInfo(&writer->line);
}

bool answer_term_changes(AnswerWriter *writer, const Term quad[4], int position)
{
    StringInfoData previous = writer->last[position];

    resetStringInfo(&writer->scratch);
    term_append_ntriples(&writer->scratch, &quad[position]);
    writer->last[position] = writer->scratch;
    writer->scratch = previous;
    return strcmp(previous.data, writer->last[position].data) != 0;
}

static bool is_barred_from_xml(const unsigned char *at)
{
    if (*at < ' ')
        return *at != '\t' && *at != '\n' && *at != '\r';
    if (starts_nul_mark((char)*at))
        return true;
    return at[0] == 0xEF && at[1] == 0xBF && at[2] >= 0xBE; /* U+FFFE and U+FFFF */
}

void answer_write_xml(AnswerWriter *writer, const char *text)
{
    /* Parsers change white space unless it is escaped. */
    static const char *const escapes[] = {
        ['\t'] = "&#9;", ['\n'] = "&#10;", ['\r'] = "&#13;", ['"'] = "&quot;",
        ['&'] = "&amp;", ['<'] = "&lt;",   ['>'] = "&gt;"};

    for (const unsigned char *at = (const unsigned char *)text; *at != '\0'; at++) {
        CHECK_FOR_INTERRUPTS();
        if (is_barred_from_xml(at))
            ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                    errmsg("format \"%s\" cannot hold the character U+%04X", writer->format->name,
                           utf8_to_unicode(at)),
                    errdetail("XML 1.0 does not allow it, even as a reference."));
        if (*at < lengthof(escapes) && escapes[*at] != NULL)
            answer_write(writer, escapes[*at]);
        else
            appendStringInfoCharMacro(writer->out, (char)*at);
    }
}

void answer_write_attribute(AnswerWriter *writer, const char *name, const char *value)
{
    appendStringInfo(writer->out, " %s=\"", name);
    answer_write_xml(writer, value);
    answer_write(writer, "\"");
}
