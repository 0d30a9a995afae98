/* Multisets of solutions, and how they combine (SPARQL 1.1 §18.5). An unbound variable is NULL. */
#include "sparql/translate.h"

#include "base/limits.h"

/* Some forms are translated more than once, so nesting them could take exponential time. */
void spend_work(Translator *translator, int location)
{
    check_recursion();
    if (++translator->work > MAX_EXPRESSIONS / 10)
        error_at(location, ERRCODE_STATEMENT_TOO_COMPLEX, errmsg("query is too complex"));
}

Slot *slot_new(const char *name, OntoExpr *value, bool is_certain)
{
    Slot *slot = new_zeroed(Slot);

    *slot = (Slot){.name = name, .value = value, .is_certain = is_certain};
    return slot;
}

static Slot *slot_copy(const Slot *slot)
{
    Slot *copy = new_zeroed(Slot);

    *copy = *slot;
    return copy;
}

Slot *find_slot(const List *slots, const char *name)
{
    CHECK_FOR_INTERRUPTS();
    each(Slot, slot, slots) {
        if (same_text(slot->name, name))
            return slot;
    }
    return NULL;
}

bool is_hidden(const Slot *slot)
{
    return strncmp(slot->name, "_:", 2) == 0;
}

Solutions no_bindings(void)
{
    return (Solutions){op_new(OP_UNIT, NIL), NIL};
}

Solutions *solutions_copy(Solutions solutions)
{
    Solutions *copy = new_zeroed(Solutions);

    *copy = solutions;
    return copy;
}

Solutions without_hidden(Solutions solutions)
{
    List *visible = NIL;

    each(Slot, slot, solutions.slots) {
        if (!is_hidden(slot))
            visible = lappend(visible, slot);
    }
    return (Solutions){solutions.op, visible};
}

static OntoExpr *add_output(Op *project, const char *name, OntoExpr *value)
{
    Variable *variable = variable_new(psprintf("?%s", name), sql_type(value->type.sql));

    project->bindings = lappend(project->bindings, binding_new(variable, value));
    return expr_variable(variable);
}

static void check_width(const List *slots)
{
    if (list_length(slots) > MAX_RESULT_COLUMNS)
        ereport(ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
                errmsg("a query can have at most %d variables in scope", MAX_RESULT_COLUMNS));
}

/* Computes each value here, once, so that an outer join above can make it NULL. */
Solutions projected(Solutions solutions)
{
    Solutions result = {op_project(solutions.op, NIL), NIL};

    check_width(solutions.slots);
    each(Slot, slot, solutions.slots) {
        Slot *output = slot_copy(slot);

        output->value = add_output(result.op, slot->name, slot->value);
        output->id = NULL;
        result.slots = lappend(result.slots, output);
    }
    return result;
}

Solutions filtered(Solutions solutions, OntoExpr *condition)
{
    return (Solutions){op_select(solutions.op, condition), solutions.slots};
}

Solutions extended(Solutions solutions, const char *name, OntoExpr *value)
{
    value = is_id(value) ? value : as_term(value);
    solutions.slots =
        lappend(list_copy(solutions.slots),
                slot_new(name, value, value->kind == EXPR_CONSTANT && value->text != NULL));
    return value->kind == EXPR_VARIABLE || value->kind == EXPR_CONSTANT ? solutions
                                                                        : projected(solutions);
}

static OntoExpr *slots_equal(const Slot *a, const Slot *b)
{
    return same_term(a->id && is_id(b->value) ? a->id : a->value,
                     b->id && is_id(a->value) ? b->id : b->value);
}

OntoExpr *slots_compatible(const List *left, const List *right)
{
    OntoExpr *condition = NULL;

    each(Slot, a, left) {
        const Slot *b = find_slot(right, a->name);
        OntoExpr *test = b ? slots_equal(a, b) : NULL;

        if (b != NULL && !a->is_certain)
            test = expr_or(test, expr_is_null(a->value));
        if (b != NULL && !b->is_certain)
            test = expr_or(test, expr_is_null(b->value));
        condition = expr_and(condition, test);
    }
    return condition;
}

static Slot *merged_slot(const Slot *a, const Slot *b, bool b_is_certain)
{
    Slot *slot = slot_copy(
        b_is_certain && (!a->is_certain || (is_id(b->value) && !is_id(a->value))) ? b : a);

    if (!a->is_certain && !b_is_certain) {
        slot->value = first_bound(list_make2(a->value, b->value));
        slot->id = NULL;
    }
    slot->is_resource =
        (a->is_resource && (a->is_certain || b->is_resource)) || (b->is_resource && b_is_certain);
    return slot;
}

List *merged_slots(const List *left, const List *right, bool right_is_optional)
{
    List *slots = NIL;

    each(Slot, a, left) {
        const Slot *b = find_slot(right, a->name);

        slots = lappend(slots, b ? merged_slot(a, b, b->is_certain && !right_is_optional) : a);
    }
    each(Slot, b, right) {
        if (find_slot(left, b->name) == NULL) {
            Slot *slot = slot_copy(b);

            slot->is_certain = b->is_certain && !right_is_optional;
            slots = lappend(slots, slot);
        }
    }
    return slots;
}

static Solutions join_with(Solutions left, Solutions right, bool lateral)
{
    OntoExpr *condition = slots_compatible(left.slots, right.slots);
    Solutions result = {NULL, merged_slots(left.slots, right.slots, false)};

    if (left.op->kind == OP_UNIT || right.op->kind == OP_UNIT) {
        result.op = op_select(left.op->kind == OP_UNIT ? right.op : left.op, condition);
    } else {
        result.op = op_join(JOIN_INNER, left.op, right.op, condition);
        result.op->lateral = lateral;
    }
    return result;
}

Solutions joined(Solutions left, Solutions right)
{
    return join_with(left, right, false);
}

Solutions joined_laterally(Solutions left, Solutions right)
{
    return join_with(left, right, true);
}

static Slot *united_slot(const List *branches, const char *name)
{
    Slot *slot = slot_new(name, NULL, true);
    bool all_ids = true;

    slot->is_resource = true;
    each(Solutions, branch, branches) {
        const Slot *own = find_slot(branch->slots, name);

        slot->is_certain &= own != NULL && own->is_certain;
        slot->is_resource &= own == NULL || own->is_resource;
        all_ids &= own == NULL || is_id(id_if_known(own->value));
    }
    slot->value = expr_variable(
        variable_new(psprintf("?%s", name), all_ids ? sql_type(INT8OID) : term_value_type()));
    return slot;
}

Solutions united(const List *branches)
{
    List *slots = NIL;
    List *outputs = NIL;
    List *inputs = NIL;

    each(Solutions, branch, branches) {
        each(Slot, slot, branch->slots) {
            if (find_slot(slots, slot->name) == NULL) {
                slots = lappend(slots, united_slot(branches, slot->name));
                check_width(slots);
                outputs = lappend(outputs, ((Slot *)llast(slots))->value->variable);
            }
        }
    }
    if ((int64)list_length(slots) * list_length(branches) > MAX_EXPRESSIONS)
        ereport(ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX), errmsg("query is too complex"));
    each(Solutions, branch, branches) {
        Op *project = op_project(branch->op, NIL);

        each(Slot, slot, slots) {
            const Slot *own = find_slot(branch->slots, slot->name);
            OntoExpr *value = !own                 ? expr_null(slot->value->type)
                              : is_id(slot->value) ? id_if_known(own->value)
                                                   : as_term(own->value);

            project->bindings =
                lappend(project->bindings, binding_new(slot->value->variable, value));
        }
        inputs = lappend(inputs, project);
    }
    return (Solutions){op_union(inputs, outputs), slots};
}

OntoExpr *solutions_exist(Solutions solutions)
{
    OntoExpr *exists = expr_new(EXPR_EXISTS, sql_type(BOOLOID), NIL);

    exists->query = solutions.op;
    return exists;
}
