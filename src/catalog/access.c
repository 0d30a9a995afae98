/* Checks access levels, and lends the owner's rights to the extension's own statements. */
#include "catalog/access.h"

#include "catalog/rows.h"

#include "access/htup_details.h"
#include "catalog/pg_class.h"
#include "utils/acl.h"
#include "utils/guc.h"
#include "utils/syscache.h"

static const struct {
    const char *name;
    AclMode privilege;
} levels[] = {
    [ACCESS_READ] = {"read", ACL_SELECT},
    [ACCESS_WRITE] = {"write", ACL_INSERT},
    [ACCESS_DEFINE] = {"define", ACL_UPDATE},
};

void access_require(AccessLevel level)
{
    const char *role;

    if (pg_class_aclcheck(catalog_relation("access"), GetUserId(), levels[level].privilege) ==
        ACLCHECK_OK)
        return;
    role = GetUserNameFromId(GetUserId(), false);
    ereport(ERROR, (errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                    errmsg("permission denied: role \"%s\" lacks %s access to ontodb", role,
                           levels[level].name),
                    errhint("The extension's owner can run SELECT ontodb.grant_access(%s, '%s').",
                            quote_literal_cstr(quote_identifier(role)), levels[level].name)));
}

static Oid extension_owner(void)
{
    HeapTuple row = SearchSysCache1(RELOID, ObjectIdGetDatum(catalog_relation("access")));
    Oid owner;

    if (!HeapTupleIsValid(row))
        elog(ERROR, "cache lookup failed for ontodb.access");
    owner = ((Form_pg_class)GETSTRUCT(row))->relowner;
    ReleaseSysCache(row);
    return owner;
}

/* After an error, the abort of the transaction or subtransaction restores the user and the path. */
void as_owner(void (*work)(void *), void *argument)
{
    Oid user;
    int security;
    int settings_level;

    GetUserIdAndSecContext(&user, &security);
    SetUserIdAndSecContext(extension_owner(),
                           security | SECURITY_LOCAL_USERID_CHANGE | SECURITY_RESTRICTED_OPERATION);
    settings_level = NewGUCNestLevel();
    set_config_option("search_path", "pg_catalog, pg_temp", PGC_USERSET, PGC_S_SESSION,
                      GUC_ACTION_SAVE, true, 0, false);
    work(argument);
    AtEOXact_GUC(false, settings_level);
    SetUserIdAndSecContext(user, security);
}
