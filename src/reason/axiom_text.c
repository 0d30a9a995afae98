/* Turtle with the standard prefixes, and blank nodes as [ ] and ( ). */
#include "reason/axiom_text.h"

#include "catalog/ids.h"
#include "graph/dictionary.h"
#include "graph/quad_spool.h"

enum {
    LONGEST_TEXT = 2000,
    DEEPEST_NESTING = 12,
    MOST_PARTS = 16
};

typedef struct AxiomWriter {
    TripleScan *scan;
    TermId graph;
    StringInfoData text;
} AxiomWriter;

static char *term_text(TermId id)
{
    static const char *const prefixes[][2] = {
        {"rdf", RDF_NS}, {"rdfs", RDFS_NS}, {"owl", OWL_NS}, {"xsd", XSD_NS}};
    Term term = dictionary_term(id);

    for (size_t i = 0; term.kind == TERM_IRI && i < lengthof(prefixes); i++)
        if (strncmp(term.text, prefixes[i][1], strlen(prefixes[i][1])) == 0)
            return psprintf("%s:%s", prefixes[i][0], term.text + strlen(prefixes[i][1]));
    return term_shown(id);
}

static const char *predicate_text(TermId predicate)
{
    return predicate == KNOWN(RDF_TYPE) ? "a" : term_text(predicate);
}

char *fact_text(Quad fact)
{
    return psprintf("%s %s %s", term_text(fact.subject), predicate_text(fact.predicate),
                    term_text(fact.object));
}

static TermId value_of(AxiomWriter *writer, TermId subject, KnownTerm predicate)
{
    StoredTriple triple;

    triple_scan_start(writer->scan, (Quad){subject, KNOWN(predicate), NO_TERM, writer->graph});
    return triple_scan_next(writer->scan, &triple) ? triple.quad.object : NO_TERM;
}

static bool is_part(const Quad *triple)
{
    if (triple->predicate == KNOWN(RDF_TYPE))
        return triple->object != KNOWN(OWL_CLASS) && triple->object != KNOWN(OWL_RESTRICTION);
    return triple->predicate != KNOWN(RDFS_SUB_CLASS_OF) &&
           triple->predicate != KNOWN(OWL_EQUIVALENT_CLASS) &&
           triple->predicate != KNOWN(OWL_DISJOINT_WITH);
}

static int compare_parts(const void *a, const void *b)
{
    return quad_compare(a, b);
}

static void write_node(AxiomWriter *writer, TermId node, int depth);

static void write_list(AxiomWriter *writer, TermId cell, int depth)
{
    appendStringInfoChar(&writer->text, '(');
    for (TermId item; cell != NO_TERM && (item = value_of(writer, cell, RDF_FIRST)) != NO_TERM;
         cell = value_of(writer, cell, RDF_REST)) {
        appendStringInfoChar(&writer->text, ' ');
        write_node(writer, item, depth + 1);
        if (writer->text.len > LONGEST_TEXT)
            break;
    }
    appendStringInfoString(&writer->text, " )");
}

static void write_parts(AxiomWriter *writer, TermId node, int depth)
{
    Quad parts[MOST_PARTS];
    StoredTriple triple;
    int count = 0;

    triple_scan_start(writer->scan, (Quad){.subject = node, .graph = writer->graph});
    while (count < MOST_PARTS && triple_scan_next(writer->scan, &triple))
        if (!triple.is_inferred && is_part(&triple.quad))
            parts[count++] = triple.quad;
    qsort(parts, count, sizeof(Quad), compare_parts);
    appendStringInfoChar(&writer->text, '[');
    for (int i = 0; i < count && writer->text.len <= LONGEST_TEXT; i++) {
        appendStringInfo(&writer->text, "%s %s ", i > 0 ? " ;" : "",
                         predicate_text(parts[i].predicate));
        write_node(writer, parts[i].object, depth + 1);
    }
    appendStringInfoString(&writer->text, " ]");
}

static void write_node(AxiomWriter *writer, TermId node, int depth)
{
    check_recursion();
    if (writer->text.len > LONGEST_TEXT || depth > DEEPEST_NESTING)
        appendStringInfoString(&writer->text, "...");
    else if (term_id_kind(node) != TERM_BLANK)
        appendStringInfoString(&writer->text, term_text(node));
    else if (value_of(writer, node, RDF_FIRST) != NO_TERM)
        write_list(writer, node, depth);
    else
        write_parts(writer, node, depth);
}

char *axiom_text(TripleScan *scan, Quad axiom)
{
    AxiomWriter writer = {.scan = scan, .graph = axiom.graph};

    initStringInfo(&writer.text);
    write_node(&writer, axiom.subject, 0);
    if (term_id_kind(axiom.subject) == TERM_BLANK && is_part(&axiom))
        return writer.text.data;
    appendStringInfo(&writer.text, " %s ", predicate_text(axiom.predicate));
    write_node(&writer, axiom.object, 0);
    return writer.text.data;
}
