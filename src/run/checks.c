/*
 * A CHECK is a user's expression, so it is no table constraint: those are also evaluated as the
 * table's owner, and by whoever restores a dump. It runs as an OntoQL query instead.
 */
#include "run/checks.h"

#include "catalog/hierarchy.h"
#include "catalog/names.h"
#include "run/mapped_writes.h"
#include "run/run.h"

/* A FROM and a WHERE. The CHECK of an imported property may name others that were not imported. */
static char *instances_for(const Property *property, ElementId class_id, bool only)
{
    char *class_name = psprintf(only ? "ONLY(!" INT64_FORMAT ")" : "!" INT64_FORMAT, class_id);

    if (class_id == property->scope ||
        ids_contain(class_inherited_ancestors(class_id), property->scope))
        return psprintf("%s WHERE true", class_name);
    return psprintf("!" INT64_FORMAT " AS checked WHERE checked IS OF (%s)", property->scope,
                    class_name);
}

/* Raises an error for the first instance that fails, and returns how many there were. */
static int64 run_check(const Property *property, const char *instances, const IdList *oids)
{
    NameSettings settings = {"", "", property->check_language ? property->check_language : ""};
    Request request = {.text =
                           psprintf("SELECT count(*), min(oid) FILTER (WHERE NOT (%s\n)) FROM %s",
                                    property->check, instances),
                       .settings = &settings};
    const NullableDatum *row;

    if (oids != NULL)
        request = request_with_argument(&request, INT8ARRAYOID, ids_to_array(oids));
    row = linitial(request_rows(&request, false));
    if (!row[1].isnull)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("a value fails the CHECK of property \"%s\"", element_shown(property->id)),
                errdetail("The instance has oid " INT64_FORMAT ".", DatumGetInt64(row[1].value)));
    return DatumGetInt64(row[0].value);
}

void check_written_instances(const WrittenInstances *written, bool may_be_hidden)
{
    each(Property, property, class_properties(written->class_id)) {
        const char *instances;

        if (property->check == NULL)
            continue;
        instances =
            psprintf("%s AND oid = ANY ($1)", instances_for(property, written->class_id, true));
        if (run_check(property, instances, &written->oids) < written->oids.count && may_be_hidden)
            ereport(
                ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("row security hides a written instance from the CHECK of property \"%s\"",
                       element_shown(property->id)));
    }
}

/* It does not bind the cases of the class that do not import it. */
static void check_extents_under(const Property *property, ElementId class_id)
{
    bool applies_to_all = true;

    each(Extent, extent, extents_under(class_id))
        applies_to_all &= property_applies(property->id, extent->class_id);
    if (applies_to_all) {
        run_check(property, instances_for(property, class_id, false), NULL);
        return;
    }
    each(Extent, extent, extents_under(class_id))
        if (property_applies(property->id, extent->class_id))
            run_check(property, instances_for(property, extent->class_id, true), NULL);
}

void check_all_instances(ElementId class_id, ElementId only_property)
{
    if (only_property == NO_ELEMENT)
        check_mapped_values(class_id);
    each(Property, property, extents_under(class_id) ? class_properties(class_id) : NIL) {
        if (property->check == NULL ||
            (only_property != NO_ELEMENT && property->id != only_property))
            continue;
        storage_block_writers(class_id);
        check_extents_under(property, class_id);
    }
}
