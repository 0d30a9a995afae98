/* Ties a representation class to the class that it is a view of (OntoDB §4.4). */
#include "define/structure.h"

#include "base/position.h"
#include "catalog/cache.h"
#include "catalog/points_of_view.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "define/attribute_values.h"

void representation_check(ElementId class_id)
{
    const Representation *first = representation_of(class_id);

    if (first == NULL && element_is_a(class_id, ENTITY_REPRESENTATION_CLASS))
        ereport(ERROR, (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                        errmsg("representation %s must be a view of some class",
                               element_description(class_id)),
                        errhint("Declare it with VIEW OF class IN view_class, or put it under "
                                "another representation class.")));
    each(Representation, other, first ? representations_all() : NIL)
        if (other != first && property_applies(other->view_of, class_id))
            ereport(ERROR,
                    (errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
                     errmsg("%s cannot be two representations", element_description(class_id)),
                     errdetail("Both \"%s\" and \"%s\" are declared with VIEW OF.",
                               element_shown(first->class_id), element_shown(other->class_id))));
}

static ElementId create_view_of(const NewElement *element, ElementId component)
{
    ElementId range = datatype_define(&(Datatype){.kind = DATATYPE_REF, .on_class = component});
    List *values = list_make2(reference_value(ATTRIBUTE_SCOPE, element->id, NO_LOCATION),
                              reference_value(ATTRIBUTE_RANGE, range, NO_LOCATION));
    ElementId property =
        element_create(entity_get(ENTITY_PROPERTY), name_from_text("view_of", NO_LOCATION), values,
                       element->context);

    property_set_not_null(property);
    return property;
}

void representation_settle(const NewElement *element)
{
    const List *values = element->values;

    if (value_id(value_given(values, ATTRIBUTE_IS_VIEW_OF)) != NO_ELEMENT ||
        value_id(value_given(values, ATTRIBUTE_VIEW_CLASS)) != NO_ELEMENT) {
        ElementId view_of =
            create_view_of(element, value_id(value_required(values, ATTRIBUTE_IS_VIEW_OF)));

        value_required(values, ATTRIBUTE_VIEW_CLASS);
        values_update(element->id,
                      list_make1(reference_value(ATTRIBUTE_VIEW_PROPERTY, view_of, NO_LOCATION)));
        catalog_changed();
    }
    representation_check(element->id);
}
