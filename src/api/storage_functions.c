/* The SQL-callable functions over storage: counters, access levels and guards. */
#include "base/base.h"

#include "catalog/cache.h"
#include "storage/counters.h"
#include "storage/grants.h"
#include "storage/guard.h"

#include "access/xact.h"
#include "commands/event_trigger.h"
#include "commands/sequence.h"

PG_FUNCTION_INFO_V1(ontodb_next_oid);
PG_FUNCTION_INFO_V1(ontodb_next_count);
PG_FUNCTION_INFO_V1(ontodb_grant_access);
PG_FUNCTION_INFO_V1(ontodb_revoke_access);
PG_FUNCTION_INFO_V1(ontodb_refuse_write);
PG_FUNCTION_INFO_V1(ontodb_guard_ddl);

/* What one call site has learnt. PL/pgSQL keeps a site for longer than a statement. */
typedef struct CounterSite {
    Oid user;
    CommandId command;
    OidSupply oids;
    ElementId property;
    Oid sequence;
} CounterSite;

typedef struct LevelChange {
    void (*apply)(Oid role, AccessLevel level);
    Oid role;
    AccessLevel level;
} LevelChange;

static CounterSite *counter_site(FunctionCallInfo fcinfo)
{
    FmgrInfo *function = fcinfo->flinfo;
    CommandId command = GetCurrentCommandId(false);

    if (function->fn_extra == NULL)
        function->fn_extra = MemoryContextAllocZero(function->fn_mcxt, sizeof(CounterSite));

    CounterSite *site = function->fn_extra;
    if (site->user != GetUserId() || site->command != command) {
        access_require(ACCESS_WRITE);
        *site = (CounterSite){.user = GetUserId(), .command = command};
    }
    return site;
}

Datum ontodb_next_oid(PG_FUNCTION_ARGS)
{
    PG_RETURN_INT64(next_instance_oid(&counter_site(fcinfo)->oids));
}

Datum ontodb_next_count(PG_FUNCTION_ARGS)
{
    CounterSite *site = counter_site(fcinfo);
    ElementId property = PG_GETARG_INT64(0);

    if (!OidIsValid(site->sequence) || site->property != property) {
        site->sequence = counter_sequence(property);
        site->property = property;
    }
    PG_RETURN_INT64(nextval_internal(site->sequence, false));
}

static AccessLevel access_level_named(const char *name)
{
    static const char *const names[] = {
        [ACCESS_READ] = "read", [ACCESS_WRITE] = "write", [ACCESS_DEFINE] = "define"};

    for (AccessLevel level = ACCESS_READ; level <= ACCESS_DEFINE; level++)
        if (pg_strcasecmp(name, names[level]) == 0)
            return level;
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("unknown access level \"%s\"", name),
            errhint("The levels are read, write and define."));
}

static void apply_change(void *argument)
{
    LevelChange *change = argument;

    change->apply(change->role, change->level);
}

static Datum change_level(FunctionCallInfo fcinfo, void (*apply)(Oid role, AccessLevel level))
{
    if (PG_ARGISNULL(0) || PG_ARGISNULL(1))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("the role and the level must not be null"));

    LevelChange change = {apply, PG_GETARG_OID(0),
                          access_level_named(text_to_cstring(PG_GETARG_TEXT_PP(1)))};
    catalog_run(apply_change, &change);
    PG_RETURN_VOID();
}

Datum ontodb_grant_access(PG_FUNCTION_ARGS)
{
    return change_level(fcinfo, grant_level);
}

Datum ontodb_revoke_access(PG_FUNCTION_ARGS)
{
    return change_level(fcinfo, revoke_level);
}

Datum ontodb_refuse_write(PG_FUNCTION_ARGS)
{
    if (!CALLED_AS_TRIGGER(fcinfo))
        ereport(ERROR, errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
                errmsg("ontodb.refuse_write() must be called as a trigger"));
    guard_write((TriggerData *)fcinfo->context);
    return PointerGetDatum(NULL);
}

Datum ontodb_guard_ddl(PG_FUNCTION_ARGS)
{
    if (!CALLED_AS_EVENT_TRIGGER(fcinfo))
        ereport(ERROR, errcode(ERRCODE_E_R_I_E_EVENT_TRIGGER_PROTOCOL_VIOLATED),
                errmsg("ontodb.guard_ddl() must be called as an event trigger"));
    guard_statement(((EventTriggerData *)fcinfo->context)->parsetree);
    PG_RETURN_VOID();
}
