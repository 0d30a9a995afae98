/* Finds the SQL function of a derived attribute. It is kept by name, so that a dump restores it. */
#include "catalog/metaschema.h"

#include "catalog/pg_proc.h"
#include "parser/parse_func.h"
#include "utils/lsyscache.h"
#include "utils/varlena.h"

Oid attribute_function_require(const Attribute *attribute)
{
    List *name = textToQualifiedNameList(cstring_to_text(attribute->function));
    Oid function = LookupFuncName(name, 1, (Oid[]){INT8OID}, true);
    Oid type = datatype_sql_type(attribute->datatype);

    if (!OidIsValid(function))
        ereport(ERROR, (errcode(ERRCODE_UNDEFINED_FUNCTION),
                        errmsg("function %s(bigint) does not exist", attribute->function),
                        errdetail("Attribute \"#%s\" is derived by it.", attribute->name)));
    if (get_func_prokind(function) != PROKIND_FUNCTION || get_func_retset(function) ||
        get_func_rettype(function) != type)
        ereport(ERROR, (errcode(ERRCODE_DATATYPE_MISMATCH),
                        errmsg("%s(bigint) must be a plain function that returns one %s",
                               attribute->function, format_type_be(type)),
                        errdetail("Attribute \"#%s\", of type %s, is derived by it.",
                                  attribute->name, datatype_text(attribute->datatype))));
    return function;
}
