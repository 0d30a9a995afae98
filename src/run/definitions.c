/* Runs CREATE, ALTER and DROP: looks up their names, and leaves the work to src/define and storage.
 */
#include "run/definitions.h"

#include "catalog/loaded.h"
#include "catalog/cache.h"
#include "catalog/tables.h"
#include "define/define.h"
#include "ontoql/confine.h"
#include "storage/storage.h"

#include "nodes/value.h"

static void require_class_entity(const Entity *entity, const AstStatement *ast)
{
    if ((ast->parents || ast->members || ast->names || ast->case_ofs) &&
        !entity_is_a(entity->id, ENTITY_CLASS))
        error_at(ast->entity->location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("#%s is no kind of #Class, so it has no superclasses or properties",
                        entity->name));
}

static AttributeValue *class_value(Binder *binder, ElementId attribute, const OntoName *name)
{
    return reference_value(attribute, class_require(name, &binder->names), name->location);
}

static List *view_values(Binder *binder, const Entity *entity, const AstStatement *ast)
{
    if (!entity_is_a(entity->id, ENTITY_REPRESENTATION_CLASS))
        error_at(ast->entity->location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("only a #RepresentationClass is a VIEW OF another class"));
    return list_make2(class_value(binder, ATTRIBUTE_IS_VIEW_OF, ast->view_of),
                      class_value(binder, ATTRIBUTE_VIEW_CLASS, ast->view_class));
}

static void create_named_element(Binder *binder, const Statement *statement, const Entity *entity)
{
    const AstStatement *ast = statement->ast;
    List *values = evaluate_descriptor(binder, statement->request, entity->id, ast->assignments);
    IdList parents = {0};
    ElementId element;

    require_class_entity(entity, ast);
    each(OntoName, parent, ast->parents)
        ids_append(&parents, class_require(parent, &binder->names));
    if (ast->parents != NIL)
        values =
            lappend(values, built_in_value(ATTRIBUTE_DIRECT_SUPERCLASSES, ids_to_array(&parents),
                                           ((OntoName *)linitial(ast->parents))->location));
    if (ast->view_of != NULL)
        values = list_concat(values, view_values(binder, entity, ast));
    point_at(ast->target.name->location);
    element = element_create(entity, ast->target.name, values, &binder->names);
    complete_inserted_properties(binder, &(IdList){.count = 1, .ids = &element});
    create_class_case_ofs(binder, ast, element);
    create_properties(binder, statement->request, element, ast->members);
}

static void create_element(Binder *binder, const Statement *statement)
{
    const Entity *entity = entity_require(statement->ast->entity);

    if (entity_is_a(entity->id, ENTITY_CASE_OF))
        create_case_of(binder, statement, entity);
    else
        create_named_element(binder, statement, entity);
}

static ElementId target_element(Binder *binder, const AstStatement *ast)
{
    const Entity *entity = entity_require(ast->entity);
    const OntoName *name = ast->target.name;
    ElementId element = entity->id == ENTITY_CLASS
                            ? class_require(name, &binder->names)
                            : element_require(entity->id, name, &binder->names);

    require_class_entity(entity, ast);
    if (element == ROOT_CLASS)
        error_at(name->location, ERRCODE_INSUFFICIENT_PRIVILEGE, errmsg("class Root is built in"));
    point_at(name->location);
    refuse_if_loaded(element, ast->kind == AST_DROP_ELEMENT ? "drop" : "change");
    return element;
}

static void drop_properties(Binder *binder, ElementId class_id, const AstStatement *ast)
{
    IdList properties = named_properties(binder, class_id, ast->names);

    each(OntoName, name, ast->names) {
        ElementId scope = property_get(properties.ids[each_index(name)])->scope;

        point_at(name->location);
        if (scope != class_id)
            ereport(ERROR, errcode(ERRCODE_INVALID_TABLE_DEFINITION),
                    errmsg("cannot drop inherited property \"%s\"", name->text),
                    errdetail("It is declared in class \"%s\".", element_shown(scope)));
    }
    elements_drop(&properties, ast->cascade);
}

static void alter_element(Binder *binder, const Statement *statement)
{
    const AstStatement *ast = statement->ast;
    ElementId element = target_element(binder, ast);

    create_properties(binder, statement->request, element, ast->members);
    if (ast->names != NIL)
        drop_properties(binder, element, ast);
    if (ast->assignments != NIL)
        update_element(element, evaluate_descriptor(binder, statement->request,
                                                    element_entity(element), ast->assignments));
}

static void drop_element(Binder *binder, const Statement *statement)
{
    const AstStatement *ast = statement->ast;
    const Entity *entity = entity_require(ast->entity);
    bool is_case_of = entity_is_a(entity->id, ENTITY_CASE_OF);
    IdList elements = {0};

    if (ast->case_ofs != NIL && !is_case_of)
        error_at(ast->entity->location, ERRCODE_WRONG_OBJECT_TYPE,
                 errmsg("#%s is no kind of #Caseof", entity->name),
                 errhint("Use DROP #AprioriCaseof or DROP #AposterioriCaseof."));
    ids_append(&elements,
               is_case_of ? named_case_of(binder, ast, entity) : target_element(binder, ast));
    elements_drop(&elements, ast->cascade);
}

static void define_on_class(Binder *binder, const Statement *statement)
{
    const AstStatement *ast = statement->ast;
    ElementId class_id = class_require(ast->target.name, &binder->names);
    IdList properties;
    Definition definition;

    point_at(ast->target.name->location);
    if (class_id == ROOT_CLASS)
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE), errmsg("class Root is built in"));
    refuse_if_loaded(class_id, ast->kind == AST_CREATE_EXTENT ? "create an extent of" : "change");
    switch (ast->kind) {
    case AST_CREATE_EXTENT:
        if (definition_get(class_id) != NULL)
            ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                    errmsg("defined class \"%s\" cannot have an extent", element_shown(class_id)),
                    errhint("Its instances are computed. DROP VIEW OF it first."));
        create_extent(binder, ast, class_id);
        break;
    case AST_EXTENT_ADD:
        add_to_extent(binder, ast, class_id);
        break;
    case AST_EXTENT_DROP:
        drop_from_extent(binder, ast, class_id);
        break;
    case AST_DROP_EXTENT:
        extent_drop(class_id, ast->cascade);
        break;
    case AST_CREATE_INDEX:
        properties = stored_properties(binder, class_id, ast->names);
        class_index_create(class_id, &properties, ast->unique);
        break;
    case AST_DROP_INDEX:
        properties = named_properties(binder, class_id, ast->names);
        class_index_drop(class_id, &properties);
        break;
    case AST_CREATE_VIEW:
        definition = bind_definition(binder, class_id, ast->query, ast->query_span);
        point_at(ast->target.name->location);
        definition_create(&definition, &binder->needs);
        break;
    default:
        definition_drop(class_id, ast->cascade);
    }
}

static void add_attributes(Binder *binder, ElementId entity, const List *members)
{
    each(AstMember, member, members) {
        ElementId datatype = datatype_define(bind_datatype(binder, member->type));
        List *function = NIL;

        point_at(member->name->location);
        if (member->not_null || member->check != NULL || member->descriptor != NIL)
            ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                    errmsg("NOT NULL, CHECK and DESCRIPTOR are not supported on an attribute"));
        if (member->is_condition || member->depends_on != NIL || member->formula != NULL)
            ereport(
                ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("CONDITION, DEPENDS ON and DERIVED AS are not supported on an attribute"),
                errhint("An attribute can be DERIVED BY an SQL function."));
        if (member->function != NIL)
            refuse_if_confined(binder, "DERIVED BY", member->name->location);
        each(OntoName, part, member->function)
            function = lappend(function, makeString(sql_identifier(part)));
        if (function != NIL)
            attribute_create_derived(entity_get(entity), member->name, datatype, function);
        else
            attribute_create(entity_get(entity), member->name, datatype);
    }
}

static void create_entity(Binder *binder, const Statement *statement)
{
    const AstStatement *ast = statement->ast;
    const Entity *parent = ast->parents ? entity_require(linitial(ast->parents)) : NULL;

    if (list_length(ast->parents) > 1)
        error_at(((OntoName *)lsecond(ast->parents))->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("an entity under several entities is not supported"));
    point_at(ast->entity->location);
    add_attributes(binder, entity_create(ast->entity, parent), ast->members);
}

static void alter_entity(Binder *binder, const Statement *statement)
{
    const AstStatement *ast = statement->ast;
    ElementId entity = entity_require(ast->entity)->id;

    add_attributes(binder, entity, ast->members);
    each(OntoName, name, ast->names) {
        const Attribute *attribute = attribute_require(entity, name);

        point_at(name->location);
        attribute_drop(entity_get(entity), attribute, ast->cascade);
    }
}

static void drop_entity(Binder *binder, const Statement *statement)
{
    const Entity *entity = entity_require(statement->ast->entity);

    point_at(statement->ast->entity->location);
    entity_drop(entity, statement->ast->cascade);
}

typedef struct DefinitionKind {
    const char *command;
    void (*run)(Binder *binder, const Statement *statement);
} DefinitionKind;

static const DefinitionKind kinds[] = {[AST_CREATE_ELEMENT] = {"CREATE", create_element},
                                       [AST_ALTER_ELEMENT] = {"ALTER", alter_element},
                                       [AST_DROP_ELEMENT] = {"DROP", drop_element},
                                       [AST_CREATE_EXTENT] = {"CREATE EXTENT", define_on_class},
                                       [AST_EXTENT_ADD] = {"ALTER EXTENT", define_on_class},
                                       [AST_EXTENT_DROP] = {"ALTER EXTENT", define_on_class},
                                       [AST_DROP_EXTENT] = {"DROP EXTENT", define_on_class},
                                       [AST_CREATE_VIEW] = {"CREATE VIEW", define_on_class},
                                       [AST_DROP_VIEW] = {"DROP VIEW", define_on_class},
                                       [AST_CREATE_INDEX] = {"CREATE INDEX", define_on_class},
                                       [AST_DROP_INDEX] = {"DROP INDEX", define_on_class},
                                       [AST_CREATE_ENTITY] = {"CREATE ENTITY", create_entity},
                                       [AST_ALTER_ENTITY] = {"ALTER ENTITY", alter_entity},
                                       [AST_DROP_ENTITY] = {"DROP ENTITY", drop_entity}};

void run_definition(void *argument)
{
    Statement *statement = argument;
    AstStatementKind kind = statement->ast->kind;
    Binder binder = statement_binder(statement);

    catalog_begin_definition();
    statement->command = kinds[kind].command;
    if (kind == AST_CREATE_ELEMENT || kind == AST_ALTER_ELEMENT || kind == AST_DROP_ELEMENT)
        statement->command =
            psprintf("%s #%s", statement->command, entity_require(statement->ast->entity)->name);
    kinds[kind].run(&binder, statement);
}
