/*
 * A layout is a rule that says which table takes the default graph's triples of a predicate, or of
 * a class for rdf:type, when they first appear. The answers become rows of ontodb.placements, and
 * everything else reads only those.
 */
#ifndef ONTODB_LAYOUT_H
#define ONTODB_LAYOUT_H

#include "graph/graph_write.h"
#include "graph/triple_sources.h"

typedef struct TripleKind {
    TermId predicate;
    TermId class_term; /* NO_TERM unless the predicate is rdf:type */
    int64 partition;   /* as wide as the others, so that a key has no padding */
} TripleKind;

typedef struct Placement {
    TripleKind kind;
    int64 rows; /* about to be added */
    ElementId table;
} Placement;

/*
 * A rule gathers kinds into groups, each named by a kind. A group gets a table of its own if it is
 * large enough while there is room for one, and otherwise goes to a shared table.
 */
typedef struct LayoutRule {
    const char *name;
    void (*group)(int count, TripleKind *kinds); /* replaces each by its group; or NULL */
    int most_tables;
    int least_rows[3];   /* for a table in the first half, third quarter and last quarter of them */
    bool reads_links;    /* it goes by the stored hierarchies */
    bool parts_types;    /* rdf:type has a shared table to itself */
    bool splits_by_kind; /* each partition has its own groups and shared table */
    bool has_property_tables;
} LayoutRule;

extern const LayoutRule hierarchy_layout;

static inline bool quad_is_link(const Quad *quad)
{
    return quad->predicate == KNOWN(RDFS_SUB_CLASS_OF) ||
           quad->predicate == KNOWN(RDFS_SUB_PROPERTY_OF);
}

/* Chooses a table for each Placement that has none, and records them all. */
void layout_place(const List *placements);

/* Makes sure of one table that is no member of the extension, so that dropping it needs CASCADE. */
void layout_anchor(void);

#endif
