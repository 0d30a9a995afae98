/* Gets a request's SQL, in either language, with its tables locked and still true to the catalog.
 */
#ifndef ONTODB_PREPARE_H
#define ONTODB_PREPARE_H

#include "run/compiled.h"

/* Runs inside catalog_run(), perhaps more than once, in memory that is then freed. */
typedef Compiled *(*Compiler)(const void *statement, MemoryContext parent);

Compiled *compile_locked(Compiler compile, const void *statement);

/* From the query cache, or NULL. */
Compiled *find_compiled(const Request *request);

#endif
