/* The foreign-data wrapper through which SQL reads triples, quads and members. */
#ifndef ONTODB_WRAPPER_H
#define ONTODB_WRAPPER_H

#include "base/base.h"

#include "foreign/fdwapi.h"

/* Each sets the callbacks that its file has. */
void wrapper_set_sizes(FdwRoutine *routine);
void wrapper_set_paths(FdwRoutine *routine);
void wrapper_set_plan(FdwRoutine *routine);
void wrapper_set_execution(FdwRoutine *routine);
void wrapper_set_explain(FdwRoutine *routine);

/* Has the planner ask us for these tables' statistics; once, at library load. */
void wrapper_statistics_install(void);

#endif
