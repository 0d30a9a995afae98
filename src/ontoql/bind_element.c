/* Binds the queries behind INSERT, UPDATE and DELETE on an entity, and the values of descriptors.
 */
#include "ontoql/bind.h"

AttributeSlot *bind_attribute_slot(Binder *binder, ElementId entity, const AstColumn *column)
{
    AttributeSlot *slot = new_zeroed(AttributeSlot);
    const OntoName *name = column->name;

    if (pg_strcasecmp(name->text, "oid") == 0)
        error_at(name->location, ERRCODE_GENERATED_ALWAYS, errmsg("#oid cannot be written"));
    if (name->form != NAME_META)
        error_at(name->location, ERRCODE_UNDEFINED_COLUMN,
                 errmsg("an ontology element has no property \"%s\"", name->text),
                 errhint("Attributes are written with #, as in #%s.", name->text));
    slot->attribute = attribute_require(entity, name);
    if (column->part != NULL)
        error_at(column->part->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("an attribute is written as a whole"));
    slot->language = written_language(binder, column, slot->attribute->datatype);
    slot->location = name->location;
    return slot;
}

static List *add_value(List *columns, const char *name, OntoExpr *value)
{
    Column *column = new_zeroed(Column);

    *column = (Column){name, value};
    return lappend(columns, column);
}

static bool is_textual(Oid type)
{
    return type == UNKNOWNOID || type == TEXTOID || type == VARCHAROID || type == NAMEOID;
}

static OntoExpr *slot_value(Binder *binder, const AttributeSlot *slot, OntoExpr *value)
{
    const Datatype *datatype = slot->attribute->datatype;
    ValueType wanted = datatype_value_type(datatype);

    if (datatype->item != NULL && value->type.sql != UNKNOWNOID &&
        !OidIsValid(item_type(value->type).sql))
        error_at(value->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("#%s is a collection", slot->attribute->name),
                 errhint("Write its value as ARRAY[...]."));
    if (wanted.entity != NO_ELEMENT &&
        is_textual(datatype->item && value->type.sql != UNKNOWNOID ? item_type(value->type).sql
                                                                   : value->type.sql))
        return coerce(binder, value, datatype->item ? TEXTARRAYOID : TEXTOID, COERCION_EXPLICIT);
    return assignable(binder, value, datatype, psprintf("#%s", slot->attribute->name));
}

static OntoExpr *bind_slot_value(Binder *binder, const AttributeSlot *slot, const AstExpr *ast)
{
    ValueType wanted = datatype_value_type(slot->attribute->datatype);
    bool has_name = false;

    if (ast->kind == AST_DEFAULT)
        return expr_null(wanted);
    each(AstExpr, item, ast->kind == AST_ARRAY && wanted.entity ? ast->args : NIL)
        has_name |= item->kind == AST_STRING || item->kind == AST_ARGUMENT;
    return slot_value(binder, slot,
                      bind_expecting(binder, ast, has_name ? TEXTARRAYOID : wanted.sql));
}

Tree *bind_attribute_values(Binder *binder, const List *slots, const List *values)
{
    List *columns = NIL;

    require_width(list_length(values), list_length(slots), ((AstExpr *)llast(values))->location);
    scope_open(binder);
    binder->scope->clause = "VALUES";
    each(AttributeSlot, slot, slots)
        columns = add_value(columns, slot->attribute->name,
                            bind_slot_value(binder, slot, list_nth(values, each_index(slot))));
    scope_close(binder);
    return relation_tree(binder, project_columns(op_new(OP_UNIT, NIL), columns));
}

Tree *bind_attribute_rows(Binder *binder, const List *slots, const AstQuery *query)
{
    BoundQuery rows = bind_query(binder, query);
    List *columns = NIL;

    require_width(list_length(rows.variables), list_length(slots), query->location);
    each(AttributeSlot, slot, slots) {
        OntoExpr *value = expr_variable(list_nth(rows.variables, each_index(slot)));

        value->location = slot->location;
        columns = add_value(columns, slot->attribute->name, slot_value(binder, slot, value));
    }
    return relation_tree(binder, project_columns(rows.op, columns));
}

Tree *bind_element_changes(Binder *binder, const AstStatement *ast, const List *slots)
{
    const OntoName *name = ast->target.name;
    Variable *item;
    Op *rows = elements_of(bind_entity(binder, name), ast->target.only, name->text, &item);
    List *columns = add_value(NIL, "oid", expr_variable(item));
    BoundQuery changes;

    scope_open(binder);
    rows = add_iterator(binder, ast->alias, name, rows, item);
    if (ast->from != NIL) {
        rows = op_join(JOIN_INNER, rows, bind_from_list(binder, ast->from), NULL);
        rows->lateral = true;
    }
    binder->scope->clause = "UPDATE";
    each(AttributeSlot, slot, slots) {
        const AstAssignment *assignment = list_nth(ast->assignments, each_index(slot));

        columns = add_value(columns, slot->attribute->name,
                            bind_slot_value(binder, slot, assignment->value));
    }
    rows = op_select(rows, bind_condition(binder, ast->where, "WHERE"));
    scope_close(binder);
    changes = project_columns(rows, columns);
    changes.op = op_new(OP_SORT, list_make1(changes.op));
    changes.op->keys = list_make1(sort_key_new(expr_variable(item)));
    return relation_tree(binder, changes);
}

Tree *bind_element_returning(Binder *binder, const AstStatement *ast)
{
    const OntoName *name = ast->target.name;
    ValueType type = name->form == NAME_META
                         ? (ValueType){.sql = INT8OID, .entity = bind_entity(binder, name)->id}
                         : (ValueType){.sql = INT8OID, .class_id = bind_class(binder, name)};
    Variable *item = variable_new(name->text, type);
    OntoExpr *oids = expr_new(EXPR_ARGUMENT, sql_type(INT8ARRAYOID), NIL);
    BoundQuery returned;
    Op *rows;

    oids->number = binder->argument_count + 1;
    oids->given_type = INT8ARRAYOID;
    scope_open(binder);
    rows = op_function(expr_call("unnest", type, list_make1(oids)), list_make1(item));
    rows = add_iterator(binder, ast->alias, name, rows, item);
    rows->keeps_order = true;
    binder->scope->clause = "RETURNING";
    returned = project_columns(rows, bind_targets(binder, ast->returning));
    scope_close(binder);
    return relation_tree(binder, returned);
}
