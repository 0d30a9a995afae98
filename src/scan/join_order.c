/*
 * Orders a large join of triple patterns by a beam search. Patterns on one variable can all be
 * joined with one another, so PostgreSQL's exhaustive search takes seconds for a dozen of them.
 */
#include "scan/wrapper.h"

#include "scan/scanned.h"

#include "optimizer/geqo.h"
#include "optimizer/joininfo.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"

enum {
    FEWEST_RELATIONS = 6,
    WIDEST_BEAM = 12,
    NARROWEST_BEAM = 2,
    JOINS_A_LEVEL = 128
};

static join_search_hook_type next_hook;

/* With an outer or a lateral join, some orders are illegal, and a beam could lose all the others.
 */
static bool suits_beam(const PlannerInfo *root, const List *relations)
{
    Relids all = NULL;
    int patterns = 0;

    each(RelOptInfo, rel, relations) {
        if (!bms_is_empty(rel->lateral_relids))
            return false;
        patterns += rel_is_scanned(rel);
        all = bms_add_members(all, rel->relids);
    }
    each(SpecialJoinInfo, join, root->join_info_list) {
        if (bms_overlap(join->min_lefthand, all) && bms_overlap(join->min_righthand, all))
            return false;
    }
    return patterns >= FEWEST_RELATIONS;
}

/* A cross product only where nothing is joined with it. */
static List *partners_of(PlannerInfo *root, RelOptInfo *rel, const List *relations)
{
    List *joined = NIL;
    List *others = NIL;

    each(RelOptInfo, other, relations) {
        if (bms_overlap(rel->relids, other->relids))
            continue;
        if (have_relevant_joinclause(root, rel, other))
            joined = lappend(joined, other);
        else
            others = lappend(others, other);
    }
    return joined != NIL ? joined : others;
}

/* Each row will cost something in the joins that remain. */
static int most_promising_first(const ListCell *a, const ListCell *b)
{
    const RelOptInfo *rels[] = {lfirst(a), lfirst(b)};
    Cost left = rels[0]->cheapest_total_path->total_cost + rels[0]->rows * cpu_tuple_cost;
    Cost right = rels[1]->cheapest_total_path->total_cost + rels[1]->rows * cpu_tuple_cost;

    return left != right ? (left > right) - (left < right)
                         : bms_compare(rels[0]->relids, rels[1]->relids);
}

static List *next_level(PlannerInfo *root, const List *level, const List *relations, bool is_last)
{
    List *joins = NIL;

    each(RelOptInfo, rel, level) {
        each(RelOptInfo, partner, partners_of(root, rel, relations)) {
            CHECK_FOR_INTERRUPTS();
            joins = list_append_unique_ptr(joins, make_join_rel(root, rel, partner));
        }
    }
    each(RelOptInfo, join, joins) {
        generate_partitionwise_join_paths(root, join);
        if (!is_last)
            generate_useful_gather_paths(root, join, false);
        set_cheapest(join);
    }
    return joins;
}

static RelOptInfo *search_joins(PlannerInfo *root, int count, List *relations)
{
    int width = Max(NARROWEST_BEAM, Min(WIDEST_BEAM, JOINS_A_LEVEL / count));
    List *level = list_copy(relations);

    if (next_hook != NULL)
        return next_hook(root, count, relations);
    if (!suits_beam(root, relations))
        return enable_geqo && count >= geqo_threshold
                   ? geqo(root, count, relations)
                   : standard_join_search(root, count, relations);
    for (int size = 2; size <= count; size++) {
        list_sort(level, most_promising_first);
        level = next_level(root, list_truncate(level, width), relations, size == count);
    }
    return linitial(level);
}

void wrapper_join_order_install(void)
{
    next_hook = join_search_hook;
    join_search_hook = search_joins;
}
