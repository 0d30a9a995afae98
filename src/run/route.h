/* Sends a look-up by oid to the one table that holds the instance. */
#ifndef ONTODB_ROUTE_H
#define ONTODB_ROUTE_H

#include "base/base.h"

#include "nodes/params.h"
#include "nodes/plannodes.h"

/*
 * The plan itself, or a copy that is good for one run with these arguments under the active
 * snapshot, and shares most of its nodes.
 */
PlannedStmt *plan_routed(PlannedStmt *statement, ParamListInfo arguments);

#endif
