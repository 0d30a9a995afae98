/* Binds paths: steps to properties and attributes, languages, and subscripts. */
#include "ontoql/bind.h"

#include "catalog/loaded.h"
#include "algebra/individuals.h"
#include "catalog/hierarchy.h"
#include "ontoql/parser.h"
#include "utils/lsyscache.h"

ElementId bind_class(Binder *binder, const OntoName *name)
{
    ElementId class_id = class_require(name, &binder->names);

    record_mention(binder, name, class_id);
    return class_id;
}

const Entity *bind_entity(Binder *binder, const OntoName *name)
{
    const Entity *entity = entity_require(name);

    record_need(binder, entity->id);
    return entity;
}

ValueType datatype_value_type(const Datatype *datatype)
{
    const Datatype *item = datatype->item ? datatype->item : datatype;

    return (ValueType){
        .sql = datatype_sql_type(datatype),
        .class_id = item->on_class,
        .entity = item->on_entity,
        .measure = {item->unit, item->currency, item->currency ? 1 : 0, false, false},
        .levels = datatype->levels};
}

bool is_reference(const OntoExpr *expr)
{
    return expr->type.sql == INT8OID && (expr->type.class_id || expr->type.entity);
}

static bool is_word(const OntoName *name, const char *word)
{
    return name->form == NAME_PLAIN && name_matches(name, word);
}

bool is_oid_name(const OntoName *name)
{
    return is_word(name, "oid") || is_word(name, "rid");
}

/* All languages of a multilingual property are one jsonb value, until in_language() picks one. */
OntoExpr *property_step(const Property *property, ElementId class_id, OntoExpr *subject)
{
    ValueType type =
        property->range->multilingual ? sql_type(JSONBOID) : datatype_value_type(property->range);
    OntoExpr *step = expr_step(EXPR_PROPERTY, type, class_id, subject);

    step->property = property->id;
    if (property_has_contexts(property))
        step->type = (ValueType){.sql = JSONBOID, .dependent = property->id};
    return step;
}

/* Only an iterator runs over computed instances. Other paths read stored ones, of this class. */
static ElementId class_to_read(const OntoExpr *subject, const Property *property, int location)
{
    ElementId class_id = subject->type.class_id;
    List *definitions;

    if (property->is_loaded)
        return class_id;
    if (class_id == ROOT_CLASS)
        class_id = property->scope;
    else if (subject->variable != NULL && subject->variable->ext != NULL)
        return class_id;
    definitions = definitions_adding_to(class_id, false);
    each(Definition, definition, definitions) {
        if (!property_applies(property->id, definition->base_class))
            error_at(location, ERRCODE_FEATURE_NOT_SUPPORTED,
                     errmsg("property \"%s\" is computed by defined class \"%s\"",
                            property->declared_name,
                            class_get(definition->class_id)->declared_name),
                     errhint("Read it from that class in FROM, not through a reference."));
    }
    return definitions ? ROOT_CLASS : class_id;
}

static OntoExpr *read_property(const Property *property, OntoExpr *subject, int location)
{
    return property_step(property, class_to_read(subject, property, location), subject);
}

static OntoExpr *read_attribute(Binder *binder, const Attribute *attribute, OntoExpr *subject)
{
    ValueType type = datatype_value_type(attribute->datatype);
    OntoExpr *step;

    record_need(binder, attribute->id);
    if (attribute->is_derived) {
        attribute_function_require(attribute);
        binder->uses_sql_objects = true;
    }
    if (attribute->function != NULL)
        return expr_strict_call(attribute->function, type, list_make1(subject));
    step = expr_step(EXPR_ATTRIBUTE, type, NO_ELEMENT, subject);
    step->attribute = attribute;
    return step;
}

static OntoExpr *find_property(Binder *binder, OntoExpr *subject, const OntoName *name)
{
    ElementId class_id = subject->type.class_id;
    ElementId property = class_id == ROOT_CLASS
                             ? element_find(ENTITY_PROPERTY, name, &binder->names)
                             : property_find(class_id, name, &binder->names);

    if (property == NO_ELEMENT && class_id == ROOT_CLASS)
        property = property_find(class_id, name, &binder->names);
    if (is_word(name, "iri") && concept_is_loaded(property))
        return NULL;
    /* Text that came with an imported property may read others of its class, which are not. */
    if (property == NO_ELEMENT && name->form == NAME_OID && property_get(name->id) != NULL &&
        class_is_under(class_id, property_get(name->id)->scope))
        property = name->id;
    if (property == NO_ELEMENT)
        return NULL;
    record_mention(binder, name, property);
    if (subject->kind == EXPR_INSTANCE && subject->class_id == ROOT_CLASS)
        subject = expr_copy_node(expr_arg(subject, 0));
    subject->type.class_id = class_id;
    return read_property(property_get(property), subject, name->location);
}

OntoExpr *find_member(Binder *binder, OntoExpr *subject, const OntoName *name)
{
    const Attribute *attribute;
    OntoExpr *member;

    if (!is_reference(subject))
        return NULL;
    if (is_oid_name(name) && subject->type.class_id != NO_ELEMENT)
        return subject;
    if (subject->type.entity != NO_ELEMENT) {
        if (name->form != NAME_META)
            return NULL;
        if (pg_strcasecmp(name->text, "oid") == 0)
            return subject;
        attribute = attribute_find(subject->type.entity, name);
        return attribute ? read_attribute(binder, attribute, subject) : NULL;
    }
    if (name->form == NAME_META)
        return NULL;
    member = find_property(binder, subject, name);
    if (member == NULL && is_word(name, "iri"))
        member = expr_step(EXPR_IRI, sql_type(TEXTOID), stored_class(subject), subject);
    return member;
}

OntoExpr *require_member(Binder *binder, OntoExpr *subject, const OntoName *name)
{
    OntoExpr *member = find_member(binder, subject, name);
    bool is_element = subject->type.entity != NO_ELEMENT;

    if (member != NULL)
        return member;
    if (subject->type.levels != 0)
        return read_level(subject, name);
    if (is_reference(subject) && is_element && is_oid_name(name))
        return subject;
    if (!is_reference(subject))
        error_at(name->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("cannot read \"%s\" from a value of type %s", name->text,
                        format_type_be(subject->type.sql)),
                 type_is_array(subject->type.sql)
                     ? errhint("Pick one item, as in uses[1], or iterate with UNNEST in FROM.")
                     : errdetail("A path goes on only from a reference."));
    if (is_element != (name->form == NAME_META))
        error_at(name->location, ERRCODE_UNDEFINED_COLUMN,
                 is_element ? errmsg("an ontology element has no property \"%s\"", name->text)
                            : errmsg("an instance has no attribute #%s", name->text),
                 is_element ? errhint("Attributes are written with #, as in #%s.", name->text)
                            : errhint("Its class is typeOf(instance)."));
    if (is_element)
        attribute_require(subject->type.entity, name);
    else
        property_require(subject->type.class_id, name, &binder->names);
    elog(ERROR, "a member was both missing and found");
}

static const Datatype *multilingual_type(const OntoExpr *member)
{
    const Datatype *datatype = NULL;

    if (member->kind == EXPR_ATTRIBUTE && member->text == NULL)
        datatype = member->attribute->datatype;
    else if (member->kind == EXPR_PROPERTY)
        datatype = property_get(member->property)->range;
    return datatype != NULL && datatype->multilingual ? datatype : NULL;
}

/* With no tag, the current language. Anything that is not multilingual gives its one value. */
OntoExpr *in_language(Binder *binder, OntoExpr *member, const char *tag, int location)
{
    const Datatype *datatype = multilingual_type(member);
    const char *language;
    OntoExpr *key;

    if (datatype == NULL)
        return member_value(binder, member);
    point_at(location);
    language = tag ? language_tag(tag) : binder->names.language;
    if (language == NULL)
        error_at(location, ERRCODE_INVALID_PARAMETER_VALUE,
                 errmsg("a multilingual value needs a language"),
                 errhint("Write one after its name, as in [en], or use SET LANGUAGE."));
    if (member->kind == EXPR_ATTRIBUTE) {
        member->text = language;
        return member;
    }
    key = expr_constant(TEXTOID, language);
    if (datatype->kind == DATATYPE_COLLECTION)
        return expr_strict_call("ontodb.texts_in", sql_type(TEXTARRAYOID), list_make2(member, key));
    return expr_operator("->>", TEXTOID, member, key);
}

static List *add_member(Binder *binder, List *columns, const char *name, OntoExpr *member)
{
    Column *column = new_zeroed(Column);

    if (multilingual_type(member) != NULL && binder->names.language == NULL)
        member = expr_null(datatype_value_type(multilingual_type(member)));
    *column = (Column){name, in_language(binder, member, NULL, NO_LOCATION)};
    return lappend(columns, column);
}

/* What * stands for. */
List *member_columns(Binder *binder, OntoExpr *subject)
{
    List *columns = add_member(binder, NIL, "oid", subject);
    const char *language = binder->names.language;

    if (subject->type.entity != NO_ELEMENT) {
        each(Attribute, attribute, entity_attributes(subject->type.entity))
            columns = add_member(binder, columns, attribute->name,
                                 read_attribute(binder, attribute, subject));
        return columns;
    }
    each(Property, property, class_properties(subject->type.class_id)) {
        if (!property_needs_context(property))
            columns = add_member(binder, columns, element_label(property->id, language),
                                 read_property(property, subject, subject->location));
    }
    return columns;
}

/* i.p, where p iterates over properties. */
static OntoExpr *find_dynamic_property(Binder *binder, OntoExpr *subject, const OntoName *name)
{
    const Range *range = find_range(binder, name);
    OntoExpr *language =
        expr_constant(TEXTOID, binder->names.language ? binder->names.language : "");
    OntoExpr *property;

    if (range == NULL || !is_reference(subject) || subject->type.class_id == NO_ELEMENT ||
        range->item == NULL || range->item->type.entity == NO_ELEMENT ||
        !entity_is_a(range->item->type.entity, ENTITY_PROPERTY))
        return NULL;
    property = expr_variable(range->item);
    return with_dynamic_loaded_value(
        binder,
        expr_strict_call("ontodb.property_text", sql_type(TEXTOID),
                         list_make4(subject, bind_type_of(binder, subject), property, language)),
        subject, range->item);
}

static OntoExpr *bind_subject(Binder *binder, const AstExpr *ast)
{
    const Range *range = ast->kind == AST_NAME ? find_range(binder, ast->name) : NULL;

    if (range == NULL || range->item == NULL)
        return settled(binder, bind_expr(binder, ast));
    /* FROM Maker, Product WHERE maker.name ...: the property is meant, not the class. */
    if (!range->has_own_alias && !same_text(ast->name->text, range->alias))
        return bind_expr(binder, ast);
    return range_item(binder, range, ast->name);
}

static OntoExpr *bind_step(Binder *binder, const AstExpr *ast)
{
    const AstExpr *base = linitial(ast->args);
    const Range *range = base->kind == AST_NAME ? find_range(binder, base->name) : NULL;
    OntoExpr *found = range ? find_column(range->columns, ast->name) : NULL;
    OntoExpr *subject;

    if (found != NULL && !(range->is_collection && is_reference(expr_variable(range->item)) &&
                           found->variable == range->item))
        return found;
    if (range != NULL && range->item == NULL)
        error_at(ast->name->location, ERRCODE_UNDEFINED_COLUMN,
                 errmsg("\"%s\" has no column \"%s\"", range->alias, ast->name->text));
    subject = as_open_reference(bind_subject(binder, base));
    found = find_dynamic_property(binder, subject, ast->name);
    return found ? found : require_member(binder, subject, ast->name);
}

/* A name or step, before any language is picked. */
OntoExpr *bind_member(Binder *binder, const AstExpr *ast)
{
    OntoExpr *member;

    check_recursion();
    if (ast->kind != AST_NAME && ast->kind != AST_STEP)
        return bind_expr(binder, ast);
    member = ast->kind == AST_NAME ? require_name(binder, ast->name) : bind_step(binder, ast);
    member->location = ast->name->location;
    return member;
}

static OntoExpr *bind_index(Binder *binder, const AstExpr *ast)
{
    OntoExpr *base = bind_member(binder, linitial(ast->args));
    const AstExpr *index;
    OntoExpr *item;

    if (ast->tags != NULL && list_length(ast->tags->tags) == 1 && step_is_loaded(base) &&
        base->type.sql == TEXTOID && base->text == NULL) {
        point_at(ast->tags->start);
        base->text = language_tag(linitial(ast->tags->tags));
        return base;
    }
    if (ast->tags != NULL && multilingual_type(base) != NULL) {
        if (list_length(ast->tags->tags) != 1)
            error_at(ast->tags->start, ERRCODE_SYNTAX_ERROR,
                     errmsg("a value is read in one language at a time"));
        return in_language(binder, base, linitial(ast->tags->tags), ast->tags->start);
    }
    base = settled(binder, in_language(binder, base, NULL, base->location));
    if (!OidIsValid(item_type(base->type).sql))
        error_at(base->location, ERRCODE_DATATYPE_MISMATCH,
                 errmsg("a value of type %s is neither multilingual nor a collection",
                        format_type_be(base->type.sql)));
    index = ast->tags ? ontoql_parse_expression(binder->text, ast->tags->start, ast->tags->end)
                      : lsecond(ast->args);
    item = expr_new(
        EXPR_SUBSCRIPT, item_type(base->type),
        list_make2(base, require_type(binder, bind_expr(binder, index), INT4OID, "a subscript")));
    item->is_strict = true;
    return item;
}

OntoExpr *bind_path(Binder *binder, const AstExpr *ast)
{
    if (ast->kind == AST_INDEX)
        return bind_index(binder, ast);
    return in_language(binder, bind_member(binder, ast), NULL, ast->name->location);
}

OntoExpr *bind_property_value(Binder *binder, Variable *instance, const Property *property)
{
    OntoExpr *step = property_step(property, instance->type.class_id, expr_variable(instance));

    return property->range->multilingual ? step : member_value(binder, step);
}
