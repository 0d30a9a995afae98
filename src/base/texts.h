/* Putting texts together. */
#ifndef ONTODB_TEXTS_H
#define ONTODB_TEXTS_H

#include "base/base.h"

char *join_texts(const List *texts, const char *separator);

#endif
