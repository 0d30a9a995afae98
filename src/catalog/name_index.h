/* The table ontodb.names: from a name to the elements that may bear it. */
#ifndef ONTODB_NAME_INDEX_H
#define ONTODB_NAME_INDEX_H

#include "catalog/row_batch.h"

typedef enum NameKind {
    NAMED_BY_DECLARATION = 'd',
    NAMED_BY_TEXT = 't', /* #name or a synonym; no other kind has a language */
    NAMED_BY_CODE = 'c',
    NAMED_BY_IRI = 'i' /* or, for an ontology, its namespace; no other kind lacks an owner */
} NameKind;

typedef struct NameEntry {
    ElementId owner; /* a property's scope, or another concept's ontology */
    ElementId element;
    ElementId entity;
    NameKind kind;
    const char *language; /* "" for none */
    const char *name;
} NameEntry;

/* NameEntry: those with this name but for case, and one of the owners; NULL is any owner. */
List *name_index_search(const char *name, const char *language, const IdList *owners);

/* The names, as char *, that the owners' instances of an entity have. Reads the whole table. */
List *name_index_list(ElementId entity, const char *language, const IdList *owners);

void name_index_add(const NameEntry *entry);
void name_index_add_to(RowBatch *batch, const NameEntry *entry);

/* These match exactly, and return NO_ELEMENT if nothing does. */
ElementId ontology_with_namespace(const char *namespace_iri);
ElementId concept_with_iri(const char *iri);
ElementId element_with_iri(ElementId entity, const char *iri);

/* Hashes are dumped, so this one depends neither on the machine nor on the server's encoding. */
int64 portable_hash(const char *language, const char *utf8);

#endif
