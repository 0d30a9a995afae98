/*
 * pg_restore --clean drops the data tables that its dump holds, and then the extension. Tables made
 * since the dump would be in the way, though the restore means to replace all instances.
 */
#include "storage/guard.h"

#include "storage/tables.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/dependency.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"

/* The sign that this connection is restoring a dump that covers the instances. */
static bool has_dropped_data_table;

static void drop_remaining_tables(void)
{
    Oid schema = get_namespace_oid(DATA_SCHEMA, false);
    Relation classes = table_open(RelationRelationId, AccessShareLock);
    SysScanDesc scan = systable_beginscan(classes, InvalidOid, false, NULL, 0, NULL);
    ObjectAddresses *remaining = new_object_addresses();
    HeapTuple row;

    while (HeapTupleIsValid(row = systable_getnext(scan))) {
        Form_pg_class relation = (Form_pg_class)GETSTRUCT(row);
        ObjectAddress address = {RelationRelationId, relation->oid, 0};

        if (relation->relnamespace == schema && is_our_name(NameStr(relation->relname)) &&
            (relation->relkind == RELKIND_RELATION || relation->relkind == RELKIND_SEQUENCE) &&
            !OidIsValid(getExtensionOfObject(RelationRelationId, relation->oid)))
            add_exact_object_address(&address, remaining);
    }
    systable_endscan(scan);
    table_close(classes, AccessShareLock);
    performMultipleDeletions(remaining, DROP_RESTRICT, 0);
}

void assist_clean_restore(const DropStmt *statement)
{
    Node *object = linitial(statement->objects);

    if (statement->removeType == OBJECT_TABLE) {
        has_dropped_data_table |= is_ours(makeRangeVarFromNameList((List *)object));
    } else if (statement->removeType == OBJECT_EXTENSION && same_text(strVal(object), "ontodb")) {
        if (has_dropped_data_table && superuser())
            drop_remaining_tables();
        has_dropped_data_table = false;
    }
}
