/* Reads what representation classes are views of. */
#include "catalog/points_of_view.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "catalog/values.h"

static void *load_representations(ElementId unused)
{
    IdList classes = {0};
    List *representations = NIL;

    rows_collect(rows_with("attribute_values_by_attribute", ATTRIBUTE_VIEW_PROPERTY),
                 VALUES_ELEMENT, &classes);
    ids_sort(&classes);
    each_id(class_id, &classes) {
        Representation *representation = new_zeroed(Representation);

        representation->class_id = class_id;
        representation->component = attribute_reference(class_id, ATTRIBUTE_IS_VIEW_OF);
        representation->view_class = attribute_reference(class_id, ATTRIBUTE_VIEW_CLASS);
        representation->view_of = attribute_reference(class_id, ATTRIBUTE_VIEW_PROPERTY);
        representations = lappend(representations, representation);
    }
    return representations;
}

const List *representations_all(void)
{
    return catalog_cached(load_representations, 0);
}

const Representation *representation_of(ElementId class_id)
{
    each(Representation, representation, representations_all())
        if (property_applies(representation->view_of, class_id))
            return representation;
    return NULL;
}
