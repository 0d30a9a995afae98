/*
 * Keeps confined OntoQL from the rest of the database. A read-only transaction is not enough: it
 * reads any table, and functions such as query_to_xml() and pg_read_file() run in it.
 */
#include "ontoql/confine.h"

#include "access/transam.h"
#include "access/xact.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "utils/lsyscache.h"

/* Not immutable, but only because of the clock, chance, or how values are printed. */
static const char *const harmless_functions[] = {"age",
                                                 "array_to_json",
                                                 "array_to_string",
                                                 "concat",
                                                 "concat_ws",
                                                 "date",
                                                 "date_part",
                                                 "date_trunc",
                                                 "extract",
                                                 "format",
                                                 "gen_random_uuid",
                                                 "generate_series",
                                                 "json_agg",
                                                 "json_build_array",
                                                 "json_build_object",
                                                 "json_object_agg",
                                                 "jsonb_agg",
                                                 "jsonb_build_array",
                                                 "jsonb_build_object",
                                                 "make_timestamptz",
                                                 "now",
                                                 "plainto_tsquery",
                                                 "random",
                                                 "timezone",
                                                 "to_char",
                                                 "to_date",
                                                 "to_json",
                                                 "to_jsonb",
                                                 "to_number",
                                                 "to_timestamp",
                                                 "to_tsquery",
                                                 "to_tsvector"};

/* Stored definitions are trusted only where the confined text cannot have written them. */
static bool is_confined(const Binder *binder)
{
    bool is_stored = binder->formula != NULL || binder->open_definitions != NIL;

    return setting_confined && !(is_stored && XactReadOnly);
}

void refuse_if_confined(const Binder *binder, const char *kind, int location)
{
    if (is_confined(binder))
        error_at(location, ERRCODE_INSUFFICIENT_PRIVILEGE, errmsg("%s cannot be used here", kind),
                 errdetail("The statement is confined to the ontology and its instances."));
}

static bool only_computes(Oid function)
{
    const char *name = get_func_name(function);

    if (get_func_namespace(function) != PG_CATALOG_NAMESPACE || function >= FirstNormalObjectId)
        return false;
    for (size_t i = 0; i < lengthof(harmless_functions); i++) {
        if (same_text(name, harmless_functions[i]))
            return true;
    }
    return func_volatile(function) == PROVOLATILE_IMMUTABLE;
}

void confine_function(const Binder *binder, Oid function, int location)
{
    if (is_confined(binder) && !only_computes(function))
        refuse_if_confined(binder, psprintf("function %s()", get_func_name(function)), location);
}
