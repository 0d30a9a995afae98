/*
 * Keeps mappings true under plain DDL. It looks at the outcome and not at the statement, so it also
 * sees what went by CASCADE, by DROP OWNED, or through a parent table.
 */
#include "storage/mapped.h"

#include "catalog/access.h"
#include "catalog/cache.h"
#include "storage/guard.h"
#include "storage/tables.h"

#include "commands/extension.h"
#include "storage/lock.h"
#include "utils/lsyscache.h"

/* Renaming a table needs no access to ontodb. */
static void begin_definition(void *unused)
{
    catalog_begin_definition();
}

static void refuse(const StoredRelation *relation, const char *what)
{
    ereport(ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
            errmsg("cannot %s, because the extent of class \"%s\" uses it", what,
                   label_of(relation->mapping->class_id)),
            errhint("Use DROP EXTENT or ALTER EXTENT first."));
}

/* Whatever drops, renames or retypes a column holds this lock. */
static bool may_have_changed(Oid table)
{
    LOCKTAG tag;

    SET_LOCKTAG_RELATION(tag, MyDatabaseId, table);
    return LockHeldByMe(&tag, AccessExclusiveLock);
}

static List *mapped_columns(const StoredRelation *relation)
{
    List *columns = list_copy(relation->mapping->key);

    each(PropertySource, source, extent_get(relation->mapping->class_id)->sources)
        columns = lappend(columns, (void *)source->mapped);
    return columns;
}

static bool follow_column_rename(const StoredRelation *relation, const RenameStmt *rename)
{
    if ((rename->renameType != OBJECT_COLUMN && rename->renameType != OBJECT_ATTRIBUTE) ||
        mapped_column_find(relation->mapping->table, rename->subname) != NULL ||
        mapped_column_find(relation->mapping->table, rename->newname) == NULL)
        return false;
    as_owner(begin_definition, NULL);
    mapping_rename_key(relation, rename->subname, rename->newname);
    sources_rename_column(relation->mapping->class_id, rename->subname, rename->newname);
    return true;
}

static void check_columns(const StoredRelation *relation)
{
    each(MappedColumn, column, mapped_columns(relation)) {
        const MappedColumn *now = mapped_column_find(relation->mapping->table, column->name);

        if (now == NULL || now->type != column->type)
            refuse(relation, psprintf("%s column \"%s\" of %s", now ? "change the type of" : "drop",
                                      column->name, table_sql_name(relation)));
    }
}

/* A new length, precision or collation changes the SQL that is generated. */
static bool retypes_column(Node *statement)
{
    if (IsA(statement, AlterTableStmt))
        each(AlterTableCmd, command, ((AlterTableStmt *)statement)->cmds)
            if (command->subtype == AT_AlterColumnType)
                return true;
    return false;
}

static bool follow_columns(const StoredRelation *relation, Node *statement)
{
    if (IsA(statement, RenameStmt))
        return follow_column_rename(relation, (RenameStmt *)statement);
    if (!OidIsValid(stored_relation_oid(relation)))
        refuse(relation, psprintf("drop %s", table_sql_name(relation)));
    check_columns(relation);
    if (!retypes_column(statement))
        return false;
    as_owner(begin_definition, NULL);
    return true;
}

static bool follow_name(const StoredRelation *relation)
{
    Oid table = relation->mapping->table;
    const char *name = get_rel_name(table);
    const char *schema = get_namespace_name(get_rel_namespace(table));

    if (name == NULL || (same_text(name, relation->name) && same_text(schema, relation->schema)))
        return false;
    as_owner(begin_definition, NULL);
    relation_rename(relation, schema, name);
    return true;
}

static void follow(void *statement)
{
    bool has_changed = false;

    each(StoredRelation, relation, mapped_relations()) {
        if (may_have_changed(relation->mapping->table))
            has_changed |= follow_columns(relation, statement);
        has_changed |= follow_name(relation);
    }
    if (has_changed)
        catalog_changed();
}

void mappings_follow(Node *statement)
{
    bool drops =
        IsA(statement, DropStmt) || IsA(statement, DropOwnedStmt) || IsA(statement, AlterTableStmt);
    bool renames = IsA(statement, RenameStmt) || IsA(statement, AlterObjectSchemaStmt);

    if (owner_command_is_running() || creating_extension)
        return;
    if (renames || (drops && !is_restoring()))
        catalog_run_in_scratch(follow, statement);
}
