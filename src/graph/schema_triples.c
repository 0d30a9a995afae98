/* Tells schema from data by the RDFS and OWL vocabulary. */
#include "graph/schema_triples.h"

#include "utils/hsearch.h"

/* What a known term does as a predicate, or for the last as a class. */
enum {
    STATES_AXIOM = 1,
    TAKES_LIST = 2,
    POPULATES_SUBJECT = 4,
    POPULATES_OBJECT = 8,
    DECLARES = 16
};

static const uint8 roles[KNOWN_TERM_COUNT] = {
    [RDF_FIRST] = POPULATES_OBJECT,
    [RDFS_SUB_CLASS_OF] = STATES_AXIOM | POPULATES_OBJECT,
    [RDFS_SUB_PROPERTY_OF] = STATES_AXIOM,
    [RDFS_DOMAIN] = STATES_AXIOM | POPULATES_OBJECT,
    [RDFS_RANGE] = STATES_AXIOM | POPULATES_OBJECT,
    [OWL_EQUIVALENT_CLASS] = STATES_AXIOM | POPULATES_SUBJECT | POPULATES_OBJECT,
    [OWL_EQUIVALENT_PROPERTY] = STATES_AXIOM,
    [OWL_DISJOINT_WITH] = STATES_AXIOM,
    [OWL_DISJOINT_UNION_OF] = STATES_AXIOM | TAKES_LIST | POPULATES_SUBJECT,
    [OWL_PROPERTY_DISJOINT_WITH] = STATES_AXIOM,
    [OWL_MEMBERS] = STATES_AXIOM | TAKES_LIST,
    [OWL_DISTINCT_MEMBERS] = STATES_AXIOM | TAKES_LIST,
    [OWL_SOURCE_INDIVIDUAL] = STATES_AXIOM,
    [OWL_ASSERTION_PROPERTY] = STATES_AXIOM,
    [OWL_TARGET_INDIVIDUAL] = STATES_AXIOM,
    [OWL_TARGET_VALUE] = STATES_AXIOM,
    [OWL_INVERSE_OF] = STATES_AXIOM,
    [OWL_PROPERTY_CHAIN_AXIOM] = STATES_AXIOM | TAKES_LIST,
    [OWL_HAS_KEY] = STATES_AXIOM | TAKES_LIST,
    [OWL_INTERSECTION_OF] = STATES_AXIOM | TAKES_LIST | POPULATES_SUBJECT,
    [OWL_UNION_OF] = STATES_AXIOM | TAKES_LIST | POPULATES_SUBJECT,
    [OWL_COMPLEMENT_OF] = STATES_AXIOM,
    [OWL_ONE_OF] = STATES_AXIOM | TAKES_LIST | POPULATES_SUBJECT,
    [OWL_ON_PROPERTY] = STATES_AXIOM | POPULATES_SUBJECT,
    [OWL_SOME_VALUES_FROM] = STATES_AXIOM | POPULATES_OBJECT,
    [OWL_ALL_VALUES_FROM] = STATES_AXIOM | POPULATES_OBJECT,
    [OWL_HAS_VALUE] = STATES_AXIOM,
    [OWL_HAS_SELF] = STATES_AXIOM,
    [OWL_CARDINALITY] = STATES_AXIOM,
    [OWL_MIN_CARDINALITY] = STATES_AXIOM,
    [OWL_MAX_CARDINALITY] = STATES_AXIOM,
    [OWL_QUALIFIED_CARDINALITY] = STATES_AXIOM,
    [OWL_MIN_QUALIFIED_CARDINALITY] = STATES_AXIOM,
    [OWL_MAX_QUALIFIED_CARDINALITY] = STATES_AXIOM,
    [OWL_ON_CLASS] = STATES_AXIOM | POPULATES_OBJECT,
    [OWL_ON_DATA_RANGE] = STATES_AXIOM,
    [OWL_ON_DATATYPE] = STATES_AXIOM,
    [OWL_WITH_RESTRICTIONS] = STATES_AXIOM | TAKES_LIST,
    [OWL_DATATYPE_COMPLEMENT_OF] = STATES_AXIOM,
    [RDF_PROPERTY] = DECLARES,
    [RDFS_CLASS] = DECLARES,
    [RDFS_DATATYPE] = DECLARES,
    [OWL_CLASS] = DECLARES,
    [OWL_OBJECT_PROPERTY] = DECLARES,
    [OWL_DATATYPE_PROPERTY] = DECLARES,
    [OWL_ANNOTATION_PROPERTY] = DECLARES,
    [OWL_FUNCTIONAL_PROPERTY] = DECLARES,
    [OWL_INVERSE_FUNCTIONAL_PROPERTY] = DECLARES,
    [OWL_TRANSITIVE_PROPERTY] = DECLARES,
    [OWL_SYMMETRIC_PROPERTY] = DECLARES,
    [OWL_ASYMMETRIC_PROPERTY] = DECLARES,
    [OWL_REFLEXIVE_PROPERTY] = DECLARES,
    [OWL_IRREFLEXIVE_PROPERTY] = DECLARES,
    [OWL_ALL_DISJOINT_CLASSES] = DECLARES,
    [OWL_ALL_DISJOINT_PROPERTIES] = DECLARES,
    [OWL_RESTRICTION] = DECLARES,
};

static bool has_role(TermId term, int role)
{
    return term >= FIRST_TERM && term < KNOWN(KNOWN_TERM_COUNT) &&
           (roles[term - FIRST_TERM] & role) != 0;
}

bool quad_is_schema(const Quad *quad)
{
    return quad->predicate == KNOWN(RDF_TYPE) ? has_role(quad->object, DECLARES)
                                              : has_role(quad->predicate, STATES_AXIOM);
}

/* Whether a triple with a predicate of this role has the subject or the object. */
static bool is_used(TripleScan *scan, int role, TermId subject, TermId object)
{
    for (TermId predicate = FIRST_TERM; predicate < KNOWN(KNOWN_TERM_COUNT); predicate++)
        if (has_role(predicate, role) &&
            triple_scan_finds(scan, (Quad){subject, predicate, object, ANY_GRAPH}))
            return true;
    return false;
}

bool axioms_may_populate(TripleScan *scan, TermId class_term)
{
    return is_used(scan, POPULATES_SUBJECT, class_term, NO_TERM) ||
           is_used(scan, POPULATES_OBJECT, NO_TERM, class_term);
}

bool axioms_mention(TripleScan *scan, TermId term)
{
    return is_used(scan, STATES_AXIOM, term, NO_TERM) ||
           is_used(scan, STATES_AXIOM | POPULATES_OBJECT, NO_TERM, term) ||
           triple_scan_finds(scan, (Quad){term, KNOWN(RDF_TYPE), NO_TERM, ANY_GRAPH});
}

/* Walks back along rdf:rest. Cells in `visited` are known to lead to no axiom. */
static bool cell_is_of_axiom(TripleScan *scan, HTAB *visited, TermId start)
{
    IdList cells = {0};
    bool is_of_axiom = false;

    ids_append(&cells, start);
    while (!is_of_axiom && cells.count > 0) {
        TermId cell = cells.ids[--cells.count];
        StoredTriple earlier;
        bool found;

        hash_search(visited, &cell, HASH_ENTER, &found);
        if (found)
            continue;
        is_of_axiom = is_used(scan, TAKES_LIST, NO_TERM, cell);
        triple_scan_start(scan, (Quad){NO_TERM, KNOWN(RDF_REST), cell, ANY_GRAPH});
        while (triple_scan_next(scan, &earlier))
            ids_append(&cells, earlier.quad.subject);
    }
    pfree(cells.ids);
    return is_of_axiom;
}

bool quads_touch_axiom_list(QuadSpool *quads)
{
    HASHCTL options = {
        .keysize = sizeof(TermId), .entrysize = sizeof(TermId), .hcxt = CurrentMemoryContext};
    HTAB *visited =
        hash_create("ontodb list cells", 64, &options, HASH_ELEM | HASH_BLOBS | HASH_CONTEXT);
    TripleScan *scan = triple_scan_open();
    bool touches = false;

    if (is_used(scan, TAKES_LIST, NO_TERM, NO_TERM)) {
        Quad quad;

        for (QuadReader *reader = spool_read(quads); spool_next(reader, &quad);)
            touches = touches ||
                      (quad_is_list_cell(&quad) && cell_is_of_axiom(scan, visited, quad.subject));
    }
    triple_scan_close(scan);
    hash_destroy(visited);
    return touches;
}
