/* Turns a document's quads into one write to the graphs. */
#include "graph/load.h"

#include "catalog/cache.h"
#include "graph/dictionary.h"
#include "graph/triple_scan.h"

enum {
    MOST_IMPORTS_CHECKED = 1000
};

/* Documents repeat a term in one place from line to line. */
typedef struct LastTerm {
    TermKind kind;
    StringInfoData text;
    TermId id;
} LastTerm;

typedef struct Load {
    RdfDocument document;
    const char *graph_iri;
    GraphWrite *write;
    TermId graph;
    LastTerm last[4];
    StringInfoData label;
    int label_prefix_length;
    TermId imports[MOST_IMPORTS_CHECKED];
    int import_count;
    int64 added;
} Load;

/* A label is prefixed with that of a new blank node, which scopes it without a table of labels. */
static TermId blank_id(Load *load, const char *label)
{
    if (load->label_prefix_length == 0) {
        appendStringInfo(&load->label, "%s_", dictionary_term(graph_write_blank(load->write)).text);
        load->label_prefix_length = load->label.len;
    }
    load->label.len = load->label_prefix_length;
    appendStringInfoString(&load->label, label);

    Term blank = term_blank(load->label.data);
    return graph_write_term(load->write, &blank);
}

static TermId term_id(Load *load, const Term *term, LastTerm *last)
{
    if (term->kind == TERM_LITERAL)
        return graph_write_term(load->write, term);
    if (term->kind != last->kind || strcmp(term->text, last->text.data) != 0) {
        last->id = term->kind == TERM_BLANK ? blank_id(load, term->text)
                                            : graph_write_term(load->write, term);
        last->kind = term->kind;
        last->text.len = 0;
        appendStringInfoString(&last->text, term->text);
    }
    return last->id;
}

static void note_import(Load *load, TermId ontology)
{
    for (int i = 0; i < load->import_count; i++)
        if (load->imports[i] == ontology)
            return;
    if (load->import_count < MOST_IMPORTS_CHECKED)
        load->imports[load->import_count++] = ontology;
}

static void add_quad(const Term terms[4], void *argument)
{
    Load *load = argument;
    Quad quad;

    quad.subject = term_id(load, &terms[0], &load->last[0]);
    quad.predicate = term_id(load, &terms[1], &load->last[1]);
    quad.object = term_id(load, &terms[2], &load->last[2]);
    quad.graph =
        terms[3].kind == TERM_NONE ? load->graph : term_id(load, &terms[3], &load->last[3]);
    graph_write_add(load->write, quad);
    if (quad.predicate == KNOWN(OWL_IMPORTS) && terms[2].kind == TERM_IRI)
        note_import(load, quad.object);
}

static bool is_loaded(TripleScan *scan, TermId ontology, TermId version_iri)
{
    return triple_scan_finds(scan,
                             (Quad){ontology, KNOWN(RDF_TYPE), KNOWN(OWL_ONTOLOGY), ANY_GRAPH}) ||
           (version_iri != NO_TERM &&
            triple_scan_finds(scan, (Quad){NO_TERM, version_iri, ontology, ANY_GRAPH})) ||
           graph_exists(ontology);
}

static void notice_missing_imports(const Load *load)
{
    Term version_iri = term_iri(OWL_NS "versionIRI");
    TripleScan *scan = triple_scan_open();

    for (int i = 0; i < load->import_count; i++)
        if (!is_loaded(scan, load->imports[i], dictionary_find(&version_iri)))
            ereport(NOTICE,
                    errmsg("imported ontology %s is not loaded", term_shown(load->imports[i])),
                    errhint("The server fetches nothing: load it as you did this document."));
    triple_scan_close(scan);
}

static void run_load(void *argument)
{
    Load *load = argument;

    load->write = graph_write_begin();
    initStringInfo(&load->label);
    for (size_t i = 0; i < lengthof(load->last); i++)
        initStringInfo(&load->last[i].text);
    if (load->graph_iri != NULL) {
        Term name = term_iri(load->graph_iri);

        require_absolute_iri(load->graph_iri, "graph");
        load->graph = graph_write_term(load->write, &name);
        graph_write_create(load->write, load->graph);
    }
    rdf_read(&load->document);
    load->added = graph_write_end(load->write).added;
    if (load->import_count > 0)
        notice_missing_imports(load);
}

int64 load_document(ByteStream *stream, const char *format, const char *base, const char *graph)
{
    Load load = {.document = {stream, format, base, add_quad, &load}, .graph_iri = graph};

    catalog_run_in_scratch(run_load, &load);
    return load.added;
}
