/* Binds what asks about an instance's class: typeOf, IS OF, TREAT and DEREF. */
#include "ontoql/bind.h"

#include "loaded/individuals.h"
#include "algebra/individuals.h"
#include "storage/sources.h"

/* A class among whose stored instances this one is. */
ElementId stored_class(const OntoExpr *instance)
{
    ElementId class_id = instance->type.class_id;

    if (instance->variable != NULL && instance->variable->ext != NULL)
        return class_id;
    return definitions_adding_to(class_id, false) ? ROOT_CLASS : class_id;
}

OntoExpr *entity_step(OntoExpr *element)
{
    static const Attribute entity = {
        .name = "entity", .table = "elements", .key_column = "id", .value_column = "entity"};
    OntoExpr *step = expr_step(EXPR_ATTRIBUTE, sql_type(INT8OID), NO_ELEMENT, element);

    step->attribute = &entity;
    step->text = "";
    return step;
}

/* Any integer may be the oid of an instance. */
static OntoExpr *as_instance(Binder *binder, OntoExpr *operand, const char *construct)
{
    OntoExpr *oid = coerce(binder, operand, INT8OID, COERCION_IMPLICIT);

    if (oid == NULL || oid->type.entity != NO_ELEMENT)
        error_at(operand->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("argument of %s must be an instance, not %s", construct,
                        oid ? "an ontology element"
                            : psprintf("type %s", format_type_be(operand->type.sql))));
    if (oid->type.class_id == NO_ELEMENT)
        oid->type.class_id = ROOT_CLASS;
    return oid;
}

OntoExpr *bind_type_of(Binder *binder, OntoExpr *operand)
{
    OntoExpr *instance = as_instance(binder, operand, "typeOf");

    return expr_basis_class(stored_class(instance), instance);
}

OntoExpr *bind_deref(Binder *binder, OntoExpr *operand)
{
    if (is_reference(operand))
        return operand;
    operand = as_instance(binder, operand, "DEREF");
    return expr_step(EXPR_INSTANCE, operand->type, ROOT_CLASS, operand);
}

static OntoExpr *is_of_entity(Binder *binder, OntoExpr *operand, const AstClassRef *type)
{
    const Entity *entity = bind_entity(binder, type->name);
    IdList entities = {0};

    if (operand->type.entity == NO_ELEMENT || !is_reference(operand))
        error_at(operand->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("only an ontology element can be of entity #%s", entity->name));
    if (type->only)
        ids_append(&entities, entity->id);
    else
        entities = entity_family(entity->id);
    return expr_equals_any(entity_step(operand), expr_ids(&entities));
}

static OntoExpr *is_of_class(Binder *binder, OntoExpr *operand, const AstClassRef *type)
{
    OntoExpr *instance = as_instance(binder, operand, "IS OF");
    Op *ext = bind_ext(binder, bind_class(binder, type->name), type->only, type->name->text,
                       type->name->location);
    IdList classes = {0};
    OntoExpr *test;

    each(Extent, extent, ext->extents)
        ids_append(&classes, extent->class_id);
    if (ext->defined != NIL)
        test = expr_in_query(instance, ext, ext_oid(ext));
    else
        test = expr_equals_any(bind_type_of(binder, instance), expr_ids(&classes));
    /* An individual of no named class has no typeOf. */
    if (ext->defined == NIL && class_may_have_individuals(ROOT_CLASS) && classes.count > 0)
        test = expr_when(expr_not(expr_is_null(instance)),
                         expr_call("COALESCE", test->type, list_make2(test, expr_boolean(false))),
                         NULL);
    if (ext->defined == NIL && ext->has_individuals)
        test = expr_or(classes.count > 0 ? test : NULL, is_individual_of(ext, instance));
    /* ANY over nothing is false even for NULL. */
    if (ext->defined != NIL || classes.count == 0 || ext->has_individuals)
        test = expr_when(expr_not(expr_is_null(instance)), test, NULL);
    return test;
}

OntoExpr *bind_is_of(Binder *binder, const AstExpr *ast)
{
    OntoExpr *test = NULL;

    each(AstClassRef, type, ast->classes) {
        OntoExpr *operand = bind_expr(binder, linitial(ast->args));

        test = expr_or(test, type->name->form == NAME_META ? is_of_entity(binder, operand, type)
                                                           : is_of_class(binder, operand, type));
    }
    return test;
}

OntoExpr *bind_treat(Binder *binder, const AstExpr *ast)
{
    AstClassRef type = {ast->name, false};
    OntoExpr *operand = bind_expr(binder, linitial(ast->args));
    ValueType result = sql_type(INT8OID);
    OntoExpr *test;
    OntoExpr *treated;

    if (ast->name->form == NAME_META) {
        result.entity = bind_entity(binder, ast->name)->id;
        test = is_of_entity(binder, operand, &type);
    } else {
        result.class_id = bind_class(binder, ast->name);
        operand = as_instance(binder, operand, "TREAT");
        if (definitions_adding_to(result.class_id, false) == NIL)
            return expr_step(EXPR_INSTANCE, result, result.class_id, operand);
        test = is_of_class(binder, operand, &type);
    }
    treated = expr_when(test, bind_expr(binder, linitial(ast->args)), NULL);
    treated->type = result;
    return treated;
}
