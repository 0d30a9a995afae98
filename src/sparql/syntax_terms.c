/* The parser's names and terms: prefixes, relative IRIs, numbers and blank node labels. */
#include "sparql/syntax.h"

#include "base/limits.h"
#include "common/hashfn.h"

#define SH_PREFIX symbols
#define SH_ELEMENT_TYPE SparqlSymbol
#define SH_KEY_TYPE const char *
#define SH_KEY key
#define SH_HASH_KEY(table, key) hash_bytes((const unsigned char *)(key), (int)strlen(key))
#define SH_EQUAL(table, a, b) (strcmp(a, b) == 0)
#define SH_STORE_HASH
#define SH_GET_HASH(table, symbol) ((symbol)->hash)
#define SH_SCOPE static inline
#define SH_DECLARE
#define SH_DEFINE
#include "lib/simplehash.h"

enum {
    FIRST_SYMBOLS = 12
};

SparqlSymbol *syntax_symbol(SparqlParser *parser, const char *key)
{
    bool found;

    CHECK_FOR_INTERRUPTS();
    if (parser->symbols == NULL)
        parser->symbols = symbols_create(CurrentMemoryContext, FIRST_SYMBOLS, NULL);

    SparqlSymbol *symbol = symbols_insert(parser->symbols, key, &found);

    if (!found)
        *symbol = (SparqlSymbol){.key = key, .hash = symbol->hash, .status = symbol->status};
    return symbol;
}

void syntax_declare_prefix(SparqlParser *parser, const char *prefix, const char *iri)
{
    syntax_symbol(parser, prefix)->iri = iri;
}

/* A long prefix or base that is used often makes far more text than the request has. */
static const char *counted_iri(SparqlParser *parser, const char *iri, int location)
{
    parser->iri_bytes += strlen(iri);
    if (parser->iri_bytes > MAX_SPARQL_IRI_BYTES)
        error_at(location, ERRCODE_PROGRAM_LIMIT_EXCEEDED, errmsg("request is too long"),
                 errdetail("Its IRIs, written in full, may have at most %d bytes.",
                           MAX_SPARQL_IRI_BYTES));
    return iri;
}

const char *syntax_resolve(SparqlParser *parser, const char *reference, int location)
{
    if (iri_is_absolute(reference))
        return reference;
    return counted_iri(parser, iri_resolve(reference, parser->request->base), location);
}

static const char *predeclared_iri(const SparqlParser *parser, const char *prefix)
{
    static const char *const known[][2] = {
        {"rdf:", RDF_NS}, {"rdfs:", RDFS_NS}, {"owl:", OWL_NS}, {"xsd:", XSD_NS}};

    for (size_t i = 0; i < lengthof(known); i++) {
        if (strcmp(prefix, known[i][0]) == 0)
            return known[i][1];
    }
    return strcmp(prefix, ":") == 0 ? parser->default_prefix : NULL;
}

const char *syntax_expand(SparqlParser *parser, const char *name, int location)
{
    const char *local = name + strcspn(name, ":") + 1;
    const char *prefix = pnstrdup(name, local - name);
    const char *start = syntax_symbol(parser, prefix)->iri;

    if (start == NULL)
        start = predeclared_iri(parser, prefix);
    if (start == NULL)
        error_at(location, ERRCODE_SYNTAX_ERROR, errmsg("prefix \"%s\" is not declared", prefix),
                 errhint("Begin with PREFIX %s <IRI>%s.", prefix,
                         name[0] == ':' ? ", or set ontodb.namespace" : ""));

    size_t length = strlen(start);
    size_t local_size = strlen(local) + 1;
    char *iri = palloc(length + local_size);

    memcpy(iri, start, length + 1);
    memcpy(iri + length, local, local_size);
    return counted_iri(parser, iri, location);
}

SparqlNode *syntax_term(SparqlParser *parser, Term term, int location)
{
    if (++parser->term_count > MAX_SPARQL_TERMS)
        error_at(location, ERRCODE_PROGRAM_LIMIT_EXCEEDED, errmsg("request is too long"),
                 errdetail("A request may have at most %d terms and variables.", MAX_SPARQL_TERMS),
                 errhint("ontodb.load() takes data of any size."));
    return NODE(SparqlNode, .term = term, .location = location);
}

SparqlNode *syntax_variable(SparqlParser *parser, const char *name, int location)
{
    SparqlNode *node = syntax_term(parser, (Term){0}, location);

    node->variable = name;
    return node;
}

SparqlNode *syntax_number(SparqlParser *parser, const char *text, int location)
{
    const char *datatype = XSD_NS "integer";

    if (strpbrk(text, "eE") != NULL)
        datatype = XSD_NS "double";
    else if (strchr(text, '.') != NULL)
        datatype = XSD_NS "decimal";
    return syntax_term(parser, term_literal(text, datatype, NULL), location);
}

static const char *new_label(SparqlParser *parser)
{
    char label[sizeof "b2147483647"];

    snprintf(label, sizeof label, "b%d", ++parser->last_number);
    return pstrdup(label);
}

SparqlNode *syntax_new_blank(SparqlParser *parser, int location)
{
    return syntax_term(parser, term_blank(new_label(parser)), location);
}

/* A label keeps its _: until it is claimed. */
static void claim_label(SparqlParser *parser, SparqlNode *node, TripleUse use, int scope)
{
    if (node->term.kind != TERM_BLANK || node->term.text[0] != '_')
        return;

    SparqlSymbol *symbol = syntax_symbol(parser, node->term.text);

    if (symbol->scope[use] != scope) {
        if (symbol->scope[use] != 0 && use != USE_TEMPLATE)
            error_at(node->location, ERRCODE_SYNTAX_ERROR,
                     errmsg("blank node label %s is used in two %s", node->term.text,
                            use == USE_DATA ? "INSERT DATA operations" : "basic graph patterns"));
        symbol->scope[use] = scope;
        symbol->label[use] = new_label(parser);
    }
    node->term.text = symbol->label[use];
}

void syntax_claim_labels(SparqlParser *parser, const List *triples, TripleUse use, int scope)
{
    each(SparqlTriple, triple, triples) {
        claim_label(parser, triple->subject, use, scope);
        claim_label(parser, triple->object, use, scope);
    }
}
