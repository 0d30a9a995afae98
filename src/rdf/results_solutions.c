/* The SPARQL 1.1 query results formats: JSON, XML, CSV and TSV. */
#include "rdf/results_format.h"

#include "utils/json.h"

#define XML_OPENING                                                                                \
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"                                                 \
    "<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n"

static const char *const kind_names[] = {
    [TERM_BLANK] = "bnode", [TERM_IRI] = "uri", [TERM_LITERAL] = "literal"};

static const char *value_of(const Term *term)
{
    return term->kind == TERM_BLANK ? portable_blank_label(term->text) : term->text;
}

static const char *boolean_name(bool value)
{
    return value ? "true" : "false";
}

static void json_begin(AnswerWriter *writer)
{
    answer_write(writer, "{\"head\": {\"vars\": [");
    each(const char, variable, writer->variables) {
        answer_write(writer, each_index(variable) > 0 ? ", " : "");
        escape_json(writer->out, variable);
    }
    answer_write(writer, "]},\n \"results\": {\"bindings\": [\n");
}

static void json_member(StringInfo line, const char *name, const char *value)
{
    if (value == NULL)
        return;
    appendStringInfo(line, ", \"%s\": ", name);
    if (has_nul_mark(value)) {
        StringInfo quoted = makeStringInfo();

        escape_json(quoted, value);
        append_spelling_nuls(line, quoted->data, "\\u0000", sizeof("\\u0000") - 1);
    } else {
        escape_json(line, value);
    }
}

static void json_add_solution(AnswerWriter *writer, const Term *terms)
{
    StringInfo line = &writer->line;
    const char *separator = "";

    if (writer->count > 0)
        answer_end_line(writer, ",\n");
    appendStringInfoString(line, "  {");
    each(const char, variable, writer->variables) {
        const Term *term = &terms[each_index(variable)];

        if (term->kind == TERM_NONE)
            continue;
        appendStringInfoString(line, separator);
        escape_json(line, variable);
        appendStringInfo(line, ": {\"type\": \"%s\"", kind_names[term->kind]);
        json_member(line, "value", value_of(term));
        json_member(line, "xml:lang", term->language);
        json_member(line, "datatype", term->datatype);
        appendStringInfoChar(line, '}');
        separator = ", ";
    }
    appendStringInfoChar(line, '}');
}

static void json_add_boolean(AnswerWriter *writer, bool value)
{
    appendStringInfo(writer->out, "{\"head\": {}, \"boolean\": %s}\n", boolean_name(value));
}

static void json_end(AnswerWriter *writer)
{
    answer_end_line(writer, writer->count > 0 ? "\n ]}}\n" : " ]}}\n");
}

const AnswerFormat json_format = {.name = "json",
                                  .begin = json_begin,
                                  .add_solution = json_add_solution,
                                  .add_boolean = json_add_boolean,
                                  .end = json_end};

static void xml_begin(AnswerWriter *writer)
{
    answer_write(writer, XML_OPENING "  <head>\n");
    each(const char, variable, writer->variables) {
        answer_write(writer, "    <variable");
        answer_write_attribute(writer, "name", variable);
        answer_write(writer, "/>\n");
    }
    answer_write(writer, "  </head>\n  <results>\n");
}

static void xml_add_solution(AnswerWriter *writer, const Term *terms)
{
    answer_write(writer, "    <result>\n");
    each(const char, variable, writer->variables) {
        const Term *term = &terms[each_index(variable)];

        if (term->kind == TERM_NONE)
            continue;
        answer_write(writer, "      <binding");
        answer_write_attribute(writer, "name", variable);
        appendStringInfo(writer->out, "><%s", kind_names[term->kind]);
        if (term->language != NULL)
            answer_write_attribute(writer, "xml:lang", term->language);
        if (term->datatype != NULL)
            answer_write_attribute(writer, "datatype", term->datatype);
        answer_write(writer, ">");
        answer_write_xml(writer, value_of(term));
        appendStringInfo(writer->out, "</%s></binding>\n", kind_names[term->kind]);
    }
    answer_write(writer, "    </result>\n");
}

static void xml_add_boolean(AnswerWriter *writer, bool value)
{
    appendStringInfo(writer->out, XML_OPENING "  <head/>\n  <boolean>%s</boolean>\n</sparql>\n",
                     boolean_name(value));
}

static void xml_end(AnswerWriter *writer)
{
    answer_write(writer, "  </results>\n</sparql>\n");
}

const AnswerFormat xml_format = {.name = "xml",
                                 .begin = xml_begin,
                                 .add_solution = xml_add_solution,
                                 .add_boolean = xml_add_boolean,
                                 .end = xml_end};

static void csv_field(AnswerWriter *writer, const char *text)
{
    if (has_nul_mark(text))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("format \"csv\" cannot hold the character U+0000"),
                errhint("Use json or tsv, which escape it."));
    if (strpbrk(text, "\",\r\n") == NULL) {
        answer_write(writer, text);
        return;
    }
    answer_write(writer, "\"");
    for (; *text != '\0'; text++) {
        if (*text == '"')
            answer_write(writer, "\"");
        appendStringInfoCharMacro(writer->out, *text);
    }
    answer_write(writer, "\"");
}

static void csv_begin(AnswerWriter *writer)
{
    each(const char, variable, writer->variables) {
        answer_write(writer, each_index(variable) > 0 ? "," : "");
        csv_field(writer, variable);
    }
    answer_write(writer, "\r\n");
}

static void csv_add_solution(AnswerWriter *writer, const Term *terms)
{
    for (int i = 0; i < list_length(writer->variables); i++) {
        answer_write(writer, i > 0 ? "," : "");
        if (terms[i].kind == TERM_BLANK)
            term_append_ntriples(writer->out, &terms[i]);
        else if (terms[i].kind != TERM_NONE)
            csv_field(writer, terms[i].text);
    }
    answer_write(writer, "\r\n");
}

/* CSV and TSV have no standard form for a boolean, so it is one solution. */
static void csv_add_boolean(AnswerWriter *writer, bool value)
{
    appendStringInfo(writer->out, "ask\r\n%s\r\n", boolean_name(value));
}

const AnswerFormat csv_format = {.name = "csv",
                                 .begin = csv_begin,
                                 .add_solution = csv_add_solution,
                                 .add_boolean = csv_add_boolean};

static void tsv_begin(AnswerWriter *writer)
{
    each(const char, variable, writer->variables)
        appendStringInfo(writer->out, "%s?%s", each_index(variable) > 0 ? "\t" : "", variable);
    answer_write(writer, "\n");
}

static void tsv_add_solution(AnswerWriter *writer, const Term *terms)
{
    for (int i = 0; i < list_length(writer->variables); i++) {
        answer_write(writer, i > 0 ? "\t" : "");
        if (is_bare_literal(&terms[i]))
            answer_write(writer, terms[i].text);
        else
            term_append_ntriples(writer->out, &terms[i]);
    }
    answer_write(writer, "\n");
}

static void tsv_add_boolean(AnswerWriter *writer, bool value)
{
    appendStringInfo(writer->out, "?ask\n%s\n", boolean_name(value));
}

const AnswerFormat tsv_format = {.name = "tsv",
                                 .begin = tsv_begin,
                                 .add_solution = tsv_add_solution,
                                 .add_boolean = tsv_add_boolean};
