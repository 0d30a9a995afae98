/* Compiles and runs SPARQL queries. */
#include "run/sparql.h"

#include "catalog/access.h"
#include "catalog/ontology.h"
#include "run/prepare.h"
#include "run/query_cache.h"

#include "utils/memutils.h"

typedef struct Parsed {
    const Request *request;
    const SparqlRequest *ast; /* NULL for the triples of an instance */
} Parsed;

/* SPARQL 1.1 Protocol §2.1.4 and §2.2.3. */
static void impose_dataset(SparqlRequest *ast, const SparqlDataset *dataset)
{
    if (ast->query != NULL)
        ast->query->dataset = *dataset;
    each(SparqlUpdate, update, ast->updates) {
        if (update->with != NULL || update->dataset.default_graphs != NIL ||
            update->dataset.named_graphs != NIL)
            error_at(update->location, ERRCODE_INVALID_PARAMETER_VALUE,
                     errmsg("USING and WITH cannot be used when the request gives a dataset"));
        update->dataset = *dataset;
    }
}

SparqlRequest *sparql_read(const Request *request)
{
    const char *namespace_iri = request_settings(request).namespace_iri;
    SparqlRequest *ast;

    rdf_require_encoding();
    ast = sparql_parse(request->text, *namespace_iri ? namespace_prefix(namespace_iri) : NULL);
    if (request->dataset != NULL)
        impose_dataset(ast, request->dataset);
    return ast;
}

Translation request_translation(const Request *request, const char *base)
{
    return (Translation){.base = base,
                         .entailment = request_entailment(request),
                         .as_terms = request->language != LANGUAGE_SPARQL};
}

static Compiled *compile_parsed(const void *statement, MemoryContext parent)
{
    static const char *const commands[] = {[FORM_SELECT] = "SELECT",
                                           [FORM_ASK] = "ASK",
                                           [FORM_CONSTRUCT] = "CONSTRUCT",
                                           [FORM_DESCRIBE] = "DESCRIBE"};
    const Parsed *parsed = statement;
    const SparqlQuery *query = parsed->ast ? parsed->ast->query : NULL;
    Translation translation =
        request_translation(parsed->request, query ? parsed->ast->base : NULL);
    Tree *tree = query
                     ? translate_query(&translation, query)
                     : translate_instance(&translation, strtoi64(parsed->request->text, NULL, 10));
    Compiled *compiled = compile_tree(tree, parsed->request, parent);

    if (query != NULL) {
        compiled->command = commands[query->form];
        compiled->location = query->location;
    }
    compiled->uses_sql_objects = translation.uses_sql_objects;
    compiled->is_momentary = translation.is_momentary;
    return compiled;
}

Compiled *sparql_compiled(const Request *request)
{
    Compiled *compiled = find_compiled(request);
    Parsed parsed = {request, NULL};

    if (compiled != NULL)
        return compiled;
    if (request->language != LANGUAGE_INSTANCE_TRIPLES) {
        if (!sparql_is_query(request->text))
            return NULL;
        parsed.ast = sparql_read(request);
        point_at(parsed.ast->query->location);
    }
    access_require(ACCESS_READ);
    compiled = compile_locked(compile_parsed, &parsed);
    query_cache_add(request, compiled);
    return compiled;
}

Term *row_terms(TupleTableSlot *row)
{
    int count = row->tts_tupleDescriptor->natts;

    /* One more, so that a triple is also a quad of the default graph. */
    Term *terms = palloc0(sizeof(Term) * (count + 1));

    slot_getallattrs(row);
    for (int i = 0; i < count; i++) {
        if (!row->tts_isnull[i])
            terms[i] = term_unpack(DatumGetByteaPP(row->tts_values[i]));
    }
    return terms;
}

typedef struct TermsReceiver {
    DestReceiver receiver;
    MemoryContext row_memory;
    TermsTaker take;
    void *context;
} TermsReceiver;

static bool receive_terms(TupleTableSlot *row, DestReceiver *receiver)
{
    TermsReceiver *self = (TermsReceiver *)receiver;
    MemoryContext caller = MemoryContextSwitchTo(self->row_memory);

    self->take(row_terms(row), self->context);
    MemoryContextSwitchTo(caller);
    MemoryContextReset(self->row_memory);
    return true;
}

void sparql_stream(Compiled *compiled, TermsTaker take, void *context)
{
    TermsReceiver receiver = {
        row_collector().receiver,
        AllocSetContextCreate(CurrentMemoryContext, "ontodb row", ALLOCSET_DEFAULT_SIZES), take,
        context};

    receiver.receiver.receiveSlot = receive_terms;
    compiled_run(compiled, NULL, &receiver.receiver, false);
    MemoryContextDelete(receiver.row_memory);
}

static void write_solution(const Term *terms, void *writer)
{
    answer_add_solution(writer, terms);
}

static void write_triple(const Term *terms, void *writer)
{
    answer_add_quad(writer, terms);
}

AnswerWriter *sparql_write_answer(StringInfo out, const char *format, Compiled *compiled)
{
    bool is_select = same_text(compiled->command, "SELECT");
    RowCollector collector = row_collector();
    AnswerWriter *writer;

    if (same_text(compiled->command, "ASK")) {
        writer = answer_begin(out, format, ANSWER_BOOLEAN, NIL);
        compiled_run(compiled, NULL, &collector.receiver, false);
        answer_add_boolean(writer,
                           DatumGetBool(((NullableDatum *)linitial(collector.rows))->value));
        return writer;
    }
    writer = answer_begin(
        out, format, is_select ? ANSWER_SOLUTIONS : ANSWER_GRAPH,
        is_select && !same_text(linitial(compiled->names), NO_VARIABLES) ? compiled->names : NIL);
    sparql_stream(compiled, is_select ? write_solution : write_triple, writer);
    return writer;
}

StringInfo sparql_answer(const char *text, const char *format)
{
    Request request = {.text = text, .language = LANGUAGE_SPARQL_TERMS};
    StringInfo out = makeStringInfo();
    SourceText source;
    Compiled *compiled;

    source_enter(&source, text);
    compiled = sparql_compiled(&request);
    if (compiled == NULL) {
        sparql_read(&request);
        error_at(0, ERRCODE_WRONG_OBJECT_TYPE, errmsg("only a query has results"),
                 errhint("Run an update with sparql()."));
    }
    answer_end(sparql_write_answer(out, format, compiled));
    source_leave(&source);
    return out;
}

List *instance_triples(int64 oid, ElementId class_id, bool is_stable)
{
    static const NameSettings no_settings = {"", "", ""};
    Request request = {.text = psprintf(INT64_FORMAT, class_id),
                       .settings = &no_settings,
                       .language = LANGUAGE_INSTANCE_TRIPLES};

    request = request_with_argument(&request, INT8OID, Int64GetDatum(oid));
    return request_rows(&request, is_stable);
}
