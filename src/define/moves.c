/* Refuses a change to the hierarchy that would leave a text, a mapping or a value without ground.
 */
#include "define/moves.h"

#include "catalog/case_of.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "define/attribute_values.h"
#include "define/needs.h"
#include "define/structure.h"
#include "storage/storage.h"

void check_no_cycle(ElementId class_id, const IdList *parents)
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

Move *move_begin(ElementId class_id)
{
    Move *move = new_zeroed(Move);

    move->class_id = class_id;
    ids_append_all(&move->former_ancestors, class_ancestors(class_id));
    each(Property, property, class_properties(class_id))
        ids_append(&move->former_properties, property->id);
    storage_block_writers(class_id);
    return move;
}

/* The class whose instances a CHECK or a query may reach by naming this. */
static ElementId class_reached_through(ElementId element)
{
    const Property *property = property_get(element);

    return property ? datatype_scalar(property->range)->on_class : element;
}

/* Whether a stored text reaches a moved class that has lost the property. */
static bool reaches_moved_class(ElementId dependent, ElementId moved, ElementId lost)
{
    const Property *holder = property_get(dependent);
    IdList needed = {0};

    if (holder != NULL)
        ids_append(&needed, holder->scope);
    rows_collect(rows_with("needs_pkey", dependent), NEEDS_NEEDED, &needed);
    each_id(element, &needed) {
        ElementId class_id = class_reached_through(element);

        if (class_is_under(class_id, moved) && !property_applies(lost, class_id))
            return true;
    }
    return false;
}

static void check_texts_do_without(ElementId moved, const Property *lost)
{
    IdList dependents = {0};

    rows_collect(rows_with("needs_by_needed", lost->id), NEEDS_DEPENDENT, &dependents);
    each_id(dependent, &dependents)
        if (reaches_moved_class(dependent, moved, lost->id))
            ereport(ERROR, (errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                            errmsg("cannot move %s from under \"%s\"", element_description(moved),
                                   element_shown(lost->scope)),
                            errdetail("The %s needs %s.", dependent_description(dependent),
                                      element_description(lost->id))));
}

static void check_family(ElementId moved, bool has_lost_properties)
{
    IdList family = class_family(moved);

    each_id(class_id, &family) {
        CHECK_FOR_INTERRUPTS();
        representation_check(class_id);
        if (!has_lost_properties)
            continue;
        each(CaseOf, case_of, case_ofs_from(class_id))
            case_of_check(case_of->id);
        each(Property, property, class_own_properties(class_id))
            parameters_check(property);
    }
}

/* A mapping between two REFs rests on the one range being under the other. */
static void check_mapped_references(ElementId left_ancestor)
{
    each(Property, shared, properties_referring_to(left_ancestor))
        each(PropertyMap, map, property_maps_onto(shared->id))
            property_map_check(map->id);
}

static void drop_lost_columns(ElementId moved, const IdList *lost)
{
    each(Extent, extent, extents_under(moved))
        each_id(property, lost)
            if (extent_own_source(extent, property) != NULL &&
                !property_applies(property, extent->class_id))
                extent_drop_property(extent->class_id, property, true);
}

void move_finish(const Move *move, bool cascade)
{
    ElementId class_id = move->class_id;
    IdList former_ancestors = {0};
    IdList left = {0};
    IdList lost = {0};

    /* Some may have been dropped since. */
    each_id(ancestor, &move->former_ancestors)
        if (class_get(ancestor) != NULL)
            ids_append(&former_ancestors, ancestor);
    each_id(ancestor, &former_ancestors)
        if (!class_is_under(class_id, ancestor))
            ids_append(&left, ancestor);
    each_id(property, &move->former_properties)
        if (property_get(property) != NULL && !property_applies(property, class_id))
            ids_append(&lost, property);

    each_id(property, &lost)
        check_texts_do_without(class_id, property_get(property));
    check_family(class_id, lost.count > 0);
    each_id(ancestor, &left)
        check_mapped_references(ancestor);
    values_check_instances(&left);
    if (cascade)
        drop_lost_columns(class_id, &lost);
    storage_hierarchy_changed(class_id, &former_ancestors);
}
