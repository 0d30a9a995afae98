/* Every difference between PostgreSQL major versions is kept here. */
#ifndef ONTODB_COMPAT_H
#define ONTODB_COMPAT_H

#if PG_VERSION_NUM < 150000
#error "ontodb needs PostgreSQL 15 or later"
#endif

#if PG_VERSION_NUM >= 160000
#include "varatt.h"
#endif

#endif
