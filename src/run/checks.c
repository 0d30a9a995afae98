/*
 * A CHECK is a user's expression, so it is no table constraint: those are also evaluated as the
 * table's owner, and by whoever restores a dump. It runs as an OntoQL query instead.
 */
#include "run/checks.h"

#include "catalog/names.h"
#include "run/run.h"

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
    const char *instances =
        psprintf("ONLY(!" INT64_FORMAT ") WHERE oid = ANY ($1)", written->class_id);

    each(Property, property, class_properties(written->class_id)) {
        if (property->check != NULL &&
            run_check(property, instances, &written->oids) < written->oids.count && may_be_hidden)
            ereport(
                ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("row security hides a written instance from the CHECK of property \"%s\"",
                       element_shown(property->id)));
    }
}

void check_all_instances(ElementId class_id, ElementId only_property)
{
    each(Property, property, extents_under(class_id) ? class_properties(class_id) : NIL) {
        if (property->check == NULL ||
            (only_property != NO_ELEMENT && property->id != only_property))
            continue;
        storage_block_writers(class_id);
        run_check(property, psprintf("!" INT64_FORMAT, class_id), NULL);
    }
}
