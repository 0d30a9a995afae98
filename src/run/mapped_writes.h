/* What is checked of rows in users' relations, which have none of ontodb's triggers. */
#ifndef ONTODB_MAPPED_WRITES_H
#define ONTODB_MAPPED_WRITES_H

#include "catalog/ids.h"

/* Runs a write, and then the CHECKs of the rows it noted and the search for their referrers. */
void with_mapped_writes(void (*write)(void *), void *argument);
void note_mapped_write(int64 oid, bool is_deleted);

/* The values that local mapped extents under the class hold now. Needs catalog_run(). */
void check_mapped_values(ElementId class_id);

#endif
