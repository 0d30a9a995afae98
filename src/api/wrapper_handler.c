/* The handler of the foreign-data wrapper for triples, quads and members. */
#include "scan/wrapper.h"

PG_FUNCTION_INFO_V1(ontodb_wrapper_handler);
Datum ontodb_wrapper_handler(PG_FUNCTION_ARGS)
{
    FdwRoutine *routine = makeNode(FdwRoutine);

    wrapper_set_sizes(routine);
    wrapper_set_paths(routine);
    wrapper_set_plan(routine);
    wrapper_set_execution(routine);
    wrapper_set_explain(routine);
    PG_RETURN_POINTER(routine);
}
