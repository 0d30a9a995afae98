/*
 * Gives properties their columns in shared tables. A column is a typed slot, and two properties may
 * hold the same slot as long as no class has both. Taking the lowest slot that is free both above
 * and below a property's scope colours a tree of classes with the fewest slots possible.
 */
#include "storage/placement.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "storage/counters.h"
#include "storage/tables.h"

#include "access/table.h"
#include "nodes/bitmapset.h"
#include "utils/rel.h"

enum {
    MAX_SLOTS = 200,
    MAX_SHARING_PROPERTIES = 100, /* a wider extent would leave little room for others */
    NO_SLOT = 0
};

typedef struct SlotPlan {
    const StoredRelation *relation;
    ElementId class_id;
    int slot_count;
    Oid types[MAX_SLOTS + 1];
    Bitmapset *occupied;  /* by this extent */
    Bitmapset *reserved;  /* by any property that applies to the class */
    ElementId last_scope; /* and the slots in use under it: */
    Bitmapset *under_last_scope;
    List *sources;     /* PropertySource */
    List *new_columns; /* those of them that the table lacks */
} SlotPlan;

static int slot_of(const char *column)
{
    return column == NULL ? NO_SLOT : pg_strtoint32(column + 1);
}

static Bitmapset *add_slots(Bitmapset *slots, List *columns)
{
    each(char, column, columns)
        slots = bms_add_member(slots, slot_of(column));
    list_free_deep(columns);
    return slots;
}

static SlotPlan *plan_begin(const StoredRelation *relation, ElementId class_id)
{
    SlotPlan *plan = new_zeroed(SlotPlan);
    Relation table = table_open(table_lock(relation, AccessShareLock), NoLock);

    plan->relation = relation;
    plan->class_id = class_id;
    plan->slot_count = Min(RelationGetNumberOfAttributes(table) - SHARED_IRI, MAX_SLOTS);
    for (int slot = 1; slot <= plan->slot_count; slot++)
        plan->types[slot] = TupleDescAttr(RelationGetDescr(table), SHARED_IRI + slot - 1)->atttypid;
    table_close(table, AccessShareLock);
    return plan;
}

static void reserve_applicable(SlotPlan *plan)
{
    each(Property, property, class_properties(plan->class_id))
        plan->reserved =
            bms_add_member(plan->reserved, slot_of(column_held(plan->relation, property->id)));
}

/* Keeping clear of these lets the extents below take the property later. */
static const Bitmapset *slots_under(SlotPlan *plan, ElementId scope)
{
    if (scope == plan->last_scope)
        return plan->under_last_scope;

    const IdList *below = class_descendants(scope);
    Bitmapset *slots = add_slots(NULL, columns_in_use(plan->relation, scope, NO_ELEMENT));

    for (int i = 0; i < below->count; i++) {
        CHECK_FOR_INTERRUPTS();
        slots = add_slots(slots, columns_in_use(plan->relation, below->ids[i], NO_ELEMENT));
    }
    plan->last_scope = scope;
    plan->under_last_scope = slots;
    return slots;
}

static int free_slot(const SlotPlan *plan, Oid type, const Bitmapset *avoided)
{
    for (int slot = 1; slot <= plan->slot_count; slot++)
        if (plan->types[slot] == type && !bms_is_member(slot, plan->occupied) &&
            !bms_is_member(slot, plan->reserved) && !bms_is_member(slot, avoided))
            return slot;
    return NO_SLOT;
}

static bool plan_property(SlotPlan *plan, const Property *property)
{
    PropertySource *source = new_zeroed(PropertySource);
    int slot = slot_of(column_held(plan->relation, property->id));

    if (slot == NO_SLOT) {
        Oid type = property_column_type(property->id);

        if (plan->reserved == NULL)
            reserve_applicable(plan);
        slot = free_slot(plan, type, slots_under(plan, property->scope));
        if (slot == NO_SLOT) {
            if (plan->slot_count == MAX_SLOTS)
                return false;
            slot = ++plan->slot_count;
            plan->types[slot] = type;
            plan->new_columns = lappend(plan->new_columns, source);
        }
    }
    if (bms_is_member(slot, plan->occupied))
        return false;

    plan->occupied = bms_add_member(plan->occupied, slot);
    source->property = property->id;
    source->column = psprintf("v%d", slot);
    plan->sources = lappend(plan->sources, source);
    return true;
}

/* Upper classes go first: their properties are read from most rows, and early columns cost least.
 */
static Extent *place_in(const StoredRelation *relation, ElementId class_id,
                        const IdList *properties)
{
    SlotPlan *plan = plan_begin(relation, class_id);
    IdList wanted = {0};

    for (int i = 0; i < properties->count; i++)
        ids_append(&wanted, properties->ids[i]);
    ids_sort(&wanted);
    each(Property, property, class_properties(class_id))
        if (ids_contain(&wanted, property->id) && !plan_property(plan, property))
            return NULL;
    table_add_columns(relation, plan->new_columns);

    Extent planned = {.sources = plan->sources};
    Extent *extent = new_zeroed(Extent);

    extent->class_id = class_id;
    extent->relation = relation;
    extent->number = next_extent_number();
    for (int i = 0; i < properties->count; i++)
        extent->sources =
            lappend(extent->sources, (void *)extent_own_source(&planned, properties->ids[i]));
    return extent;
}

Extent *place_shared(ElementId class_id, const IdList *properties)
{
    ElementId ontology = class_get(class_id)->ontology;

    if (properties->count > MAX_SHARING_PROPERTIES)
        return NULL;
    each(StoredRelation, relation, stored_relations(ontology)) {
        Extent *extent =
            relation->kind == RELATION_SHARED ? place_in(relation, class_id, properties) : NULL;

        if (extent != NULL)
            return extent;
    }

    const StoredRelation *relation = relation_register(RELATION_SHARED, ontology, NO_ELEMENT);
    table_create(relation, NIL);
    return place_in(relation, class_id, properties);
}

PropertySource *place_property(const Extent *extent, ElementId property)
{
    SlotPlan *plan = plan_begin(extent->relation, extent->class_id);

    plan->occupied = add_slots(NULL, columns_in_use(extent->relation, extent->class_id, property));
    if (!plan_property(plan, property_get(property)))
        return NULL;
    table_add_columns(extent->relation, plan->new_columns);
    return linitial(plan->sources);
}
