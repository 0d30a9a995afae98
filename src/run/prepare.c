/*
 * A definition that changes a table holds its lock until it commits. So SQL is safe to run if no
 * definition has committed since it was compiled, or if it was compiled under all its locks.
 */
#include "run/prepare.h"

#include "catalog/cache.h"
#include "run/query_cache.h"

#include "utils/memutils.h"

typedef struct Compilation {
    Compiler compile;
    const void *statement;
    MemoryContext parent;
    Compiled *compiled;
} Compilation;

static void compile_in_catalog(void *argument)
{
    Compilation *compilation = argument;

    compilation->compiled = compilation->compile(compilation->statement, compilation->parent);
}

Compiled *compile_locked(Compiler compile, const void *statement)
{
    Compilation compilation = {compile, statement, CurrentMemoryContext, NULL};
    List *held = NIL;

    for (;;) {
        catalog_run_in_scratch(compile_in_catalog, &compilation);
        if (!compiled_lock(compilation.compiled, &held) ||
            catalog_generation() == compilation.compiled->generation)
            return compilation.compiled;
        MemoryContextDelete(compilation.compiled->memory);
    }
}

Compiled *find_compiled(const Request *request)
{
    Compiled *compiled = query_cache_find(request);
    List *held = NIL;

    if (compiled == NULL)
        return NULL;
    compiled_lock(compiled, &held);
    return catalog_generation() == compiled->generation ? compiled : NULL;
}
