/* ontodb.set_layout(), and the functions that name the roots of endurants and perdurants. */
#include "graph/layout_moves.h"

#include "catalog/cache.h"

#include "fmgr.h"
#include "utils/builtins.h"

static const char *required_text(FunctionCallInfo fcinfo, int number, const char *name)
{
    if (PG_ARGISNULL(number))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("the %s must not be null", name));
    return text_to_cstring(PG_GETARG_TEXT_PP(number));
}

static void set_layout(void *fcinfo)
{
    layout_set(required_text(fcinfo, 0, "layout"));
}

static void add_root(void *fcinfo)
{
    layout_add_root(required_text(fcinfo, 0, "IRI"), required_text(fcinfo, 1, "kind"));
}

static void drop_root(void *fcinfo)
{
    layout_drop_root(required_text(fcinfo, 0, "IRI"));
}

PG_FUNCTION_INFO_V1(ontodb_set_layout);
Datum ontodb_set_layout(PG_FUNCTION_ARGS)
{
    catalog_run_in_scratch(set_layout, fcinfo);
    PG_RETURN_VOID();
}

PG_FUNCTION_INFO_V1(ontodb_add_layout_root);
Datum ontodb_add_layout_root(PG_FUNCTION_ARGS)
{
    catalog_run_in_scratch(add_root, fcinfo);
    PG_RETURN_VOID();
}

PG_FUNCTION_INFO_V1(ontodb_drop_layout_root);
Datum ontodb_drop_layout_root(PG_FUNCTION_ARGS)
{
    catalog_run_in_scratch(drop_root, fcinfo);
    PG_RETURN_VOID();
}
