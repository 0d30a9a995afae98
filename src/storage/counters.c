/* Numbers come from sequences, which make no writer wait for another and are dumped. */
#include "storage/counters.h"

#include "storage/directory.h"
#include "storage/tables.h"

#include "catalog/namespace.h"
#include "commands/sequence.h"
#include "utils/lsyscache.h"

static Oid catalog_sequence(const char *name)
{
    return get_relname_relid(name, get_namespace_oid("ontodb", false));
}

int64 next_instance_oid(OidSupply *supply)
{
    if (!OidIsValid(supply->sequence))
        supply->sequence = catalog_sequence("instance_oids");
    for (;;) {
        int64 oid = nextval_internal(supply->sequence, false);

        if (oid > supply->next_used)
            supply->next_used = directory_next_used(oid);
        if (oid < supply->next_used)
            return oid;
        CHECK_FOR_INTERRUPTS();
    }
}

int next_extent_number(void)
{
    return (int)nextval_internal(catalog_sequence("extent_numbers"), false);
}

static char *counter_name(ElementId property)
{
    return psprintf("c" INT64_FORMAT, property);
}

void counter_create(ElementId property)
{
    if (property_get(property)->range->kind == DATATYPE_COUNT &&
        !OidIsValid(data_relation_oid(counter_name(property))))
        owner_command("CREATE SEQUENCE " DATA_SCHEMA ".%s", counter_name(property));
}

void counter_drop(ElementId property)
{
    if (OidIsValid(data_relation_oid(counter_name(property))))
        owner_command("DROP SEQUENCE " DATA_SCHEMA ".%s", counter_name(property));
}

Oid counter_sequence(ElementId property)
{
    Oid sequence = data_relation_oid(counter_name(property));

    if (!OidIsValid(sequence))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
                errmsg("!" INT64_FORMAT " is not a COUNTTYPE property of any extent", property));
    return sequence;
}
