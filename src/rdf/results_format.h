/* What the writers of the formats share. */
#ifndef ONTODB_RESULTS_FORMAT_H
#define ONTODB_RESULTS_FORMAT_H

#include "rdf/results.h"

/* Begin and end may be NULL. A format has either add_quad, or the other two. */
typedef struct AnswerFormat {
    const char *name;
    bool has_graphs;
    void (*begin)(AnswerWriter *writer);
    void (*add_solution)(AnswerWriter *writer, const Term *terms);
    void (*add_boolean)(AnswerWriter *writer, bool value);
    void (*add_quad)(AnswerWriter *writer, const Term quad[4]);
    void (*end)(AnswerWriter *writer);
} AnswerFormat;

/* Its buffers outlive each call, so the caller may use a memory context for each row. */
struct AnswerWriter {
    const AnswerFormat *format;
    AnswerForm form;
    const List *variables;
    StringInfo out;
    int64 count;            /* of the solutions or quads before this one */
    StringInfoData line;    /* held back until it is known how it ends */
    StringInfoData last[4]; /* the last quad's terms, as N-Triples */
    StringInfoData scratch;
};

enum {
    QUAD_SUBJECT,
    QUAD_PREDICATE,
    QUAD_OBJECT,
    QUAD_GRAPH
};

extern const AnswerFormat json_format, xml_format, csv_format, tsv_format;
extern const AnswerFormat turtle_format, trig_format, ntriples_format, nquads_format, rdfxml_format;

static inline void answer_write(AnswerWriter *writer, const char *text)
{
    appendStringInfoString(writer->out, text);
}

/* Writes the line held back, and then the ending. */
void answer_end_line(AnswerWriter *writer, const char *ending);

/* Notes the quad's term at that position, and tells if it differs from the last one noted. */
bool answer_term_changes(AnswerWriter *writer, const Term quad[4], int position);

/* Escaped for an element or an attribute; an error if XML cannot hold it. */
void answer_write_xml(AnswerWriter *writer, const char *text);
void answer_write_attribute(AnswerWriter *writer, const char *name, const char *value);

/* Whether Turtle can write it as a bare number or boolean. */
bool is_bare_literal(const Term *term);

#endif
