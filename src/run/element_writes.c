/* Runs INSERT, UPDATE and DELETE on an entity: a query gives the values, and src/define the rest.
 */
#include "run/definitions.h"

#include "catalog/cache.h"
#include "catalog/case_of.h"
#include "define/define.h"
#include "run/checks.h"

#include "utils/array.h"
#include "utils/memutils.h"

static ElementId named_element(Binder *binder, ElementId entity, Datum name, int location)
{
    char *spelled = TextDatumGetCString(name);
    char *end;
    int64 oid = strtoi64(spelled, &end, 10);
    ElementId element = element_find(entity, name_from_text(spelled, location), &binder->names);

    /* An untyped argument or literal may as well spell an oid. */
    if (element == NO_ELEMENT && end != spelled && *end == '\0')
        return oid;
    return element_require(entity, name_from_text(spelled, location), &binder->names);
}

static Datum named_elements(Binder *binder, ElementId entity, Datum names, int location)
{
    ArrayIterator iterator = array_create_iterator(DatumGetArrayTypeP(names), 0, NULL);
    IdList elements = {0};
    Datum name;
    bool is_null;

    while (array_iterate(iterator, &name, &is_null)) {
        if (is_null)
            error_at(location, ERRCODE_NULL_VALUE_NOT_ALLOWED,
                     errmsg("a list of names cannot hold NULL"));
        ids_append(&elements, named_element(binder, entity, name, location));
    }
    return ids_to_array(&elements);
}

/* The slots' values are the last columns of the tree's row. */
static List *attribute_values(Binder *binder, const List *slots, const Tree *tree,
                              const NullableDatum *row)
{
    int first = list_length(tree->columns) - list_length(slots);
    List *values = NIL;

    each(AttributeSlot, slot, slots) {
        int column = first + each_index(slot);
        Oid type = ((Variable *)list_nth(tree->columns, column))->type.sql;
        ElementId entity = datatype_scalar(slot->attribute->datatype)->on_entity;
        AttributeValue *value = new_zeroed(AttributeValue);

        *value = (AttributeValue){slot->attribute, slot->language, row[column], slot->location};
        if (entity != NO_ELEMENT && !row[column].isnull && type == TEXTOID)
            value->value.value =
                Int64GetDatum(named_element(binder, entity, row[column].value, slot->location));
        else if (entity != NO_ELEMENT && !row[column].isnull && type == TEXTARRAYOID)
            value->value.value = named_elements(binder, entity, row[column].value, slot->location);
        values = lappend(values, value);
    }
    return values;
}

static List *evaluate_row(Binder *binder, const Request *request, const List *slots,
                          const List *asts)
{
    Tree *tree = bind_attribute_values(binder, slots, asts);
    List *rows = tree_rows(tree, request);

    if (list_length(rows) != 1)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("set-returning functions are not allowed in VALUES"));
    return attribute_values(binder, slots, tree, linitial(rows));
}

static List *assigned_slots(Binder *binder, ElementId entity, const List *assignments)
{
    List *slots = NIL;

    each(AstAssignment, assignment, assignments)
        slots = lappend(slots, bind_attribute_slot(binder, entity, &assignment->column));
    return slots;
}

List *evaluate_descriptor(Binder *binder, const Request *request, ElementId entity,
                          const List *assignments)
{
    List *asts = NIL;

    each(AstAssignment, assignment, assignments)
        asts = lappend(asts, assignment->value);
    return asts ? evaluate_row(binder, request, assigned_slots(binder, entity, assignments), asts)
                : NIL;
}

/* With no list, the values go to the attributes that the entity itself declares, in order. */
static List *inserted_slots(Binder *binder, const Entity *entity, const AstStatement *ast)
{
    List *slots = NIL;

    each(AstColumn, column, ast->columns)
        slots = lappend(slots, bind_attribute_slot(binder, entity->id, column));
    each(Attribute, attribute, ast->columns ? NIL : entity_attributes(entity->id)) {
        AstColumn column = {.name = name_from_text(attribute->name, ast->location)};

        column.name->form = NAME_META;
        if (attribute->entity == entity->id && attribute->is_writable)
            slots = lappend(slots, bind_attribute_slot(binder, entity->id, &column));
    }
    return slots;
}

/* A case-of may bring in properties that have a CHECK. */
static void check_if_case_of(ElementId element)
{
    if (case_of_get(element) != NULL)
        check_all_instances(case_of_get(element)->source, NO_ELEMENT);
}

static IdList insert_elements(Binder *binder, const Statement *statement, const Entity *entity)
{
    const AstQuery *query = statement->ast->query;
    List *slots = inserted_slots(binder, entity, statement->ast);
    bool is_listed = query != NULL && is_plain_values(query);
    Tree *tree = query && !is_listed ? bind_attribute_rows(binder, slots, query) : NULL;
    List *rows = tree    ? tree_rows(tree, statement->request)
                 : query ? query->rows
                         : list_make1(NULL);
    IdList made = {0};

    each(void, row, rows) {
        List *values = tree        ? attribute_values(binder, slots, tree, row)
                       : is_listed ? evaluate_row(binder, statement->request, slots, row)
                                   : NIL;

        point_at(is_listed ? ((AstExpr *)linitial(row))->location : statement->span.start);
        ids_append(&made, element_create(entity, NULL, values, &binder->names));
    }
    complete_inserted_properties(binder, &made);
    each_id(element, &made)
        check_if_case_of(element);
    return made;
}

void update_element(ElementId element, const List *values)
{
    element_update(element, values);
    check_if_case_of(element);
    each(AttributeValue, value, values) {
        if (value->attribute->function != NULL && class_get(element) != NULL)
            check_all_instances(element, NO_ELEMENT);
    }
}

/* The elements that the statement reaches, each once; an UPDATE has then been applied. */
static IdList change_elements(Binder *binder, const Statement *statement, const Entity *entity)
{
    List *slots = assigned_slots(binder, entity->id, statement->ast->assignments);
    Tree *tree = bind_element_changes(binder, statement->ast, slots);
    List *changes = NIL;
    IdList elements = {0};

    /* Names are looked up before any of them changes. */
    each(NullableDatum, row, tree_rows(tree, statement->request)) {
        ElementId element = DatumGetInt64(row[0].value);

        if (elements.count > 0 && elements.ids[elements.count - 1] == element)
            continue;
        ids_append(&elements, element);
        changes = lappend(changes, attribute_values(binder, slots, tree, row));
    }
    point_at(statement->span.start);
    each(List, values, slots ? changes : NIL)
        update_element(elements.ids[each_index(values)], values);
    return elements;
}

Compiled *compile_element_returning(const Statement *statement, MemoryContext parent)
{
    Binder binder = statement_binder(statement);
    Request request = request_with_argument(statement->request, INT8ARRAYOID, 0);

    return compile_tree(bind_element_returning(&binder, statement->ast), &request, parent);
}

void return_elements(Statement *statement, const IdList *elements)
{
    Compiled *compiled = compile_element_returning(statement, CurrentMemoryContext);
    Request request =
        request_with_argument(statement->request, INT8ARRAYOID, ids_to_array(elements));

    statement->gave_rows = statement->result != NULL;
    if (statement->gave_rows)
        statement->result->names = compiled->names;
    compiled_run(compiled, request.arguments,
                 statement->gave_rows ? &statement->result->receiver : None_Receiver, false);
}

void run_element_write(void *argument)
{
    Statement *statement = argument;
    const AstStatement *ast = statement->ast;
    Binder binder = statement_binder(statement);
    const Entity *entity;
    IdList elements;

    catalog_begin_definition();
    entity = entity_require(ast->target.name);
    elements = ast->kind == AST_INSERT ? insert_elements(&binder, statement, entity)
                                       : change_elements(&binder, statement, entity);
    if (ast->returning != NIL)
        return_elements(statement, &elements);
    point_at(statement->span.start);
    if (ast->kind == AST_DELETE && elements.count > 0)
        elements_drop(&elements, ast->cascade);
    statement->command = ast->kind == AST_INSERT   ? "INSERT"
                         : ast->kind == AST_UPDATE ? "UPDATE"
                                                   : "DELETE";
    statement->row_count = elements.count;
}
