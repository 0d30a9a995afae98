/*
 * Decides how much of the catalog a write calls into question. A change to the schema, or the last
 * use of a term, has the whole schema compared with the catalog. A new predicate or class, or a
 * label, concerns one concept.
 */
#include "loaded/refresh.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/loaded.h"
#include "catalog/metaschema.h"
#include "catalog/tables.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "graph/schema_triples.h"
#include "graph/triple_sources.h"
#include "loaded/mirror.h"
#include "reason/inferences.h"
#include "reason/reason.h"

typedef struct Noted {
    TermId term;
    bool is_added[ROLE_COUNT];
    bool is_removed[ROLE_COUNT];
    bool has_new_text;
} Noted;

struct ConceptNews {
    HTAB *terms;
    Noted *last;
};

ConceptNews *concept_news_open(void)
{
    ConceptNews *news = new_zeroed(ConceptNews);

    news->terms = id_table(sizeof(Noted));
    return news;
}

static Noted *noted(ConceptNews *news, TermId term)
{
    if (news->last == NULL || news->last->term != term)
        news->last = id_enter(news->terms, term, sizeof(Noted), NULL);
    return news->last;
}

/* A set, since most labels are of individuals, and too many to look each one up. */
static void *load_loaded_terms(ElementId unused)
{
    IdList *terms = new_zeroed(IdList);

    for (RowScan *scan = rows_all("concepts"); rows_next(scan);)
        if (row_bool(scan, CONCEPTS_IS_LOADED))
            ids_append(terms, row_int(scan, CONCEPTS_TERM));
    ids_sort(terms);
    return terms;
}

static void note_quad(ConceptNews *news, const Quad *quad, bool is_added)
{
    Role role = quad->predicate == KNOWN(RDF_TYPE) ? ROLE_CLASS : ROLE_PROPERTY;
    TermId term = role == ROLE_CLASS ? quad->object : quad->predicate;

    if (term_id_kind(term) != TERM_IRI)
        return;
    (is_added ? noted(news, term)->is_added : noted(news, term)->is_removed)[role] = true;
    if ((quad->predicate == KNOWN(RDFS_LABEL) || quad->predicate == KNOWN(RDFS_COMMENT) ||
         quad->predicate == KNOWN(SKOS_DEFINITION)) &&
        ids_contain(catalog_cached(load_loaded_terms, 0), quad->subject))
        noted(news, quad->subject)->has_new_text = true;
}

void concept_news_add(ConceptNews *news, const Quad *quad)
{
    note_quad(news, quad, true);
}

void concept_news_remove(ConceptNews *news, const Quad *quad)
{
    note_quad(news, quad, false);
}

static ElementId concept_in_role(Role role, TermId term)
{
    return role == ROLE_CLASS ? class_with_term(term) : property_with_term(term);
}

/* An IRI that OntoQL has given to a concept gets no other, in any role. */
static void enter_concepts(Survey *survey)
{
    IdList properties = {0};
    IdList classes = {0};
    IdList entities = entity_family(ENTITY_CLASS);

    rows_collect(rows_all("properties"), PROPERTIES_ID, &properties);
    each_id(entity, &entities)
        rows_collect(rows_with("elements_by_entity", entity), ELEMENTS_ID, &classes);
    ids_sort(&properties);
    ids_sort(&classes);
    for (RowScan *scan = rows_all("concepts"); rows_next(scan);)
        for (Role role = 0; role < ROLE_COUNT; role++) {
            ElementId id = row_int(scan, CONCEPTS_ID);
            bool has_role = ids_contain(role == ROLE_CLASS ? &classes : &properties, id);
            bool is_own = !row_bool(scan, CONCEPTS_IS_LOADED);

            if ((!has_role && !is_own) || row_int(scan, CONCEPTS_TERM) == NO_TERM)
                continue;

            Mention *mention = survey_enter(survey, role, row_int(scan, CONCEPTS_TERM));
            mention->concept = has_role ? id : NO_ELEMENT;
            mention->is_own = is_own;
        }
}

static void refresh_all(void *unused)
{
    Survey survey = survey_open();

    enter_concepts(&survey);
    survey_all(&survey);
    add_concepts(&survey);
    settle_properties(&survey);
    triple_scan_close(survey.scan);

    IdList idle = idle_concepts(&survey);
    settle_edges(&survey, ROLE_CLASS, &idle);
    settle_edges(&survey, ROLE_PROPERTY, &idle);
    delete_concepts(&idle);
}

void loaded_concepts_refresh(void)
{
    reason_about_definitions();
    catalog_run_in_scratch(refresh_all, NULL);
}

static bool is_declared(TripleScan *scan, Role role, TermId term)
{
    Quad quad;

    triple_scan_start(scan, (Quad){term, KNOWN(RDF_TYPE), NO_TERM, ANY_GRAPH});
    while (next_asserted(scan, &quad))
        if (role == ROLE_CLASS ? quad.object == KNOWN(OWL_CLASS) || quad.object == KNOWN(RDFS_CLASS)
                               : quad.object == KNOWN(OWL_OBJECT_PROPERTY) ||
                                     quad.object == KNOWN(OWL_DATATYPE_PROPERTY) ||
                                     quad.object == KNOWN(RDF_PROPERTY))
            return true;
    return false;
}

/* Enters the terms that need a concept. Returns whether some concept may have lost its ground. */
static bool survey_news(Survey *survey, const Noted *news)
{
    bool may_be_idle = false;

    for (Role role = 0; role < ROLE_COUNT; role++) {
        if (!news->is_added[role] && !news->is_removed[role])
            continue;

        ElementId concept = concept_in_role(role, news->term);
        if (news->is_added[role] && concept == NO_ELEMENT && term_may_be_concept(news->term) &&
            !concept_is_own(concept_with_term(news->term)))
            survey_enter(survey, role, news->term)->is_mentioned = true;
        may_be_idle |= !news->is_added[role] && concept_is_loaded(concept) &&
                       !term_is_used(survey->scan, role, news->term) &&
                       !is_declared(survey->scan, role, news->term);
    }
    return may_be_idle;
}

void loaded_concepts_follow(ConceptNews *news, const GraphDelta *delta)
{
    if (spool_is_empty(delta->added) && spool_is_empty(delta->removed))
        return;

    Survey survey = survey_open();
    bool is_thorough = delta->schema_changed || delta->hierarchy_changed;
    IdList reworded = {0};
    HASH_SEQ_STATUS status;
    hash_seq_init(&status, news->terms);
    for (const Noted *term; (term = hash_seq_search(&status)) != NULL;) {
        CHECK_FOR_INTERRUPTS();
        is_thorough = is_thorough || survey_news(&survey, term);
        for (Role role = 0; term->has_new_text && role < ROLE_COUNT; role++)
            if (concept_is_loaded(concept_in_role(role, term->term)))
                ids_append(&reworded, concept_in_role(role, term->term));
    }

    bool has_new = survey.in_order[ROLE_CLASS] != NIL || survey.in_order[ROLE_PROPERTY] != NIL;
    if (is_thorough || has_new || reworded.count > 0)
        catalog_begin_change();
    if (reworded.count > 0)
        rewrite_texts(survey.scan, &reworded);
    if (has_new && !is_thorough) {
        add_concepts(&survey);
        settle_properties(&survey);
        enter_at_top(&survey);
    }
    triple_scan_close(survey.scan);
    if (is_thorough)
        loaded_concepts_refresh();
}

static bool names_loaded_class(const Property *property)
{
    return property != NULL && concept_is_loaded(datatype_scalar(property->range)->on_class);
}

bool concept_touches_graphs(ElementId concept)
{
    TermId term = predicate_is_stored(NO_TERM) ? concept_term(concept) : NO_TERM;

    if (term == NO_TERM)
        return false;
    if (predicate_is_stored(term) || class_is_stored(term) || class_is_reasoned(term) ||
        names_loaded_class(property_get(concept)) ||
        (class_get(concept) != NULL && class_is_open(concept)))
        return true;

    TripleScan *scan = triple_scan_open();
    bool is_mentioned = axioms_mention(scan, term);
    triple_scan_close(scan);
    return is_mentioned;
}
