/* Binds INSERT, UPDATE and DELETE on a class. The tables' triggers check what only data can tell.
 */
#include "ontoql/bind.h"

#include "graph/triple_sources.h"
#include "storage/sources.h"
#include "utils/lsyscache.h"

/* What one listed name writes: the oid, the IRI, or a property in one language or none. */
typedef struct Slot {
    OntoExpr *target;
    const Property *property;
    const Datatype *datatype;
    const char *name;
    const char *language;
    bool is_one_level;
    int level;
    int location;
} Slot;

typedef struct InsertedColumn {
    const AstExpr *ast;
    const Slot *slot;
} InsertedColumn;

void require_width(int values, int columns, int location)
{
    if (values != columns)
        error_at(location, ERRCODE_SYNTAX_ERROR,
                 errmsg("INSERT has more %s than %s", values > columns ? "values" : "names",
                        values > columns ? "names" : "values"));
}

const char *written_language(Binder *binder, const AstColumn *column, const Datatype *datatype)
{
    int location = column->name->location;

    if (!datatype->multilingual && column->language != NULL)
        error_at(location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("\"%s\" is not multilingual", column->name->text));
    if (!datatype->multilingual)
        return NULL;
    if (column->language == NULL && binder->names.language == NULL)
        error_at(location, ERRCODE_INVALID_PARAMETER_VALUE,
                 errmsg("a multilingual value needs a language"),
                 errhint("Write one after its name, as in [en], or use SET LANGUAGE."));
    point_at(location);
    return column->language ? language_tag(column->language) : binder->names.language;
}

static bool lists_empty_label(const Datatype *datatype)
{
    each(char, label, datatype->labels) {
        if (*label == '\0')
            return true;
    }
    return false;
}

static OntoExpr *without_empty_label(OntoExpr *value, const Datatype *datatype)
{
    const Datatype *item = datatype->item ? datatype->item : datatype;
    OntoExpr *empty = expr_constant(TEXTOID, "");

    if (item->kind != DATATYPE_ENUM || lists_empty_label(item))
        return value;
    if (item != datatype)
        return expr_call("array_replace", value->type,
                         list_make3(value, empty, expr_null(empty->type)));
    if (value->kind == EXPR_CONSTANT)
        return same_text(value->text, "") ? expr_null(value->type) : value;
    return expr_call("NULLIF", value->type, list_make2(value, empty));
}

static bool refers_rightly(const OntoExpr *value, ValueType wanted)
{
    Oid type =
        OidIsValid(item_type(value->type).sql) ? item_type(value->type).sql : value->type.sql;

    if (wanted.class_id == NO_ELEMENT && wanted.entity == NO_ELEMENT)
        return true;
    if (type == FLOAT4OID || type == FLOAT8OID ||
        (type == NUMERICOID && value->kind == EXPR_CONSTANT))
        return false;
    return wanted.class_id ? value->type.entity == NO_ELEMENT : value->type.class_id == NO_ELEMENT;
}

OntoExpr *assignable(Binder *binder, OntoExpr *value, const Datatype *datatype, const char *owner)
{
    ValueType wanted = datatype_value_type(datatype);
    OntoExpr *result;

    if (wanted.entity != NO_ELEMENT && wanted.sql == INT8OID && value->kind == EXPR_CONSTANT &&
        value->type.sql == UNKNOWNOID && value->text != NULL)
        return expr_id(element_require(wanted.entity, name_from_text(value->text, value->location),
                                       &binder->names));
    result =
        coerce(binder, in_stored_measure(value, datatype, owner), wanted.sql, COERCION_ASSIGNMENT);
    if (result == NULL || !refers_rightly(value, wanted))
        error_at(value->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("\"%s\" is of type %s, but the value is %s", owner, datatype_text(datatype),
                        value->type.entity ? "an ontology element"
                        : value->type.class_id
                            ? "an instance"
                            : psprintf("of type %s", format_type_be(value->type.sql))));
    if (datatype->kind == DATATYPE_LEVEL)
        return without_empty_levels(result);
    result = without_empty_label(result, datatype);
    if (result->kind == EXPR_CONSTANT && result->text != NULL && wanted.sql == TEXTOID) {
        point_at(value->location);
        datatype_check_value(datatype, CStringGetTextDatum(result->text), owner);
    }
    return result;
}

OntoExpr *with_language(OntoExpr *texts, const char *language, OntoExpr *value)
{
    OntoExpr *json = expr_strict_call("to_jsonb", sql_type(JSONBOID), list_make1(value));

    return expr_call("ontodb.with_language", sql_type(JSONBOID),
                     list_make3(texts, expr_constant(TEXTOID, language), json));
}

static Slot *property_slot(const Property *property, const Op *ext, int location)
{
    Slot *slot = new_zeroed(Slot);

    *slot = (Slot){.target = property_step(property, ext->class_id, NULL),
                   .property = property,
                   .datatype = property->range,
                   .name = property->declared_name,
                   .location = location};
    return slot;
}

static void require_some_source(Binder *binder, const Op *ext, const Slot *slot)
{
    each(Extent, extent, ext->extents) {
        if (extent_source(extent, slot->property->id) != NULL)
            return;
    }
    if (ext->extents != NIL) {
        point_at(slot->location);
        refuse_missing_source(((Extent *)linitial(ext->extents))->class_id, slot->property->id,
                              binder->names.language);
    }
}

static void require_stored(const Property *property, int location)
{
    if (!property_is_stored(property))
        error_at(location, ERRCODE_GENERATED_ALWAYS,
                 errmsg("property \"%s\" cannot be written", property->declared_name),
                 property->is_condition ? errdetail("It is a context parameter.")
                                        : errdetail("It is derived."));
}

static Slot *bind_slot(Binder *binder, const Op *ext, const AstColumn *column)
{
    static const Datatype oid_type = {.kind = DATATYPE_INT};
    static const Datatype iri_type = {.kind = DATATYPE_URI};
    OntoExpr *member = require_member(binder, expr_variable(ext_oid(ext)), column->name);
    Slot *slot;

    if (member->kind == EXPR_PROPERTY) {
        slot = property_slot(property_get(member->property), ext, column->name->location);
        require_stored(slot->property, slot->location);
        require_some_source(binder, ext, slot);
    } else {
        bool is_iri = member->kind == EXPR_IRI;

        slot = new_zeroed(Slot);
        slot->target =
            expr_step(is_iri ? EXPR_IRI : EXPR_INSTANCE, member->type, ext->class_id, NULL);
        slot->datatype = is_iri ? &iri_type : &oid_type;
        slot->location = column->name->location;
    }
    slot->name = column->name->text;
    if (column->part != NULL) {
        slot->is_one_level = true;
        slot->level = require_level(slot->datatype->levels, column->part);
        slot->datatype = slot->datatype->item;
    }
    slot->language = written_language(binder, column, slot->datatype);
    return slot;
}

static List *add_slot(List *slots, Slot *slot)
{
    each(Slot, earlier, slots) {
        if (expr_equal(earlier->target, slot->target) &&
            same_text(earlier->language, slot->language) &&
            (!earlier->is_one_level || !slot->is_one_level || earlier->level == slot->level))
            error_at(slot->location, ERRCODE_DUPLICATE_COLUMN,
                     errmsg("\"%s\" is written more than once", slot->name));
    }
    return lappend(slots, slot);
}

static OntoExpr *next_oid(void)
{
    OntoExpr *call = expr_call("ontodb.next_oid", sql_type(INT8OID), NIL);

    call->is_volatile = true;
    return call;
}

static bool has_contexts(const Slot *slot)
{
    return slot->property != NULL && property_has_contexts(slot->property);
}

static ValueType slot_type(const Slot *slot)
{
    return has_contexts(slot) ? slot->target->type : datatype_value_type(slot->datatype);
}

static OntoExpr *default_value(const Slot *slot)
{
    OntoExpr *value = expr_null(slot_type(slot));

    if (slot->target->kind == EXPR_INSTANCE)
        value = next_oid();
    else if (slot->datatype->kind == DATATYPE_COUNT)
        value =
            expr_call("ontodb.next_count", value->type, list_make1(expr_id(slot->property->id)));
    value->is_volatile = value->kind == EXPR_CALL;
    return value;
}

static OntoExpr *bind_value(Binder *binder, const Slot *slot, const AstExpr *ast)
{
    if (ast->kind == AST_DEFAULT)
        return default_value(slot);
    if (has_contexts(slot))
        return bind_context_values(binder, slot->property, ast);
    return assignable(binder, bind_expecting(binder, ast, datatype_sql_type(slot->datatype)),
                      slot->datatype, slot->name);
}

static Assignment *find_assignment(const Op *write, const OntoExpr *target)
{
    each(Assignment, assignment, write->assignments) {
        if (expr_equal(assignment->target, target))
            return assignment;
    }
    return NULL;
}

/* Languages or levels of one property add up to one assignment, on top of what an UPDATE finds
 * there. */
static void assign(Op *write, const Slot *slot, OntoExpr *value)
{
    Assignment *assignment = find_assignment(write, slot->target);

    if (assignment == NULL) {
        assignment = assignment_new(slot->target, expr_null(slot->target->type));
        write->assignments = lappend(write->assignments, assignment);
        if ((slot->language != NULL || slot->is_one_level) && write->kind == OP_UPDATE)
            assignment->value = expr_variable(ext_read(op_input(write, 0), slot->target));
    }
    if (slot->is_one_level)
        value = with_level(assignment->value, slot->level, value);
    assignment->value =
        slot->language ? with_language(assignment->value, slot->language, value) : value;
}

/* With no list, the values go to the extent's properties in order, as far as they reach. */
static List *insert_slots(Binder *binder, const AstStatement *ast, const Op *ext, int width)
{
    List *slots = NIL;

    each(AstColumn, column, ast->columns)
        slots = add_slot(slots, bind_slot(binder, ext, column));
    each(PropertySource, source, ast->columns ? NIL : extent_get(ext->class_id)->sources) {
        if (source->property != NO_ELEMENT && list_length(slots) < width) {
            Slot *slot = property_slot(property_get(source->property), ext, ast->location);
            AstColumn column = {.name = name_from_text(slot->name, ast->location)};

            slot->language = written_language(binder, &column, slot->datatype);
            slots = lappend(slots, slot);
        }
    }
    return slots;
}

bool is_plain_values(const AstQuery *query)
{
    return query->kind == AST_VALUES && !query->with && !query->order && !query->limit &&
           !query->offset;
}

static Op *insert_values(Binder *binder, const AstStatement *ast, Op *write)
{
    List *slots =
        insert_slots(binder, ast, op_input(write, 0), list_length(linitial(ast->query->rows)));
    Op *values = op_new(OP_VALUES, NIL);

    binder->scope->clause = "VALUES";
    each(List, row, ast->query->rows) {
        List *cells = NIL;

        require_width(list_length(row), list_length(slots), ((AstExpr *)llast(row))->location);
        each(Slot, slot, slots)
            cells = lappend(cells, bind_value(binder, slot, list_nth(row, each_index(slot))));
        values->rows = lappend(values->rows, cells);
    }
    each(Slot, slot, slots) {
        Variable *cell = variable_new(slot->name, slot_type(slot));

        values->outputs = lappend(values->outputs, cell);
        assign(write, slot,
               list_length(values->rows) > 1 ? expr_variable(cell)
                                             : list_nth(linitial(values->rows), each_index(slot)));
    }
    return list_length(values->rows) > 1 ? values : op_new(OP_UNIT, NIL);
}

/* What AT means, and the unit of the bare numbers in a LEVEL or an ARRAY, depend on the property.
 */
static void note_inserted_columns(Binder *binder, const AstStatement *ast, const Op *ext)
{
    const List *targets = ast->query->targets;
    const List *slots = targets ? insert_slots(binder, ast, ext, list_length(targets)) : NIL;

    each(AstTarget, target, list_length(slots) == list_length(targets) ? targets : NIL) {
        const Slot *slot = list_nth(slots, each_index(target));
        AstExprKind kind = target->expr->kind;
        InsertedColumn *column = new_zeroed(InsertedColumn);

        *column = (InsertedColumn){target->expr, slot};
        if (has_contexts(slot) ? kind != AST_STAR
                               : slot->datatype->unit && (kind == AST_LEVEL || kind == AST_ARRAY))
            binder->inserted_columns = lappend(binder->inserted_columns, column);
    }
}

OntoExpr *bind_result_column(Binder *binder, const AstExpr *ast)
{
    each(InsertedColumn, column, binder->inserted_columns) {
        if (column->ast == ast)
            return bind_value(binder, column->slot, ast);
    }
    return bind_expr(binder, ast);
}

static Op *insert_query(Binder *binder, const AstStatement *ast, Op *write)
{
    BoundQuery rows;
    List *slots;

    note_inserted_columns(binder, ast, op_input(write, 0));
    rows = bind_query(binder, ast->query);
    slots = insert_slots(binder, ast, op_input(write, 0), list_length(rows.variables));
    require_width(list_length(rows.variables), list_length(slots), ast->query->location);
    each(Slot, slot, slots) {
        OntoExpr *value = expr_variable(list_nth(rows.variables, each_index(slot)));

        value->location = slot->location;
        assign(write, slot,
               has_contexts(slot) ? assignable_contexts(binder, value, slot->property)
                                  : assignable(binder, value, slot->datatype, slot->name));
    }
    return rows.op;
}

static bool cannot_repeat(const OntoExpr *expr)
{
    return expr->is_volatile || expr->query != NULL;
}

/* An IRI that triples have used keeps its id. */
static void take_known_oids(Op *write)
{
    const Op *ext = op_input(write, 0);
    OntoExpr *oid = expr_step(EXPR_INSTANCE, ext_oid(ext)->type, ext->class_id, NULL);
    OntoExpr *iri = NULL;

    each(Assignment, assignment, write->assignments) {
        if (assignment->target->kind == EXPR_INSTANCE)
            return;
        if (assignment->target->kind == EXPR_IRI)
            iri = assignment->value;
    }
    if (iri == NULL || expr_contains(iri, cannot_repeat) || !predicate_is_stored(NO_TERM) ||
        extent_get(ext->class_id)->relation->mapping != NULL)
        return;

    OntoExpr *known = expr_call("ontodb.oid_for_iri", sql_type(INT8OID), list_make1(iri));
    known->is_volatile = true;
    write->assignments = lappend(write->assignments, assignment_new(oid, known));
}

/* A NULL oid asks for a generated one. */
static void generate_missing_oids(const Op *write)
{
    each(Assignment, assignment, write->assignments) {
        OntoExpr *given = assignment->value;

        if (assignment->target->kind == EXPR_INSTANCE &&
            (given->kind != EXPR_CONSTANT || given->text == NULL))
            assignment->value = expr_call("COALESCE", given->type, list_make2(given, next_oid()));
    }
}

static void bind_insert(Binder *binder, const AstStatement *ast, Op *write)
{
    const Op *ext = op_input(write, 0);
    const char *name = ast->target.name->text;
    Op *rows = op_new(OP_UNIT, NIL);

    if (ext->extents == NIL)
        error_at(
            ast->target.name->location, ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
            errmsg("class \"%s\" has no extent", name),
            errhint("Give it one with CREATE EXTENT OF %s (property, ...).", quoted_name(name)));
    if (ast->query != NULL)
        rows = is_plain_values(ast->query) ? insert_values(binder, ast, write)
                                           : insert_query(binder, ast, write);
    write->inputs = lappend(write->inputs, rows);
    take_known_oids(write);
    generate_missing_oids(write);
    each(PropertySource, source, extent_get(ext->class_id)->sources) {
        const Property *property = property_get(source->property);
        const Slot *slot = property && property->range->kind == DATATYPE_COUNT
                               ? property_slot(property, ext, ast->location)
                               : NULL;

        if (slot != NULL && find_assignment(write, slot->target) == NULL)
            assign(write, slot, default_value(slot));
    }
}

static void bind_change(Binder *binder, const AstStatement *ast, Op *write)
{
    List *slots = NIL;
    Range *target = llast(binder->scope->ranges);

    /* As in SQL, the other FROM items cannot read the target. */
    binder->scope->ranges = NIL;
    write->inputs = lappend(write->inputs, bind_from_list(binder, ast->from));
    binder->scope->ranges = lcons(target, binder->scope->ranges);
    binder->scope->clause = "UPDATE";
    each(AstAssignment, assignment, ast->assignments) {
        Slot *slot = bind_slot(binder, op_input(write, 0), &assignment->column);

        if (slot->target->kind == EXPR_INSTANCE)
            error_at(slot->location, ERRCODE_GENERATED_ALWAYS,
                     errmsg("the oid of an instance cannot be changed"));
        slots = add_slot(slots, slot);
        assign(write, slot, bind_value(binder, slot, assignment->value));
    }
    write->condition = bind_condition(binder, ast->where, "WHERE");
}

static Op *bind_target(Binder *binder, const AstStatement *ast)
{
    const OntoName *name = ast->target.name;
    ElementId class_id = bind_class(binder, name);
    bool only = ast->target.only || ast->kind == AST_INSERT;
    Op *ext = op_ext(class_id, only, ast->alias ? ast->alias->text : name->text);

    each(Definition, definition, definitions_adding_to(class_id, only))
        error_at(name->location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("cannot write through defined class \"%s\"",
                        class_get(definition->class_id)->declared_name),
                 errhint("Write to the class that stores the instances."));
    ext->location = name->location;
    return ext;
}

Tree *bind_write(Binder *binder, const AstStatement *ast)
{
    Op *ext = bind_target(binder, ast);
    Op *write = op_new(ast->kind == AST_INSERT   ? OP_INSERT
                       : ast->kind == AST_UPDATE ? OP_UPDATE
                                                 : OP_DELETE,
                       list_make1(ext));
    BoundQuery returned;

    scope_open(binder);
    if (ast->kind == AST_INSERT)
        bind_insert(binder, ast, write);
    scope_add_range(binder, ast->alias, ast->target.name->text, ast->location)->item = ext_oid(ext);
    if (ast->kind != AST_INSERT)
        bind_change(binder, ast, write);
    binder->scope->clause = "RETURNING";
    returned = project_columns(write, bind_targets(binder, ast->returning));
    write->bindings = returned.op->bindings;
    returned.op = write;
    scope_close(binder);
    return relation_tree(binder, returned);
}

void refuse_missing_source(ElementId class_id, ElementId property, const char *language)
{
    const char *class_name = element_label(class_id, language);
    const char *property_name = element_label(property, language);

    ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
            errmsg("the extent of class \"%s\" lacks property \"%s\"", class_name, property_name),
            errhint("Add it with ALTER EXTENT OF %s ADD %s.", quoted_name(class_name),
                    quoted_name(property_name)));
}
