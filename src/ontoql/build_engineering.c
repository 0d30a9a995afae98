/* Builds the forms that come from PLIB: measures, levels, derivations, views and case-of. */
#include "ontoql/build.h"

#include "base/position.h"

AstType *build_measured_type(AstType *type, char *unit, char *currency, int location)
{
    type->unit = unit;
    type->currency = currency;
    type->measure_location = location;
    return type;
}

AstType *build_array_type(AstType *type, int location)
{
    if (type->is_array)
        refuse_unsupported(location, "a collection of collections");
    type->is_array = true;
    return type;
}

/* Adds the level to those seen. */
static int new_level(const OntoName *name, int *seen)
{
    int level = name->form == NAME_PLAIN && name->prefix == NULL ? level_named(name->text) : -1;

    if (level < 0)
        error_at(name->location, ERRCODE_SYNTAX_ERROR, errmsg("\"%s\" is no level", name->text),
                 errhint("The levels are MIN, NOMINAL, TYPICAL and MAX."));
    if (*seen & (1 << level))
        error_at(name->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("level \"%s\" is given more than once", level_name(level)));
    *seen |= 1 << level;
    return level;
}

AstType *build_level_type(const OntoName *word, const List *levels, AstType *type)
{
    if (!name_is_word(word, "level"))
        refuse_syntax(word->location, "only LEVEL takes a list of names and OF");
    if (type->is_array)
        refuse_unsupported(type->location, "a collection of levels");
    each(OntoName, level, levels)
        new_level(level, &type->levels);
    return type;
}

static bool is_naming(const AstExpr *argument)
{
    return argument->kind == AST_OPERATOR && strcmp(argument->text, "=") == 0 &&
           ((AstExpr *)linitial(argument->args))->kind == AST_NAME;
}

AstExpr *build_level_value(AstExpr *call)
{
    List *values = NIL;
    int seen = 0;

    if (call->kind != AST_CALL || call->schema != NULL || !name_is_word(call->name, "level") ||
        call->args == NIL || !is_naming(linitial(call->args)))
        return call;
    if (call->distinct || call->order || call->filter || call->window)
        refuse_syntax(call->location, "LEVEL is no aggregate");
    for (int level = 0; level < LEVEL_COUNT; level++)
        values = lappend(values, build_expr(AST_NULL, call->location, NIL));
    each(AstExpr, argument, call->args) {
        if (!is_naming(argument))
            refuse_syntax(argument->location, "each value in LEVEL is named, as in MAX = 120");
        lfirst(list_nth_cell(values, new_level(((AstExpr *)linitial(argument->args))->name,
                                               &seen))) = lsecond(argument->args);
    }
    return build_expr(AST_LEVEL, call->location, values);
}

List *build_column_part(OntoName *name, OntoName *part)
{
    if (name->form == NAME_META)
        refuse_unsupported(part->location, "writing a part of an attribute");
    return list_make1(NODE(AstColumn, .name = name, .part = part));
}

AstMember *build_derived(AstMember *member, int location)
{
    if (member->formula != NULL || member->function != NIL)
        refuse_syntax(location, "multiple DERIVED clauses not allowed");
    return member;
}

AstStatement *build_view_of(AstStatement *statement, OntoName *component, OntoName *view_class)
{
    if (statement->view_of != NULL)
        refuse_syntax(component->location, "multiple VIEW OF clauses not allowed");
    statement->view_of = component;
    statement->view_class = view_class;
    return statement;
}

AstStatement *build_mappings(AstStatement *statement, List *mappings)
{
    if (statement->case_ofs == NIL)
        refuse_syntax(((AstMapping *)linitial(mappings))->local->location, "MAP follows CASEOF");
    ((AstCaseOf *)llast(statement->case_ofs))->mappings = mappings;
    return statement;
}

AstStatement *build_extent(AstStatementKind kind, OntoName *target, List *stored)
{
    AstStatement *statement = build_statement(kind, target);

    statement->stored = stored;
    each(AstStored, property, stored)
        statement->names = lappend(statement->names, property->name);
    return statement;
}
