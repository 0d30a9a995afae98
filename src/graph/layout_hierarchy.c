/*
 * The `hierarchy` layout: a table for each class hierarchy (TRANS §2.1) and for each top property
 * (roStore). It goes by the rdfs:subClassOf and rdfs:subPropertyOf triples of all graphs.
 */
#include "graph/layout.h"

#include "graph/dictionary.h"
#include "graph/triple_scan.h"

#include "utils/hsearch.h"

typedef struct Visited {
    TermId term;
    TermId top;
} Visited;

typedef struct Climber {
    TermId link;
    HTAB *visited;
    TripleScan *scan;
} Climber;

static Climber climber_along(TermId link, TripleScan *scan)
{
    HASHCTL options = {
        .keysize = sizeof(TermId), .entrysize = sizeof(Visited), .hcxt = CurrentMemoryContext};

    return (Climber){
        link, hash_create("ontodb tops", 64, &options, HASH_ELEM | HASH_BLOBS | HASH_CONTEXT),
        scan};
}

/* The named parent with the lowest id. The likes of owl:Thing would make one hierarchy of all. */
static TermId first_parent(const Climber *climber, TermId term)
{
    TermId first = NO_TERM;
    StoredTriple triple;

    triple_scan_start(climber->scan, (Quad){term, climber->link, NO_TERM, ANY_GRAPH});
    while (triple_scan_next(climber->scan, &triple)) {
        TermId parent = triple.quad.object;

        if (parent != term && parent >= FIRST_STORED_TERM && term_id_kind(parent) == TERM_IRI &&
            (first == NO_TERM || parent < first))
            first = parent;
    }
    return first;
}

/* A cycle's top is the member by which it was first entered. */
static TermId top_of(const Climber *climber, TermId term)
{
    List *path = NIL;
    TermId top = term;

    while (term != NO_TERM) {
        bool found;
        Visited *visited = hash_search(climber->visited, &term, HASH_ENTER, &found);

        if (!found)
            visited->top = term;
        top = visited->top;
        if (found)
            break;
        path = lappend(path, visited);
        term = first_parent(climber, term);
    }
    each(Visited, visited, path)
        visited->top = top;
    list_free(path);
    return top;
}

static void group_by_top(int count, TripleKind *kinds)
{
    TripleScan *scan = triple_scan_open();
    Climber classes = climber_along(KNOWN(RDFS_SUB_CLASS_OF), scan);
    Climber properties = climber_along(KNOWN(RDFS_SUB_PROPERTY_OF), scan);

    for (int i = 0; i < count; i++) {
        CHECK_FOR_INTERRUPTS();
        if (kinds[i].class_term != NO_TERM)
            kinds[i].class_term = top_of(&classes, kinds[i].class_term);
        else
            kinds[i].predicate = top_of(&properties, kinds[i].predicate);
    }
    hash_destroy(classes.visited);
    hash_destroy(properties.visited);
    triple_scan_close(scan);
}

const LayoutRule hierarchy_layout = {.name = "hierarchy",
                                     .group = group_by_top,
                                     .most_tables = 62,
                                     .least_rows = {100, 1000, 10000},
                                     .reads_links = true,
                                     .parts_types = true};
