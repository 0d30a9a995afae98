/* Places classes in the hierarchy, and moves them. */
#include "define/structure.h"

#include "base/position.h"
#include "catalog/hierarchy.h"
#include "catalog/tables.h"
#include "define/attribute_values.h"
#include "define/chains.h"
#include "define/moves.h"

/* In the order written, each once, without Root. */
static IdList parents_given(const AttributeValue *value)
{
    IdList written =
        value == NULL || value->value.isnull ? (IdList){0} : ids_from_array(value->value.value);
    IdList distinct = {0};
    IdList parents = {0};
    bool *is_taken;

    ids_append_all(&distinct, &written);
    ids_sort(&distinct);
    is_taken = palloc0(distinct.count * sizeof(bool));
    each_id(parent, &written) {
        int position = ids_position(&distinct, parent);

        if (parent != ROOT_CLASS && !is_taken[position])
            ids_append(&parents, parent);
        is_taken[position] = true;
    }
    return parents;
}

void class_insert(const NewElement *element)
{
    IdList parents = parents_given(value_given(element->values, ATTRIBUTE_DIRECT_SUPERCLASSES));

    chains_add(element->id, &parents);
}

/* A parent that the class has by another kind of edge stays as it is. */
static IdList without_other_kinds(ElementId class_id, const IdList *parents)
{
    IdList inherited = class_parents_of_kind(class_id, PARENT_IS_A);
    IdList kept = {0};

    ids_sort(&inherited);
    each_id(parent, parents)
        if (ids_contain(&inherited, parent) || !ids_contain(class_parents(class_id), parent))
            ids_append(&kept, parent);
    return kept;
}

void class_update(ElementId class_id, const List *values)
{
    const AttributeValue *given = value_given(values, ATTRIBUTE_DIRECT_SUPERCLASSES);
    IdList parents = parents_given(given);
    const Move *move;

    if (given == NULL)
        return;
    point_at(given->location);
    parents = without_other_kinds(class_id, &parents);
    check_no_cycle(class_id, &parents);
    move = move_begin(class_id);
    chains_move(class_id, PARENT_IS_A, &parents);
    move_finish(move, false);
}
