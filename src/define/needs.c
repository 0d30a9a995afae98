/* Stores the definitions of defined classes, and what they and CHECK constraints depend on. */
#include "define/needs.h"

#include "catalog/cache.h"
#include "catalog/case_of.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "define/define.h"
#include "storage/sources.h"

void needs_set(ElementId dependent, const IdList *needs)
{
    IdList distinct = {0};

    ids_append_all(&distinct, needs);
    ids_sort(&distinct);
    rows_delete(rows_with("needs_pkey", dependent));
    each_id(needed, &distinct)
        if (needed != dependent)
            row_insert("needs", cell_int(dependent), cell_int(needed));
}

char *dependent_description(ElementId dependent)
{
    const Property *property = property_get(dependent);

    return psprintf("%s of %s",
                    !property           ? "view"
                    : property->formula ? "formula"
                                        : "CHECK",
                    element_description(dependent));
}

void formulas_needing(ElementId needed, IdList *into)
{
    IdList holders = {0};

    check_recursion();
    rows_collect(rows_with("needs_by_needed", needed), NEEDS_DEPENDENT, &holders);
    each_id(holder, &holders)
        if (property_get(holder) == NULL)
            formulas_needing(holder, into);
        else if (property_get(holder)->formula != NULL)
            ids_append(into, holder);
}

void refuse_drop(const char *dropped, const char *dependent)
{
    ereport(ERROR, (errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
                    errmsg("cannot drop %s because other objects depend on it", dropped),
                    errdetail("The %s depends on it.", dependent),
                    errhint("Remove that first, or use DROP ... CASCADE.")));
}

void dependent_drop(ElementId dependent)
{
    IdList others = {0};

    check_recursion();
    if (property_get(dependent) != NULL) {
        property_set_check(dependent, NULL, NULL, &(IdList){0});
        return;
    }
    if (definition_get(dependent) == NULL)
        return;
    rows_collect(rows_with("needs_by_needed", dependent), NEEDS_DEPENDENT, &others);
    rows_delete(rows_with("needs_pkey", dependent));
    rows_delete(rows_with("definitions_pkey", dependent));
    catalog_changed();
    each_id(other, &others)
        dependent_drop(other);
}

/* A sentence about what takes the class's instances to be stored ones; NULL if nothing does. */
static const char *obstacle_to_definition(ElementId class_id)
{
    const List *referrers = properties_referring_to(class_id);

    if (class_id == ROOT_CLASS)
        return "It is above every class";
    if (extent_get(class_id) != NULL)
        return "It has an extent";
    if (case_ofs_from(class_id) != NIL)
        return "It is a case of another class";
    if (referrers != NIL)
        return psprintf("It is the range of %s",
                        element_description(((Property *)linitial(referrers))->id));
    each(Attribute, attribute, attributes_all())
        if (datatype_scalar(attribute->datatype)->on_class == class_id)
            return psprintf("It is the range of %s", element_description(attribute->id));
    each(Definition, other, definitions_all())
        if (other->base_class == class_id)
            return psprintf("The %s selects from it", dependent_description(other->class_id));
    return NULL;
}

void definition_create(const Definition *definition, const IdList *needs)
{
    ElementId class_id = definition->class_id;
    const char *obstacle = obstacle_to_definition(class_id);
    IdList all_needs = {0};

    if (definition_get(class_id) != NULL)
        ereport(ERROR, (errcode(ERRCODE_DUPLICATE_OBJECT),
                        errmsg("%s already has a view", element_description(class_id))));
    if (obstacle != NULL)
        ereport(ERROR, (errcode(ERRCODE_WRONG_OBJECT_TYPE),
                        errmsg("%s cannot become a defined class", element_description(class_id)),
                        errdetail("%s.", obstacle)));
    row_insert("definitions", cell_int(class_id), cell_int(definition->base_class),
               cell_text(definition->query), cell_text(definition->language));
    ids_append_all(&all_needs, needs);
    ids_append(&all_needs, definition->base_class);
    needs_set(class_id, &all_needs);
    catalog_changed();
}

void definition_drop(ElementId class_id, bool cascade)
{
    ElementId other = rows_first_int(rows_with("needs_by_needed", class_id), NEEDS_DEPENDENT);
    IdList derived = {0};

    if (definition_get(class_id) == NULL)
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_OBJECT),
                        errmsg("%s has no view", element_description(class_id))));
    if (other != NO_ELEMENT && !cascade)
        refuse_drop(psprintf("the %s", dependent_description(class_id)),
                    dependent_description(other));
    formulas_needing(class_id, &derived);
    if (derived.count > 0)
        elements_drop(&derived, true);
    dependent_drop(class_id);
}
