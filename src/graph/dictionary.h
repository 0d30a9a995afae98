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

#endif
