/* Recognises the clauses that a pipeline tests by itself. */
#include "scan/scanned.h"

#include "catalog/namespace.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"

ShapeColumn scanned_column(const Scanned *scanned, const Node *node)
{
    const Var *var = (const Var *)node;

    if (!IsA(node, Var) || var->varno != (int)scanned->rel->relid || var->varlevelsup != 0 ||
        var->varattno <= 0)
        return SHAPE_COLUMNS;
    return scanned->shape->attributes[var->varattno - 1];
}

static Condition *condition_new(RestrictInfo *clause, ShapeColumn column, Node *operand,
                                TestKind kind)
{
    Condition *condition = palloc(sizeof(Condition));

    *condition = (Condition){clause, column, (Expr *)operand, kind};
    return condition;
}

static bool reads_relation(const Scanned *scanned, Node *operand)
{
    each(Node, read, pull_var_clause(operand, PVC_INCLUDE_PLACEHOLDERS)) {
        if (IsA(read, Var) ? ((Var *)read)->varno == (int)scanned->rel->relid
                           : bms_overlap(((PlaceHolderVar *)read)->phrels, scanned->rel->relids))
            return true;
    }
    return false;
}

/* Sources are chosen once for all of a scan's restarts. */
static bool can_be_operand(const Scanned *scanned, ShapeColumn column, Node *operand)
{
    if (column == SHAPE_COLUMNS)
        return false;
    if (column == COLUMN_SOURCE)
        return IsA(operand, Const);
    return scanned_column(scanned, operand) != SHAPE_COLUMNS ||
           (!reads_relation(scanned, operand) && !contain_volatile_functions(operand) &&
            !contain_subplans(operand));
}

static Node *as_bigint(Node *operand)
{
    if (exprType(operand) == INT8OID)
        return operand;
    return eval_const_expressions(NULL, (Node *)makeFuncExpr(F_INT8_INT4, INT8OID,
                                                             list_make1(operand), InvalidOid,
                                                             InvalidOid, COERCE_IMPLICIT_CAST));
}

static Condition *equality(const Scanned *scanned, RestrictInfo *clause, OpExpr *test)
{
    set_opfuncid(test);
    if (test->opfuncid != F_INT8EQ && test->opfuncid != F_INT84EQ && test->opfuncid != F_INT48EQ)
        return NULL;
    each(Node, side, test->args) {
        ShapeColumn column = scanned_column(scanned, side);
        Node *operand = list_nth(test->args, 1 - each_index(side));

        if (can_be_operand(scanned, column, operand))
            return condition_new(clause, column, as_bigint(operand), TEST_EQUAL);
    }
    return NULL;
}

static Condition *membership(const Scanned *scanned, RestrictInfo *clause, ScalarArrayOpExpr *test)
{
    ShapeColumn column = scanned_column(scanned, linitial(test->args));

    set_sa_opfuncid(test);
    if (!test->useOr || test->opfuncid != F_INT8EQ ||
        !can_be_operand(scanned, column, lsecond(test->args)))
        return NULL;
    return condition_new(clause, column, lsecond(test->args), TEST_LISTED);
}

static Condition *resource_test(const Scanned *scanned, RestrictInfo *clause, const FuncExpr *test)
{
    Node *id = list_length(test->args) == 1 ? linitial(test->args) : NULL;
    ShapeColumn column = id != NULL ? scanned_column(scanned, id) : SHAPE_COLUMNS;

    if (column == SHAPE_COLUMNS || !same_text(get_func_name(test->funcid), "is_resource") ||
        get_func_namespace(test->funcid) != get_namespace_oid("ontodb", false))
        return NULL;
    return condition_new(clause, column, id, TEST_RESOURCE);
}

Condition *condition_of(const Scanned *scanned, RestrictInfo *clause)
{
    Node *test = (Node *)clause->clause;
    bool is_negated = is_notclause(test);

    if (clause->pseudoconstant)
        return NULL;
    if (IsA(test, OpExpr))
        return equality(scanned, clause, (OpExpr *)test);
    if (IsA(test, FuncExpr))
        return resource_test(scanned, clause, (FuncExpr *)test);
    if (IsA(test, ScalarArrayOpExpr))
        return membership(scanned, clause, (ScalarArrayOpExpr *)test);
    if (scanned_column(scanned, is_negated ? (Node *)get_notclausearg(test) : test) !=
        COLUMN_INFERRED)
        return NULL;
    return condition_new(clause, COLUMN_INFERRED,
                         (Node *)makeConst(INT8OID, -1, InvalidOid, sizeof(int64),
                                           Int64GetDatum(!is_negated), false, FLOAT8PASSBYVAL),
                         TEST_EQUAL);
}

PlannedStep *planned_step(const Scanned *scanned, const List *clauses)
{
    PlannedStep *step = new_zeroed(PlannedStep);

    step->scanned = scanned;
    each(RestrictInfo, clause,
         list_concat_unique_ptr(list_copy(scanned->rel->baserestrictinfo), clauses)) {
        Condition *condition = condition_of(scanned, clause);

        if (condition != NULL)
            step->conditions = lappend(step->conditions, condition);
        else
            step->filters = lappend(step->filters, clause);
    }
    return step;
}
