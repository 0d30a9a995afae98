/*
 * Unfolds INSERT, UPDATE and DELETE to one SQL write for each table. Each reads its target row
 * directly, so PostgreSQL rechecks it after a concurrent change, as it does for any UPDATE.
 */
#include "algebra/unfold.h"

#include "algebra/measure.h"

/* The first assigned property that the extent has no column for, or NO_ELEMENT. */
static ElementId missing_property(const Op *write, const Extent *extent)
{
    each(Assignment, assignment, write->assignments) {
        const OntoExpr *target = assignment->target;

        if (target->kind == EXPR_PROPERTY && extent_source(extent, target->property) == NULL)
            return target->property;
    }
    return NO_ELEMENT;
}

static Assignment *assign_column(const char *column, OntoExpr *value)
{
    return assignment_new(expr_column(column, value->type.sql), value);
}

/*
 * The planner would convert a constant at once, and so fail on one that does not fit this table
 * even if the write reaches only the rows of others. A subquery runs when a row needs it.
 */
static OntoExpr *deferred(const Op *write, const PropertySource *source, OntoExpr *value)
{
    Variable *result;

    if (list_length(op_input(write, 0)->extents) < 2 || !expr_is_fixed(value) ||
        !property_has_unusual_source(source->property))
        return value;
    result = variable_new("value", value->type);
    return expr_scalar_query(
        op_project(op_new(OP_UNIT, NIL), list_make1(binding_new(result, value))), result);
}

List *column_assignments(const Op *write, const Extent *extent)
{
    const StoredRelation *relation = extent->relation;
    List *assignments = NIL;

    each(Assignment, assignment, write->assignments) {
        const OntoExpr *target = assignment->target;
        const PropertySource *source =
            target->kind == EXPR_PROPERTY ? extent_source(extent, target->property) : NULL;
        const char *column = source != NULL             ? source->column
                             : target->kind == EXPR_IRI ? relation->iri_column
                                                        : relation->subject_column;
        OntoExpr *value = assignment->value;

        if (source != NULL)
            value = source_stored_value(source, deferred(write, source, value));
        assignments = lappend(assignments, assign_column(column, value));
    }
    if (write->kind == OP_INSERT && relation->kind == RELATION_SHARED) {
        assignments =
            lappend(assignments, assign_column(relation->class_column, expr_id(extent->class_id)));
        assignments =
            lappend(assignments, assign_column(relation->filter_column, expr_id(extent->number)));
    }
    return assignments;
}

static Op *group_write(const Op *write, const ExtentGroup *group)
{
    Op *branch = op_copy_node(write);

    linitial(branch->inputs) = group_scan(group, op_input(write, 0));
    return branch;
}

/* An UPDATE that reaches a row of these extents fails, and one that reaches none does not. */
static Op *refusing_write(const Op *write, const ExtentGroup *group)
{
    const StoredRelation *relation = group->relation;
    const Extent *first = linitial(group->extents);
    Op *branch = group_write(write, group);
    Variable *class_id = variable_new("class", sql_type(INT8OID));
    Op *scan = op_input(branch, 0);
    IdList properties = {0};
    OntoExpr *refusal;

    scan->bindings = lappend(
        scan->bindings, binding_new(class_id, relation->kind == RELATION_SHARED
                                                  ? expr_column(relation->class_column, INT8OID)
                                                  : expr_id(first->class_id)));
    each(Assignment, assignment, write->assignments) {
        if (assignment->target->kind == EXPR_PROPERTY)
            ids_append(&properties, assignment->target->property);
    }
    refusal = expr_call("ontodb.refuse_update", sql_type(INT8OID),
                        list_make2(expr_variable(class_id), expr_ids(&properties)));
    branch->assignments = list_make1(assign_column(relation->subject_column, refusal));
    return branch;
}

/* Under case-of, extents of one table may keep an assigned property in different columns. */
static bool assigns_alike(const Op *write, const Extent *a, const Extent *b)
{
    each(Assignment, assignment, write->assignments) {
        ElementId property = assignment->target->property;

        if (assignment->target->kind == EXPR_PROPERTY && property_is_mapped_to(property) &&
            extent_source(a, property)->stands_for != extent_source(b, property)->stands_for)
            return false;
    }
    return true;
}

static List *add_table_writes(List *branches, const Op *write, const ExtentGroup *group)
{
    for (List *left = group->extents; left != NIL;) {
        ExtentGroup alike = {group->relation, NIL};
        List *others = NIL;
        Op *branch;

        each(Extent, extent, left) {
            List **side = assigns_alike(write, extent, linitial(left)) ? &alike.extents : &others;

            *side = lappend(*side, extent);
        }
        branch = group_write(write, &alike);
        branch->assignments = column_assignments(write, linitial(left));
        branches = lappend(branches, branch);
        left = others;
    }
    return branches;
}

void unfold_write(Op *write)
{
    List *able = NIL;
    List *unable = NIL;
    List *branches = NIL;
    List *returned = binding_variables(write->bindings);

    each(Extent, extent, op_input(write, 0)->extents) {
        List **side = missing_property(write, extent) == NO_ELEMENT ? &able : &unable;

        if (extent->relation->mapping != NULL)
            branches = lappend(branches, mapped_write(write, extent));
        else
            *side = lappend(*side, extent);
    }
    each(ExtentGroup, group, group_extents(able))
        branches = add_table_writes(branches, write, group);
    each(ExtentGroup, group, group_extents(unable))
        branches = lappend(branches, refusing_write(write, group));

    if (branches == NIL || (list_length(branches) == 1 && op_is_write(linitial(branches)))) {
        *write = *op_union(branches, returned);
        return;
    }
    *write = *op_new(OP_WRITES, branches);
    write->outputs = returned;
}
