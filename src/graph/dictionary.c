/* Single look-ups in the dictionary: the cache first, then its table, then the typed instances. */
#include "graph/dictionary.h"

#include "graph/term_batch.h"
#include "graph/term_cache.h"
#include "graph/term_finder.h"
#include "rdf/packed.h"

#include "mb/pg_wchar.h"
#include "utils/snapmgr.h"

enum {
    LONGEST_SHOWN = 200
};

/* `query` is the snapshot under which to look for an instance before trying the latest state. */
static TermId id_of(const bytea *term, Snapshot query)
{
    TermId id = known_term_id(term);

    if (id != NO_TERM)
        return id;
    term_batch_settle();

    TermFinder latest = term_finder(SnapshotSelf);
    TermFinder earlier = term_finder(query);
    id = find_stored_id(&latest, term);
    if (id == NO_TERM && query != NULL)
        id = find_instance_oid(&earlier, term);
    if (id == NO_TERM)
        id = find_instance_oid(&latest, term);
    term_finder_close(&earlier);
    term_finder_close(&latest);
    return id;
}

static pg_noinline const bytea *uncached_term(TermId id, Snapshot query)
{
    if (known_term_iri(id) != NULL)
        return pack_text(TAG_IRI, known_term_iri(id));
    term_batch_settle();

    TermFinder latest = term_finder(SnapshotSelf);
    TermFinder earlier = term_finder(query);
    const bytea *term = NULL;
    if (query != NULL && !id_is_of_dictionary(id))
        term = find_instance_term(&earlier, id);
    if (term == NULL)
        term = find_stored_term(&latest, id);
    if (term == NULL)
        term = find_instance_term(&latest, id);
    term_finder_close(&earlier);
    term_finder_close(&latest);
    return term;
}

static const bytea *cached_term(TermId id)
{
    return id >= FIRST_STORED_TERM && id_is_of_dictionary(id) ? term_cache_get(id) : NULL;
}

TermId dictionary_find(const Term *term)
{
    return id_of(term_pack(term), NULL);
}

TermId dictionary_find_packed(const bytea *term)
{
    return id_of(term, GetActiveSnapshot());
}

const bytea *dictionary_packed_term(TermId id)
{
    const bytea *term = cached_term(id);

    return term != NULL ? term : uncached_term(id, GetActiveSnapshot());
}

Term dictionary_term(TermId id)
{
    term_cache_validate();

    const bytea *term = cached_term(id);
    term = term != NULL ? DatumGetByteaPCopy(PointerGetDatum(term)) : uncached_term(id, NULL);
    return term != NULL ? term_unpack(term) : (Term){.kind = TERM_NONE};
}

TermId dictionary_add(const Term *term)
{
    TermBatch *batch = term_batch_open();
    TermId id = term_batch_id(batch, term);

    term_batch_close(batch);
    return id;
}

char *term_shown(TermId id)
{
    Term term = dictionary_term(id);
    StringInfoData shown;

    if (term.kind == TERM_NONE)
        return psprintf(INT64_FORMAT, id);
    initStringInfo(&shown);
    term_append_ntriples(&shown, &term);
    if (shown.len <= LONGEST_SHOWN)
        return shown.data;
    return psprintf("%.*s...", pg_mbcliplen(shown.data, shown.len, LONGEST_SHOWN), shown.data);
}
