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

/* Once, at library load: the planner then asks us for these tables' statistics and join order. */
void wrapper_statistics_install(void);
void wrapper_join_order_install(void);

#endif
