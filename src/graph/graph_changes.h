/*
 * What a write has changed, for the work that follows from it. graph_write_end() hands this on
 * after the asserted triples are stored. That work reads with triple_scan.h, adds terms with
 * dictionary_add(), and calls catalog_begin_change() before it writes the catalog.
 */
#ifndef ONTODB_GRAPH_CHANGES_H
#define ONTODB_GRAPH_CHANGES_H

#include "catalog/ids.h"
#include "graph/quad_spool.h"
#include "graph/triple_scan.h"

typedef struct GraphDelta {
    /*
     * The net change to asserted triples: no quad is in both. One that was inferred and is now
     * asserted counts as added. A removed one has lost its row, even if it still follows. Clearing
     * a graph removes its asserted triples alone.
     */
    QuadSpool *added;
    QuadSpool *removed;

    /* If so, the define level has been checked and the catalog's generation has advanced. */
    bool schema_changed;

    /* The inferred hierarchy of classes has; facts about nominals can do that too. */
    bool hierarchy_changed;

    /* No graph had these before; each is listed once. Inferred triples add to them. */
    IdList new_predicates;
    IdList new_classes; /* objects of rdf:type, of any kind */

    /* The writer's own. */
    MemoryContext context;
    QuadSpool
        *reclassified;  /* a subject and its old cluster; NULL unless the layout splits by kind */
    QuadSpool *touched; /* subjects; NULL unless the layout has property tables */
    bool has_arrivals;
} GraphDelta;

/*
 * Each changes a batch of inferred triples, leaves asserted ones alone, and returns how many rows
 * it changed. Unless it is NULL, `changed` receives their quads. Scans that start afterwards see
 * the result. The quads must be well formed: no literal subject, and an IRI as predicate.
 */
int64 inferred_add(GraphDelta *delta, QuadSpool *quads, QuadSpool *changed);
int64 inferred_remove(GraphDelta *delta, QuadSpool *quads, QuadSpool *changed);

/* The reasoner has given the individual another cluster, or none. 0 stands for none before. */
void layout_note_reclassified(GraphDelta *delta, TermId graph, TermId individual,
                              int64 old_cluster);

#endif
