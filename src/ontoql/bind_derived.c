/*
 * Binds derived properties. A formula is bound afresh for each use, over variables that stand in
 * for the instance and the parameters, and these are then replaced by what the query gave.
 */
#include "ontoql/bind.h"

#include "base/limits.h"
#include "ontoql/parser.h"

struct Formula {
    const Property *property;
    Variable *instance;
    List *parameters; /* Variable, in the order of DEPENDS ON */
    const Formula *caller;
};

typedef struct Substitution {
    Binder *binder;
    const Variable *variable;
    const OntoExpr *value;
} Substitution;

static Formula *open_formula(const Binder *binder, const Property *property, ElementId class_id,
                             int location)
{
    Formula *formula = new_zeroed(Formula);

    for (const Formula *open = binder->formula; open != NULL; open = open->caller) {
        if (open->property->id == property->id)
            error_at(location, ERRCODE_INVALID_OBJECT_DEFINITION,
                     errmsg("property \"%s\" is derived from itself", property->declared_name));
    }
    formula->property = property;
    formula->instance = variable_new("instance", (ValueType){.sql = INT8OID, .class_id = class_id});
    formula->caller = binder->formula;
    each_id(id, &property->parameters) {
        const Property *parameter = property_get(id);

        formula->parameters =
            lappend(formula->parameters,
                    variable_new(parameter->declared_name, datatype_value_type(parameter->range)));
    }
    return formula;
}

/* Declared with no unit or currency, a derived number has those of its formula. */
static OntoExpr *as_declared(Binder *binder, OntoExpr *value, const Property *property)
{
    ValueType type = datatype_value_type(property->range);
    Measure own = value->type.measure;

    if (measure_is_bare(type.measure) && holds_numbers(type.sql) && !measure_is_bare(own)) {
        type.measure = own;
        value = with_measure(value, (Measure){0});
    } else if (type.sql == FLOAT8OID) {
        value = in_declared_measure(value, property->range, property->declared_name);
    }
    type.measure.is_quantity = false;
    type.measure.is_difference = own.is_difference && type.measure.unit != NULL;
    value = with_measure(assignable(binder, value, property->range, property->declared_name),
                         type.measure);
    value->type = type;
    return value;
}

static OntoExpr *bind_body(Binder *binder, const Formula *formula, const AstExpr *ast)
{
    const Property *property = formula->property;
    OntoExpr *value;

    binder->formula = formula;
    scope_open(binder);
    scope_add_range(binder, NULL, NULL, ast->location)->item = formula->instance;
    binder->scope->clause = "DERIVED AS";
    value = as_declared(binder, bind_expecting(binder, ast, datatype_sql_type(property->range)),
                        property);
    scope_close(binder);
    binder->formula = formula->caller;
    return value;
}

static bool returns_set(const OntoExpr *expr)
{
    return expr->returns_set;
}

char *bind_formula(Binder *binder, const Property *property, const AstExpr *ast, AstSpan span)
{
    Formula *formula = open_formula(binder, property, property->scope, ast->location);

    if (property->range->multilingual)
        error_at(ast->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("a derived property cannot be multilingual"));
    formula->instance->ext = op_ext(property->scope, false, "instance");
    start_recording(binder);
    if (expr_contains(bind_body(binder, formula, ast), returns_set))
        error_at(ast->location, ERRCODE_INVALID_OBJECT_DEFINITION,
                 errmsg("the formula of \"%s\" must give one value", property->declared_name));
    return finish_recording(binder, span);
}

static void relocate(OntoExpr **place, void *location)
{
    (*place)->location = *(int *)location;
    (*place)->meaning = NULL;
}

static const DeclaredFormula *find_declared(const Binder *binder, const Property *property)
{
    each(DeclaredFormula, declared, binder->declared_formulas) {
        if (declared->property == property->id)
            return declared;
    }
    return NULL;
}

static OntoExpr *bind_stored_body(Binder *outer, const Formula *formula, int location)
{
    const DeclaredFormula *declared = find_declared(outer, formula->property);
    const char *text = declared ? declared->text : formula->property->formula;
    AstSpan span = declared ? declared->span : (AstSpan){0, (int)strlen(text)};
    Binder binder = {.text = text,
                     .names.language = formula->property->formula_language,
                     .open_definitions = outer->open_definitions,
                     .declared_formulas = outer->declared_formulas,
                     .definition_count = outer->definition_count,
                     .expression_count = outer->expression_count};
    SourceText source;
    OntoExpr *body;

    if (declared != NULL)
        binder.names = outer->names;
    point_at(location);
    source_enter(&source, text);
    source.is_ours = text != outer->text;
    body = bind_body(&binder, formula, ontoql_parse_expression(text, span.start, span.end));
    source_leave(&source);
    expr_walk(&body, relocate, &location);
    outer->uses_sql_objects |= binder.uses_sql_objects;
    outer->is_momentary |= binder.is_momentary;
    outer->definition_count = binder.definition_count;
    outer->expression_count = binder.expression_count;
    return body;
}

static void copy_deeply(OntoExpr **place, void *context)
{
    Binder *binder = context;

    if (++binder->expression_count > MAX_EXPRESSIONS)
        error_at((*place)->location, ERRCODE_STATEMENT_TOO_COMPLEX,
                 errmsg("statement has more than %d expressions", MAX_EXPRESSIONS));
    *place = expr_copy_node(*place);
    expr_visit_operands(*place, copy_deeply, binder);
}

static void substitute(OntoExpr **place, void *context)
{
    const Substitution *substitution = context;
    ValueType type = (*place)->type;

    if ((*place)->variable != substitution->variable)
        return;
    *place = unconstify(OntoExpr *, substitution->value);
    copy_deeply(place, substitution->binder);
    (*place)->type = type;
}

static bool must_run_once(const OntoExpr *expr)
{
    return expr->query != NULL || expr->is_volatile;
}

/* The body, with the value wherever it reads the variable. */
static OntoExpr *let(Binder *binder, Variable *variable, OntoExpr *value, OntoExpr *body)
{
    Substitution substitution = {binder, variable, value};
    Variable *result;
    OntoExpr *single;
    Op *row;

    if (!expr_contains(value, must_run_once)) {
        expr_walk(&body, substitute, &substitution);
        return body;
    }
    result = variable_new("derived", body->type);
    single = expr_new(EXPR_ARRAY, collection_type(value->type, value->location), list_make1(value));
    row = op_function(expr_call("unnest", value->type, list_make1(single)), list_make1(variable));
    return expr_scalar_query(
        op_project(op_range(row, row->outputs), list_make1(binding_new(result, body))), result);
}

static bool is_null_with(const OntoExpr *expr, const Variable *variable)
{
    check_recursion();
    each(OntoExpr, operand, expr->is_strict && expr->kind != EXPR_QUANTIFIED ? expr->args : NIL) {
        if (is_null_with(operand, variable))
            return true;
    }
    return expr->variable == variable;
}

/* The value of a step to a derived property, given a value for each of its parameters. */
OntoExpr *derived_value(Binder *binder, const OntoExpr *step, const List *arguments)
{
    const Property *property = property_get(step->property);
    OntoExpr *subject = expr_arg(step, 0);
    OntoExpr *meaning = expr_copy_node(step);
    Formula *formula;
    OntoExpr *value;

    if (subject->type.class_id == ROOT_CLASS)
        subject = expr_step(EXPR_INSTANCE, (ValueType){.sql = INT8OID, .class_id = property->scope},
                            property->scope, subject);
    formula = open_formula(binder, property, subject->type.class_id, step->location);
    formula->instance->ext = subject->variable ? subject->variable->ext : NULL;
    value = bind_stored_body(binder, formula, step->location);
    if (!is_null_with(value, formula->instance))
        value = expr_when(expr_not(expr_is_null(expr_variable(formula->instance))), value, NULL);
    each(Variable, parameter, formula->parameters)
        value = let(binder, parameter, list_nth(arguments, each_index(parameter)), value);
    value = let(binder, formula->instance, subject, value);
    meaning->args = list_concat(meaning->args, arguments);
    value->meaning = meaning;
    value->location = step->location;
    return value;
}

/* Within a formula, what stands for one of its parameters; else NULL. */
static OntoExpr *parameter_value(const Formula *formula, const OntoExpr *step)
{
    if (formula == NULL || expr_arg(step, 0)->variable != formula->instance)
        return NULL;
    each(Variable, parameter, formula->parameters) {
        if (formula->property->parameters.ids[each_index(parameter)] == step->property)
            return expr_variable(parameter);
    }
    return NULL;
}

bool property_needs_context(const Property *property)
{
    return property->is_condition || (property->formula && property->parameters.count > 0);
}

/* What a name or a step gives: itself, unless it is a property that is not stored. */
OntoExpr *member_value(Binder *binder, OntoExpr *member)
{
    const Property *property;
    OntoExpr *parameter;

    if (member->kind != EXPR_PROPERTY || member->meaning != NULL)
        return member;
    property = property_get(member->property);
    parameter = parameter_value(binder->formula, member);
    if (parameter != NULL)
        return parameter;
    if (property->is_condition)
        error_at(
            member->location, ERRCODE_WRONG_OBJECT_TYPE,
            errmsg("context parameter \"%s\" has no value of its own", property->declared_name),
            errhint("Give it one in AT (...), or read it from UNNEST of a property that "
                    "depends on it."));
    if (property_needs_context(property))
        error_at(member->location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("property \"%s\" has a value only in a context", property->declared_name),
                 errhint("Give one, as in %s.", context_example(property)));
    return property->formula ? derived_value(binder, member, NIL) : member;
}
