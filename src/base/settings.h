/* The ontodb.* settings. */
#ifndef ONTODB_SETTINGS_H
#define ONTODB_SETTINGS_H

#include "base/base.h"

typedef struct NamespaceAlias {
    const char *alias;
    const char *iri;
} NamespaceAlias;

/* What gives names their meaning in one statement. */
typedef struct NameContext {
    List *namespaces;     /* IRIs to search, as char *; new elements go in the first; may be NIL */
    List *aliases;        /* NamespaceAlias; an earlier one hides a later one */
    const char *language; /* in lower case; NULL for NONE */
} NameContext;

/* The three settings behind a NameContext, as text; each is "" when unset. */
typedef struct NameSettings {
    const char *namespace_iri;
    const char *aliases;
    const char *language;
} NameSettings;

/* What SPARQL's patterns match, from the least to the most. */
typedef enum Entailment {
    ENTAILMENT_NONE,
    ENTAILMENT_RDFS,
    ENTAILMENT_OWL,
    ENTAILMENT_SPARQL_DL
} Entailment;

extern bool setting_confined;
extern int setting_entailment;
extern int setting_dedicated_extents;
extern int setting_adjacency_cache_size; /* in kB */
extern int setting_query_cache_size;
extern int setting_reasoning_memory; /* in kB */
extern int setting_term_cache_size;  /* in kB */

void settings_define(void);
NameSettings name_settings_current(void);
NameContext name_context_from(const NameSettings *settings);

/* Each takes NULL for NONE. A NULL alias means the default namespace. Transactional, as SET is. */
void settings_set_namespace(const char *alias, const char *iri);
void settings_set_language(const char *tag);

/* Notes that a cached plan rests on the current settings, so that changing them drops it. */
void settings_held_by_plan(void);

/* Any strings as one line of text, and back. */
char *words_join(const List *words);
List *words_split(const char *text);

/* The tag in lower case; an error if it is not shaped as BCP 47 asks. */
char *language_tag(const char *tag);

#endif
