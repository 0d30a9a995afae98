/*
 * Text that is kept in the catalog: the queries of defined classes, and checks. It is kept with
 * every class and property written as !oid, so that no rename or later namesake changes it.
 */
#include "ontoql/bind.h"

#include "algebra/individuals.h"
#include "base/limits.h"
#include "catalog/hierarchy.h"
#include "ontoql/parser.h"

typedef struct Mention {
    int start;
    int end;
    const char *replacement;
} Mention;

void record_need(Binder *binder, ElementId id)
{
    if (binder->is_recording && id >= FIRST_USER_ID)
        ids_append(&binder->needs, id);
}

void record_text(Binder *binder, int start, int end, const char *replacement)
{
    Mention *mention;

    if (!binder->is_recording || start == NO_LOCATION || end < start)
        return;
    mention = new_zeroed(Mention);
    *mention = (Mention){start, end, replacement};
    binder->mentions = lappend(binder->mentions, mention);
}

void record_mention(Binder *binder, const OntoName *name, ElementId element)
{
    record_need(binder, element);
    if (binder->is_recording)
        record_text(binder, name->location, name->end, psprintf("!" INT64_FORMAT, element));
}

char *quoted_name(const char *name)
{
    StringInfo quoted = makeStringInfo();

    appendStringInfoChar(quoted, '"');
    for (const char *c = name; *c != '\0'; c++)
        appendStringInfo(quoted, *c == '"' ? "\"%c" : "%c", *c);
    appendStringInfoChar(quoted, '"');
    return quoted->data;
}

static int compare_mentions(const ListCell *a, const ListCell *b)
{
    return ((Mention *)lfirst(a))->start - ((Mention *)lfirst(b))->start;
}

void start_recording(Binder *binder)
{
    binder->is_recording = true;
    binder->mentions = NIL;
    binder->needs = (IdList){0};
}

char *finish_recording(Binder *binder, AstSpan span)
{
    StringInfo text = makeStringInfo();
    const Mention *previous = NULL;
    int copied = span.start;

    binder->is_recording = false;
    ids_sort(&binder->needs);
    list_sort(binder->mentions, compare_mentions);
    each(Mention, mention, binder->mentions) {
        /* Some text is bound twice. */
        if (mention->start < copied || (previous && previous->start == mention->start))
            continue;
        previous = mention;
        appendBinaryStringInfo(text, binder->text + copied, mention->start - copied);
        appendStringInfo(text, " %s ", mention->replacement);
        copied = mention->end;
    }
    appendBinaryStringInfo(text, binder->text + copied, span.end - copied);
    return text->data;
}

char *bind_check(Binder *binder, ElementId scope, const AstExpr *check, AstSpan span)
{
    Op *ext = op_ext(scope, false, "instance");

    start_recording(binder);
    scope_open(binder);
    scope_add_range(binder, NULL, NULL, check->location)->item = ext_oid(ext);
    bind_condition(binder, check, "CHECK");
    scope_close(binder);
    return finish_recording(binder, span);
}

/* The column that holds the instances: the one named oid, or else the first reference. */
static Variable *instance_column(const BoundQuery *relation, int location)
{
    Variable *first = NULL;

    each(Variable, variable, relation->variables) {
        if (variable->type.sql != INT8OID || variable->type.class_id == NO_ELEMENT)
            continue;
        if (is_oid_name(name_from_text(list_nth(relation->names, each_index(variable)), location)))
            return variable;
        first = first ? first : variable;
    }
    if (first == NULL)
        error_at(location, ERRCODE_INVALID_OBJECT_DEFINITION,
                 errmsg("the query of a defined class must yield instances"),
                 errhint("Select oid, an iterator, a reference or *."));
    return first;
}

/* A column named like a property that the instances do not have gives its value. */
static List *supplied_values(Binder *binder, ElementId class_id, BoundQuery *relation,
                             ElementId base)
{
    List *supplied = NIL;
    List *bindings = NIL;

    each(Variable, variable, relation->variables) {
        OntoName *name =
            name_from_text(list_nth(relation->names, each_index(variable)), NO_LOCATION);
        const Property *property = property_get(property_find(class_id, name, &binder->names));
        OntoExpr *value = expr_variable(variable);
        Variable *typed;

        bindings = lappend(bindings, binding_new(variable, expr_variable(variable)));
        if (property == NULL || property_applies(property->id, base))
            continue;
        value = assignable(binder, value, property->range, property->declared_name);
        if (property->range->multilingual)
            value = with_language(expr_null(sql_type(JSONBOID)), binder->names.language, value);
        typed = variable_new(variable->name, value->type);
        bindings = lappend(bindings, binding_new(typed, value));
        supplied = lappend(supplied, binding_new(typed, property_step(property, class_id, NULL)));
    }
    if (supplied != NIL)
        relation->op = op_project(relation->op, bindings);
    return supplied;
}

static DefinedPart *bind_part(Binder *binder, ElementId class_id, const AstQuery *query)
{
    BoundQuery relation = bind_typed_query(binder, query);
    DefinedPart *part = new_zeroed(DefinedPart);
    ElementId base;

    part->oid = instance_column(&relation, query->location);
    base = part->oid->type.class_id;
    point_at(query->location);
    part->supplied = supplied_values(binder, class_id, &relation, base);
    part->query = relation.op;
    part->base = bind_ext(binder, base, false, "instance", NO_LOCATION);
    return part;
}

static void relocate_expr(OntoExpr **place, void *location)
{
    (*place)->location = *(int *)location;
}

static void relocate_op(Op *op, void *location)
{
    op->location = *(int *)location;
}

static void open_definition(Binder *binder, ElementId class_id, int location)
{
    each(const Class, open, binder->open_definitions) {
        if (open->id == class_id)
            error_at(location, ERRCODE_INVALID_OBJECT_DEFINITION,
                     errmsg("class \"%s\" is defined in terms of itself", open->declared_name));
    }
    binder->open_definitions =
        lappend(list_copy(binder->open_definitions), unconstify(Class *, class_get(class_id)));
}

static DefinedPart *bind_stored_part(Binder *outer, const Definition *definition, int location)
{
    Binder binder = {.text = definition->query,
                     .names.language = definition->language,
                     .open_definitions = outer->open_definitions,
                     .formula = outer->formula,
                     .expression_count = outer->expression_count,
                     .definition_count = outer->definition_count + 1};
    SourceText source;
    DefinedPart *part;

    if (binder.definition_count > MAX_DEFINED_CLASS_USES)
        error_at(
            location, ERRCODE_STATEMENT_TOO_COMPLEX,
            errmsg("statement expands defined classes more than %d times", MAX_DEFINED_CLASS_USES));
    open_definition(&binder, definition->class_id, location);
    point_at(location);
    source_enter(&source, definition->query);
    source.is_ours = true;
    part = bind_part(&binder, definition->class_id,
                     ontoql_parse_statement(binder.text, 0, (int)strlen(binder.text))->query);
    source_leave(&source);
    op_walk_exprs(part->query, relocate_expr, &location);
    op_walk(part->query, relocate_op, &location);
    outer->uses_sql_objects |= binder.uses_sql_objects;
    outer->is_momentary |= binder.is_momentary;
    outer->expression_count = binder.expression_count;
    outer->definition_count = binder.definition_count;
    return part;
}

/* Definition: those whose instances may not be instances of the class in any other way. */
List *definitions_adding_to(ElementId class_id, bool only)
{
    List *adding = NIL;

    each(Definition, definition, definitions_all()) {
        if (only ? definition->class_id == class_id
                 : class_is_under(definition->class_id, class_id) &&
                       !class_is_under(definition->base_class, class_id))
            adding = lappend(adding, definition);
    }
    return adding;
}

Op *bind_ext(Binder *binder, ElementId class_id, bool only, const char *name, int location)
{
    Op *ext = ext_with_individuals(op_ext(class_id, only, name));

    check_recursion();
    ext->location = location;
    each(Definition, definition, definitions_adding_to(class_id, only)) {
        DefinedPart *part = bind_stored_part(binder, definition, location);

        ext->defined = lappend(ext->defined, part);
        ext->inputs = lappend(lappend(ext->inputs, part->base), part->query);
    }
    return ext;
}

Definition bind_definition(Binder *binder, ElementId class_id, const AstQuery *query, AstSpan span)
{
    Definition definition = {.class_id = class_id, .language = binder->names.language};

    start_recording(binder);
    definition.base_class = bind_part(binder, class_id, query)->base->class_id;
    definition.query = finish_recording(binder, span);
    bind_stored_part(binder, &definition, query->location);
    if (class_is_under(definition.base_class, class_id))
        error_at(query->location, ERRCODE_INVALID_OBJECT_DEFINITION,
                 errmsg("class \"%s\" is defined in terms of itself",
                        class_get(class_id)->declared_name));
    return definition;
}
