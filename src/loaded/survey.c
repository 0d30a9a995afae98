/* Finds the IRIs that are declared or used as classes and properties. */
#include "loaded/survey.h"

#include "catalog/rows.h"
#include "graph/dictionary.h"
#include "graph/layout_rows.h"

/* What a place in a triple makes of the term in it. */
typedef enum Use {
    AS_NOTHING,
    AS_CLASS,
    AS_PROPERTY,
    AS_OBJECT_PROPERTY,
    AS_DATA_PROPERTY,
    AS_CLASS_LIST,
    AS_PROPERTY_LIST
} Use;

static const struct {
    KnownTerm type;
    Use subject;
} declarations[] = {
    {OWL_CLASS, AS_CLASS},
    {RDFS_CLASS, AS_CLASS},
    {RDF_PROPERTY, AS_PROPERTY},
    {OWL_ANNOTATION_PROPERTY, AS_PROPERTY},
    {OWL_FUNCTIONAL_PROPERTY, AS_PROPERTY},
    {OWL_DATATYPE_PROPERTY, AS_DATA_PROPERTY},
    {OWL_OBJECT_PROPERTY, AS_OBJECT_PROPERTY},
    {OWL_INVERSE_FUNCTIONAL_PROPERTY, AS_PROPERTY},
    {OWL_TRANSITIVE_PROPERTY, AS_OBJECT_PROPERTY},
    {OWL_SYMMETRIC_PROPERTY, AS_OBJECT_PROPERTY},
    {OWL_ASYMMETRIC_PROPERTY, AS_OBJECT_PROPERTY},
    {OWL_REFLEXIVE_PROPERTY, AS_OBJECT_PROPERTY},
    {OWL_IRREFLEXIVE_PROPERTY, AS_OBJECT_PROPERTY},
};

static const struct {
    KnownTerm predicate;
    Use subject;
    Use object;
} axioms[] = {
    {RDFS_SUB_CLASS_OF, AS_CLASS, AS_CLASS},
    {OWL_EQUIVALENT_CLASS, AS_CLASS, AS_CLASS},
    {OWL_DISJOINT_WITH, AS_CLASS, AS_CLASS},
    {OWL_COMPLEMENT_OF, AS_CLASS, AS_CLASS},
    {OWL_DISJOINT_UNION_OF, AS_CLASS, AS_CLASS_LIST},
    {OWL_INTERSECTION_OF, AS_CLASS, AS_CLASS_LIST},
    {OWL_UNION_OF, AS_CLASS, AS_CLASS_LIST},
    {OWL_ONE_OF, AS_CLASS, AS_NOTHING},
    {OWL_HAS_KEY, AS_CLASS, AS_PROPERTY_LIST},
    {OWL_ON_PROPERTY, AS_CLASS, AS_PROPERTY},
    {OWL_SOME_VALUES_FROM, AS_NOTHING, AS_CLASS},
    {OWL_ALL_VALUES_FROM, AS_NOTHING, AS_CLASS},
    {OWL_ON_CLASS, AS_NOTHING, AS_CLASS},
    {RDFS_SUB_PROPERTY_OF, AS_PROPERTY, AS_PROPERTY},
    {OWL_EQUIVALENT_PROPERTY, AS_PROPERTY, AS_PROPERTY},
    {OWL_PROPERTY_DISJOINT_WITH, AS_PROPERTY, AS_PROPERTY},
    {OWL_INVERSE_OF, AS_OBJECT_PROPERTY, AS_OBJECT_PROPERTY},
    {OWL_PROPERTY_CHAIN_AXIOM, AS_OBJECT_PROPERTY, AS_PROPERTY_LIST},
    {RDFS_DOMAIN, AS_PROPERTY, AS_CLASS},
    {RDFS_RANGE, AS_PROPERTY, AS_NOTHING},
};

Survey survey_open(void)
{
    return (Survey){.scan = triple_scan_open(),
                    .mentions = {id_table(sizeof(Mention)), id_table(sizeof(Mention))}};
}

Mention *survey_enter(Survey *survey, Role role, TermId term)
{
    bool is_new;
    Mention *mention = id_enter(survey->mentions[role], term, sizeof(Mention), &is_new);

    if (is_new)
        survey->in_order[role] = lappend(survey->in_order[role], mention);
    return mention;
}

ElementId survey_concept(const Survey *survey, Role role, TermId term)
{
    const Mention *mention = id_find(survey->mentions[role], term);

    return mention != NULL ? mention->concept : NO_ELEMENT;
}

bool term_may_be_concept(TermId term)
{
    static const char *const reserved[] = {RDF_NS, RDFS_NS, OWL_NS, XSD_NS};

    if (term_id_kind(term) != TERM_IRI)
        return false;

    const char *iri = dictionary_term(term).text;
    for (size_t i = 0; iri != NULL && i < lengthof(reserved); i++)
        if (strncmp(iri, reserved[i], strlen(reserved[i])) == 0)
            return false;
    return iri != NULL && *iri != '\0';
}

bool next_asserted(TripleScan *scan, Quad *quad)
{
    StoredTriple triple;

    while (triple_scan_next(scan, &triple))
        if (!triple.is_inferred) {
            *quad = triple.quad;
            return true;
        }
    return false;
}

bool term_is_used(TripleScan *scan, Role role, TermId term)
{
    Quad quad;

    triple_scan_start(scan, role == ROLE_CLASS ? (Quad){NO_TERM, KNOWN(RDF_TYPE), term, ANY_GRAPH}
                                               : (Quad){NO_TERM, term, NO_TERM, ANY_GRAPH});
    return next_asserted(scan, &quad);
}

static void note_term(Survey *survey, TermId term, Use use)
{
    if (use == AS_NOTHING || term_id_kind(term) != TERM_IRI ||
        (use == AS_CLASS && ids_contain(&survey->datatypes, term)))
        return;

    Mention *mention = survey_enter(survey, use == AS_CLASS ? ROLE_CLASS : ROLE_PROPERTY, term);
    mention->is_mentioned = true;
    mention->has_objects |= use == AS_OBJECT_PROPERTY;
    mention->has_literals |= use == AS_DATA_PROPERTY;
}

/* Consumes `cells`, the heads of lists. A list may be circular, or fork. */
static void note_items(Survey *survey, IdList *cells, Use use)
{
    HTAB *visited = id_table(sizeof(TermId));
    Quad quad;

    each_id(cell, cells) {
        bool is_new;

        id_enter(visited, cell, sizeof(TermId), &is_new);
        if (!is_new)
            continue;
        triple_scan_start(survey->scan, (Quad){cell, KNOWN(RDF_FIRST), NO_TERM, ANY_GRAPH});
        while (next_asserted(survey->scan, &quad))
            note_term(survey, quad.object, use);
        triple_scan_start(survey->scan, (Quad){cell, KNOWN(RDF_REST), NO_TERM, ANY_GRAPH});
        while (next_asserted(survey->scan, &quad))
            ids_append(cells, quad.object);
    }
    hash_destroy(visited);
}

static void start_declarations(Survey *survey, KnownTerm type)
{
    triple_scan_start(survey->scan, (Quad){NO_TERM, KNOWN(RDF_TYPE), KNOWN(type), ANY_GRAPH});
}

static void note_axioms(Survey *survey, KnownTerm predicate, Use subject, Use object)
{
    IdList lists = {0};
    Quad quad;

    triple_scan_start(survey->scan, (Quad){.predicate = KNOWN(predicate), .graph = ANY_GRAPH});
    while (next_asserted(survey->scan, &quad)) {
        note_term(survey, quad.subject, subject);
        if (object == AS_CLASS_LIST || object == AS_PROPERTY_LIST)
            ids_append(&lists, quad.object);
        else
            note_term(survey, quad.object, object);
    }
    note_items(survey, &lists, object == AS_CLASS_LIST ? AS_CLASS : AS_PROPERTY);
}

static bool is_stored_iri(TermId term)
{
    return term >= FIRST_STORED_TERM && term_id_kind(term) == TERM_IRI;
}

/* Each of several domains or ranges holds of every value, so any one of them is right. */
static void choose(TermId *chosen, TermId term)
{
    bool says_nothing = term == KNOWN(OWL_THING) || term == KNOWN(RDFS_RESOURCE) ||
                        term == KNOWN(RDFS_LITERAL) || term_id_kind(term) != TERM_IRI;

    if (!says_nothing && (*chosen == NO_TERM || term < *chosen))
        *chosen = term;
}

static void note_range(Survey *survey, Mention *property, TermId range)
{
    choose(&property->range, range);
    property->has_objects |= range == KNOWN(OWL_THING);
    if (is_stored_iri(range) && !property->has_literals)
        note_term(survey, range, AS_CLASS);
}

static void note_ends(Survey *survey, KnownTerm predicate)
{
    Quad quad;

    triple_scan_start(survey->scan, (Quad){.predicate = KNOWN(predicate), .graph = ANY_GRAPH});
    while (next_asserted(survey->scan, &quad)) {
        Mention *property = id_find(survey->mentions[ROLE_PROPERTY], quad.subject);

        if (property != NULL && predicate == RDFS_DOMAIN)
            choose(&property->domain, quad.object);
        else if (property != NULL)
            note_range(survey, property, quad.object);
    }
}

/* A placement outlives its triples. */
static void note_uses(Survey *survey)
{
    for (RowScan *scan = rows_all("placements"); rows_next(scan);) {
        bool is_class = row_int(scan, PLACEMENTS_PREDICATE) == KNOWN(RDF_TYPE);
        TermId term = row_int(scan, is_class ? PLACEMENTS_CLASS : PLACEMENTS_PREDICATE);
        Role role = is_class ? ROLE_CLASS : ROLE_PROPERTY;
        const Mention *known = id_find(survey->mentions[role], term);

        if ((known == NULL || !known->is_mentioned) && term_id_kind(term) == TERM_IRI &&
            term_is_used(survey->scan, role, term))
            survey_enter(survey, role, term)->is_mentioned = true;
    }
}

void survey_all(Survey *survey)
{
    Quad quad;

    start_declarations(survey, RDFS_DATATYPE);
    while (next_asserted(survey->scan, &quad))
        ids_append(&survey->datatypes, quad.subject);
    ids_sort(&survey->datatypes);

    for (size_t i = 0; i < lengthof(declarations); i++) {
        start_declarations(survey, declarations[i].type);
        while (next_asserted(survey->scan, &quad))
            note_term(survey, quad.subject, declarations[i].subject);
    }
    for (size_t i = 0; i < lengthof(axioms); i++)
        note_axioms(survey, axioms[i].predicate, axioms[i].subject, axioms[i].object);
    note_ends(survey, RDFS_DOMAIN);
    note_ends(survey, RDFS_RANGE);
    note_uses(survey);
}
