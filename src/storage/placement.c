/* Decides between a dedicated and a shared table, and moves extents from one to the other. */
#include "storage/placement.h"

#include "base/settings.h"
#include "catalog/cache.h"
#include "storage/grants.h"
#include "storage/indexes.h"
#include "storage/tables.h"

#include "access/table.h"
#include "commands/trigger.h"
#include "storage/bufmgr.h"
#include "storage/lmgr.h"
#include "utils/rel.h"

Extent *place_dedicated(ElementId class_id, const IdList *properties)
{
    Extent *extent = new_zeroed(Extent);

    extent->class_id = class_id;
    extent->relation =
        relation_register(RELATION_DEDICATED, class_get(class_id)->ontology, class_id);
    for (int i = 0; i < properties->count; i++)
        extent->sources = lappend(extent->sources, dedicated_source(properties->ids[i]));
    table_create(extent->relation, extent->sources);
    return extent;
}

static IdList stored_properties(const Extent *extent)
{
    IdList properties = {0};

    each(PropertySource, source, extent->sources)
        if (source->property != NO_ELEMENT)
            ids_append(&properties, source->property);
    return properties;
}

static void copy_rows(const Extent *from, const Extent *to)
{
    StringInfoData targets;
    StringInfoData values;

    initStringInfo(&targets);
    initStringInfo(&values);
    if (to->relation->kind == RELATION_SHARED) {
        appendStringInfoString(&targets, ", class, extent");
        appendStringInfo(&values, ", " INT64_FORMAT ", %d", to->class_id, to->number);
    }
    each(PropertySource, source, to->sources) {
        appendStringInfo(&targets, ", %s", quote_identifier(source->column));
        appendStringInfo(&values, ", %s",
                         quote_identifier(extent_own_source(from, source->property)->column));
    }
    table_rewrite(to->relation,
                  psprintf("INSERT INTO %s (rid, iri%s) SELECT rid, iri%s FROM %s WHERE %s",
                           table_sql_name(to->relation), targets.data, values.data,
                           table_sql_name(from->relation), extent_condition(from)),
                  NULL);
}

/* Oids, classes and values stay the same, so the directory and the unique keys do too. */
static void move(const Extent *from, const Extent *to)
{
    copy_rows(from, to);
    if (from->relation->kind == RELATION_SHARED)
        table_rewrite(from->relation,
                      psprintf("DELETE FROM %s WHERE %s", table_sql_name(from->relation),
                               extent_condition(from)),
                      NULL);
    extent_unregister(from->class_id);
    extent_register(to);
    catalog_changed();
    table_drop_if_unused(from->relation, false);
    indexes_cover(to);
}

static bool has_own_access_rules(Oid table)
{
    char *sql = psprintf("SELECT 1::bigint FROM pg_class WHERE oid = %u AND relrowsecurity", table);

    return owner_query(sql, NULL).count > 0 || !grants_are_standard(table);
}

/* Policies, triggers, constraints, indexes, views and the like that a user has added. */
static bool has_own_dependents(Oid table)
{
    char *sql = psprintf("SELECT 1::bigint FROM pg_class AS t, pg_depend AS d "
                         "WHERE t.oid = %u AND d.deptype <> 'i' "
                         "AND (d.refclassid = 'pg_class'::regclass AND d.refobjid = t.oid "
                         "     OR d.refclassid = 'pg_type'::regclass AND d.refobjid = t.reltype) "
                         "AND NOT CASE d.classid "
                         "  WHEN 'pg_attrdef'::regclass THEN d.deptype = 'a' "
                         "  WHEN 'pg_trigger'::regclass THEN "
                         "    (SELECT starts_with(tgname, '" TRIGGER_PREFIX
                         "') FROM pg_trigger WHERE oid = d.objid)"
                         "  WHEN 'pg_constraint'::regclass THEN "
                         "    (SELECT contype = 'p' FROM pg_constraint WHERE oid = d.objid) "
                         "  WHEN 'pg_class'::regclass THEN "
                         "    (SELECT starts_with(relname, t.relname || '" INDEX_INFIX "') "
                         "     FROM pg_class WHERE oid = d.objid) "
                         "  ELSE false END",
                         table);

    return owner_query(sql, NULL).count > 0;
}

void extent_move_out(const Extent *extent)
{
    if (has_own_access_rules(table_lock(extent->relation, AccessExclusiveLock)))
        ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
                errmsg("the extent of class \"%s\" has no room for another property",
                       label_of(extent->class_id)),
                errdetail("Its instances would have to leave table %s, and so escape the "
                          "privileges or row security set on it.",
                          table_sql_name(extent->relation)));

    IdList properties = stored_properties(extent);
    move(extent, place_dedicated(extent->class_id, &properties));
}

/* Nobody can tell that such a table has gone: no other snapshot sees a row in it. */
static bool lock_if_foldable(const StoredRelation *relation)
{
    Oid oid = stored_relation_oid(relation);

    if (!ConditionalLockRelationOid(oid, AccessExclusiveLock))
        return false;

    Relation table = table_open(oid, NoLock);
    bool unseen =
        table->rd_createSubid != InvalidSubTransactionId || RelationGetNumberOfBlocks(table) == 0;
    bool idle = table->rd_refcnt == 1 && !AfterTriggerPendingOnRel(oid);
    table_close(table, NoLock);

    if (unseen && idle && !has_own_access_rules(oid) && !has_own_dependents(oid))
        return true;
    UnlockRelationOid(oid, AccessExclusiveLock);
    return false;
}

static bool has_units(const Extent *extent)
{
    each(PropertySource, source, extent->sources)
        if (source->unit != NULL)
            return true;
    return false;
}

/* So that a look-up from the root touches one table. */
static void fold_dedicated_tables(ElementId ontology)
{
    each(Extent, extent, extents_under(ROOT_CLASS)) {
        if (extent->relation->ontology != ontology ||
            extent->relation->kind != RELATION_DEDICATED || has_units(extent) ||
            !lock_if_foldable(extent->relation))
            continue;

        IdList properties = stored_properties(extent);
        const Extent *folded = place_shared(extent->class_id, &properties);
        if (folded != NULL)
            move(extent, folded);
    }
}

void place_extent(ElementId class_id, const IdList *properties)
{
    ElementId ontology = class_get(class_id)->ontology;
    int dedicated_left = setting_dedicated_extents;
    bool was_sharing = false;

    each(StoredRelation, relation, stored_relations(ontology)) {
        dedicated_left -= relation_extent_count(relation, dedicated_left);
        was_sharing |= relation->kind == RELATION_SHARED;
    }

    const Extent *shared = dedicated_left > 0 ? NULL : place_shared(class_id, properties);
    const Extent *extent = shared != NULL ? shared : place_dedicated(class_id, properties);

    extent_register(extent);
    catalog_changed();
    indexes_cover(extent);
    if (shared != NULL && !was_sharing)
        fold_dedicated_tables(ontology);
}
