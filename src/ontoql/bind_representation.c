/* Binds REPRESENTATION and REPRESENTATIONS, which go from a component to what describes it. */
#include "ontoql/bind.h"

#include "catalog/hierarchy.h"
#include "catalog/points_of_view.h"

static bool classes_overlap(ElementId a, ElementId b)
{
    IdList family = class_family(b);

    each_id(member, &family) {
        if (class_is_under(member, a))
            return true;
    }
    return false;
}

static bool is_covered(ElementId class_id, const IdList *classes)
{
    each_id(other, classes) {
        if (other != class_id && class_is_under(class_id, other))
            return true;
    }
    return false;
}

/* The classes whose instances may describe the component in the view, which may be Root. */
static IdList describing_classes(ElementId component, ElementId view)
{
    const Representation *named = view == ROOT_CLASS ? NULL : representation_of(view);
    IdList found = {0};
    IdList topmost = {0};

    if (named != NULL && classes_overlap(component, named->component))
        ids_append(&found, view);
    each(Representation, representation, named ? NIL : representations_all()) {
        if (class_is_under(representation->view_class, view) &&
            classes_overlap(component, representation->component))
            ids_append(&found, representation->class_id);
    }
    each_id(class_id, &found) {
        if (!is_covered(class_id, &found))
            ids_append(&topmost, class_id);
    }
    return topmost;
}

static ElementId bind_view(Binder *binder, const AstExpr *ast)
{
    ElementId view;

    if (ast->kind != AST_NAME)
        error_at(ast->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("expected the name of a view class or a representation class"));
    view = bind_class(binder, ast->name);
    if (view == ROOT_CLASS ||
        (representation_of(view) == NULL && !entity_is_a(element_entity(view), ENTITY_VIEW_CLASS)))
        error_at(ast->location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("class \"%s\" is neither a view class nor a representation class",
                        ast->name->text));
    return view;
}

/* The instances of the classes, as `oid`, whose view_of is the component. */
static Op *describing_instances(const IdList *classes, OntoExpr *component, Variable **oid)
{
    Variable *described = variable_new("view_of", sql_type(INT8OID));
    List *branches = NIL;
    List *instances = NIL;

    *oid = variable_new("representation", (ValueType){.sql = INT8OID, .class_id = ROOT_CLASS});
    each_id(class_id, classes) {
        Op *ext = op_ext(class_id, false, class_get(class_id)->declared_name);
        const Property *view_of = property_get(representation_of(class_id)->view_of);
        Variable *target = ext_read(ext, property_step(view_of, class_id, NULL));

        instances = lappend(instances, expr_variable(ext_oid(ext)));
        branches = lappend(
            branches, op_project(ext, list_make2(binding_new(*oid, expr_variable(ext_oid(ext))),
                                                 binding_new(described, expr_variable(target)))));
    }
    find_common_target(instances, &(*oid)->type);
    return op_select(op_union(branches, list_make2(*oid, described)),
                     expr_equals(expr_variable(described), component));
}

OntoExpr *bind_representation(Binder *binder, const AstExpr *ast, bool is_collection)
{
    OntoExpr *component = bind_deref(binder, bind_expr(binder, linitial(ast->args)));
    const AstExpr *view_name = list_length(ast->args) > 1 ? lsecond(ast->args) : NULL;
    ElementId view = view_name ? bind_view(binder, view_name) : ROOT_CLASS;
    IdList classes;
    Variable *oid;
    Op *rows;
    OntoExpr *result;

    if (component->type.class_id == NO_ELEMENT)
        error_at(component->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("only an instance has representations"));
    classes = describing_classes(component->type.class_id, view);
    if (classes.count == 0 && view_name != NULL)
        error_at(view_name->location, ERRCODE_UNDEFINED_OBJECT,
                 errmsg("class \"%s\" has no representation in \"%s\"",
                        element_shown(component->type.class_id), view_name->name->text));
    rows = describing_instances(&classes, component, &oid);
    if (is_collection) {
        rows = op_new(OP_SORT, list_make1(rows));
        rows->keys = list_make1(sort_key_new(expr_variable(oid)));
    }
    result = expr_scalar_query(rows, oid);
    if (is_collection) {
        result->kind = EXPR_ARRAY_QUERY;
        result->type = collection_type(oid->type, ast->location);
    }
    result->meaning =
        expr_call("representation", result->type, list_make2(component, expr_id(view)));
    return result;
}
