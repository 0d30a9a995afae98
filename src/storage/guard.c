/*
 * Judges DDL by its parse tree, before it runs. It guards against accidents: only a table's owner
 * can run these statements at all. What is ours is known by name, so no catalog is read.
 */
#include "storage/guard.h"

#include "storage/tables.h"

#include "catalog/namespace.h"
#include "commands/extension.h"
#include "nodes/makefuncs.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

/* pg_dump's scripts and pg_restore both begin by making these settings. */
bool is_restoring(void)
{
    return IsBinaryUpgrade ||
           (!check_function_bodies &&
            (same_text(namespace_search_path, "") || same_text(namespace_search_path, "\"\"")));
}

static bool starts_with(const char *text, const char *prefix)
{
    return text != NULL && strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool is_graph_name(const char *name)
{
    return same_text(name, "terms") || same_text(name, "terms_pkey") ||
           starts_with(name, "terms_by_") || same_text(name, "graphs") ||
           same_text(name, "graphs_pkey") || same_text(name, "triples") ||
           same_text(name, "quads") || same_text(name, "members") ||
           same_text(name, "quad_segments") || starts_with(name, "quad_segments" INDEX_INFIX) ||
           same_text(name, "member_segments") || starts_with(name, "member_segments" INDEX_INFIX);
}

bool is_our_name(const char *name)
{
    if (name == NULL)
        return false;

    DataName parts = data_name_parse(name);
    if (parts.letter == 'e' || parts.letter == 's' || parts.letter == 'c' || parts.letter == 't')
        return parts.rest[0] == '\0' || starts_with(parts.rest, INDEX_INFIX);
    return is_graph_name(name) || starts_with(name, KEY_NAME_PREFIX) ||
           same_text(name, "instances") || same_text(name, "instances_pkey") ||
           same_text(name, "instances_iri_excl") || same_text(name, "unique_keys") ||
           same_text(name, "unique_keys_pkey");
}

bool is_ours(const RangeVar *relation)
{
    if (relation == NULL || !is_our_name(relation->relname) ||
        (relation->schemaname != NULL && !same_text(relation->schemaname, DATA_SCHEMA)))
        return false;

    Oid oid = RangeVarGetRelid(relation, NoLock, true);
    return OidIsValid(oid) && get_rel_namespace(oid) == get_namespace_oid(DATA_SCHEMA, true);
}

static void refuse(const char *name)
{
    ereport(ERROR, errcode(ERRCODE_DEPENDENT_OBJECTS_STILL_EXIST),
            errmsg("\"%s\" is managed by ontodb, and cannot be changed in this way", name),
            errhint("Use OntoQL to alter or drop an extent or an index."));
}

static void protect(const RangeVar *relation)
{
    if (is_ours(relation))
        refuse(relation->relname);
}

/* Queries read these through foreign tables, which no policy could reach. */
static void refuse_row_security(const RangeVar *relation)
{
    if (is_ours(relation) && (data_name_parse(relation->relname).letter == 't' ||
                              strstr(relation->relname, "_segments") != NULL))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("row security is not supported on loaded triples"),
                errhint("To show a role some of them, grant it a view."));
}

static bool is_harmless(const AlterTableCmd *command)
{
    switch (command->subtype) {
    case AT_SetStatistics:
    case AT_SetOptions:
    case AT_ResetOptions:
    case AT_SetStorage:
    case AT_SetCompression:
    case AT_ValidateConstraint:
    case AT_AlterConstraint:
    case AT_ClusterOn:
    case AT_DropCluster:
    case AT_SetLogged:
    case AT_SetTableSpace:
    case AT_SetRelOptions:
    case AT_ResetRelOptions:
    case AT_ReplicaIdentity:
    case AT_EnableRowSecurity:
    case AT_DisableRowSecurity:
    case AT_ForceRowSecurity:
    case AT_NoForceRowSecurity:
    case AT_EnableTrig:
    case AT_EnableTrigAll:
    case AT_EnableTrigUser:
        return true;
    case AT_AddConstraint:
        return !is_our_name(castNode(Constraint, command->def)->indexname);
    case AT_DropConstraint:
        return !is_our_name(command->name);
    case AT_DisableTrig:
    case AT_EnableAlwaysTrig:
    case AT_EnableReplicaTrig:
        return !starts_with(command->name, TRIGGER_PREFIX);
    default:
        return false;
    }
}

static void guard_alter_table(const AlterTableStmt *statement)
{
    each(AlterTableCmd, command, statement->cmds) {
        if (!is_harmless(command))
            protect(statement->relation);
        if (command->subtype == AT_EnableRowSecurity)
            refuse_row_security(statement->relation);
        if (command->subtype == AT_AddInherit)
            protect(castNode(RangeVar, command->def));
        if (command->subtype == AT_AttachPartition)
            protect(castNode(PartitionCmd, command->def)->name);
    }
}

static void guard_rename(const RenameStmt *statement)
{
    switch (statement->renameType) {
    case OBJECT_SCHEMA:
        if (same_text(statement->subname, DATA_SCHEMA) || same_text(statement->subname, "ontodb"))
            refuse(statement->subname);
        break;
    case OBJECT_TRIGGER:
        if (starts_with(statement->subname, TRIGGER_PREFIX))
            protect(statement->relation);
        break;
    case OBJECT_TABCONSTRAINT:
        if (is_our_name(statement->subname))
            protect(statement->relation);
        break;
    case OBJECT_POLICY:
        break;
    default:
        protect(statement->relation);
    }
}

static void guard_drop(const DropStmt *statement)
{
    ObjectType type = statement->removeType;

    if (type == OBJECT_TABLE || type == OBJECT_INDEX || type == OBJECT_SEQUENCE) {
        each(List, name, statement->objects)
            protect(makeRangeVarFromNameList(name));
    } else if (type == OBJECT_TRIGGER) {
        each(List, name, statement->objects)
            if (starts_with(strVal(llast(name)), TRIGGER_PREFIX))
                protect(makeRangeVarFromNameList(
                    list_truncate(list_copy(name), list_length(name) - 1)));
    }
}

/* As a member, a data table would be left out of dumps, and go with a plain DROP EXTENSION. */
static void guard_membership(const AlterExtensionContentsStmt *statement)
{
    if (statement->objtype == OBJECT_TABLE || statement->objtype == OBJECT_SEQUENCE ||
        statement->objtype == OBJECT_FOREIGN_TABLE)
        protect(makeRangeVarFromNameList(castNode(List, statement->object)));
}

static void guard_create_trigger(const CreateTrigStmt *statement)
{
    if (starts_with(statement->trigname, TRIGGER_PREFIX))
        protect(statement->relation);
}

void guard_statement(Node *statement)
{
    check_recursion();
    if (is_restoring() && IsA(statement, DropStmt))
        assist_clean_restore((DropStmt *)statement);
    if (owner_command_is_running() || creating_extension || is_restoring())
        return;

    switch (nodeTag(statement)) {
    case T_AlterTableStmt:
        guard_alter_table((AlterTableStmt *)statement);
        break;
    case T_RenameStmt:
        guard_rename((RenameStmt *)statement);
        break;
    case T_DropStmt:
        guard_drop((DropStmt *)statement);
        break;
    case T_AlterExtensionContentsStmt:
        guard_membership((AlterExtensionContentsStmt *)statement);
        break;
    case T_CreateTrigStmt:
        guard_create_trigger((CreateTrigStmt *)statement);
        break;
    case T_AlterObjectSchemaStmt:
        protect(((AlterObjectSchemaStmt *)statement)->relation);
        break;
    case T_RuleStmt:
        protect(((RuleStmt *)statement)->relation);
        break;
    case T_CreateStmt:
    case T_CreateForeignTableStmt:
        each(RangeVar, parent, ((CreateStmt *)statement)->inhRelations)
            protect(parent);
        break;
    case T_CreateSchemaStmt:
        each(Node, element, ((CreateSchemaStmt *)statement)->schemaElts)
            guard_statement(element);
        break;
    default:
        break;
    }
}

void guard_write(const TriggerData *trigger)
{
    const char *name = RelationGetRelationName(trigger->tg_relation);
    char letter = data_name_parse(name).letter;

    if (letter == 'e' || letter == 's')
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("instances cannot be truncated"),
                errhint("Use DELETE, or DROP EXTENT with CASCADE."));
    if (!is_restoring() && !creating_extension && (letter != 't' || !owner_command_is_running()))
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("table \"%s\" is written by ontodb alone", name));
}
