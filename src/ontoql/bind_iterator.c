/* Binds the FROM items that iterate: over a class, an entity, a collection, or a class found at run
 * time. */
#include "ontoql/bind.h"

#include "loaded/individuals.h"
#include "algebra/individuals.h"

#include "utils/lsyscache.h"

static const char *item_name(const AstFrom *ast, const char *otherwise)
{
    return ast->alias ? ast->alias->text : otherwise;
}

Op *add_iterator(Binder *binder, const OntoName *alias, const OntoName *source, Op *op,
                 Variable *item)
{
    Range *range = scope_add_range(binder, alias, source ? source->text : NULL,
                                   source ? source->location : NO_LOCATION);

    range->item = item;
    if (alias == NULL && source != NULL)
        range->named_after = item->type.class_id;
    return op_range(op, list_make1(item));
}

static void refuse_column_list(const AstFrom *ast)
{
    if (ast->column_aliases != NIL || ast->with_ordinality)
        error_at(ast->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("an iterator over instances has no list of columns"));
}

Op *elements_of(const Entity *entity, bool only, const char *name, Variable **item)
{
    Op *op = op_new(OP_ELEMENTS, NIL);

    *item = variable_new(name, (ValueType){.sql = INT8OID, .entity = entity->id});
    op->entity = entity->id;
    op->only = only;
    op->bindings = list_make1(binding_new(*item, NULL));
    return op;
}

static OntoExpr *is_under(OntoExpr *sub, OntoExpr *super)
{
    return expr_strict_call("ontodb.class_is_under", sql_type(BOOLOID), list_make2(sub, super));
}

Op *bind_computed_members(Binder *binder, bool only, List *outputs, int location)
{
    List *branches = NIL;
    Op *members;

    each(Definition, definition, definitions_all()) {
        Op *ext = bind_ext(binder, definition->class_id, true, "instance", location);
        Variable *above = variable_new("class", sql_type(INT8OID));
        OntoExpr *basis = expr_variable(ext_read(ext, expr_basis_class(ext->class_id, NULL)));
        OntoExpr *id = expr_id(definition->class_id);
        Op *classes =
            only ? op_project(op_new(OP_UNIT, NIL), list_make1(binding_new(above, id)))
                 : op_function(expr_call("ontodb.class_lineage", above->type, list_make1(id)),
                               list_make1(above));
        OntoExpr *is_new = only ? NULL : expr_not(is_under(basis, expr_variable(above)));

        branches = lappend(
            branches,
            op_project(op_join(JOIN_INNER, ext, classes, is_new),
                       list_make3(binding_new(linitial(outputs), expr_variable(ext_oid(ext))),
                                  binding_new(lsecond(outputs), expr_variable(above)),
                                  binding_new(lthird(outputs), expr_boolean(true)))));
    }
    members = op_new(OP_DISTINCT, list_make1(op_union(branches, outputs)));
    return members;
}

/* FROM #Class AS c, c AS i: joins all instances to c's family on their basis class. */
static Op *bind_dynamic_iterator(Binder *binder, const AstFrom *ast, OntoExpr *class_oid)
{
    Op *members = op_ext(ROOT_CLASS, false, item_name(ast, "instance"));
    Variable *item = ext_oid(members);
    Variable *key = ext_read(members, expr_basis_class(ROOT_CLASS, NULL));
    Variable *family = variable_new("family", sql_type(INT8OID));
    OntoExpr *wanted = ast->source.only ? class_oid : expr_variable(family);
    OntoExpr *condition = NULL;

    refuse_column_list(ast);
    if (definitions_all() != NIL) {
        Variable *computed = variable_new("computed", sql_type(BOOLOID));
        List *outputs = list_make3(variable_new(item->name, item->type),
                                   variable_new("class", key->type), computed);
        Op *stored =
            op_project(members, list_make3(binding_new(linitial(outputs), expr_variable(item)),
                                           binding_new(lsecond(outputs), expr_variable(key)),
                                           binding_new(computed, expr_boolean(false))));

        members = op_union(list_make2(stored, bind_computed_members(binder, ast->source.only,
                                                                    outputs, ast->location)),
                           outputs);
        item = linitial(outputs);
        key = lsecond(outputs);
        condition = expr_or(expr_not(expr_variable(computed)),
                            expr_equals(expr_variable(key), expr_copy_node(class_oid)));
    }
    if (ast->source.only)
        members = op_join(JOIN_INNER, op_new(OP_UNIT, NIL), members, NULL);
    else
        members = op_join(
            JOIN_INNER,
            op_function(expr_call("ontodb.class_family", family->type, list_make1(class_oid)),
                        list_make1(family)),
            members, NULL);
    members->condition = expr_and(expr_equals(expr_variable(key), wanted), condition);
    if (class_may_have_individuals(ROOT_CLASS))
        members = with_dynamic_individuals(members, &item, class_oid, ast->source.only);
    return add_iterator(binder, ast->alias, NULL, members, item);
}

static bool is_class_valued(const OntoExpr *expr)
{
    return is_reference(expr) && expr->type.entity != NO_ELEMENT &&
           entity_is_a(expr->type.entity, ENTITY_CLASS);
}

static Op *bind_collection(Binder *binder, const AstFrom *ast, OntoExpr *collection,
                           const char *name)
{
    ValueType type = item_type(settled(binder, collection)->type);
    BoundQuery relation = {.names = list_make1(pstrdup(item_name(ast, name)))};
    Range *range;
    Op *op;

    if (step_is_loaded(collection))
        return bind_loaded_collection(binder, ast, collection, name);
    if (collection->type.dependent != NO_ELEMENT)
        return bind_context_rows(binder, ast, collection, name);
    if (!OidIsValid(type.sql)) {
        /* A single value is a collection of one, or of none if it is NULL. */
        type = collection->type;
        collection =
            expr_new(EXPR_ARRAY, collection_type(type, ast->location), list_make1(collection));
        collection =
            expr_call("array_remove", collection->type, list_make2(collection, expr_null(type)));
    }
    if (type_is_rowtype(type.sql))
        error_at(ast->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("iterating over a collection of rows is not supported"));
    relation.variables = list_make1(variable_new(linitial(relation.names), type));
    relation.op = op_function(expr_call("unnest", type, list_make1(collection)), NIL);
    op = add_function(binder, ast, name, relation);
    op->keeps_order = true;
    range = llast(binder->scope->ranges);
    range->item = linitial(relation.variables);
    range->is_collection = true;
    return op;
}

Op *bind_expression_item(Binder *binder, const AstFrom *ast)
{
    const AstExpr *source = ast->expr;
    const AstExpr *first = source->args ? linitial(source->args) : NULL;
    OntoExpr *value;

    if (source->kind == AST_STEP && first->kind == AST_NAME && !find_range(binder, first->name) &&
        !find_name(binder, first->name))
        return bind_sql_table(binder, ast, first->name, source->name);
    if (source->kind == AST_CALL && list_length(source->args) == 1 && source->schema == NULL &&
        pg_strcasecmp(source->name->text, "unnest") == 0)
        return bind_collection(binder, ast, bind_in_clause(binder, first, "FROM"), "unnest");
    value = bind_in_clause(binder, source, "FROM");
    if (is_class_valued(value))
        return bind_dynamic_iterator(binder, ast, value);
    if (source->kind == AST_CALL && OidIsValid(value->function))
        return bind_sql_function(binder, ast, value);
    return bind_collection(binder, ast, value, column_name(binder, source, value));
}

static Op *bind_with_rows(Binder *binder, const AstFrom *ast, const NamedQuery *with)
{
    BoundQuery relation = {op_new(OP_WITH_ROWS, NIL), NIL, with->names};

    if (with->query->columns == NIL)
        error_at(ast->location, ERRCODE_INVALID_RECURSION,
                 errmsg("recursive query \"%s\" must be a first part, UNION, and a recursive part",
                        with->name->text));
    each(Variable, column, with->query->columns)
        relation.variables = lappend(relation.variables, variable_new(column->name, column->type));
    relation.op->with = with->query;
    relation.op->outputs = relation.variables;
    relation.op->location = ast->location;
    return add_relation(binder, ast, with->name->text, relation);
}

static Op *bind_class_item(Binder *binder, const AstFrom *ast)
{
    const OntoName *name = ast->source.name;
    Variable *item;
    Op *op;

    refuse_column_list(ast);
    if (name->form == NAME_META) {
        op = elements_of(bind_entity(binder, name), ast->source.only, item_name(ast, name->text),
                         &item);
    } else {
        op = bind_ext(binder, bind_class(binder, name), ast->source.only,
                      item_name(ast, name->text), name->location);
        item = ext_oid(op);
    }
    return add_iterator(binder, ast->alias, name, op, item);
}

/* An earlier iterator, a WITH query, a class, a collection, or else an SQL table. */
Op *bind_named_item(Binder *binder, const AstFrom *ast)
{
    const OntoName *name = ast->source.name;
    const Range *range = find_range(binder, name);
    const NamedQuery *with = find_with(binder, name);
    OntoExpr *value;
    Op *table;

    if (range != NULL && range->item != NULL && is_class_valued(expr_variable(range->item)))
        return bind_dynamic_iterator(binder, ast, expr_variable(range->item));
    if (with != NULL)
        return bind_with_rows(binder, ast, with);
    if (name->form == NAME_META ? entity_find(name) != NULL
                                : class_find(name, &binder->names) != NO_ELEMENT)
        return bind_class_item(binder, ast);
    value = find_name(binder, name);
    if (value != NULL)
        value = in_language(binder, value, NULL, name->location);
    if (value != NULL && is_class_valued(value))
        return bind_dynamic_iterator(binder, ast, value);
    if (value != NULL &&
        (OidIsValid(item_type(value->type).sql) || value->type.dependent || step_is_loaded(value)))
        return bind_collection(binder, ast, value, name->text);
    table =
        name->form == NAME_PLAIN && !name->prefix ? bind_sql_table(binder, ast, NULL, name) : NULL;
    return table ? table : bind_class_item(binder, ast);
}
