/*
 * Writes the transitive chains (TRANS §2). Members that subsume one another form a component, which
 * enters after its parents, and is put at the end of just enough chains to meet each ancestor in
 * one: its cover. Every row says which member it was added for, so removing a member and its
 * descendants undoes exactly what adding them did.
 */
#include "define/chain_cover.h"

#include "catalog/cache.h"
#include "catalog/id_table.h"
#include "catalog/row_batch.h"
#include "catalog/tables.h"

typedef struct Member {
    ElementId id;
    int64 level; /* 0 until it has a cover */
    List *cover; /* Stretch */
    bool is_entering;
    IdList parents;
    const struct Member *covered_for; /* the last component whose chains have met this */

    /* For Tarjan's search of components. */
    int order;
    int lowest;
    int next_parent;
} Member;

typedef struct Chain {
    int64 id;
    List *members; /* Member, from the top down */
    bool is_whole; /* else it goes on below these */
} Chain;

/* A chain from its top down to some level. */
typedef struct Stretch {
    Chain *chain;
    int length;
} Stretch;

typedef struct Covering {
    HTAB *members;
    RowBatch *batch;
    int visited;
    List *unplaced; /* Member: visited, and in no component yet */
} Covering;

static Member *member_of(const Covering *covering, ElementId id)
{
    return id_enter(covering->members, id, sizeof(Member), NULL);
}

static Stretch *whole_stretch(Chain *chain)
{
    Stretch *stretch = palloc(sizeof(Stretch));

    *stretch = (Stretch){chain, list_length(chain->members)};
    return stretch;
}

static Chain *read_chain(const Covering *covering, int64 id, int64 last_level)
{
    Chain *chain = palloc(sizeof(Chain));
    RowScan *scan = rows_with("chains_pkey", id);

    *chain = (Chain){.id = id, .is_whole = true};
    while (rows_next(scan)) {
        if (row_int(scan, CHAINS_LEVEL) > last_level) {
            chain->is_whole = false;
            rows_end(scan);
            break;
        }

        Member *member = member_of(covering, row_int(scan, CHAINS_MEMBER));
        member->level = row_int(scan, CHAINS_LEVEL);
        chain->members = lappend(chain->members, member);
    }
    return chain;
}

/* Equivalent members share the one copy of their cover, so that no chain is extended twice. */
static void read_cover(const Covering *covering, Member *parent)
{
    RowScan *scan = rows_with("chains_by_cover", parent->id, parent->id);
    List *cover = NIL;

    while (rows_next(scan))
        cover = lappend(cover, whole_stretch(read_chain(covering, row_int(scan, CHAINS_CHAIN),
                                                        row_int(scan, CHAINS_LEVEL))));
    each(Member, member, cover != NIL ? ((Stretch *)linitial(cover))->chain->members : NIL)
        if (member->level == parent->level)
            member->cover = cover;
}

static bool reaches_tail(const Stretch *stretch)
{
    return stretch->chain->is_whole && stretch->length == list_length(stretch->chain->members);
}

static Member *member_at(const Stretch *stretch, int position)
{
    return list_nth(stretch->chain->members, position);
}

static const Stretch *best_stretch(const List *stretches, const Member *head, bool at_tail)
{
    const Stretch *best = NULL;
    int best_gain = 0;

    each(Stretch, stretch, stretches) {
        int gain = 0;

        CHECK_FOR_INTERRUPTS();
        for (int i = 0; reaches_tail(stretch) == at_tail && i < stretch->length; i++)
            gain += member_at(stretch, i)->covered_for != head;
        if (gain > best_gain) {
            best = stretch;
            best_gain = gain;
        }
    }
    return best;
}

static void add_link(const Covering *covering, Chain *chain, Member *member,
                     const Member *added_for)
{
    chain->members = lappend(chain->members, member);
    batch_insert(covering->batch, "chains", cell_int(chain->id), cell_int(member->level),
                 cell_int(member->id), cell_int(added_for->id));
}

static Chain *new_chain(void)
{
    Chain *chain = palloc(sizeof(Chain));

    *chain = (Chain){.id = catalog_new_id(), .is_whole = true};
    return chain;
}

static void append_component(const Covering *covering, Chain *chain, const List *component)
{
    Member *head = linitial(component);

    each(Member, member, component)
        add_link(covering, chain, member, member);
    head->cover = lappend(head->cover, whole_stretch(chain));
}

/* Any part of a chain is a chain, so a copy leaves out what is covered already. */
static void follow_stretch(const Covering *covering, const Stretch *stretch, const List *component)
{
    const Member *head = linitial(component);
    Chain *chain = reaches_tail(stretch) ? stretch->chain : new_chain();

    for (int i = 0; i < stretch->length; i++) {
        Member *ancestor = member_at(stretch, i);

        if (chain != stretch->chain && ancestor->covered_for != head)
            add_link(covering, chain, ancestor, head);
        ancestor->covered_for = head;
    }
    append_component(covering, chain, component);
}

static void cover_component(const Covering *covering, const List *component)
{
    const Member *head = linitial(component);
    const Stretch *stretch;
    List *stretches = NIL;
    int64 level = 1;

    each(Member, member, component)
        each_id(id, &member->parents) {
            Member *parent = member_of(covering, id);

            if (!parent->is_entering && parent->cover == NIL)
                read_cover(covering, parent);
            level = Max(level, parent->level + 1);
            stretches = list_concat(stretches, parent->cover);
        }
    each(Member, member, component)
        member->level = level;

    if (stretches == NIL)
        append_component(covering, new_chain(), component);
    else if (list_length(stretches) == 1 && reaches_tail(linitial(stretches)))
        append_component(covering, ((Stretch *)linitial(stretches))->chain, component);
    else
        for (int at_tail = 1; at_tail >= 0; at_tail--)
            while ((stretch = best_stretch(stretches, head, at_tail)) != NULL)
                follow_stretch(covering, stretch, component);
    each(Member, member, component)
        member->cover = head->cover;
    list_free(stretches);
}

static List *visit(Covering *covering, List *path, Member *member)
{
    member->order = member->lowest = ++covering->visited;
    covering->unplaced = lappend(covering->unplaced, member);
    return lappend(path, member);
}

static void close_component(Covering *covering, const Member *head)
{
    int first = list_length(covering->unplaced) - 1;

    while (list_nth(covering->unplaced, first) != head)
        first--;

    List *component = list_copy_tail(covering->unplaced, first);
    covering->unplaced = list_truncate(covering->unplaced, first);
    cover_component(covering, component);
    list_free(component);
}

/* Tarjan's algorithm, without recursion. It closes a component after all those above it. */
static void cover_upwards(Covering *covering, Member *start)
{
    List *path = visit(covering, NIL, start);

    while (path != NIL) {
        Member *member = llast(path);

        CHECK_FOR_INTERRUPTS();
        if (member->next_parent == member->parents.count) {
            if (member->lowest == member->order)
                close_component(covering, member);
            path = list_delete_last(path);
            continue;
        }

        Member *parent = member_of(covering, member->parents.ids[member->next_parent]);
        if (parent->is_entering && parent->order == 0) {
            path = visit(covering, path, parent);
            continue;
        }
        if (parent->is_entering && parent->level == 0)
            member->lowest = Min(member->lowest, parent->lowest);
        member->next_parent++;
    }
}

void chains_cover(const IdList *members)
{
    Covering covering = {.members = id_table(sizeof(Member)), .batch = batch_open()};

    each_id(id, members) {
        Member *member = member_of(&covering, id);

        member->is_entering = true;
        for (RowScan *scan = rows_with("parents_pkey", id); rows_next(scan);)
            if (row_int(scan, PARENTS_PARENT) != ROOT_CLASS)
                ids_append(&member->parents, row_int(scan, PARENTS_PARENT));
    }
    each_id(id, members)
        if (member_of(&covering, id)->order == 0)
            cover_upwards(&covering, member_of(&covering, id));
    batch_close(covering.batch);
    hash_destroy(covering.members);
    catalog_changed();
}

IdList members_and_descendants(const IdList *members)
{
    HTAB *seen = id_table(sizeof(ElementId));
    IdList reached = {0};

    ids_append_all(&reached, members);
    each_id(member, &reached) {
        bool is_new;

        id_enter(seen, member, sizeof(ElementId), &is_new);
        if (is_new)
            rows_collect(rows_with("parents_by_parent", member), PARENTS_CHILD, &reached);
    }
    hash_destroy(seen);
    ids_sort(&reached);
    return reached;
}

void chains_uncover(const IdList *members)
{
    each_id(member, members)
        rows_delete(rows_with("chains_by_cover", member));
    catalog_changed();
}
