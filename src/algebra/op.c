/* Building and walking operator trees. */
#include "algebra/op.h"

#include "storage/sources.h"

#include "catalog/namespace.h"
#include "utils/lsyscache.h"

Binding *binding_new(Variable *variable, OntoExpr *value)
{
    Binding *binding = new_zeroed(Binding);

    *binding = (Binding){variable, value};
    return binding;
}

List *binding_variables(const List *bindings)
{
    List *variables = NIL;

    each(Binding, binding, bindings)
        variables = lappend(variables, binding->variable);
    return variables;
}

Assignment *assignment_new(OntoExpr *target, OntoExpr *value)
{
    Assignment *assignment = new_zeroed(Assignment);

    *assignment = (Assignment){target, value};
    return assignment;
}

SortKey *sort_key_new(OntoExpr *expr)
{
    SortKey *key = new_zeroed(SortKey);

    key->expr = expr;
    return key;
}

Op *op_new(OpKind kind, List *inputs)
{
    Op *op = new_zeroed(Op);

    op->kind = kind;
    op->inputs = inputs;
    op->location = NO_LOCATION;
    return op;
}

Op *op_copy_node(const Op *op)
{
    Op *copy = new_zeroed(Op);

    *copy = *op;
    copy->inputs = list_copy(op->inputs);
    return copy;
}

Op *op_select(Op *input, OntoExpr *condition)
{
    Op *op;

    if (condition == NULL)
        return input;
    op = op_new(OP_SELECT, list_make1(input));
    op->condition = condition;
    return op;
}

Op *op_project(Op *input, List *bindings)
{
    Op *op = op_new(OP_PROJECT, list_make1(input));

    op->bindings = bindings;
    return op;
}

Op *op_join(JoinType join, Op *left, Op *right, OntoExpr *condition)
{
    Op *op = op_new(OP_JOIN, list_make2(left, right));

    op->join = join;
    op->condition = condition;
    return op;
}

Op *op_function(OntoExpr *call, List *outputs)
{
    Op *op = op_new(OP_FUNCTION, NIL);

    op->condition = call;
    op->outputs = outputs;
    return op;
}

Op *op_scan(const char *schema, const char *table, List *bindings)
{
    Op *scan = op_new(OP_SCAN, NIL);

    scan->relation =
        (RelationName){.oid = get_relname_relid(table, get_namespace_oid(schema, false)),
                       .schema = schema,
                       .name = table};
    scan->bindings = bindings;
    return scan;
}

Op *op_empty(List *outputs)
{
    Op *op = op_new(OP_EMPTY, NIL);

    op->outputs = outputs;
    return op;
}

Op *op_union(List *inputs, List *outputs)
{
    Op *op;

    if (list_length(inputs) < 2)
        return inputs ? linitial(inputs) : op_empty(outputs);
    op = op_new(OP_UNION, inputs);
    op->outputs = outputs;
    op->all = true;
    return op;
}

Op *op_ext(ElementId class_id, bool only, const char *name)
{
    Op *op = op_new(OP_EXT, NIL);
    Variable *oid = variable_new(name, (ValueType){.sql = INT8OID, .class_id = class_id});

    op->class_id = class_id;
    op->only = only;
    op->bindings = list_make1(binding_new(oid, expr_step(EXPR_INSTANCE, oid->type, 0, NULL)));
    op->outputs = list_make1(oid);
    oid->ext = op;
    if (!only)
        op->extents = list_copy(extents_under(class_id));
    else if (extent_get(class_id) != NULL)
        op->extents = list_make1(unconstify(Extent *, extent_get(class_id)));
    return op;
}

Variable *ext_oid(const Op *ext)
{
    return linitial(ext->outputs);
}

static const char *step_name(const OntoExpr *step)
{
    if (step->kind == EXPR_PROPERTY)
        return property_get(step->property)->declared_name;
    return step->kind == EXPR_IRI ? "iri" : "typeOf";
}

Variable *ext_read(Op *ext, const OntoExpr *step)
{
    Variable *oid = ext_oid(ext);
    Variable *variable;
    OntoExpr *own_step;

    each(Binding, binding, ext->bindings) {
        if (binding->value->kind == step->kind && binding->value->property == step->property)
            return binding->variable;
    }
    variable = variable_new(psprintf("%s.%s", oid->name, step_name(step)), step->type);
    variable->range = oid->range;
    variable->null_with = oid;
    own_step = expr_copy_node(step);
    own_step->args = NIL;
    ext->bindings = lappend(ext->bindings, binding_new(variable, own_step));
    return variable;
}

Op *op_range(Op *input, const List *variables)
{
    Op *range = op_new(OP_RANGE, list_make1(input));

    each(Variable, variable, variables)
        variable->range = range;
    return range;
}

bool op_is_write(const Op *op)
{
    return op->kind >= OP_INSERT;
}

void op_visit_exprs(Op *op, ExprVisitor visit, void *context)
{
    OntoExpr **singles[] = {&op->condition, &op->limit, &op->offset};

    check_recursion();
    each(Binding, binding, op->bindings) {
        if (binding->value != NULL)
            visit(&binding->value, context);
    }
    each(Assignment, assignment, op->assignments)
        visit(&assignment->value, context);
    each(SortKey, key, op->keys)
        visit(&key->expr, context);
    each(List, row, op->rows) {
        ListCell *cell;

        foreach(cell, row)
            visit((OntoExpr **)&lfirst(cell), context);
    }
    for (size_t i = 0; i < lengthof(singles); i++) {
        if (*singles[i] != NULL)
            visit(singles[i], context);
    }
}

typedef struct Walk {
    OpVisitor visit_op;
    ExprVisitor visit_expr;
    void *context;
} Walk;

static void walk_op(Op *op, Walk *walk);

static void walk_expr(OntoExpr **place, void *context)
{
    Walk *walk = context;

    expr_visit_operands(*place, walk_expr, walk);
    if ((*place)->query != NULL)
        walk_op((*place)->query, walk);
    if (walk->visit_expr != NULL)
        walk->visit_expr(place, walk->context);
}

static void walk_op(Op *op, Walk *walk)
{
    check_recursion();
    each(Op, input, op->inputs)
        walk_op(input, walk);
    op_visit_exprs(op, walk_expr, walk);
    if (walk->visit_op != NULL)
        walk->visit_op(op, walk->context);
}

void op_walk(Op *op, OpVisitor visit, void *context)
{
    walk_op(op, &(Walk){.visit_op = visit, .context = context});
}

void op_walk_exprs(Op *op, ExprVisitor visit, void *context)
{
    walk_op(op, &(Walk){.visit_expr = visit, .context = context});
}

void expr_walk(OntoExpr **place, ExprVisitor visit, void *context)
{
    walk_expr(place, &(Walk){.visit_expr = visit, .context = context});
}
