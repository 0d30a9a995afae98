/* Writes the differences between the normaliser's gaps and those stored. */
#include "reason/unused_axioms.h"

#include "catalog/cache.h"
#include "catalog/rows.h"
#include "reason/axiom_text.h"

enum {
    GAPS_GRAPH = 1,
    GAPS_SUBJECT,
    GAPS_PREDICATE,
    GAPS_OBJECT,
    GAPS_AXIOM,
    GAPS_REASON
};

typedef struct Unused {
    Gap gap;
    const char *text;
    bool was_listed;
    bool has_row;
} Unused;

typedef struct UnusedList {
    VECTOR(Unused) axioms;
    PairMap *by_hash;
} UnusedList;

static int64 quad_hash(Quad quad)
{
    return ids_hash(
        &(IdList){4, 0, (TermId[]){quad.graph, quad.subject, quad.predicate, quad.object}});
}

/* Each axiom once, with its first reason. */
static UnusedList list_gaps(const Normaliser *normaliser)
{
    UnusedList list = {.by_hash = pair_map_create()};
    TripleScan *scan = triple_scan_open();

    each_position(i, &normaliser->gaps) {
        Gap gap = normaliser->gaps.items[i];

        if (pair_map_get(list.by_hash, quad_hash(gap.axiom), 0) != ABSENT)
            continue;
        pair_map_put(list.by_hash, quad_hash(gap.axiom), 0, list.axioms.count);
        vector_push(&list.axioms, (Unused){.gap = gap, .text = axiom_text(scan, gap.axiom)});
    }
    triple_scan_close(scan);
    return list;
}

static bool row_is_right(UnusedList *list, RowScan *scan)
{
    Quad quad = {row_int(scan, GAPS_SUBJECT), row_int(scan, GAPS_PREDICATE),
                 row_int(scan, GAPS_OBJECT), row_int(scan, GAPS_GRAPH)};
    int position = pair_map_get(list->by_hash, quad_hash(quad), 0);

    if (position == ABSENT)
        return false;

    Unused *unused = &list->axioms.items[position];
    unused->was_listed = true;
    unused->has_row = same_text(unused->text, row_text(scan, GAPS_AXIOM)) &&
                      same_text(unused->gap.reason, row_text(scan, GAPS_REASON));
    return unused->has_row;
}

void unused_axioms_store(const Normaliser *normaliser)
{
    UnusedList list = list_gaps(normaliser);
    int new_count = 0;

    catalog_begin_change();
    for (RowScan *scan = rows_all("axiom_gaps"); rows_next(scan);)
        if (!row_is_right(&list, scan))
            row_delete(scan);
    each_position(i, &list.axioms) {
        const Unused *unused = &list.axioms.items[i];
        Quad axiom = unused->gap.axiom;

        new_count += !unused->was_listed;
        if (!unused->has_row)
            row_insert("axiom_gaps", cell_int(axiom.graph), cell_int(axiom.subject),
                       cell_int(axiom.predicate), cell_int(axiom.object), cell_text(unused->text),
                       cell_text(unused->gap.reason));
    }
    catalog_changed();
    if (new_count > 0)
        ereport(NOTICE,
                errmsg_plural("the reasoner cannot fully use %d axiom",
                              "the reasoner cannot fully use %d axioms", new_count, new_count),
                errhint("The view ontodb.unused_axioms lists them, each with the reason."));
}
