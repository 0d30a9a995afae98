/* The directory of instances: one row each, with its oid, basis class and given IRI. */
#ifndef ONTODB_DIRECTORY_H
#define ONTODB_DIRECTORY_H

#include "catalog/ids.h"

/*
 * The basis class of an instance, which nobody can then delete until this transaction ends; or
 * NO_ELEMENT if there is no such instance.
 */
ElementId instance_lock(int64 oid);

/* The lowest oid in use from this one up, committed or not; PG_INT64_MAX if there is none. */
int64 directory_next_used(int64 oid);

/* Changes to the directory. The caller holds the lock on each instance's own row. */
typedef struct RowWriter DirectoryWriter;

DirectoryWriter *directory_open(void);
void directory_add(DirectoryWriter *writer, int64 oid, ElementId class_id, NullableDatum iri);
void directory_set_iri(DirectoryWriter *writer, int64 oid, ElementId class_id, NullableDatum iri);

/* Waits for the transactions that have locked the instance. */
void directory_remove(DirectoryWriter *writer, int64 oid);
void directory_close(DirectoryWriter *writer);

#endif
