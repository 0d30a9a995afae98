/* Reads the stored clusters and the hierarchy of classes. */
#include "reason/inferences.h"

#include "catalog/cache.h"
#include "catalog/rows.h"
#include "reason/stored_rules.h"
#include "reason/taxonomy.h"

typedef enum Direction {
    UPWARDS,
    DOWNWARDS
} Direction;

/* The links of one class in one direction, but for those to owl:Nothing. */
typedef struct Neighbours {
    IdList direct;
    IdList equivalent;
    bool is_unsatisfiable;
} Neighbours;

static IdList *collected(RowScan *scan, int column)
{
    IdList *ids = new_zeroed(IdList);

    rows_collect(scan, column, ids);
    return ids;
}

static void *load_clusters(TermId class_term)
{
    return collected(rows_with("cluster_classes_by_class", class_term), 1);
}

static void *load_classes(ClusterId cluster)
{
    return collected(rows_with("cluster_classes_pkey", cluster), 2);
}

const IdList *clusters_under(TermId class_term)
{
    return catalog_cached(load_clusters, class_term);
}

const IdList *cluster_classes(ClusterId cluster)
{
    return catalog_cached(load_classes, cluster);
}

List *class_links(void)
{
    List *links = NIL;

    for (RowScan *scan = rows_matching("subsumptions_pkey", 0, NULL); rows_next(scan);) {
        ClassLink *link = palloc(sizeof(ClassLink));

        *link = (ClassLink){row_int(scan, SUBSUMPTIONS_SUB), row_int(scan, SUBSUMPTIONS_SUPER),
                            row_bool(scan, SUBSUMPTIONS_IS_EQUIVALENCE)};
        links = lappend(links, link);
    }
    return links;
}

static Neighbours *neighbours_in(RowScan *scan, int column)
{
    Neighbours *neighbours = new_zeroed(Neighbours);

    while (rows_next(scan)) {
        if (row_int(scan, column) == KNOWN(OWL_NOTHING))
            neighbours->is_unsatisfiable = true;
        else
            ids_append(row_bool(scan, SUBSUMPTIONS_IS_EQUIVALENCE) ? &neighbours->equivalent
                                                                   : &neighbours->direct,
                       row_int(scan, column));
    }
    return neighbours;
}

static void *load_above(TermId class_term)
{
    return neighbours_in(rows_with("subsumptions_pkey", class_term), SUBSUMPTIONS_SUPER);
}

static void *load_below(TermId class_term)
{
    return neighbours_in(rows_with("subsumptions_by_super", class_term), SUBSUMPTIONS_SUB);
}

static const Neighbours *neighbours_of(TermId class_term, Direction direction)
{
    return catalog_cached(direction == UPWARDS ? load_above : load_below, class_term);
}

static void visit(PairMap *seen, IdList *found, const IdList *classes)
{
    each_id(class_term, classes) {
        if (pair_map_get(seen, class_term, 0) != ABSENT)
            continue;
        pair_map_put(seen, class_term, 0, 0);
        ids_append(found, class_term);
    }
}

static IdList *closure(const IdList *start, Direction direction, bool only_equivalents)
{
    IdList *result = new_zeroed(IdList);
    MemoryContext caller = MemoryContextSwitchTo(reasoning_memory_create());
    PairMap *seen = pair_map_create();
    IdList found = {0};

    visit(seen, &found, start);
    each_id(class_term, &found) {
        const Neighbours *neighbours = neighbours_of(class_term, direction);

        visit(seen, &found, &neighbours->equivalent);
        if (!only_equivalents)
            visit(seen, &found, &neighbours->direct);
    }
    ids_sort(&found);

    MemoryContext scratch = MemoryContextSwitchTo(caller);
    *result = ids_copy(&found);
    MemoryContextDelete(scratch);
    return result;
}

static void *load_superclasses(TermId class_term)
{
    return closure(&(IdList){2, 0, (TermId[]){class_term, KNOWN(OWL_THING)}}, UPWARDS, false);
}

static void *load_subclasses(TermId class_term)
{
    return closure(&(IdList){1, 0, &class_term}, DOWNWARDS, false);
}

static void *load_equivalents(TermId class_term)
{
    return closure(&(IdList){1, 0, &class_term}, UPWARDS, true);
}

const IdList *inferred_superclasses(TermId class_term)
{
    return catalog_cached(load_superclasses, class_term);
}

const IdList *inferred_subclasses(TermId class_term)
{
    return catalog_cached(load_subclasses, class_term);
}

const IdList *inferred_equivalent_classes(TermId class_term)
{
    return catalog_cached(load_equivalents, class_term);
}

static IdList direct_neighbours(TermId class_term, Direction direction)
{
    IdList direct = {0};

    each_id(equivalent, inferred_equivalent_classes(class_term))
        ids_append_all(&direct, &neighbours_of(equivalent, direction)->direct);
    return *closure(&direct, UPWARDS, true);
}

IdList inferred_direct_superclasses(TermId class_term)
{
    const IdList *top = inferred_equivalent_classes(KNOWN(OWL_THING));
    IdList direct = direct_neighbours(class_term, UPWARDS);

    return direct.count > 0 || ids_contain(top, class_term) ? direct : ids_copy(top);
}

IdList inferred_direct_subclasses(TermId class_term)
{
    return direct_neighbours(class_term, DOWNWARDS);
}

IdList cluster_direct_classes(ClusterId cluster)
{
    const IdList *classes = cluster_classes(cluster);
    IdList above = {0};
    IdList direct = {0};

    each_id(class_term, classes) {
        IdList supers = inferred_direct_superclasses(class_term);

        if (class_term != KNOWN(OWL_NOTHING))
            ids_append_all(&above, &supers);
    }
    ids_sort(&above);
    each_id(class_term, classes)
        if (class_term != KNOWN(OWL_NOTHING) && !ids_contain(&above, class_term))
            ids_append(&direct, class_term);
    return direct;
}

bool class_is_satisfiable(TermId class_term)
{
    return class_term != KNOWN(OWL_NOTHING) &&
           !neighbours_of(class_term, UPWARDS)->is_unsatisfiable;
}

bool class_is_subsumed(TermId sub, TermId super)
{
    return !class_is_satisfiable(sub) || ids_contain(inferred_superclasses(sub), super);
}

IdList reasoned_classes(void)
{
    const Rules *rules = rules_current();
    IdList classes = {0};

    for (Atom atom = BUILT_IN_ATOMS; atom < rules->atoms.count; atom++)
        if (atom_class(rules, atom) != NO_TERM)
            ids_append(&classes, atom_class(rules, atom));
    ids_sort(&classes);
    return classes;
}

bool class_is_reasoned(TermId class_term)
{
    return rules_atom(rules_current(), KIND_CLASS, class_term) != ABSENT;
}
