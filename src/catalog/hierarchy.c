/* Reads ancestors and descendants off the transitive chains. src/define/chains.c writes them. */
#include "catalog/hierarchy.h"

#include "catalog/cache.h"
#include "catalog/metaschema.h"
#include "catalog/rows.h"
#include "catalog/tables.h"

typedef struct Link {
    int64 level;
    ElementId member;
} Link;

typedef struct Lineage {
    IdList ancestors;
    IdList top_down;
} Lineage;

static int64 class_level(ElementId class_id)
{
    return rows_first_int(rows_with("chains_by_cover", class_id, class_id), CHAINS_LEVEL);
}

static int compare_links(const ListCell *a, const ListCell *b)
{
    const Link *left = lfirst(a);
    const Link *right = lfirst(b);

    if (left->level != right->level)
        return left->level < right->level ? -1 : 1;
    return (left->member > right->member) - (left->member < right->member);
}

void classes_sort_top_down(IdList *classes)
{
    List *links = NIL;

    each_id(class_id, classes) {
        Link *link = palloc(sizeof(Link));

        *link = (Link){class_level(class_id), class_id};
        links = lappend(links, link);
    }
    list_sort(links, compare_links);
    each(Link, link, links)
        classes->ids[each_index(link)] = link->member;
    list_free_deep(links);
}

static List *append_links_down_to(List *links, int64 chain, int64 level)
{
    RowScan *scan = rows_with("chains_pkey", chain);

    while (rows_next(scan)) {
        Link link = {row_int(scan, CHAINS_LEVEL), row_int(scan, CHAINS_MEMBER)};

        if (link.level > level) {
            rows_end(scan);
            break;
        }
        links = lappend(links, memcpy(palloc(sizeof(Link)), &link, sizeof(Link)));
    }
    return links;
}

/* The few chains that were chosen to cover the class hold all its ancestors. */
static void *load_lineage(ElementId class_id)
{
    Lineage *lineage = new_zeroed(Lineage);
    RowScan *cover = rows_with("chains_by_cover", class_id, class_id);
    ElementId previous = NO_ELEMENT;
    List *links = NIL;

    while (rows_next(cover))
        links =
            append_links_down_to(links, row_int(cover, CHAINS_CHAIN), row_int(cover, CHAINS_LEVEL));
    list_sort(links, compare_links);
    each(Link, link, links) {
        if (link->member != class_id && link->member != previous)
            ids_append(&lineage->top_down, link->member);
        previous = link->member;
    }
    list_free_deep(links);
    ids_append_all(&lineage->ancestors, &lineage->top_down);
    ids_sort(&lineage->ancestors);
    return lineage;
}

const IdList *class_ancestors(ElementId class_id)
{
    return &((Lineage *)catalog_cached(load_lineage, class_id))->ancestors;
}

const IdList *class_ancestors_top_down(ElementId class_id)
{
    return &((Lineage *)catalog_cached(load_lineage, class_id))->top_down;
}

static void collect_all_classes(IdList *classes)
{
    IdList entities = entity_family(ENTITY_CLASS);

    each_id(entity, &entities)
        rows_collect(rows_with("elements_by_entity", entity), ELEMENTS_ID, classes);
}

static void collect_descendants(ElementId class_id, IdList *descendants)
{
    RowScan *chains = rows_with("chains_by_member", class_id);

    while (rows_next(chains)) {
        RowScan *below = rows_above("chains_pkey", row_int(chains, CHAINS_CHAIN),
                                    row_int(chains, CHAINS_LEVEL) - 1);

        while (rows_next(below))
            if (row_int(below, CHAINS_MEMBER) != class_id)
                ids_append(descendants, row_int(below, CHAINS_MEMBER));
    }
}

static void *load_descendants(ElementId class_id)
{
    IdList *descendants = new_zeroed(IdList);

    if (class_id == ROOT_CLASS)
        collect_all_classes(descendants);
    else
        collect_descendants(class_id, descendants);
    ids_sort(descendants);
    if (descendants->capacity > 4 * descendants->count) {
        descendants->capacity = descendants->count;
        descendants->ids = repalloc(descendants->ids, descendants->count * sizeof(ElementId));
    }
    return descendants;
}

const IdList *class_descendants(ElementId class_id)
{
    return catalog_cached(load_descendants, class_id);
}

IdList class_family(ElementId class_id)
{
    IdList family = {0};

    if (class_id != ROOT_CLASS)
        ids_append(&family, class_id);
    ids_append_all(&family, class_descendants(class_id));
    ids_sort(&family);
    return family;
}

static void *load_declared_parents(ElementId class_id)
{
    RowScan *scan = rows_with("parents_pkey", class_id);
    IdList *parents = new_zeroed(IdList);

    while (rows_next(scan))
        if (row_int(scan, PARENTS_PARENT) != ROOT_CLASS)
            ids_append(parents, row_int(scan, PARENTS_PARENT));
    return parents;
}

IdList class_declared_parents(ElementId class_id)
{
    IdList parents = {0};

    ids_append_all(&parents, catalog_cached(load_declared_parents, class_id));
    return parents;
}

static void *load_parents(ElementId class_id)
{
    IdList *parents = load_declared_parents(class_id);

    ids_sort(parents);
    return parents;
}

const IdList *class_parents(ElementId class_id)
{
    return catalog_cached(load_parents, class_id);
}

static void *load_children(ElementId class_id)
{
    IdList *children = new_zeroed(IdList);

    rows_collect(rows_with("parents_by_parent", class_id), PARENTS_CHILD, children);
    return children;
}

const IdList *class_children(ElementId class_id)
{
    return catalog_cached(load_children, class_id);
}

bool class_is_under(ElementId sub, ElementId super)
{
    return sub == super || super == ROOT_CLASS || ids_contain(class_ancestors(sub), super);
}

/* A parent on its own level shows that a class has equivalents; they are among its ancestors. */
static void add_equivalents(IdList *classes)
{
    IdList equivalents = {0};

    ids_sort(classes);
    each_id(class_id, classes)
        each_id(parent, class_parents(class_id))
            if (!ids_contain(classes, parent) && class_level(parent) == class_level(class_id))
                ids_append_all(&equivalents, class_ancestors(class_id));
    ids_append_all(classes, &equivalents);
    ids_sort(classes);
}

/* The common ancestors are closed upwards, so one is least unless it is above another. */
IdList class_least_common_ancestors(ElementId a, ElementId b)
{
    IdList candidates = {0};
    IdList common = {0};
    IdList higher = {0};
    IdList least = {0};

    if (a != ROOT_CLASS)
        ids_append(&candidates, a);
    ids_append_all(&candidates, class_ancestors(a));
    each_id(candidate, &candidates)
        if (class_is_under(b, candidate)) {
            ids_append(&common, candidate);
            each_id(parent, class_parents(candidate))
                if (class_level(parent) < class_level(candidate))
                    ids_append(&higher, parent);
        }
    add_equivalents(&higher);
    each_id(candidate, &common)
        if (!ids_contain(&higher, candidate))
            ids_append(&least, candidate);
    ids_sort(&least);
    return least;
}

IdList class_parents_of_kind(ElementId class_id, ParentKind kind)
{
    RowScan *scan = rows_with("parents_pkey", class_id);
    IdList parents = {0};

    while (rows_next(scan))
        if (row_int(scan, PARENTS_PARENT) != ROOT_CLASS && row_int(scan, PARENTS_KIND) == kind)
            ids_append(&parents, row_int(scan, PARENTS_PARENT));
    return parents;
}

static void *load_has_only_is_a(ElementId unused)
{
    bool *only_is_a = palloc(sizeof(bool));

    *only_is_a = true;
    for (int kind = PARENT_IS_A + 1; kind < PARENT_KIND_COUNT; kind++)
        *only_is_a &= !rows_exist(rows_with("parents_by_kind", kind));
    return only_is_a;
}

static void *load_is_a_parents(ElementId class_id)
{
    IdList *parents = palloc(sizeof(IdList));

    *parents = class_parents_of_kind(class_id, PARENT_IS_A);
    return parents;
}

static void *load_inherited_ancestors(ElementId class_id)
{
    const IdList *ancestors = class_ancestors(class_id);
    IdList *inherited;
    bool *is_reached;

    if (*(bool *)catalog_cached(load_has_only_is_a, 0))
        return unconstify(IdList *, ancestors);
    inherited = new_zeroed(IdList);
    is_reached = palloc0(ancestors->count * sizeof(bool));
    for (int next = -1; next < inherited->count; next++) {
        const IdList *parents =
            catalog_cached(load_is_a_parents, next < 0 ? class_id : inherited->ids[next]);

        each_id(parent, parents) {
            int position = ids_position(ancestors, parent);

            if (position >= 0 && !is_reached[position]) {
                is_reached[position] = true;
                ids_append(inherited, parent);
            }
        }
    }
    ids_sort(inherited);
    return inherited;
}

const IdList *class_inherited_ancestors(ElementId class_id)
{
    return catalog_cached(load_inherited_ancestors, class_id);
}
