/* The layouts that there are, and the row of ontodb.layout_choice that names one of them. */
#include "graph/layout_choice.h"

#include "catalog/cache.h"
#include "catalog/rows.h"
#include "graph/layout_rows.h"

typedef struct Choice {
    const LayoutRule *rule;
    int64 version;
} Choice;

/*
 * A move between two layouts of this size takes some 4,500 locks, and a query that reads all the
 * tables 400. Default settings allow 6,400 in all.
 */
enum {
    MOST_BINARY_TABLES = 200
};

static void group_by_predicate(int count, TripleKind *kinds)
{
    for (int i = 0; i < count; i++)
        kinds[i].class_term = NO_TERM;
}

static const LayoutRule *const layouts[] = {
    &hierarchy_layout,
    &(const LayoutRule){.name = "binary",
                        .group = group_by_predicate,
                        .most_tables = MOST_BINARY_TABLES,
                        .least_rows = {1, 100, 10000}},
    &(const LayoutRule){.name = "vertical"},
    &(const LayoutRule){.name = "ufo", .splits_by_kind = true},
    &(const LayoutRule){
        .name = "ufo_property", .splits_by_kind = true, .has_property_tables = true},
    &(const LayoutRule){.name = "ufo_binary",
                        .group = group_by_predicate,
                        .most_tables = MOST_BINARY_TABLES,
                        .least_rows = {1, 100, 10000},
                        .splits_by_kind = true}};

const LayoutRule *layout_named(const char *name)
{
    for (size_t i = 0; i < lengthof(layouts); i++)
        if (same_text(layouts[i]->name, name))
            return layouts[i];

    StringInfo names = makeStringInfo();
    for (size_t i = 0; i < lengthof(layouts); i++)
        appendStringInfo(names, "%s%s", i > 0 ? ", " : "", layouts[i]->name);
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("unknown layout \"%s\"", name),
            errhint("The layouts are %s.", names->data));
}

static void *load_choice(ElementId unused)
{
    Choice *choice = new_zeroed(Choice);

    choice->rule = &hierarchy_layout;
    for (RowScan *scan = rows_all("layout_choice"); rows_next(scan);)
        *choice = (Choice){layout_named(row_text(scan, LAYOUT_CHOICE_NAME)),
                           row_int(scan, LAYOUT_CHOICE_VERSION)};
    return choice;
}

const LayoutRule *layout_in_force(void)
{
    return ((const Choice *)catalog_cached(load_choice, 0))->rule;
}

int64 layout_version(void)
{
    return ((const Choice *)catalog_cached(load_choice, 0))->version;
}

void layout_record(const LayoutRule *rule)
{
    catalog_begin_change();

    int64 version = layout_version() + 1;
    rows_delete(rows_all("layout_choice"));
    row_insert("layout_choice", cell_text(rule->name), cell_int(version));
    catalog_changed();
}

void layout_report_moved(void)
{
    ereport(ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
            errmsg("could not serialize access due to a concurrent move of the triples"),
            errhint("The transaction might succeed if retried."));
}

void layout_require_version(int64 version, Snapshot snapshot)
{
    if (version != 0 &&
        rows_first_int(rows_all_under("layout_choice", snapshot), LAYOUT_CHOICE_VERSION) != version)
        layout_report_moved();
}
