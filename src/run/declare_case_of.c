/* Runs the CASEOF clause, of a new class or between two classes that exist. */
#include "run/definitions.h"

#include "catalog/case_of.h"
#include "catalog/tables.h"
#include "define/define.h"
#include "run/checks.h"

static void create_mapping(Binder *binder, ElementId case_of, const AstMapping *mapping)
{
    int location = mapping->local->location;
    ElementId local =
        property_require(case_of_get(case_of)->source, mapping->local, &binder->names);
    ElementId shared =
        property_require(case_of_get(case_of)->target, mapping->shared, &binder->names);

    point_at(location);
    element_create(entity_get(ENTITY_PROPERTY_MAP), NULL,
                   list_make3(reference_value(ATTRIBUTE_MAP_CASE_OF, case_of, location),
                              reference_value(ATTRIBUTE_MAP_SOURCE, local, location),
                              reference_value(ATTRIBUTE_MAP_TARGET, shared, location)),
                   &binder->names);
}

static void declare(Binder *binder, const Entity *entity, ElementId source, const AstCaseOf *ast,
                    List *values)
{
    int location = ast->target->location;
    ElementId target = class_require(ast->target, &binder->names);
    IdList imports = named_properties(binder, target, ast->imports);
    bool is_a_priori = entity_is_a(entity->id, ENTITY_APRIORI_CASE_OF);
    ElementId case_of;

    point_at(location);
    if (ast->imports != NIL && !is_a_priori)
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("only an a priori case-of has IMPORTS"),
                errhint("Map the properties that the class has: (local MAP shared, ...)."));
    if (ast->mappings != NIL && !entity_is_a(entity->id, ENTITY_APOSTERIORI_CASE_OF))
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("only an a posteriori case-of has MAP"),
                errhint("Make the class first, and then use CREATE #AposterioriCaseof."));
    values = lappend(values, reference_value(ATTRIBUTE_CASE_SOURCE, source, location));
    values = lappend(values, reference_value(ATTRIBUTE_CASE_TARGET, target, location));
    if (is_a_priori)
        values =
            lappend(values, built_in_value(ATTRIBUTE_IMPORTS, ids_to_array(&imports), location));
    case_of = element_create(entity, NULL, values, &binder->names);
    each(AstMapping, mapping, ast->mappings)
        create_mapping(binder, case_of, mapping);
    check_all_instances(source, NO_ELEMENT);
}

void create_class_case_ofs(Binder *binder, const AstStatement *ast, ElementId class_id)
{
    each(AstCaseOf, case_of, ast->case_ofs)
        declare(binder, entity_get(ENTITY_APRIORI_CASE_OF), class_id, case_of, NIL);
}

static void require_case_of_clause(const AstStatement *ast, const Entity *entity)
{
    if (ast->case_ofs == NIL || ast->parents || ast->members || ast->view_of)
        error_at(ast->entity->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("a case-of is written as #%s class CASEOF class", entity->name));
}

void create_case_of(Binder *binder, const Statement *statement, const Entity *entity)
{
    const AstStatement *ast = statement->ast;
    ElementId source;

    require_case_of_clause(ast, entity);
    source = class_require(ast->target.name, &binder->names);
    each(AstCaseOf, case_of, ast->case_ofs)
        declare(binder, entity, source, case_of,
                evaluate_descriptor(binder, statement->request, entity->id, ast->assignments));
}

ElementId named_case_of(Binder *binder, const AstStatement *ast, const Entity *entity)
{
    ElementId source;
    ElementId target;

    require_case_of_clause(ast, entity);
    source = class_require(ast->target.name, &binder->names);
    target = class_require(((AstCaseOf *)linitial(ast->case_ofs))->target, &binder->names);
    point_at(ast->target.name->location);
    each(CaseOf, case_of, case_ofs_from(source))
        if (case_of->target == target && element_is_a(case_of->id, entity->id))
            return case_of->id;
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
            errmsg("there is no #%s from \"%s\" to \"%s\"", entity->name, element_shown(source),
                   element_shown(target)));
}
