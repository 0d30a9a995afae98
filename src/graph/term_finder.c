/* Finds ids and terms by direct index scans. A hash finds the rows, and their bytes decide. */
#include "graph/term_finder.h"

#include "catalog/cache.h"
#include "rdf/packed.h"
#include "storage/sources.h"

#include "access/stratnum.h"
#include "catalog/pg_collation.h"
#include "common/hashfn.h"
#include "utils/fmgroids.h"
#include "utils/memutils.h"

#define KNOWN_PREFIX "http://www.w3.org/"
#define OID_MARK "id/"

enum {
    INSTANCES_OID,
    INSTANCES_CLASS,
    INSTANCES_IRI
};

static const char *const known_iris[KNOWN_TERM_COUNT] = {
#define X(name, iri) iri,
    VOCABULARY(X)
#undef X
};

/* Instances mostly come class by class. */
static struct {
    int64 class_id;
    uint64 generation;
    char *text;
} last_prefix;

TermFinder term_finder(Snapshot snapshot)
{
    return (TermFinder){.snapshot = snapshot, .context = CurrentMemoryContext};
}

void term_finder_close(TermFinder *finder)
{
    probe_close(finder->terms_by_id);
    probe_close(finder->terms_by_hash);
    probe_close(finder->instances_by_oid);
    probe_close(finder->instances_by_iri);
    *finder = (TermFinder){.snapshot = finder->snapshot, .context = finder->context};
}

static Probe *started(TermFinder *finder, Probe **probe, const char *index, ScanKeyData key)
{
    MemoryContext caller = MemoryContextSwitchTo(finder->context);

    if (*probe == NULL)
        *probe = probe_open(index, 1, finder->snapshot);
    probe_start(*probe, &key);
    MemoryContextSwitchTo(caller);
    return *probe;
}

uint64 packed_hash(const bytea *term)
{
    return hash_bytes_extended((const unsigned char *)VARDATA_ANY(term),
                               (int)VARSIZE_ANY_EXHDR(term), 0);
}

TermId known_term_id(const bytea *term)
{
    TermView view = packed_view(term);

    if (view.tag != TAG_IRI || (strncmp(view.text, KNOWN_PREFIX, strlen(KNOWN_PREFIX)) != 0 &&
                                strncmp(view.text, SDLE_NS, strlen(SDLE_NS)) != 0))
        return NO_TERM;
    for (int known = 0; known < KNOWN_TERM_COUNT; known++)
        if (strcmp(known_iris[known], view.text) == 0)
            return KNOWN(known);
    return NO_TERM;
}

const char *known_term_iri(TermId id)
{
    return id >= FIRST_TERM && id < KNOWN(KNOWN_TERM_COUNT) ? known_iris[id - FIRST_TERM] : NULL;
}

TermId find_stored_id(TermFinder *finder, const bytea *term)
{
    Probe *probe = started(finder, &finder->terms_by_hash, TERMS_BY_HASH,
                           key_equal_to(1, (int64)packed_hash(term)));

    for (TupleTableSlot *row; (row = probe_next(probe)) != NULL;)
        if (packed_equal(DatumGetByteaPP(row->tts_values[TERMS_TERM]), term))
            return DatumGetInt64(row->tts_values[TERMS_ID]);
    return NO_TERM;
}

bytea *find_stored_term(TermFinder *finder, TermId id)
{
    TupleTableSlot *row =
        probe_next(started(finder, &finder->terms_by_id, TERMS_BY_ID, key_equal_to(1, id)));

    return row != NULL ? DatumGetByteaPCopy(row->tts_values[TERMS_TERM]) : NULL;
}

static void read_prefix(void *class_id)
{
    const Class *basis = class_get(*(int64 *)class_id);
    char *text = basis != NULL
                     ? MemoryContextStrdup(TopMemoryContext, generated_iri_prefix(basis->ontology))
                     : NULL;

    if (last_prefix.text != NULL)
        pfree(last_prefix.text);
    last_prefix.text = text;
    last_prefix.class_id = *(int64 *)class_id;
    last_prefix.generation = catalog_generation_in_use();
}

char *default_instance_iri(int64 oid, int64 class_id)
{
    if (last_prefix.class_id != class_id || last_prefix.generation != catalog_generation())
        catalog_run(read_prefix, &class_id);
    return last_prefix.text != NULL ? psprintf("%s" INT64_FORMAT, last_prefix.text, oid) : NULL;
}

typedef struct MappedIri {
    int64 oid;
    const char *iri;
} MappedIri;

static void read_mapped_iri(void *argument)
{
    MappedIri *mapped = argument;

    mapped->iri = oid_generated_iri(mapped->oid);
}

static const char *instance_iri(TermFinder *finder, int64 oid)
{
    if (oid < 0) {
        MappedIri mapped = {oid, NULL};

        catalog_run(read_mapped_iri, &mapped);
        return mapped.iri;
    }

    TupleTableSlot *row = probe_next(
        started(finder, &finder->instances_by_oid, "instances_pkey", key_equal_to(1, oid)));
    if (row == NULL)
        return NULL;
    if (!row->tts_isnull[INSTANCES_IRI])
        return TextDatumGetCString(row->tts_values[INSTANCES_IRI]);
    return default_instance_iri(oid, DatumGetInt64(row->tts_values[INSTANCES_CLASS]));
}

bytea *find_instance_term(TermFinder *finder, int64 oid)
{
    const char *iri = instance_iri(finder, oid);

    return iri != NULL ? pack_text(TAG_IRI, iri) : NULL;
}

static int64 oid_given(TermFinder *finder, const TermView *iri)
{
    ScanKeyData key;

    ScanKeyEntryInitialize(&key, 0, 1, HTEqualStrategyNumber, InvalidOid, DEFAULT_COLLATION_OID,
                           F_TEXTEQ,
                           PointerGetDatum(cstring_to_text_with_len(iri->text, iri->length)));

    Probe *probe = started(finder, &finder->instances_by_iri, "instances_iri_excl", key);
    for (TupleTableSlot *row; (row = probe_next(probe)) != NULL;)
        if (same_text(TextDatumGetCString(row->tts_values[INSTANCES_IRI]), iri->text))
            return DatumGetInt64(row->tts_values[INSTANCES_OID]);
    return 0;
}

/* The number after a final id/, or 0. */
static int64 oid_spelt(const TermView *iri)
{
    const char *number = iri->text + iri->length;
    const ptrdiff_t mark = strlen(OID_MARK);

    while (number > iri->text && (isdigit((unsigned char)number[-1]) || number[-1] == '-'))
        number--;
    if (number - iri->text < mark || strncmp(number - mark, OID_MARK, mark) != 0)
        return 0;
    return strtoi64(number, NULL, 10);
}

int64 find_instance_oid(TermFinder *finder, const bytea *term)
{
    TermView view = packed_view(term);

    if (view.tag != TAG_IRI)
        return 0;

    int64 oid = oid_spelt(&view);
    if (oid != 0 && same_text(instance_iri(finder, oid), view.text))
        return oid;
    return oid_given(finder, &view);
}
