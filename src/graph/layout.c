/* Gives tables to a rule's groups, the largest first, and records the placements. */
#include "graph/layout.h"

#include "catalog/cache.h"
#include "catalog/rows.h"
#include "graph/layout_choice.h"
#include "graph/layout_rows.h"
#include "graph/triple_ddl.h"
#include "graph/triple_sources.h"
#include "segment/adjacency_cache.h"

#include "utils/hsearch.h"

typedef struct Group {
    TripleKind name;
    int64 rows;
    ElementId table;
} Group;

typedef struct Planner {
    const LayoutRule *rule;
    HTAB *groups; /* those with a table, and those being placed */
    int table_count;
} Planner;

/* The group of the shared table that takes what has no table of its own. */
static TripleKind others_like(const LayoutRule *rule, TripleKind kind)
{
    bool is_type = rule->parts_types && kind.class_term != NO_TERM;

    return (TripleKind){is_type ? KNOWN(RDF_TYPE) : NO_TERM, NO_TERM, kind.partition};
}

static Group *group_named(Planner *planner, TripleKind name)
{
    bool found;
    Group *group = hash_search(planner->groups, &name, HASH_ENTER, &found);

    if (!found)
        *group = (Group){.name = name};
    return group;
}

static void read_tables(Planner *planner)
{
    for (RowScan *scan = rows_all("triple_tables"); rows_next(scan);) {
        TripleKind name = {row_int(scan, TRIPLE_TABLES_PREDICATE),
                           row_int(scan, TRIPLE_TABLES_CLASS),
                           row_int(scan, TRIPLE_TABLES_PARTITION)};

        group_named(planner, name)->table = row_int(scan, TRIPLE_TABLES_ID);
        planner->table_count += !row_bool(scan, TRIPLE_TABLES_IS_SHARED);
    }
}

static ElementId make_table(TripleKind name, bool is_shared)
{
    ElementId id = catalog_new_id();

    row_insert("triple_tables", cell_int(id), cell_int(name.predicate), cell_int(name.class_term),
               cell_bool(is_shared), cell_int(name.partition));
    adjacency_cache_note_write();
    triple_table_create(id);
    return id;
}

static ElementId table_of(Planner *planner, Group *group, bool is_shared)
{
    if (group->table == NO_ELEMENT) {
        group->table = make_table(group->name, is_shared);
        planner->table_count += !is_shared;
    }
    return group->table;
}

/* The bar rises as room runs out, which saves the last tables for large groups that come late. */
static bool deserves_table(const Planner *planner, const Group *group)
{
    int most = planner->rule->most_tables;
    int used = planner->table_count;
    int stage = used < most / 2 ? 0 : used < most * 3 / 4 ? 1 : 2;

    return used < most && group->name.partition != PARTITION_ARRIVALS &&
           group->rows >= planner->rule->least_rows[stage];
}

static int largest_first(const ListCell *a, const ListCell *b)
{
    const Group *left = lfirst(a);
    const Group *right = lfirst(b);

    if (left->rows != right->rows)
        return left->rows > right->rows ? -1 : 1;
    return memcmp(&left->name, &right->name, sizeof(TripleKind));
}

static void choose_tables(Planner *planner, const List *unplaced)
{
    TripleKind *names = palloc(list_length(unplaced) * sizeof(TripleKind));
    List *groups = NIL;

    each(Placement, placement, unplaced)
        names[each_index(placement)] = placement->kind;
    if (planner->rule->group != NULL)
        planner->rule->group(list_length(unplaced), names);
    each(Placement, placement, unplaced) {
        Group *group = group_named(planner, names[each_index(placement)]);

        if (group->rows == 0)
            groups = lappend(groups, group);
        group->rows += placement->rows;
    }
    list_sort(groups, largest_first);
    each(Group, group, groups)
        if (deserves_table(planner, group))
            table_of(planner, group, false);

    each(Placement, placement, unplaced) {
        TripleKind shared = others_like(planner->rule, placement->kind);

        placement->table = group_named(planner, names[each_index(placement)])->table;
        if (placement->table == NO_ELEMENT)
            placement->table = table_of(planner, group_named(planner, shared), true);
    }
}

void layout_place(const List *placements)
{
    HASHCTL options = {
        .keysize = sizeof(TripleKind), .entrysize = sizeof(Group), .hcxt = CurrentMemoryContext};
    Planner planner = {.rule = layout_in_force(),
                       .groups = hash_create("ontodb groups", 64, &options,
                                             HASH_ELEM | HASH_BLOBS | HASH_CONTEXT)};
    List *unplaced = NIL;

    catalog_begin_change();
    each(Placement, placement, placements)
        if (placement->table == NO_ELEMENT)
            unplaced = lappend(unplaced, placement);
    read_tables(&planner);
    choose_tables(&planner, unplaced);
    each(Placement, placement, placements) {
        CHECK_FOR_INTERRUPTS();
        row_insert("placements", cell_int(placement->kind.predicate),
                   cell_int(placement->kind.class_term), cell_int(placement->table));
    }
    hash_destroy(planner.groups);
    catalog_changed();
}

void layout_anchor(void)
{
    if (triple_tables(NO_TERM, NO_TERM) != NIL)
        return;
    catalog_begin_change();
    make_table((TripleKind){NO_TERM, NO_TERM, PARTITION_NEITHER}, true);
    catalog_changed();
}
