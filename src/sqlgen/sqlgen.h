/* From a relational tree to SQL (OntoDB §7.4, step 5). */
#ifndef ONTODB_SQLGEN_H
#define ONTODB_SQLGEN_H

#include "algebra/passes.h"

/* The SQL means what it should only with pg_catalog alone on the search path. */
SqlText sql_from_tree(const Tree *tree);

#endif
