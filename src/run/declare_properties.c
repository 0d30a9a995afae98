/* Makes the properties that a statement declares, with their contexts, formulas and checks. */
#include "run/definitions.h"

#include "catalog/loaded.h"
#include "catalog/tables.h"
#include "catalog/values.h"
#include "define/define.h"
#include "run/checks.h"

IdList named_properties(Binder *binder, ElementId class_id, const List *names)
{
    IdList properties = {0};

    each(OntoName, name, names) {
        ElementId property = property_require(class_id, name, &binder->names);

        if (concept_is_loaded(property)) {
            point_at(name->location);
            refuse_if_loaded(property, "list");
        }

        for (int i = 0; i < properties.count; i++) {
            if (properties.ids[i] == property)
                error_at(name->location, ERRCODE_DUPLICATE_COLUMN,
                         errmsg("property \"%s\" is listed more than once", name->text));
        }
        ids_append(&properties, property);
    }
    return properties;
}

static void check_clauses(const AstMember *member)
{
    point_at(member->name->location);
    if (member->function != NIL)
        ereport(ERROR, errcode(ERRCODE_INVALID_COLUMN_DEFINITION),
                errmsg("DERIVED BY is for the attributes of entities"),
                errhint("Derive a property with DERIVED AS (expression)."));
    if (member->is_condition && (member->depends_on != NIL || member->formula != NULL))
        ereport(ERROR, errcode(ERRCODE_INVALID_COLUMN_DEFINITION),
                errmsg("a CONDITION cannot be derived, or depend on a context"));
    if ((member->is_condition || member->formula != NULL) && (member->not_null || member->check))
        ereport(ERROR, errcode(ERRCODE_INVALID_COLUMN_DEFINITION),
                errmsg("a %s cannot be NOT NULL or have a CHECK",
                       member->is_condition ? "CONDITION" : "derived property"),
                errhint("The CHECK of a stored property may name a derived one."));
}

static ElementId entity_of(const AstMember *member)
{
    if (member->is_condition)
        return ENTITY_CONDITION_PROPERTY;
    if (member->depends_on != NIL)
        return ENTITY_DEPENDENT_PROPERTY;
    return member->formula != NULL ? ENTITY_DERIVED_PROPERTY : ENTITY_PROPERTY;
}

static ElementId expression_attribute(ElementId entity)
{
    return entity_is_a(entity, ENTITY_DEPENDENT_PROPERTY) ? ATTRIBUTE_DEPENDENT_EXPRESSION
                                                          : ATTRIBUTE_DERIVED_EXPRESSION;
}

static ElementId create_property(Binder *binder, const Request *request, ElementId scope,
                                 const AstMember *member)
{
    int location = member->name->location;
    ElementId entity = entity_of(member);
    const Datatype *draft = bind_datatype(binder, member->type);
    AstSpan span = member->formula_span;
    ElementId property;
    List *values;

    check_clauses(member);
    point_at(member->type->location);
    values = list_make2(
        reference_value(ATTRIBUTE_SCOPE, scope, location),
        reference_value(ATTRIBUTE_RANGE, datatype_define(draft), member->type->location));
    if (member->formula != NULL)
        values =
            lappend(values, built_in_value(expression_attribute(entity),
                                           PointerGetDatum(cstring_to_text_with_len(
                                               binder->text + span.start, span.end - span.start)),
                                           location));
    values = list_concat(evaluate_descriptor(binder, request, ENTITY_PROPERTY, member->descriptor),
                         values);
    point_at(location);
    property = element_create(entity_get(entity), member->name, values, &binder->names);
    point_at(location);
    if (member->not_null)
        property_set_not_null(property);
    return property;
}

static List *declared(List *formulas, ElementId property, const char *text, AstSpan span)
{
    DeclaredFormula *formula = new_zeroed(DeclaredFormula);

    *formula = (DeclaredFormula){property, text, span};
    return lappend(formulas, formula);
}

static void set_formula(Binder *binder, ElementId property, const AstExpr *formula, AstSpan span)
{
    const char *kept = bind_formula(binder, property_get(property), formula, span);

    point_at(span.start);
    property_set_formula(property, kept, binder->names.language, &binder->needs);
}

static void set_check(Binder *binder, ElementId property, const AstMember *member)
{
    ElementId scope = property_get(property)->scope;
    const char *check = bind_check(binder, scope, member->check, member->check_span);

    point_at(member->check->location);
    property_set_check(property, check, binder->names.language, &binder->needs);
    check_all_instances(scope, property);
}

/* In stages, since each clause may name a property that is declared after it. */
void create_properties(Binder *binder, const Request *request, ElementId scope, const List *members)
{
    IdList made = {0};

    each(AstMember, member, members)
        ids_append(&made, create_property(binder, request, scope, member));
    each(AstMember, member, members) {
        IdList parameters = named_properties(binder, scope, member->depends_on);

        point_at(member->name->location);
        if (parameters.count > 0)
            property_set_parameters(made.ids[each_index(member)], &parameters);
        if (member->formula != NULL)
            binder->declared_formulas =
                declared(binder->declared_formulas, made.ids[each_index(member)], binder->text,
                         member->formula_span);
    }
    each(AstMember, member, members)
        if (member->formula != NULL)
            set_formula(binder, made.ids[each_index(member)], member->formula,
                        member->formula_span);
    binder->declared_formulas = NIL;
    each(AstMember, member, members)
        if (member->check != NULL)
            set_check(binder, made.ids[each_index(member)], member);
}

static void bind_inserted_formula(const Binder *outer, ElementId property, List *formulas)
{
    ElementId attribute = expression_attribute(element_entity(property));
    Binder binder = {.text = attribute_text(property, attribute, ""),
                     .names = outer->names,
                     .declared_formulas = formulas};
    SourceText source;
    AstSpan span = {0};

    if (binder.text == NULL && element_is_a(property, ENTITY_DERIVED_PROPERTY))
        ereport(ERROR, errcode(ERRCODE_NOT_NULL_VIOLATION),
                errmsg("%s needs a value", element_description(attribute)));
    if (binder.text == NULL)
        return;
    span.end = (int)strlen(binder.text);
    source_enter(&source, binder.text);
    set_formula(&binder, property, ontoql_parse_expression(binder.text, 0, span.end), span);
    source_leave(&source);
}

void complete_inserted_properties(const Binder *binder, const IdList *elements)
{
    IdList properties = {0};
    List *formulas = NIL;

    each_id(element, elements)
        if (element_is_a(element, ENTITY_DEPENDENT_PROPERTY) ||
            element_is_a(element, ENTITY_DERIVED_PROPERTY))
            ids_append(&properties, element);
    each_id(property, &properties)
        if (element_is_a(property, ENTITY_DEPENDENT_PROPERTY))
            property_set_parameters(property, &property_get(property)->parameters);
    each_id(property, &properties) {
        const char *text =
            attribute_text(property, expression_attribute(element_entity(property)), "");

        if (text != NULL)
            formulas = declared(formulas, property, text, (AstSpan){0, (int)strlen(text)});
    }
    each_id(property, &properties)
        bind_inserted_formula(binder, property, formulas);
}
