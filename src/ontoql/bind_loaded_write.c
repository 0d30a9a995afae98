/* Binds INSERT, UPDATE and DELETE on loaded individuals. */
#include "ontoql/loaded_write.h"

#include "catalog/loaded.h"
#include "loaded/individuals.h"
#include "ontoql/bind.h"

#include "utils/lsyscache.h"

static const Property *loaded_property(Binder *binder, ElementId class_id, const OntoName *name)
{
    Variable *any = variable_new("instance", (ValueType){.sql = INT8OID, .class_id = class_id});
    const OntoExpr *member = require_member(binder, expr_variable(any), name);

    if (member->kind != EXPR_PROPERTY || !property_get(member->property)->is_loaded)
        return NULL;
    return property_get(member->property);
}

bool write_reaches_graph(Binder *binder, const AstStatement *ast)
{
    if (!any_concept_is_loaded() && !class_may_have_individuals(ROOT_CLASS))
        return false;

    ElementId class_id = class_require(ast->target.name, &binder->names);
    if (ast->kind == AST_INSERT)
        return concept_is_loaded(class_id);
    each(AstAssignment, assignment, ast->assignments)
        if (loaded_property(binder, class_id, assignment->column.name) != NULL)
            return true;
    return class_may_have_individuals(class_id) ||
           (ast->kind == AST_DELETE && class_is_open(class_id));
}

static void add_slot(Binder *binder, LoadedWrite *write, const AstColumn *column)
{
    const OntoName *name = column->name;
    LoadedSlot *slot = new_zeroed(LoadedSlot);

    point_at(name->location);
    *slot = (LoadedSlot){loaded_property(binder, write->class_id, name),
                         column->language ? language_tag(column->language) : NULL, name->location};
    if (column->part != NULL ||
        (slot->language != NULL &&
         (!slot->property || slot->property->range->kind != DATATYPE_STRING)))
        error_at(name->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("\"%s\" has no %s", name->text, column->part ? "levels" : "languages"));
    each(LoadedSlot, earlier, write->slots)
        if (earlier->property == slot->property && same_text(earlier->language, slot->language))
            error_at(name->location, ERRCODE_DUPLICATE_COLUMN,
                     errmsg("\"%s\" is written more than once", name->text));
    write->slots = lappend(write->slots, slot);
}

/* With no declared range, a property takes a value of any type that RDF has. */
static bool takes_as_it_is(const LoadedSlot *slot, ValueType type)
{
    static const Oid types[] = {INT4OID, INT8OID, NUMERICOID,  FLOAT8OID,
                                BOOLOID, DATEOID, TIMESTAMPOID};

    if (slot->property == NULL || slot->language != NULL || type.entity != NO_ELEMENT ||
        slot->property->range->kind != DATATYPE_STRING || property_literal_type(slot->property))
        return false;
    for (size_t i = 0; i < lengthof(types); i++)
        if (types[i] == type.sql)
            return true;
    return false;
}

static Column *slot_column(Binder *binder, const LoadedSlot *slot, OntoExpr *value)
{
    static const Datatype iri_type = {.kind = DATATYPE_URI};
    const Datatype *range = slot->property ? slot->property->range : &iri_type;
    Datatype several = {.kind = DATATYPE_COLLECTION, .item = range};
    bool is_array = slot->property != NULL && type_is_array(value->type.sql);
    Column *column = new_zeroed(Column);

    column->name = slot->property ? slot->property->declared_name : "iri";
    column->value = takes_as_it_is(slot, is_array ? item_type(value->type) : value->type)
                        ? value
                        : assignable(binder, value, is_array ? &several : range, column->name);
    return column;
}

static Column *bind_slot_column(Binder *binder, const LoadedSlot *slot, const AstExpr *ast)
{
    Oid type = slot->property ? datatype_sql_type(slot->property->range) : TEXTOID;

    if (ast->kind == AST_DEFAULT)
        return slot_column(binder, slot, expr_null(sql_type(type)));
    if (ast->kind == AST_ARRAY && (type != TEXTOID || ast->args == NIL))
        return slot_column(binder, slot, bind_expecting(binder, ast, get_array_type(type)));
    return slot_column(binder, slot, bind_expr(binder, ast));
}

static void add_tree(Binder *binder, LoadedWrite *write, Op *rows, const List *columns)
{
    write->trees = lappend(write->trees, relation_tree(binder, project_columns(rows, columns)));
}

static void bind_inserted_rows(Binder *binder, LoadedWrite *write, const AstQuery *query)
{
    List *columns = NIL;

    if (!is_plain_values(query)) {
        BoundQuery rows = bind_query(binder, query);

        require_width(list_length(rows.variables), list_length(write->slots), query->location);
        each(LoadedSlot, slot, write->slots)
            columns = lappend(
                columns, slot_column(binder, slot,
                                     expr_variable(list_nth(rows.variables, each_index(slot)))));
        add_tree(binder, write, rows.op, columns);
        return;
    }
    binder->scope->clause = "VALUES";
    each(List, row, query->rows) {
        columns = NIL;
        require_width(list_length(row), list_length(write->slots),
                      ((AstExpr *)llast(row))->location);
        each(LoadedSlot, slot, write->slots)
            columns =
                lappend(columns, bind_slot_column(binder, slot, list_nth(row, each_index(slot))));
        add_tree(binder, write, op_new(OP_UNIT, NIL), columns);
    }
}

static void bind_insert(Binder *binder, LoadedWrite *write, const AstStatement *ast)
{
    if (ast->columns == NIL)
        error_at(ast->target.name->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("INSERT into a loaded class needs a list of properties"),
                 errhint("Begin it with iri, as in (iri, name)."));
    each(AstColumn, column, ast->columns) {
        if (!loaded_property(binder, write->class_id, column->name) &&
            !name_matches(column->name, "iri"))
            error_at(column->name->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                     errmsg("\"%s\" cannot be given to a loaded individual", column->name->text),
                     errdetail("It takes an iri, and loaded properties."));
        add_slot(binder, write, column);
    }
    bind_inserted_rows(binder, write, ast->query);
}

static void bind_assigned_slots(Binder *binder, LoadedWrite *write, const List *assignments)
{
    each(AstAssignment, assignment, assignments) {
        if (loaded_property(binder, write->class_id, assignment->column.name) != NULL)
            add_slot(binder, write, &assignment->column);
        else
            write->typed_name = assignment->column.name;
    }
    if (write->typed_name != NULL && write->slots != NIL)
        error_at(write->typed_name->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("one UPDATE cannot write both \"%s\" and a loaded property",
                        write->typed_name->text),
                 errhint("Use two statements."));
}

static void bind_change(Binder *binder, LoadedWrite *write, const AstStatement *ast)
{
    const OntoName *name = ast->target.name;
    Op *rows = bind_ext(binder, write->class_id, ast->target.only, name->text, name->location);
    Column id = {"oid", expr_variable(ext_oid(rows))};
    List *columns = list_make1(&id);

    each(Definition, definition, definitions_adding_to(write->class_id, ast->target.only))
        error_at(name->location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("cannot write through defined class \"%s\"",
                        class_get(definition->class_id)->declared_name),
                 errhint("Write to the class that stores the instances."));
    bind_assigned_slots(binder, write, ast->assignments);
    rows = add_iterator(binder, ast->alias, name, rows, ext_oid(rows));
    if (ast->from != NIL) {
        rows = op_join(JOIN_INNER, rows, bind_from_list(binder, ast->from), NULL);
        rows->lateral = true;
    }
    binder->scope->clause = "UPDATE";
    each(LoadedSlot, slot, write->slots) {
        const AstAssignment *assignment = list_nth(ast->assignments, each_index(slot));

        columns = lappend(columns, bind_slot_column(binder, slot, assignment->value));
    }
    add_tree(binder, write, op_select(rows, bind_condition(binder, ast->where, "WHERE")), columns);
}

LoadedWrite bind_loaded_write(Binder *binder, const AstStatement *ast)
{
    LoadedWrite write = {.class_id = bind_class(binder, ast->target.name)};

    scope_open(binder);
    if (ast->kind == AST_INSERT)
        bind_insert(binder, &write, ast);
    else
        bind_change(binder, &write, ast);
    scope_close(binder);
    return write;
}
