/* Shows a foreign scan's steps in EXPLAIN, each with its tests. */
#include "scan/wrapper.h"

#include "scan/pipeline.h"

#include "commands/explain.h"
#include "utils/ruleutils.h"

static const char *alias_of(const ForeignScan *plan, int step)
{
    return quote_identifier(strVal(list_nth(list_nth(plan->fdw_private, PLAN_ALIASES), step)));
}

static const Shape *shape_of(const ForeignScan *plan, int step)
{
    return &shapes[list_nth_int(list_nth(plan->fdw_private, PLAN_SHAPES), step)];
}

static const char *column_name(const Shape *shape, int column)
{
    static const char *const of_triples[] = {"s", "p", "o", "g", "inferred", "source"};
    static const char *const of_members[] = {"id", "g", "cluster"};

    return shape == &shapes[SHAPE_MEMBERS] ? of_members[column] : of_triples[column];
}

/* A nested loop's parameter can be named only through the plan's ancestors, which we lack. */
static const char *operand_text(const Node *operand)
{
    if (IsA(operand, Const))
        return deparse_expression(unconstify(Node *, operand), NIL, false, false);
    return IsA(operand, Param) ? "a parameter" : "an expression";
}

static const char *register_text(const ForeignScan *plan, int number)
{
    int place = number - plan_operand_count(plan);

    if (place < 0)
        return operand_text(list_nth(plan->fdw_exprs, number));
    return psprintf("%s.%s", alias_of(plan, place / SHAPE_COLUMNS),
                    column_name(shape_of(plan, place / SHAPE_COLUMNS), place % SHAPE_COLUMNS));
}

static char *step_text(const ForeignScan *plan, int step)
{
    const List *tests = list_nth(plan->fdw_private, PLAN_TESTS);
    int first = step_register(plan_operand_count(plan), step, 0);
    const char *separator = ": ";
    StringInfo text = makeStringInfo();

    appendStringInfo(text, "%s %s", shape_of(plan, step)->name, alias_of(plan, step));
    for (int i = 0; i < list_length(tests); i += TEST_FIELDS) {
        int column = list_nth_int(tests, i + TEST_REGISTER) - first;

        if (column < 0 || column >= SHAPE_COLUMNS)
            continue;

        TestKind kind = list_nth_int(tests, i + TEST_KIND);
        appendStringInfo(text, "%s%s ", separator, column_name(shape_of(plan, step), column));
        if (kind == TEST_RESOURCE)
            appendStringInfoString(text, "is no literal");
        else
            appendStringInfo(text, "%s %s", kind == TEST_LISTED ? "in" : "=",
                             register_text(plan, list_nth_int(tests, i + TEST_OTHER)));
        separator = ", ";
    }
    if (list_member_int(list_nth(plan->fdw_private, PLAN_FILTERED), step))
        appendStringInfo(text, "%sa filter", separator);
    return text->data;
}

static void explain_scan(ForeignScanState *node, ExplainState *explain)
{
    const ForeignScan *plan = (ForeignScan *)node->ss.ps.plan;

    for (int step = 0; step < list_length(list_nth(plan->fdw_private, PLAN_SHAPES)); step++)
        ExplainPropertyText(psprintf("Step %d", step + 1), step_text(plan, step), explain);
}

void wrapper_set_explain(FdwRoutine *routine)
{
    routine->ExplainForeignScan = explain_scan;
}
