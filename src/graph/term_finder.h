/* Looks terms up where they are kept: the vocabulary, the dictionary's table and the directory. */
#ifndef ONTODB_TERM_FINDER_H
#define ONTODB_TERM_FINDER_H

#include "graph/probe.h"
#include "rdf/vocabulary.h"

#define TERMS_TABLE "terms"
#define TERMS_BY_ID "terms_pkey"
#define TERMS_BY_HASH "terms_by_hash"

/* Positions among a row's values. */
enum {
    TERMS_ID,
    TERMS_TERM,
    TERMS_NUMBER,
    TERMS_MOMENT,
    TERMS_COLUMN_COUNT
};

/* Its scans are opened as they are needed. */
typedef struct TermFinder {
    Snapshot snapshot; /* as for probe_open() */
    MemoryContext context;
    Probe *terms_by_id;
    Probe *terms_by_hash;
    Probe *instances_by_oid;
    Probe *instances_by_iri;
} TermFinder;

TermFinder term_finder(Snapshot snapshot);
void term_finder_close(TermFinder *finder);

/* Each returns NO_TERM or NULL if there is none. Terms are packed. */
TermId known_term_id(const bytea *term);
const char *known_term_iri(TermId id);
TermId find_stored_id(TermFinder *finder, const bytea *term);
bytea *find_stored_term(TermFinder *finder, TermId id);
int64 find_instance_oid(TermFinder *finder, const bytea *term);
bytea *find_instance_term(TermFinder *finder, int64 oid);

/* The IRI of an instance of the class that was given none. */
char *default_instance_iri(int64 oid, int64 class_id);

/* What TERMS_BY_HASH holds. */
uint64 packed_hash(const bytea *term);

static inline bool packed_equal(const bytea *a, const bytea *b)
{
    return VARSIZE_ANY_EXHDR(a) == VARSIZE_ANY_EXHDR(b) &&
           memcmp(VARDATA_ANY(a), VARDATA_ANY(b), VARSIZE_ANY_EXHDR(a)) == 0;
}

#endif
