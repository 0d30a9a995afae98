/* Places classes in the hierarchy, and moves them. */
#include "define/structure.h"

#include "base/position.h"
#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "define/attribute_values.h"
#include "define/chains.h"
#include "storage/storage.h"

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

static void check_no_cycle(ElementId class_id, const IdList *parents)
{
    each_id(parent, parents)
        if (class_is_under(parent, class_id)) {
            const char *name = element_shown(class_id);

            ereport(ERROR, (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                            errmsg("class \"%s\" cannot be its own ancestor", name),
                            parent == class_id ? 0
                                               : errdetail("\"%s\" is under \"%s\".",
                                                           element_shown(parent), name)));
        }
}

/* The class whose instances a CHECK or a query may reach by naming this. */
static ElementId class_reached_through(ElementId element)
{
    const Property *property = property_get(element);

    return property ? datatype_scalar(property->range)->on_class : element;
}

/* Whether a stored text reaches a moved class that is no longer under the former ancestor. */
static bool reaches_moved_class(ElementId dependent, ElementId moved, ElementId former_ancestor)
{
    const Property *checked = property_get(dependent);
    IdList needed = {0};

    if (checked != NULL)
        ids_append(&needed, checked->scope);
    rows_collect(rows_with("needs_pkey", dependent), NEEDS_NEEDED, &needed);
    each_id(element, &needed) {
        ElementId class_id = class_reached_through(element);

        if (class_is_under(class_id, moved) && !class_is_under(class_id, former_ancestor))
            return true;
    }
    return false;
}

static void check_texts_still_apply(ElementId moved, ElementId former_ancestor)
{
    each(Property, property, class_own_properties(former_ancestor)) {
        IdList dependents = {0};

        rows_collect(rows_with("needs_by_needed", property->id), NEEDS_DEPENDENT, &dependents);
        each_id(dependent, &dependents)
            if (reaches_moved_class(dependent, moved, former_ancestor))
                ereport(
                    ERROR,
                    (errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                     errmsg("cannot move %s from under \"%s\"", element_description(moved),
                            element_shown(former_ancestor)),
                     errdetail("The %s of %s needs %s.", property_get(dependent) ? "CHECK" : "view",
                               element_description(dependent), element_description(property->id))));
    }
}

void class_update(ElementId class_id, const List *values)
{
    const AttributeValue *given = value_given(values, ATTRIBUTE_DIRECT_SUPERCLASSES);
    IdList parents = parents_given(given);
    IdList former_ancestors = {0};
    IdList left = {0};

    if (given == NULL)
        return;
    point_at(given->location);
    check_no_cycle(class_id, &parents);
    ids_append_all(&former_ancestors, class_ancestors(class_id));
    storage_block_writers(class_id);
    chains_move(class_id, &parents);

    each_id(ancestor, &former_ancestors)
        if (!class_is_under(class_id, ancestor))
            ids_append(&left, ancestor);
    each_id(ancestor, &left)
        check_texts_still_apply(class_id, ancestor);
    values_check_instances(&left);
    storage_hierarchy_changed(class_id, &former_ancestors);
}
