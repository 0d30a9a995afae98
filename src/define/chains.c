/* Writes the direct parents of classes, and has their chains follow. */
#include "define/chains.h"

#include "catalog/cache.h"
#include "catalog/rows.h"
#include "define/chain_cover.h"

void parents_insert(RowBatch *batch, ElementId member, const IdList parents[PARENT_KIND_COUNT],
                    bool is_class)
{
    int ordinal = 0;

    for (int kind = 0; kind < PARENT_KIND_COUNT; kind++)
        each_id(parent, &parents[kind]) {
            batch_insert(batch, "parents", cell_int(member), cell_int(ordinal), cell_int(parent),
                         cell_int(kind));
            ordinal++;
        }
    if (ordinal == 0 && is_class)
        batch_insert(batch, "parents", cell_int(member), cell_int(0), cell_int(ROOT_CLASS),
                     cell_int(PARENT_IS_A));
}

static void enter_class(ElementId class_id, const IdList parents[PARENT_KIND_COUNT])
{
    RowBatch *batch = batch_open();

    parents_insert(batch, class_id, parents, true);
    batch_close(batch);
    catalog_changed();
}

void chains_add(ElementId class_id, const IdList *parents)
{
    enter_class(class_id, (IdList[PARENT_KIND_COUNT]){[PARENT_IS_A] = *parents});
    chains_cover(&(IdList){.count = 1, .ids = &class_id});
}

void chains_remove(ElementId class_id)
{
    rows_delete(rows_with("chains_by_cover", class_id));
    rows_delete(rows_with("parents_pkey", class_id));
}

void chains_move(ElementId class_id, ParentKind kind, const IdList *parents)
{
    IdList family = class_family(class_id);
    IdList by_kind[PARENT_KIND_COUNT];

    for (ParentKind other = 0; other < PARENT_KIND_COUNT; other++)
        by_kind[other] = other == kind ? *parents : class_parents_of_kind(class_id, other);
    rows_delete(rows_with("parents_pkey", class_id));
    chains_uncover(&family);
    enter_class(class_id, by_kind);
    chains_cover(&family);
}
