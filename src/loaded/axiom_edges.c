/*
 * Keeps the edges that axioms put into the hierarchies, and rebuilds only the chains below those
 * that change. A property has rows in ontodb.chains only once it has had an edge.
 */
#include "loaded/mirror.h"

#include "catalog/cache.h"
#include "catalog/loaded.h"
#include "catalog/tables.h"
#include "define/chain_cover.h"
#include "define/chains.h"
#include "define/moves.h"

typedef struct Edges {
    ElementId child;
    IdList stored;
    IdList wanted;
    bool is_parent;
} Edges;

typedef struct Hierarchy {
    const Survey *survey;
    Role role;
    HTAB *edges;
} Hierarchy;

static Edges *edges_of(const Hierarchy *hierarchy, ElementId child)
{
    return id_enter(hierarchy->edges, child, sizeof(Edges), NULL);
}

static void want_edge(TermId sub, TermId super, void *context)
{
    const Hierarchy *hierarchy = context;
    ElementId child = survey_concept(hierarchy->survey, hierarchy->role, sub);
    ElementId parent = survey_concept(hierarchy->survey, hierarchy->role, super);

    if (child == NO_ELEMENT || parent == NO_ELEMENT || child == parent)
        return;
    ids_append(&edges_of(hierarchy, child)->wanted, parent);
    edges_of(hierarchy, parent)->is_parent = true;
}

/* OntoQL has declared some of them too. */
static void leave_out_declared(Edges *edges)
{
    IdList declared = class_parents_of_kind(edges->child, PARENT_IS_A);
    IdList case_ofs = class_parents_of_kind(edges->child, PARENT_CASE_OF);
    int kept = 0;

    ids_append_all(&declared, &case_ofs);
    ids_sort(&declared);
    each_id(parent, &edges->wanted)
        if (!ids_contain(&declared, parent))
            edges->wanted.ids[kept++] = parent;
    edges->wanted.count = kept;
}

static bool has_changed(const Hierarchy *hierarchy, const Mention *mention)
{
    Edges *edges = edges_of(hierarchy, mention->concept);

    if (mention->is_own && edges->wanted.count > 0)
        leave_out_declared(edges);
    ids_sort(&edges->stored);
    ids_sort(&edges->wanted);
    if (edges->stored.count != edges->wanted.count)
        return true;
    each_id(parent, &edges->wanted)
        if (!ids_contain(&edges->stored, parent))
            return true;
    if (hierarchy->role == ROLE_CLASS)
        return mention->is_new;
    return edges->is_parent && !rows_exist(rows_with("chains_by_cover", mention->concept));
}

/* Move: one for each changed class that has a class of OntoQL's at or below it. */
static List *begin_moves(const Hierarchy *hierarchy, const IdList *changed, const IdList *affected)
{
    IdList above_own = {0};
    List *moves = NIL;

    each(Mention, mention, hierarchy->survey->in_order[ROLE_CLASS])
        if (mention->is_own && ids_contain(affected, mention->concept)) {
            ids_append(&above_own, mention->concept);
            ids_append_all(&above_own, class_ancestors(mention->concept));
        }
    ids_sort(&above_own);
    each_id(class_id, changed)
        if (ids_contain(&above_own, class_id))
            moves = lappend(moves, move_begin(class_id));
    return moves;
}

static void rewrite_parents(const Hierarchy *hierarchy, const IdList *changed,
                            const IdList *leaving)
{
    RowBatch *batch = batch_open();

    each_id(child, changed) {
        IdList parents[PARENT_KIND_COUNT] = {[PARENT_AXIOM] = edges_of(hierarchy, child)->wanted};

        for (RowScan *scan = rows_with("parents_pkey", child); rows_next(scan);) {
            int64 kind = row_int(scan, PARENTS_KIND);

            if (kind != PARENT_AXIOM && row_int(scan, PARENTS_PARENT) != ROOT_CLASS)
                ids_append(&parents[kind], row_int(scan, PARENTS_PARENT));
            row_delete(scan);
        }
        if (!ids_contain(leaving, child))
            parents_insert(batch, child, parents, hierarchy->role == ROLE_CLASS);
    }
    batch_close(batch);
}

static IdList without(const IdList *members, const IdList *leaving)
{
    IdList staying = {0};

    each_id(member, members)
        if (!ids_contain(leaving, member))
            ids_append(&staying, member);
    return staying;
}

void settle_edges(const Survey *survey, Role role, const IdList *leaving)
{
    Hierarchy hierarchy = {survey, role, id_table(sizeof(Edges))};
    IdList changed = {0};

    visit_subsumptions(role, want_edge, &hierarchy);
    for (RowScan *scan = rows_with("parents_by_kind", PARENT_AXIOM); rows_next(scan);)
        ids_append(&edges_of(&hierarchy, row_int(scan, PARENTS_CHILD))->stored,
                   row_int(scan, PARENTS_PARENT));
    each(Mention, mention, survey->in_order[role])
        if (mention->concept != NO_ELEMENT &&
            (has_changed(&hierarchy, mention) || ids_contain(leaving, mention->concept)))
            ids_append(&changed, mention->concept);
    if (changed.count == 0)
        return;

    /* A new edge starts at a changed member, so the old edges lead to all that is affected. */
    IdList affected = members_and_descendants(&changed);
    IdList staying = without(&affected, leaving);
    List *moves = role == ROLE_CLASS ? begin_moves(&hierarchy, &changed, &affected) : NIL;
    rewrite_parents(&hierarchy, &changed, leaving);
    chains_uncover(&affected);
    chains_cover(&staying);
    each(Move, move, moves)
        if (!ids_contain(leaving, move->class_id))
            move_finish(move, false);
}

void enter_at_top(const Survey *survey)
{
    RowBatch *batch = batch_open();
    IdList classes = {0};

    each(Mention, mention, survey->in_order[ROLE_CLASS])
        if (mention->is_new) {
            parents_insert(batch, mention->concept, (IdList[PARENT_KIND_COUNT]){0}, true);
            ids_append(&classes, mention->concept);
        }
    batch_close(batch);
    chains_cover(&classes);
}
