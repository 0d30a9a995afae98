/* The privileges on ontodb.access say who has which level; those on other tables follow them. */
#include "storage/grants.h"

#include "catalog/cache.h"
#include "graph/property_tables.h"
#include "graph/triple_sources.h"
#include "storage/tables.h"

#include "utils/acl.h"

static const struct {
    const char *on_access;
    const char *on_data; /* or NULL */
} privileges[] = {[ACCESS_READ] = {"SELECT", "SELECT"},
                  [ACCESS_WRITE] = {"INSERT", "INSERT, UPDATE, DELETE"},
                  [ACCESS_DEFINE] = {"UPDATE", NULL}};

static const char *role_sql(Oid role)
{
    return role == ACL_ID_PUBLIC ? "PUBLIC" : quote_identifier(GetUserNameFromId(role, false));
}

/* The set of roles, but for the owner, that were granted the level themselves. */
static IdList holders(AccessLevel level)
{
    IdList roles = owner_query(psprintf("SELECT grantee::bigint FROM pg_class, aclexplode(relacl) "
                                        "WHERE oid = 'ontodb.access'::regclass "
                                        "AND grantee <> relowner AND privilege_type = '%s'",
                                        privileges[level].on_access),
                               NULL);

    ids_sort(&roles);
    return roles;
}

void grants_copy_to(const StoredRelation *relation)
{
    for (AccessLevel level = ACCESS_READ; level <= ACCESS_WRITE; level++) {
        IdList roles = holders(level);

        for (int i = 0; i < roles.count; i++)
            owner_command("GRANT %s ON %s TO %s", privileges[level].on_data,
                          table_sql_name(relation), role_sql((Oid)roles.ids[i]));
    }
}

void grants_let_read(const char *table)
{
    IdList roles = holders(ACCESS_READ);

    each_id(role, &roles)
        owner_command("GRANT SELECT ON %s TO %s", table, role_sql((Oid)role));
}

bool grants_are_standard(Oid table)
{
    char *differences =
        psprintf("WITH actual AS (SELECT grantee, privilege_type FROM pg_class, aclexplode(relacl) "
                 "                WHERE oid = %u AND grantee <> relowner), "
                 "standard AS (SELECT grantee, unnest(CASE privilege_type "
                 "                 WHEN 'SELECT' THEN ARRAY['SELECT'] "
                 "                 WHEN 'INSERT' THEN ARRAY['INSERT', 'UPDATE', 'DELETE'] END) "
                 "             FROM pg_class, aclexplode(relacl) "
                 "             WHERE oid = 'ontodb.access'::regclass AND grantee <> relowner) "
                 "SELECT 1::bigint WHERE EXISTS (TABLE actual EXCEPT TABLE standard) "
                 "OR EXISTS (TABLE standard EXCEPT TABLE actual) "
                 "OR EXISTS (SELECT FROM pg_attribute WHERE attrelid = %u AND attacl IS NOT NULL)",
                 table, table);

    return owner_query(differences, NULL).count == 0;
}

static void note_current_user(void *user)
{
    *(Oid *)user = GetUserId();
}

/* Changing grants counts as a definition, so that a table made meanwhile cannot miss them. */
static void begin_change(Oid role)
{
    Oid owner;

    as_owner(note_current_user, &owner);
    if (!has_privs_of_role(GetUserId(), owner))
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("must be owner of extension ontodb to grant or revoke access"));
    if (role == ACL_ID_PUBLIC)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT), errmsg("role \"-\" does not exist"));
    catalog_begin_definition();
}

static char *graph_tables(void)
{
    StringInfo names = makeStringInfo();

    appendStringInfoString(names, DATA_SCHEMA ".terms, " DATA_SCHEMA ".graphs");
    for (const Shape *shape = shapes; shape < shapes + SHAPE_KINDS; shape++) {
        appendStringInfo(names, ", " DATA_SCHEMA ".%s", shape->name);
        if (shape->source != NO_ELEMENT)
            appendStringInfo(names, ", " DATA_SCHEMA ".%s", source_table_name(shape->source));
    }
    each(TripleTable, table, triple_tables(NO_TERM, NO_TERM))
        appendStringInfo(names, ", " DATA_SCHEMA ".%s", table->name);
    for (Partition kind = PARTITION_ENDURANT; kind <= PARTITION_PERDURANT; kind++)
        if (property_table_of(kind) != NULL)
            appendStringInfo(names, ", " DATA_SCHEMA ".%s", property_table_of(kind)->name);
    return names->data;
}

static void change_level(const char *verb, const char *preposition, Oid role, AccessLevel level)
{
    const char *target = psprintf("%s %s", preposition, role_sql(role));

    owner_command("%s %s ON %s %s", verb, privileges[level].on_access,
                  level == ACCESS_READ ? "ALL TABLES IN SCHEMA ontodb" : "ontodb.access", target);
    if (level == ACCESS_READ)
        owner_command("%s SELECT ON %s %s", verb, graph_tables(), target);
    if (privileges[level].on_data == NULL)
        return;
    each(StoredRelation, relation, stored_relations(NO_ELEMENT))
        owner_command("%s %s ON %s %s", verb, privileges[level].on_data, table_sql_name(relation),
                      target);
}

/* A level that the role has already is left alone, and with it any REVOKE on a single table. */
void grant_level(Oid role, AccessLevel level)
{
    begin_change(role);
    for (AccessLevel lower = ACCESS_READ; lower <= level; lower++) {
        IdList roles = holders(lower);

        if (!ids_contain(&roles, role))
            change_level("GRANT", "TO", role, lower);
    }
    catalog_changed();
}

void revoke_level(Oid role, AccessLevel level)
{
    begin_change(role);
    for (AccessLevel higher = level; higher <= ACCESS_DEFINE; higher++)
        change_level("REVOKE", "FROM", role, higher);
    catalog_changed();
}
