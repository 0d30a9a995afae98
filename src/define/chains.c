/*
 * Writes the transitive chains (TRANS §2). A class enters after its parents, and is put at the end
 * of just enough chains to meet each of its ancestors in one: its cover. Every row says which class
 * it was added for, so removing a class and its descendants undoes exactly what adding them did.
 */
#include "define/chains.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "catalog/tables.h"

/* A chain of a parent's cover, from its top down to that parent. */
typedef struct Stretch {
    int64 chain;
    IdList members;
    IdList levels;
    bool reaches_tail;
} Stretch;

typedef struct Cover {
    ElementId class_id;
    int64 level;
    List *stretches;
    IdList ancestors;
    bool *is_covered; /* of each ancestor */
} Cover;

static Stretch *read_stretch(int64 chain, ElementId parent)
{
    Stretch *stretch = new_zeroed(Stretch);
    RowScan *scan = rows_with("chains_pkey", chain);

    stretch->chain = chain;
    while (rows_next(scan)) {
        ids_append(&stretch->members, row_int(scan, CHAINS_MEMBER));
        ids_append(&stretch->levels, row_int(scan, CHAINS_LEVEL));
        if (row_int(scan, CHAINS_MEMBER) == parent) {
            stretch->reaches_tail = !rows_exist(scan);
            break;
        }
    }
    return stretch;
}

static void read_parent(Cover *cover, ElementId parent)
{
    RowScan *scan = rows_with("chains_by_cover", parent, parent);

    while (rows_next(scan)) {
        Stretch *stretch = read_stretch(row_int(scan, CHAINS_CHAIN), parent);

        cover->level = Max(cover->level, row_int(scan, CHAINS_LEVEL) + 1);
        cover->stretches = lappend(cover->stretches, stretch);
        ids_append_all(&cover->ancestors, &stretch->members);
    }
}

static bool *covered_flag(const Cover *cover, ElementId ancestor)
{
    return &cover->is_covered[ids_position(&cover->ancestors, ancestor)];
}

static int gain_of(const Cover *cover, const Stretch *stretch)
{
    int gain = 0;

    CHECK_FOR_INTERRUPTS();
    each_id(member, &stretch->members)
        gain += !*covered_flag(cover, member);
    return gain;
}

static const Stretch *best_stretch(const Cover *cover, bool reaches_tail)
{
    const Stretch *best = NULL;
    int best_gain = 0;

    each(Stretch, stretch, cover->stretches) {
        int gain = stretch->reaches_tail == reaches_tail ? gain_of(cover, stretch) : 0;

        if (gain > best_gain) {
            best = stretch;
            best_gain = gain;
        }
    }
    return best;
}

static void add_link(const Cover *cover, int64 chain, int64 level, ElementId member)
{
    row_insert("chains", cell_int(chain), cell_int(level), cell_int(member),
               cell_int(cover->class_id));
}

static void extend_chain(Cover *cover, const Stretch *stretch)
{
    each_id(member, &stretch->members)
        *covered_flag(cover, member) = true;
    add_link(cover, stretch->chain, cover->level, cover->class_id);
}

/* Any part of a chain is a chain, so the copy leaves out what is covered already. */
static void branch_off(Cover *cover, const Stretch *stretch)
{
    int64 chain = catalog_new_id();

    for (int i = 0; i < stretch->members.count; i++) {
        bool *is_covered = covered_flag(cover, stretch->members.ids[i]);

        if (!*is_covered)
            add_link(cover, chain, stretch->levels.ids[i], stretch->members.ids[i]);
        *is_covered = true;
    }
    add_link(cover, chain, cover->level, cover->class_id);
}

static void cover_class(void *class_id)
{
    Cover cover = {.class_id = *(ElementId *)class_id, .level = 1};
    IdList parents = class_declared_parents(cover.class_id);
    const Stretch *stretch;

    each_id(parent, &parents)
        read_parent(&cover, parent);
    ids_sort(&cover.ancestors);
    cover.is_covered = palloc0(cover.ancestors.count * sizeof(bool));

    if (parents.count == 0)
        add_link(&cover, catalog_new_id(), cover.level, cover.class_id);
    while ((stretch = best_stretch(&cover, true)) != NULL)
        extend_chain(&cover, stretch);
    while ((stretch = best_stretch(&cover, false)) != NULL)
        branch_off(&cover, stretch);
    catalog_changed();
}

static void enter_class(ElementId class_id, const IdList parents[PARENT_KIND_COUNT])
{
    int ordinal = 0;

    for (int kind = 0; kind < PARENT_KIND_COUNT; kind++)
        each_id(parent, &parents[kind]) {
            row_insert("parents", cell_int(class_id), cell_int(ordinal), cell_int(parent),
                       cell_int(kind));
            ordinal++;
        }
    if (ordinal == 0)
        row_insert("parents", cell_int(class_id), cell_int(0), cell_int(ROOT_CLASS),
                   cell_int(PARENT_IS_A));
    catalog_changed();
    cover_class(&class_id);
}

void chains_add(ElementId class_id, const IdList *parents)
{
    enter_class(class_id, (IdList[PARENT_KIND_COUNT]){[PARENT_IS_A] = *parents});
}

void chains_remove(ElementId class_id)
{
    rows_delete(rows_with("chains_by_cover", class_id));
    rows_delete(rows_with("parents_pkey", class_id));
}

void chains_move(ElementId class_id, ParentKind kind, const IdList *parents)
{
    IdList by_kind[PARENT_KIND_COUNT];
    IdList descendants = {0};

    for (ParentKind other = 0; other < PARENT_KIND_COUNT; other++)
        by_kind[other] = other == kind ? *parents : class_parents_of_kind(class_id, other);

    /* The move changes no edge among the descendants, so their old order still holds. */
    ids_append_all(&descendants, class_descendants(class_id));
    classes_sort_top_down(&descendants);
    chains_remove(class_id);
    each_id(descendant, &descendants)
        rows_delete(rows_with("chains_by_cover", descendant));

    enter_class(class_id, by_kind);
    each_id(descendant, &descendants)
        catalog_run_in_scratch(cover_class, &descendant);
}
