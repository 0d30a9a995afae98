/* The backend's cache of the dictionary's own terms, by id. */
#ifndef ONTODB_TERM_CACHE_H
#define ONTODB_TERM_CACHE_H

#include "rdf/vocabulary.h"

/* Registers the callbacks that empty it; once, at library load. */
void term_cache_init(void);

/* Empties it if the extension has been made anew. Comes before a statement's first look-up. */
void term_cache_validate(void);

/* Valid until the next call. NULL if the term is unknown, or too long to cache. */
const bytea *term_cache_get(TermId id);

/* Terms are being added, so that a rollback must empty it. */
void term_cache_note_undoable(void);

#endif
