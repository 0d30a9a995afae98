/* Writes the answer to a SPARQL query, or any triples, in a standard format. */
#ifndef ONTODB_RESULTS_H
#define ONTODB_RESULTS_H

#include "rdf/term.h"

typedef enum AnswerForm {
    ANSWER_SOLUTIONS, /* json, xml, csv, tsv */
    ANSWER_BOOLEAN,   /* json, xml, csv, tsv */
    ANSWER_GRAPH      /* turtle, ntriples, rdfxml; and with a fourth term trig, nquads */
} AnswerForm;

typedef struct AnswerWriter AnswerWriter;

/*
 * An error if the format is unknown or does not suit the form. The writer only appends to `out`,
 * always whole lines, so the caller may empty it between calls. `variables` are char *.
 */
AnswerWriter *answer_begin(StringInfo out, const char *format, AnswerForm form,
                           const List *variables);
void answer_add_solution(AnswerWriter *writer, const Term *terms);
void answer_add_boolean(AnswerWriter *writer, bool value);

/* Subject, predicate, object and graph. The graph is TERM_NONE unless the format has graphs. */
void answer_add_quad(AnswerWriter *writer, const Term quad[4]);
void answer_end(AnswerWriter *writer);

#endif
