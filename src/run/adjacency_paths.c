/*
 * Offers the planner an adjacency scan wherever an index of triples or members has something to
 * equal its second column, and in its first a constant or few values. It orders the joins.
 */
#include "run/adjacency_scan.h"

#include "base/settings.h"
#include "graph/adjacency.h"
#include "storage/tables.h"

#include "access/sysattr.h"
#include "access/table.h"
#include "catalog/pg_am.h"
#include "catalog/pg_opfamily.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "optimizer/restrictinfo.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/selfuncs.h"

/* In units of cpu_tuple_cost. A look-up takes about as long as a probe of a large hash table. */
#define LOOKUP_COST 0.4
#define ROW_COST 0.25

/* Of a key's and a value's sources, the planner is offered this many pairs at most. */
#define MOST_PAIRS 16

/* Large enough to leave the estimate to the statistics. */
#define MOST_KEYS_ASKED 1e12

typedef struct Column {
    RelOptInfo *rel;
    AttrNumber number;
} Column;

static set_rel_pathlist_hook_type next_hook;

static Column index_column(const IndexOptInfo *index, int position)
{
    return (Column){index->rel, (AttrNumber)index->indexkeys[position]};
}

static bool is_column(const Node *node, Column column)
{
    const Var *var = (const Var *)node;

    return IsA(node, Var) && var->varno == (int)column.rel->relid &&
           var->varattno == column.number && var->varlevelsup == 0;
}

/* What the clause says that the column equals, if that is known before the scan; or NULL. */
static Node *equal_operand(const RestrictInfo *clause, Column column)
{
    OpExpr *test = (OpExpr *)clause->clause;

    if (!IsA(test, OpExpr) || clause->pseudoconstant)
        return NULL;
    set_opfuncid(test);
    if (test->opfuncid != F_INT8EQ)
        return NULL;

    bool is_left = is_column(linitial(test->args), column);
    Node *operand = is_left ? lsecond(test->args) : linitial(test->args);
    if ((!is_left && !is_column(lsecond(test->args), column)) ||
        bms_overlap(is_left ? clause->right_relids : clause->left_relids, column.rel->relids) ||
        contain_volatile_functions(operand) || contain_subplans(operand))
        return NULL;
    return operand;
}

static RestrictInfo *find_equality(const List *clauses, Column column)
{
    each(RestrictInfo, clause, clauses) {
        if (equal_operand(clause, column) != NULL)
            return clause;
    }
    return NULL;
}

/* custom_private holds the IndexOptInfo, and then a clause for each column, or NULL for any prefix.
 */
static Plan *make_plan(PlannerInfo *root, RelOptInfo *rel, CustomPath *path, List *targets,
                       List *clauses, List *children)
{
    const IndexOptInfo *index = linitial(path->custom_private);
    List *used = list_copy_tail(path->custom_private, 1);
    CustomScan *scan = makeNode(CustomScan);

    scan->methods = &adjacency_scan_methods;
    scan->scan.scanrelid = rel->relid;
    scan->scan.plan.targetlist = targets;
    scan->scan.plan.qual = extract_actual_clauses(list_difference_ptr(clauses, used), false);
    scan->custom_scan_tlist = copyObjectImpl(index->indextlist);
    scan->custom_private = list_make1(makeConst(OIDOID, -1, InvalidOid, sizeof(Oid),
                                                ObjectIdGetDatum(index->indexoid), false, true));
    each(RestrictInfo, clause, used)
        scan->custom_exprs =
            lappend(scan->custom_exprs,
                    clause ? equal_operand(clause, index_column(index, each_index(clause)))
                           : (Node *)makeNullConst(INT8OID, -1, InvalidOid));
    return &scan->scan.plan;
}

static double rows_meeting(PlannerInfo *root, RelOptInfo *rel, List *clauses)
{
    if (linitial(clauses) == NULL)
        clauses = list_copy_tail(clauses, 1);
    return rel->tuples * clauselist_selectivity(root, clauses, (int)rel->relid, JOIN_INNER, NULL);
}

static double distinct_values(PlannerInfo *root, const IndexOptInfo *index, int position)
{
    VariableStatData column;
    bool is_guess;

    examine_variable(root, (Node *)list_nth_node(TargetEntry, index->indextlist, position)->expr, 0,
                     &column);

    double count = get_variable_numdistinct(&column, &is_guess);
    ReleaseVariableStats(column);
    return count;
}

/* PostgreSQL takes every key to be found, but a table cannot match more keys than it has. */
static double share_found(PlannerInfo *root, const IndexOptInfo *index, const RestrictInfo *key)
{
    Node *operand = equal_operand(key, index_column(index, ADJACENCY_KEY));
    double asked = estimate_num_groups(root, list_make1(operand), MOST_KEYS_ASKED, NULL, NULL);

    return Min(1, distinct_values(root, index, ADJACENCY_KEY) / asked);
}

/* With no prefix, the scan is usually one of a union of tables, few of which have a given key. */
static void set_costs(PlannerInfo *root, const IndexOptInfo *index, Path *path, List *clauses,
                      List *used)
{
    RelOptInfo *rel = index->rel;
    bool has_prefix = linitial(used) != NULL;
    double lookups = has_prefix ? 1 : distinct_values(root, index, ADJACENCY_PREFIX);
    double share = has_prefix ? 1 : share_found(root, index, lsecond(used));
    double rows_read = Max(rows_meeting(root, rel, used), 1) * share;
    QualCost filter;

    cost_qual_eval(&filter, list_difference_ptr(clauses, used), root);
    path->rows = clamp_row_est(share * (path->param_info ? path->param_info->ppi_rows : rel->rows));
    path->startup_cost = filter.startup + rel->reltarget->cost.startup;
    path->total_cost = path->startup_cost + lookups * LOOKUP_COST * cpu_tuple_cost +
                       rows_read * (ROW_COST * cpu_tuple_cost + filter.per_tuple) +
                       path->rows * rel->reltarget->cost.per_tuple;
}

/* It is not parallel safe: a worker's cache would be empty. */
static void add_adjacency_path(PlannerInfo *root, IndexOptInfo *index, RestrictInfo *prefix,
                               Relids sources)
{
    static const CustomPathMethods methods = {.CustomName = ADJACENCY_SCAN_NAME,
                                              .PlanCustomPath = make_plan};
    RelOptInfo *rel = index->rel;
    Relids outer = bms_difference(bms_union(sources, rel->lateral_relids), rel->relids);
    ParamPathInfo *parameters =
        get_baserel_parampathinfo(root, rel, bms_is_empty(outer) ? NULL : outer);
    List *clauses =
        list_concat_copy(rel->baserestrictinfo, parameters ? parameters->ppi_clauses : NIL);
    RestrictInfo *key = find_equality(clauses, index_column(index, ADJACENCY_KEY));
    RestrictInfo *value = index->nkeycolumns > ADJACENCY_VALUE
                              ? find_equality(clauses, index_column(index, ADJACENCY_VALUE))
                              : NULL;

    if (key == NULL || rows_meeting(root, rel, list_make2(prefix, key)) > MOST_ADJACENT_ROWS)
        return;

    List *used = value != NULL ? list_make3(prefix, key, value) : list_make2(prefix, key);
    CustomPath *path = makeNode(CustomPath);
    path->path.pathtype = T_CustomScan;
    path->path.parent = rel;
    path->path.pathtarget = rel->reltarget;
    path->path.param_info = parameters;
    path->methods = &methods;
    set_costs(root, index, &path->path, clauses, used);
    path->custom_private = lcons(index, used);
    add_path(rel, &path->path);
}

static bool member_is_column(PlannerInfo *root, RelOptInfo *rel, EquivalenceClass *class,
                             EquivalenceMember *member, void *column)
{
    return is_column((Node *)member->em_expr, *(Column *)column);
}

/* Relids: each set of relations that can supply the column. Its own stands for a constant. */
static List *sources_of(PlannerInfo *root, Column column)
{
    RelOptInfo *rel = column.rel;
    List *clauses = rel->has_eclass_joins
                        ? generate_implied_equalities_for_column(root, rel, member_is_column,
                                                                 &column, rel->lateral_referencers)
                        : NIL;
    List *sources = NIL;

    if (find_equality(rel->baserestrictinfo, column) != NULL)
        return list_make1(rel->relids);
    each(RestrictInfo, clause, rel->joininfo) {
        if (join_clause_is_movable_to(clause, rel))
            clauses = lappend(clauses, clause);
    }
    each(RestrictInfo, clause, clauses) {
        if (equal_operand(clause, column) != NULL)
            sources = lappend(sources, clause->clause_relids);
    }
    return sources;
}

static void add_index_paths(PlannerInfo *root, IndexOptInfo *index)
{
    Column first = index_column(index, ADJACENCY_PREFIX);
    RestrictInfo *prefix = find_equality(index->rel->baserestrictinfo, first);
    const Const *constant = prefix != NULL ? (Const *)equal_operand(prefix, first) : NULL;

    if (prefix != NULL && (!IsA(constant, Const) || constant->constisnull))
        return;

    List *keys = sources_of(root, index_column(index, ADJACENCY_KEY));
    List *values = keys != NIL && index->nkeycolumns > ADJACENCY_VALUE
                       ? sources_of(root, index_column(index, ADJACENCY_VALUE))
                       : NIL;
    int pairs = 0;
    each(Bitmapset, key, keys) {
        add_adjacency_path(root, index, prefix, key);
        each(Bitmapset, value, values) {
            if (!bms_is_subset(value, key) && pairs++ < MOST_PAIRS)
                add_adjacency_path(root, index, prefix, bms_union(key, value));
        }
    }
}

static bool is_not_null(Oid table, AttrNumber column)
{
    Relation relation = table_open(table, NoLock);
    bool result = column > 0 && TupleDescAttr(RelationGetDescr(relation), column - 1)->attnotnull;

    table_close(relation, NoLock);
    return result;
}

static bool has_shape(const IndexOptInfo *index, const RangeTblEntry *entry)
{
    if (index->relam != BTREE_AM_OID || index->ncolumns != ADJACENCY_COLUMNS ||
        index->nkeycolumns <= ADJACENCY_KEY || index->indpred != NIL || index->hypothetical)
        return false;
    each(TargetEntry, column, index->indextlist) {
        int position = each_index(column);

        if (!IsA(column->expr, Var) || exprType((Node *)column->expr) != INT8OID ||
            !is_not_null(entry->relid, ((Var *)column->expr)->varattno) ||
            (position < index->nkeycolumns &&
             (index->reverse_sort[position] || index->opfamily[position] != INTEGER_BTREE_FAM_OID)))
            return false;
    }
    return true;
}

static bool covers_query(const IndexOptInfo *index)
{
    const RelOptInfo *rel = index->rel;
    Bitmapset *read = NULL;

    pull_varattnos((Node *)rel->reltarget->exprs, rel->relid, &read);
    each(RestrictInfo, clause, rel->baserestrictinfo)
        pull_varattnos((Node *)clause->clause, rel->relid, &read);
    for (int i = 0; i < ADJACENCY_COLUMNS; i++)
        read = bms_del_member(read, index->indexkeys[i] - FirstLowInvalidHeapAttributeNumber);
    return bms_is_empty(read);
}

/* Of the data tables, these change only with the graphs' version. */
static bool is_graph_table(Oid table)
{
    const char *name = get_rel_name(table);

    return (same_text(name, "members") || (name[0] == 't' && isdigit((unsigned char)name[1]))) &&
           same_text(get_namespace_name(get_rel_namespace(table)), DATA_SCHEMA);
}

static bool is_plain_read(const PlannerInfo *root, RelOptInfo *rel, const RangeTblEntry *entry)
{
    for (; root != NULL; root = root->parent_root) {
        if (root->parse->commandType != CMD_SELECT || root->parse->rowMarks != NIL)
            return false;
    }
    return entry->rtekind == RTE_RELATION && !entry->inh && entry->tablesample == NULL &&
           entry->securityQuals == NIL && !IS_DUMMY_REL(rel);
}

static void add_paths(PlannerInfo *root, RelOptInfo *rel, Index number, RangeTblEntry *entry)
{
    if (rel->indexlist != NIL && setting_adjacency_cache_size > 0 &&
        is_plain_read(root, rel, entry) && is_graph_table(entry->relid)) {
        each(IndexOptInfo, index, rel->indexlist) {
            if (has_shape(index, entry) && covers_query(index))
                add_index_paths(root, index);
        }
    }
    if (next_hook != NULL)
        next_hook(root, rel, number, entry);
}

void adjacency_paths_install(void)
{
    RegisterCustomScanMethods(&adjacency_scan_methods);
    next_hook = set_rel_pathlist_hook;
    set_rel_pathlist_hook = add_paths;
}
