/*
 * Writes to a user's relation. It has none of ontodb's triggers, so the checks stand in RETURNING,
 * where they see each row as its defaults and its own triggers have left it.
 */
#include "algebra/unfold.h"

#include "storage/mapped.h"
#include "storage/rules.h"
#include "storage/tables.h"

#include "rewrite/rewriteHandler.h"

static bool is_in_key(const Mapping *mapping, const char *name)
{
    each(MappedColumn, column, mapping->key)
        if (same_text(column->name, name))
            return true;
    return false;
}

static const char *assignment_obstacle(const Op *write, const Extent *extent,
                                       const OntoExpr *target)
{
    const PropertySource *source;

    if (target->kind != EXPR_PROPERTY)
        return "Their oids and IRIs are computed from their keys.";
    source = extent_source(extent, target->property);
    if (source == NULL)
        return psprintf("The extent lacks property \"%s\".", label_of(target->property));
    if (write->kind == OP_UPDATE && is_in_key(extent->relation->mapping, source->column))
        return psprintf("Property \"%s\" is part of the key, so the oid would change.",
                        label_of(target->property));
    return NULL;
}

/* Why the write cannot be made, as a sentence; NULL if it can. */
static const char *obstacle(const Op *write, const Extent *extent)
{
    CmdType command = write->kind == OP_INSERT   ? CMD_INSERT
                      : write->kind == OP_UPDATE ? CMD_UPDATE
                                                 : CMD_DELETE;

    if (!(relation_is_updatable(mapped_table_require(extent->relation), NIL, true, NULL) &
          (1 << command)))
        return psprintf("Relation %s does not allow it.", table_sql_name(extent->relation));
    each(Assignment, assignment, write->assignments) {
        const char *reason = assignment_obstacle(write, extent, assignment->target);

        if (reason != NULL)
            return reason;
    }
    return NULL;
}

/* What the write returns, and for each row a call that gives 1, with no more columns than that. */
static List *bindings_after(const Op *write, OntoExpr *call)
{
    List *bindings = list_copy(write->bindings);
    const Binding *first = bindings != NIL ? linitial(bindings) : NULL;

    call->is_volatile = true;
    if (first == NULL)
        return list_make1(binding_new(variable_new("checked", call->type), call));
    linitial(bindings) =
        binding_new(first->variable,
                    expr_when(expr_equals(call, expr_constant(INT4OID, "1")), first->value, NULL));
    return bindings;
}

/* A query that fails if the write would reach a row. */
static Op *refusal(const Op *write, Op *scan, const Extent *extent, const char *reason)
{
    OntoExpr *call =
        expr_call("ontodb.refuse_change", sql_type(INT4OID),
                  list_make2(expr_id(extent->class_id), expr_constant(TEXTOID, reason)));
    Op *rows = op_join(JOIN_INNER, scan, op_input(write, 1), write->condition);

    return op_project(rows, bindings_after(write, call));
}

static OntoExpr *scanned(Op *scan, OntoExpr *value)
{
    Variable *variable = variable_new("written", value->type);

    scan->bindings = lappend(scan->bindings, binding_new(variable, value));
    return expr_variable(variable);
}

static bool is_written(const Op *branch, const PropertySource *source)
{
    each(Assignment, assignment, source != NULL ? branch->assignments : NIL)
        if (same_text(assignment->target->text, source->column))
            return true;
    return branch->kind == OP_INSERT;
}

static bool needs_check(const Property *property, const PropertySource *source)
{
    if (property->not_null || source == NULL)
        return property->not_null && property_is_stored(property);
    return property_is_narrower_than_column(property) ||
           (datatype_scalar(property->range)->kind == DATATYPE_REF &&
            source->mapped->refers_to == NO_ELEMENT);
}

static OntoExpr *row_checks(const Op *branch, const Extent *extent)
{
    Op *scan = op_input(branch, 0);
    OntoExpr *oid = scanned(scan, relation_oid_value(extent->relation));
    List *calls = list_make1(expr_call("ontodb.note_write", sql_type(INT4OID),
                                       list_make2(oid, expr_boolean(branch->kind == OP_DELETE))));

    each(Property, property, class_properties(extent->class_id)) {
        const PropertySource *source = extent_own_source(extent, property->id);
        Oid type = property_column_type(property->id);
        OntoExpr *value;

        if (!is_written(branch, source) || !needs_check(property, source))
            continue;
        value = source ? scanned(scan, source_value(source, type)) : expr_null(sql_type(type));
        calls = lappend(calls, expr_call("ontodb.check_value", sql_type(INT4OID),
                                         list_make3(oid, expr_id(property->id), value)));
    }
    return expr_call("GREATEST", sql_type(INT4OID), calls);
}

Op *mapped_write(const Op *write, const Extent *extent)
{
    ExtentGroup group = {extent->relation, list_make1((void *)extent)};
    Op *scan = group_scan(&group, op_input(write, 0));
    const char *reason = obstacle(write, extent);
    Op *branch = op_copy_node(write);

    if (reason != NULL && write->kind == OP_INSERT)
        refuse_mapped_write(extent->class_id, reason);
    if (reason != NULL)
        return refusal(write, scan, extent, reason);
    linitial(branch->inputs) = scan;
    branch->assignments = column_assignments(write, extent);
    branch->bindings = bindings_after(write, row_checks(branch, extent));
    return branch;
}
