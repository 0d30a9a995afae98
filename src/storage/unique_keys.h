/* Keeps UNIQUE across tables: every instance's key is also a row of ontodb_data.unique_keys. */
#ifndef ONTODB_UNIQUE_KEYS_H
#define ONTODB_UNIQUE_KEYS_H

#include "storage/row_writer.h"
#include "storage/rules.h"

RowWriter *unique_keys_open(void);

/* Each leaves out the keys that the row shares with its other version, if it has one. */
void unique_keys_add(RowWriter *writer, const InstanceRow *row, const InstanceRow *other);
void unique_keys_remove(RowWriter *writer, const InstanceRow *row, const InstanceRow *other);

/* Both keep writers of the index's class out until commit. */
void unique_keys_clear(const ClassIndex *index);
void unique_keys_rebuild(const ClassIndex *index);

#endif
