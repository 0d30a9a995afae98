/* Makes case-of relationships and their mappings (OntoDB §4.4, §8.2), and checks that they hold. */
#include "define/structure.h"

#include "base/position.h"
#include "catalog/cache.h"
#include "catalog/case_of.h"
#include "catalog/tables.h"
#include "define/attribute_values.h"
#include "define/chains.h"
#include "define/moves.h"
#include "units/units.h"
#include "loaded/refresh.h"

void case_of_insert(const NewElement *element)
{
    ElementId source = value_id(value_required(element->values, ATTRIBUTE_CASE_SOURCE));
    const AttributeValue *given = value_required(element->values, ATTRIBUTE_CASE_TARGET);
    ElementId target = value_id(given);

    if (element->entity == ENTITY_CASE_OF)
        ereport(ERROR, (errcode(ERRCODE_WRONG_OBJECT_TYPE),
                        errmsg("entity \"#Caseof\" has no instances of its own"),
                        errhint("Use #AprioriCaseof or #AposterioriCaseof.")));
    point_at(given->location);
    check_no_cycle(source, &(IdList){.count = 1, .ids = &target});
    if (ids_contain(class_parents(source), target))
        ereport(ERROR, (errcode(ERRCODE_DUPLICATE_OBJECT),
                        errmsg("%s is already directly under \"%s\"", element_description(source),
                               element_shown(target))));
    if (definition_get(source) != NULL)
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("a case-of from the defined %s is not supported",
                               element_description(source)),
                        errhint("Start it from the class that its instances are selected from.")));
}

static void require_applies(ElementId property, ElementId class_id, ElementId holder)
{
    if (!property_applies(property, class_id))
        ereport(ERROR, (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                        errmsg("%s must apply to class \"%s\"", element_description(property),
                               element_shown(class_id)),
                        errdetail("The %s needs it.", element_description(holder))));
}

void case_of_check(ElementId id)
{
    const CaseOf *case_of = case_of_get(id);

    each_id(property, &case_of->imports)
        require_applies(property, case_of->target, id);
    each(PropertyMap, map, case_of->mappings)
        property_map_check(map->id);
}

void case_of_settle(const NewElement *element)
{
    const CaseOf *case_of = case_of_get(element->id);
    IdList targets = class_parents_of_kind(case_of->source, PARENT_CASE_OF);
    const Move *move;

    case_of_check(case_of->id);
    move = move_begin(case_of->source);
    ids_append(&targets, case_of->target);
    chains_move(case_of->source, PARENT_CASE_OF, &targets);
    move_finish(move, false);
    if (concept_touches_graphs(case_of->source))
        loaded_concepts_refresh();
}

void case_of_update(ElementId id, const List *values)
{
    const AttributeValue *imports = value_given(values, ATTRIBUTE_IMPORTS);
    const Move *move;

    if (imports == NULL)
        return;
    point_at(imports->location);
    move = move_begin(case_of_get(id)->source);
    values_update(id, list_make1(unconstify(AttributeValue *, imports)));
    catalog_changed();
    case_of_check(id);
    move_finish(move, false);
}

static bool is_integer(const Datatype *datatype)
{
    return datatype->kind == DATATYPE_INT || datatype->kind == DATATYPE_COUNT;
}

static bool is_number(const Datatype *datatype)
{
    return is_integer(datatype) || datatype->kind == DATATYPE_REAL ||
           datatype->kind == DATATYPE_DECIMAL;
}

static const char *number_mismatch(const Datatype *local, const Datatype *shared)
{
    if (!same_text(local->currency, shared->currency))
        return "Their currencies differ.";
    if ((local->unit == NULL) != (shared->unit == NULL))
        return "Only one of them has a unit.";
    if (local->unit != NULL && !units_convertible(local->unit, shared->unit))
        return "Their units measure different things.";
    if (is_integer(shared) &&
        (!is_integer(local) || (local->unit != NULL && !conversion_is_identity(unit_conversion(
                                                           local->unit, shared->unit, false)))))
        return "The local values would not stay whole numbers.";
    return NULL;
}

static bool has_labels_of(const Datatype *shared, const Datatype *local)
{
    each(char, label, local->labels) {
        bool is_listed = false;

        CHECK_FOR_INTERRUPTS();
        each(char, other, shared->labels)
            is_listed |= same_text(label, other);
        if (!is_listed)
            return false;
    }
    return local->kind == DATATYPE_ENUM;
}

/* Why not every local value is a shared one, in a sentence; NULL if every one is. */
static const char *mismatch(const Datatype *local, const Datatype *shared)
{
    const char *different = "Their values are of different kinds.";

    if (local->multilingual != shared->multilingual)
        return "Only one of them is MULTILINGUAL.";
    if (local->item != NULL || shared->item != NULL) {
        if (local->kind != shared->kind)
            return different;
        if ((local->levels & ~shared->levels) != 0)
            return "The shared property lacks a level of the local one.";
        local = local->item;
        shared = shared->item;
    }
    if (is_number(local) && is_number(shared))
        return number_mismatch(local, shared);
    if (datatype_sql_type(local) != datatype_sql_type(shared) ||
        (local->kind == DATATYPE_REF) != (shared->kind == DATATYPE_REF))
        return different;
    if (shared->kind == DATATYPE_ENUM && !has_labels_of(shared, local))
        return "The local property may have values that the shared one does not list.";
    if (shared->kind == DATATYPE_REF &&
        !(shared->on_entity ? entity_is_a(local->on_entity, shared->on_entity)
                            : local->on_class && class_is_under(local->on_class, shared->on_class)))
        return "The local range must be under the shared one, by is-a or by case-of.";
    return NULL;
}

static void check_mappable(const Property *property)
{
    if (!property_is_stored(property) || property_has_contexts(property))
        ereport(ERROR, (errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                        errmsg("mapping the %s %s is not supported",
                               property->is_condition ? "condition"
                               : property->formula    ? "derived"
                                                      : "context-dependent",
                               element_description(property->id))));
}

void property_map_check(ElementId id)
{
    const PropertyMap *map = property_map_get(id);
    const CaseOf *case_of = case_of_get(map->case_of);
    const Property *local = property_get(map->local);
    const Property *shared = property_get(map->shared);
    const char *reason = mismatch(local->range, shared->range);

    require_applies(local->id, case_of->source, id);
    require_applies(shared->id, case_of->target, id);
    check_mappable(local);
    check_mappable(shared);
    if (reason != NULL)
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("\"%s\", of type %s, cannot be mapped to \"%s\", of type %s",
                               element_shown(local->id), datatype_text(local->range),
                               element_shown(shared->id), datatype_text(shared->range)),
                        errdetail("%s", reason)));
}

void property_map_insert(const NewElement *element)
{
    ElementId source =
        case_of_get(value_id(value_required(element->values, ATTRIBUTE_MAP_CASE_OF)))->source;
    ElementId shared = value_id(value_required(element->values, ATTRIBUTE_MAP_TARGET));

    value_required(element->values, ATTRIBUTE_MAP_SOURCE);
    if (property_applies(shared, source))
        ereport(ERROR, (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                        errmsg("class \"%s\" already has %s", element_shown(source),
                               element_description(shared))));
    each(CaseOf, case_of, case_ofs_from(source))
        each(PropertyMap, other, case_of->mappings)
            if (other->shared == shared)
                ereport(ERROR,
                        (errcode(ERRCODE_DUPLICATE_OBJECT),
                         errmsg("class \"%s\" already maps \"%s\" to \"%s\"", element_shown(source),
                                element_shown(other->local), element_shown(shared))));
}

void property_map_settle(const NewElement *element)
{
    property_map_check(element->id);
}
