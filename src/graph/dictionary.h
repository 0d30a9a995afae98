/*
 * Terms and their ids. A term never changes its id, and is never removed. The IRI of a typed
 * instance, given or generated, has the instance's oid as its id, whether or not it has a row here.
 *
 * In SQL, each STABLE, PARALLEL SAFE where it can be, and checking the read level once:
 *   ontodb.term_of(bigint) term     NULL for an unknown id
 *   ontodb.text_of(bigint) text     as term_text(term_of(id)), but quicker
 *   ontodb.id_of(term) bigint       NULL for an unknown term
 *   ontodb_data.terms(id, term, number, moment, ...), with an index on each of the two keys
 */
#ifndef ONTODB_DICTIONARY_H
#define ONTODB_DICTIONARY_H

#include "rdf/vocabulary.h"

/* NO_TERM if it has no id. */
TermId dictionary_find(const Term *term);

/* TERM_NONE if the id has no term. The strings are in the current memory context. */
Term dictionary_term(TermId id);

/* Finds or adds. Needs the definers' lock. A rollback then advances the catalog's generation. */
TermId dictionary_add(const Term *term);

/*
 * Look-ups see the latest committed state and our own writes. Only an id of the dictionary's range
 * is sure to stand for its term for good: an instance that no triple has used may change its IRI.
 */
static inline bool id_is_of_dictionary(TermId id)
{
    return id >= FIRST_TERM && id < 2 * FIRST_TERM;
}

/* The low bits of a stored term's id are its TermKind. Any other id is an IRI's. */
enum {
    TERM_KIND_BITS = 2
};

static inline TermKind term_id_kind(TermId id)
{
    if (id < FIRST_STORED_TERM || id >= 2 * FIRST_TERM)
        return id == NO_TERM ? TERM_NONE : TERM_IRI;
    return (TermKind)(id & ((1 << TERM_KIND_BITS) - 1));
}

/*
 * As dictionary_find() and dictionary_term(), for a running query: on packed terms, and with typed
 * instances as the active snapshot has them. The term is NULL if there is none, and is valid until
 * the next look-up. A statement calls term_cache_validate() first.
 */
TermId dictionary_find_packed(const bytea *term);
const bytea *dictionary_packed_term(TermId id);

/* In N-Triples, shortened, for messages. */
char *term_shown(TermId id);

#endif
