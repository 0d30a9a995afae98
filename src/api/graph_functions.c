/* The SQL-callable functions over the dictionary and the terms of concepts. */
#include "graph/dictionary.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "catalog/metaschema.h"
#include "graph/own_concepts.h"
#include "graph/term_cache.h"
#include "graph/term_finder.h"
#include "graph/triple_scan.h"
#include "graph/triple_sources.h"
#include "rdf/term_call.h"

#include "access/xact.h"
#include "nodes/supportnodes.h"
#include "utils/snapmgr.h"

Datum ontodb_term_text(PG_FUNCTION_ARGS);

/* What one call site has learnt. PL/pgSQL keeps a site for longer than a statement. */
typedef struct Site {
    Oid user;
    CommandId command;
    bytea *last_term; /* the last argument of id_of(), or NULL; */
    TermId last_id;
    TransactionId xmax; /* and these tell the snapshot that it was looked up under */
    uint32 running;
} Site;

static Site *checked_site(FunctionCallInfo fcinfo)
{
    FmgrInfo *function = fcinfo->flinfo;
    CommandId command = GetCurrentCommandId(false);

    if (function->fn_extra == NULL)
        function->fn_extra = MemoryContextAllocZero(function->fn_mcxt, sizeof(Site));

    Site *site = function->fn_extra;
    if (site->user != GetUserId() || site->command != command) {
        access_require(ACCESS_READ);
        term_cache_validate();
        site->user = GetUserId();
        site->command = command;
        site->xmax = InvalidTransactionId;
    }
    return site;
}

static bytea *copy_of(const char *bytes, size_t length)
{
    bytea *copy = palloc(VARHDRSZ + length);

    SET_VARSIZE(copy, VARHDRSZ + length);
    memcpy(VARDATA(copy), bytes, length);
    return copy;
}

static bytea *term_with_id(TermId id)
{
    const bytea *term = dictionary_packed_term(id);

    return term != NULL ? copy_of(VARDATA_ANY(term), VARSIZE_ANY_EXHDR(term)) : NULL;
}

TERM_FUNCTION(term_of)
{
    checked_site(fcinfo);
    RETURN_OR_NULL(term_with_id(PG_GETARG_INT64(0)));
}

TERM_FUNCTION(text_of)
{
    checked_site(fcinfo);

    const bytea *term = dictionary_packed_term(PG_GETARG_INT64(0));
    if (term == NULL)
        PG_RETURN_NULL();

    TermView view = packed_view(term);
    if (view.tag == TAG_BLANK)
        return DirectFunctionCall1(ontodb_term_text, PointerGetDatum(term));
    PG_RETURN_TEXT_P(copy_of(require_sql_text(view.text), view.length));
}

TERM_FUNCTION(is_resource)
{
    PG_RETURN_BOOL(term_id_kind(PG_GETARG_INT64(0)) != TERM_LITERAL);
}

/* It is asked of values that a property's range says are individuals. */
TERM_FUNCTION(is_resource_support)
{
    Node *request = (Node *)PG_GETARG_POINTER(0);

    if (!IsA(request, SupportRequestSelectivity))
        PG_RETURN_POINTER(NULL);
    ((SupportRequestSelectivity *)request)->selectivity = 1;
    PG_RETURN_POINTER(request);
}

TERM_FUNCTION(id_of)
{
    Site *site = checked_site(fcinfo);
    const bytea *term = PG_GETARG_BYTEA_PP(0);
    Snapshot snapshot = GetActiveSnapshot();

    if (site->xmax != snapshot->xmax || site->running != snapshot->xcnt ||
        !packed_equal(site->last_term, term)) {
        TermId id = dictionary_find_packed(term);
        bytea *kept = MemoryContextAlloc(fcinfo->flinfo->fn_mcxt, VARSIZE_ANY(term));

        if (site->last_term != NULL)
            pfree(site->last_term);
        site->last_term = memcpy(kept, term, VARSIZE_ANY(term));
        site->last_id = id;
        site->xmax = snapshot->xmax;
        site->running = snapshot->xcnt;
    }
    fcinfo->isnull = site->last_id == NO_TERM;
    PG_RETURN_INT64(site->last_id);
}

typedef struct ElementQuestion {
    ElementId element;
    bool exists;
    TermId term;
} ElementQuestion;

static void read_concept_term(void *argument)
{
    ElementQuestion *question = argument;

    question->term = concept_term(question->element);
    question->exists = element_entity(question->element) != NO_ELEMENT;
}

static void read_range_term(void *argument)
{
    ElementQuestion *question = argument;
    const Property *property = property_get(question->element);

    question->term = property != NULL ? range_term(property->range) : NO_TERM;
}

static ElementQuestion ask(FunctionCallInfo fcinfo, void (*read)(void *))
{
    ElementQuestion question = {.element = PG_GETARG_INT64(0)};

    checked_site(fcinfo);
    catalog_run(read, &question);
    return question;
}

TERM_FUNCTION(concept_term)
{
    TermId term = ask(fcinfo, read_concept_term).term;

    fcinfo->isnull = term == NO_TERM;
    PG_RETURN_INT64(term);
}

TERM_FUNCTION(element_term)
{
    ElementQuestion question = ask(fcinfo, read_concept_term);

    if (question.term != NO_TERM)
        RETURN_OR_NULL(term_with_id(question.term));
    if (!question.exists)
        PG_RETURN_NULL();
    PG_RETURN_BYTEA_P(pack_text(TAG_BLANK, psprintf("element" INT64_FORMAT, question.element)));
}

TERM_FUNCTION(range_term)
{
    TermId term = ask(fcinfo, read_range_term).term;

    RETURN_OR_NULL(term != NO_TERM ? term_with_id(term) : NULL);
}

TERM_FUNCTION(label_term)
{
    Term term = term_literal(text_to_cstring(PG_GETARG_TEXT_PP(0)), NULL,
                             text_to_cstring(PG_GETARG_TEXT_PP(1)));

    require_rdf_text(term.text, strlen(term.text));
    PG_RETURN_BYTEA_P(term_pack(&term));
}

typedef struct TripleQuestion {
    Quad quad;
    const bytea *object;
    bool is_asserted;
} TripleQuestion;

static void read_assertion(void *argument)
{
    TripleQuestion *question = argument;
    Quad *quad = &question->quad;
    StoredTriple triple;

    if (quad->subject == NO_TERM || quad->predicate == NO_TERM ||
        !predicate_is_stored(quad->predicate))
        return;
    quad->object = dictionary_find_packed(question->object);
    if (quad->object == NO_TERM)
        return;

    TripleScan *scan = triple_scan_open_under(GetActiveSnapshot());
    triple_scan_start(scan, *quad);
    question->is_asserted = triple_scan_next(scan, &triple) && !triple.is_inferred;
    triple_scan_close(scan);
}

TERM_FUNCTION(is_asserted)
{
    TripleQuestion question = {.quad = {PG_GETARG_INT64(0), PG_GETARG_INT64(1), NO_TERM, NO_TERM},
                               .object = PG_GETARG_BYTEA_PP(2)};

    checked_site(fcinfo);
    catalog_run(read_assertion, &question);
    PG_RETURN_BOOL(question.is_asserted);
}
