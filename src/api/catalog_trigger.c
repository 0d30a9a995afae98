/* Tells every backend's cache that a catalog table was written by plain SQL, as in a restore. */
#include "base/base.h"

#include "catalog/cache.h"

#include "commands/trigger.h"
#include "utils/inval.h"

PG_FUNCTION_INFO_V1(ontodb_catalog_touched);
Datum ontodb_catalog_touched(PG_FUNCTION_ARGS)
{
    if (!CALLED_AS_TRIGGER(fcinfo))
        ereport(ERROR, (errcode(ERRCODE_E_R_I_E_TRIGGER_PROTOCOL_VIOLATED),
                        errmsg("catalog_touched() must be called as a trigger")));
    CacheInvalidateRelcacheByRelid(catalog_marker());
    return PointerGetDatum(NULL);
}
