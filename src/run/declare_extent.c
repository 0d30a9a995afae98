/* Runs CREATE and ALTER EXTENT: says which properties, in which units and columns, storage keeps.
 */
#include "run/definitions.h"

#include "catalog/points_of_view.h"
#include "run/checks.h"

#include "parser/scansup.h"

char *sql_identifier(const OntoName *name)
{
    char *identifier = pstrdup(name->text);
    int length = (int)strlen(identifier);

    if (name->form != NAME_PLAIN || name->prefix != NULL)
        error_at(name->location, ERRCODE_INVALID_NAME, errmsg("an SQL name is expected here"));
    if (!name->quoted)
        return downcase_truncate_identifier(identifier, length, false);
    truncate_identifier(identifier, length, false);
    return identifier;
}

IdList stored_properties(Binder *binder, ElementId class_id, const List *names)
{
    IdList properties = named_properties(binder, class_id, names);

    each(OntoName, name, names) {
        const Property *property = property_get(properties.ids[each_index(name)]);

        if (!property_is_stored(property))
            error_at(name->location, ERRCODE_WRONG_OBJECT_TYPE,
                     errmsg("property \"%s\" is not stored", element_shown(property->id)),
                     property->is_condition
                         ? errdetail("A CONDITION is part of the values that depend on it.")
                         : errdetail("It is derived."));
    }
    return properties;
}

static ExtentColumn *extent_column(ElementId property, const AstStored *stored,
                                   const OntoName *column)
{
    ExtentColumn *made = new_zeroed(ExtentColumn);

    made->property = property;
    made->unit = stored->unit;
    made->column = column ? sql_identifier(column) : NULL;
    made->location = stored->name->location;
    made->column_location = column ? column->location : made->location;
    return made;
}

/* ExtentColumn. `listed` are the columns after a table's name, if there are any. */
static List *extent_columns(Binder *binder, const AstStatement *ast, ElementId class_id,
                            const List *listed)
{
    IdList properties = stored_properties(binder, class_id, ast->names);
    List *columns = NIL;

    if (listed != NIL && list_length(listed) != properties.count)
        error_at(((OntoName *)linitial(listed))->location, ERRCODE_SYNTAX_ERROR,
                 errmsg_plural("expected %d column, not %d", "expected %d columns, not %d",
                               properties.count, properties.count, list_length(listed)),
                 errdetail("Each property of the extent has one."));
    each(AstStored, stored, ast->stored) {
        int position = each_index(stored);

        if (stored->column != NULL && listed != NIL)
            error_at(stored->column->location, ERRCODE_SYNTAX_ERROR,
                     errmsg("a column is named either by COLUMN or after the table, not both"));
        if (stored->column != NULL && ast->kind == AST_CREATE_EXTENT && ast->table == NULL)
            error_at(stored->column->location, ERRCODE_SYNTAX_ERROR,
                     errmsg("COLUMN needs a TABLE"));
        columns =
            lappend(columns, extent_column(properties.ids[position], stored,
                                           listed ? list_nth(listed, position) : stored->column));
    }
    return columns;
}

static List *with_view_of(List *columns, ElementId class_id, int location)
{
    const Representation *representation = representation_of(class_id);
    ExtentColumn *view_of;

    if (representation == NULL)
        return columns;
    each(ExtentColumn, column, columns)
        if (column->property == representation->view_of)
            return columns;
    view_of = palloc(sizeof(ExtentColumn));
    *view_of = (ExtentColumn){
        .property = representation->view_of, .location = location, .column_location = location};
    return lcons(view_of, columns);
}

static ExtentTable *extent_table(const AstTable *ast)
{
    ExtentTable *table = new_zeroed(ExtentTable);

    table->schema = list_length(ast->name) > 1 ? sql_identifier(linitial(ast->name)) : NULL;
    table->name = sql_identifier(llast(ast->name));
    each(OntoName, column, ast->key)
        table->key = lappend(table->key, sql_identifier(column));
    table->location = ((OntoName *)linitial(ast->name))->location;
    table->key_location = ((OntoName *)linitial(ast->key))->location;
    return table;
}

void create_extent(Binder *binder, const AstStatement *ast, ElementId class_id)
{
    int location = ast->target.name->location;
    List *columns = extent_columns(binder, ast, class_id, ast->table ? ast->table->columns : NIL);
    const ExtentTable *table = ast->table ? extent_table(ast->table) : NULL;

    point_at(location);
    if (element_is_a(class_id, ENTITY_VIEW_CLASS))
        ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
                errmsg("view %s cannot have an extent", element_description(class_id)),
                errhint("Its representation classes hold the instances."));
    extent_define(class_id, with_view_of(columns, class_id, location), table);
    point_at(location);
    if (table != NULL)
        check_all_instances(class_id, NO_ELEMENT);
}

void add_to_extent(Binder *binder, const AstStatement *ast, ElementId class_id)
{
    each(ExtentColumn, column, extent_columns(binder, ast, class_id, NIL)) {
        point_at(column->location);
        extent_add_column(class_id, column);
    }
    if (extent_get(class_id)->relation->kind == RELATION_MAPPED)
        check_all_instances(class_id, NO_ELEMENT);
}

void drop_from_extent(Binder *binder, const AstStatement *ast, ElementId class_id)
{
    IdList properties = named_properties(binder, class_id, ast->names);

    each(OntoName, name, ast->names) {
        const Representation *representation = representation_of(class_id);
        ElementId property = properties.ids[each_index(name)];

        point_at(name->location);
        if (representation != NULL && representation->view_of == property)
            ereport(ERROR, errcode(ERRCODE_INVALID_TABLE_DEFINITION),
                    errmsg("the extent of a representation class must hold \"%s\"", name->text));
        extent_drop_property(class_id, property, ast->cascade);
    }
}
