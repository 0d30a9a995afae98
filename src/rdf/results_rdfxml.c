/* Writes RDF/XML, with one description for each run of triples that share a subject. */
#include "rdf/results_format.h"

#include "rdf/xml_names.h"

#define XMLNS_NS "http://www.w3.org/2000/xmlns/"

/* These names of RDF's are syntax, and would not be read back as predicates. */
static bool is_syntax_name(const char *iri)
{
    static const char *const names[] = {"RDF",      "ID",        "about",           "parseType",
                                        "resource", "nodeID",    "datatype",        "Description",
                                        "li",       "aboutEach", "aboutEachPrefix", "bagID"};

    if (strncmp(iri, RDF_NS, strlen(RDF_NS)) != 0)
        return false;
    for (size_t i = 0; i < lengthof(names); i++)
        if (same_text(iri + strlen(RDF_NS), names[i]))
            return true;
    return false;
}

static void pg_attribute_noreturn() refuse_predicate(const char *iri, const char *reason)
{
    ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
            errmsg("format \"rdfxml\" cannot hold <%s> as a predicate", iri),
            errdetail("%s", reason), errhint("Use turtle or ntriples."));
}

/* Returns the local name, and leaves the namespace in the writer's scratch. */
static const char *split_predicate(AnswerWriter *writer, const char *iri)
{
    const char *local = xml_local_name(iri);

    if (local == NULL || local == iri)
        refuse_predicate(iri, "It is not a namespace followed by an XML name.");
    resetStringInfo(&writer->scratch);
    appendBinaryStringInfo(&writer->scratch, iri, (int)(local - iri));
    if (is_syntax_name(iri) || same_text(writer->scratch.data, XMLNS_NS))
        refuse_predicate(iri, "The name is part of the syntax.");
    return local;
}

static void write_node(AnswerWriter *writer, const char *iri_attribute, const Term *node)
{
    /* A label may begin with a digit, which an XML name may not. */
    if (node->kind == TERM_BLANK)
        appendStringInfo(writer->out, " rdf:nodeID=\"b%s\"", portable_blank_label(node->text));
    else
        answer_write_attribute(writer, iri_attribute, node->text);
}

static void write_property(AnswerWriter *writer, const char *predicate, const Term *object)
{
    const char *local = split_predicate(writer, predicate);
    bool is_rdf = same_text(writer->scratch.data, RDF_NS);
    const char *prefix = is_rdf ? "rdf:" : "";

    appendStringInfo(writer->out, "    <%s%s", prefix, local);
    if (!is_rdf)
        answer_write_attribute(writer, "xmlns", writer->scratch.data);
    if (object->kind != TERM_LITERAL) {
        write_node(writer, "rdf:resource", object);
        answer_write(writer, "/>\n");
        return;
    }
    if (object->language != NULL)
        answer_write_attribute(writer, "xml:lang", object->language);
    if (object->datatype != NULL)
        answer_write_attribute(writer, "rdf:datatype", object->datatype);
    answer_write(writer, ">");
    answer_write_xml(writer, object->text);
    appendStringInfo(writer->out, "</%s%s>\n", prefix, local);
}

static void end_description(AnswerWriter *writer)
{
    if (writer->count > 0)
        answer_write(writer, "  </rdf:Description>\n");
}

static void rdfxml_begin(AnswerWriter *writer)
{
    answer_write(writer, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                         "<rdf:RDF xmlns:rdf=\"" RDF_NS "\">\n");
}

static void rdfxml_add(AnswerWriter *writer, const Term quad[4])
{
    if (answer_term_changes(writer, quad, QUAD_SUBJECT)) {
        end_description(writer);
        answer_write(writer, "  <rdf:Description");
        write_node(writer, "rdf:about", &quad[QUAD_SUBJECT]);
        answer_write(writer, ">\n");
    }
    write_property(writer, quad[QUAD_PREDICATE].text, &quad[QUAD_OBJECT]);
}

static void rdfxml_end(AnswerWriter *writer)
{
    end_description(writer);
    answer_write(writer, "</rdf:RDF>\n");
}

const AnswerFormat rdfxml_format = {
    .name = "rdfxml", .begin = rdfxml_begin, .add_quad = rdfxml_add, .end = rdfxml_end};
