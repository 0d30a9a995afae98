/* What happens when the library is loaded, which is on first use. */
#include "api/call.h"

#include "catalog/cache.h"
#include "graph/term_batch.h"
#include "graph/term_cache.h"
#include "run/query_cache.h"
#include "scan/wrapper.h"
#include "segment/adjacency_cache.h"
#include "segment/range_size.h"

PG_MODULE_MAGIC;

PGDLLEXPORT void _PG_init(void);

void _PG_init(void)
{
    settings_define();
    catalog_cache_init();
    term_batch_init();
    term_cache_init();
    query_cache_init();
    calls_init();
    analysis_hook_install();
    planner_hook_install();
    executor_hook_install();
    range_sizes_init();
    wrapper_statistics_install();
    wrapper_join_order_install();
    adjacency_cache_init();
}
