/* Relates concepts to the terms of their IRIs. */
#include "graph/own_concepts.h"

#include "catalog/loaded.h"
#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "graph/dictionary.h"
#include "graph/schema_triples.h"
#include "graph/term_finder.h"
#include "graph/triple_sources.h"

#include "mb/pg_wchar.h"

typedef struct ConceptTerm {
    ElementId concept;
    TermId term;
    bool is_loaded;
} ConceptTerm;

static ConceptTerm *first_concept(RowScan *scan)
{
    if (!rows_next(scan))
        return NULL;

    ConceptTerm *found = palloc(sizeof(ConceptTerm));
    *found = (ConceptTerm){row_int(scan, CONCEPTS_ID), row_int(scan, CONCEPTS_TERM),
                           row_bool(scan, CONCEPTS_IS_LOADED)};
    rows_end(scan);
    return found;
}

static void *load_by_term(TermId term)
{
    return first_concept(rows_with("concepts_by_term", term));
}

static void *load_by_id(ElementId concept)
{
    return first_concept(rows_with("concepts_pkey", concept));
}

ElementId concept_with_term(TermId term)
{
    const ConceptTerm *found = catalog_cached(load_by_term, term);

    return found != NULL ? found->concept : NO_ELEMENT;
}

TermId concept_term(ElementId concept)
{
    const ConceptTerm *found = catalog_cached(load_by_id, concept);

    return concept == ROOT_CLASS ? KNOWN(OWL_THING) : found != NULL ? found->term : NO_TERM;
}

bool concept_is_own(ElementId concept)
{
    const ConceptTerm *found = catalog_cached(load_by_id, concept);

    return found != NULL && !found->is_loaded;
}

TermId concept_term_add(const char *iri)
{
    Term term = term_iri(iri);
    int encoding = GetDatabaseEncoding();

    if ((encoding != PG_UTF8 && encoding != PG_SQL_ASCII) ||
        !pg_verify_mbstr(PG_UTF8, iri, (int)strlen(iri), true))
        return NO_TERM;
    return dictionary_add(&term);
}

static ElementId concept_with_exact_iri(const char *iri)
{
    Term term = term_iri(iri);
    TermId id = dictionary_find(&term);

    return id != NO_TERM ? concept_with_term(id) : NO_ELEMENT;
}

ElementId class_with_iri(const char *iri)
{
    Term term = term_iri(iri);
    TermId id = dictionary_find(&term);

    return id != NO_TERM ? class_with_term(id) : NO_ELEMENT;
}

const Property *own_property(const char *iri)
{
    ElementId concept = concept_with_exact_iri(iri);

    return concept_is_own(concept) ? property_get(concept) : NULL;
}

TermId range_term(const Datatype *range)
{
    if (range->multilingual)
        return KNOWN(RDF_LANG_STRING);
    range = range->item != NULL ? range->item : range;
    switch (range->kind) {
    case DATATYPE_INT:
    case DATATYPE_COUNT:
        return KNOWN(XSD_INTEGER);
    case DATATYPE_REAL:
        return KNOWN(XSD_DOUBLE);
    case DATATYPE_DECIMAL:
        return KNOWN(XSD_DECIMAL);
    case DATATYPE_STRING:
    case DATATYPE_ENUM:
        return KNOWN(XSD_STRING);
    case DATATYPE_URI:
        return KNOWN(XSD_ANY_URI);
    case DATATYPE_BOOLEAN:
        return KNOWN(XSD_BOOLEAN);
    case DATATYPE_DATE:
        return KNOWN(XSD_DATE);
    case DATATYPE_TIMESTAMP:
        return KNOWN(XSD_DATE_TIME);
    case DATATYPE_REF:
        return concept_term(range->on_class);
    default:
        return NO_TERM;
    }
}

static void *load_any_own_concept(ElementId unused)
{
    /* False sorts first. */
    ConceptTerm *first = first_concept(rows_matching("concepts_by_origin", 0, NULL));

    return first != NULL && !first->is_loaded ? first : NULL;
}

static bool is_iri(const Term *term, KnownTerm known)
{
    return term == NULL ||
           (term->kind == TERM_IRI && same_text(term->text, known_term_iri(KNOWN(known))));
}

static bool is_of_kind(const Term *term, TermKind kind)
{
    return term == NULL || term->kind == kind;
}

bool own_concepts_may_match(const Term *predicate, const Term *object)
{
    if (catalog_cached(load_any_own_concept, 0) == NULL)
        return false;
    if (is_iri(predicate, RDF_TYPE) &&
        (is_iri(object, OWL_CLASS) || is_iri(object, OWL_OBJECT_PROPERTY) ||
         is_iri(object, OWL_DATATYPE_PROPERTY)))
        return true;
    if (is_of_kind(object, TERM_IRI) &&
        (is_iri(predicate, RDFS_SUB_CLASS_OF) || is_iri(predicate, RDFS_DOMAIN) ||
         is_iri(predicate, RDFS_RANGE)))
        return true;
    return is_of_kind(object, TERM_LITERAL) &&
           (is_iri(predicate, RDFS_LABEL) || is_iri(predicate, RDFS_COMMENT));
}

static bool is_purely_typed(TripleScan *scan, ElementId class_id)
{
    TermId term = concept_term(class_id);

    if (definition_get(class_id) != NULL || !concept_is_own(class_id))
        return false;
    return term == NO_TERM || !predicate_is_stored(NO_TERM) ||
           (!class_is_stored(term) && !axioms_may_populate(scan, term));
}

/* An individual that is the same as a typed instance is of its classes. */
bool class_has_only_typed_instances(ElementId class_id, bool only)
{
    if (class_id == ROOT_CLASS || predicate_is_stored(KNOWN(OWL_SAME_AS)))
        return false;

    TripleScan *scan = triple_scan_open();
    bool is_typed = is_purely_typed(scan, class_id);
    if (!only) {
        const IdList *descendants = class_descendants(class_id);

        for (int i = 0; is_typed && i < descendants->count; i++)
            is_typed = is_purely_typed(scan, descendants->ids[i]);
    }
    triple_scan_close(scan);
    return is_typed;
}
