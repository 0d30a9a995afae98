/* Level types: sets of levels, each a bit, and the values that have them. */
#ifndef ONTODB_LEVELS_H
#define ONTODB_LEVELS_H

#include "catalog/datatype.h"

/* To and from a List of char *. A word that is no level is an error. */
int levels_named(const List *words);
List *levels_names(int levels);

/* "MIN, MAX" */
char *levels_text(int levels);

/* An error if the value has a level that the type lacks, or if its levels are out of order. */
void levels_check_value(const Datatype *datatype, Datum value, const char *owner);

#endif
