/* What the SQL functions over ontodb.term share. */
#ifndef ONTODB_TERM_CALL_H
#define ONTODB_TERM_CALL_H

#include "rdf/packed.h"

/* Opens the C function behind the SQL function ontodb.<name>. */
#define TERM_FUNCTION(name)                                                                        \
    PG_FUNCTION_INFO_V1(ontodb_##name);                                                            \
    Datum ontodb_##name(PG_FUNCTION_ARGS)

#define TERM_ARGUMENT(n) packed_view(PG_GETARG_BYTEA_PP(n))

/* A null pointer, which stands for an expression error, becomes SQL's NULL. */
static inline Datum pointer_or_null(FunctionCallInfo fcinfo, const void *result)
{
    fcinfo->isnull = result == NULL;
    return PointerGetDatum(result);
}

#define RETURN_OR_NULL(result) return pointer_or_null(fcinfo, result)

#endif
