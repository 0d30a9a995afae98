/* What is visible in a query, and what a bare name means there. */
#include "ontoql/bind.h"

#include "base/unicode.h"

void scope_open(Binder *binder)
{
    Scope *scope = new_zeroed(Scope);

    scope->outer = binder->scope;
    binder->scope = scope;
}

void scope_close(Binder *binder)
{
    binder->scope = binder->scope->outer;
}

bool name_matches(const OntoName *name, const char *text)
{
    return text != NULL && name->prefix == NULL &&
           (same_text(name->text, text) || (!name->quoted && same_but_for_case(name->text, text)));
}

Range *scope_add_range(Binder *binder, const OntoName *alias, const char *own_name, int location)
{
    Range *range = new_zeroed(Range);

    each(Range, other, binder->scope->ranges) {
        if (alias != NULL && other->has_own_alias && same_text(alias->text, other->alias))
            error_at(alias->location, ERRCODE_DUPLICATE_ALIAS,
                     errmsg("name \"%s\" is given more than once in FROM", alias->text));
    }
    range->alias = alias ? alias->text : own_name;
    range->has_own_alias = alias != NULL;
    range->location = location;
    binder->scope->ranges = lappend(binder->scope->ranges, range);
    return range;
}

static void ambiguous(const OntoName *name, const char *first, const char *second)
{
    error_at(name->location, ERRCODE_AMBIGUOUS_COLUMN,
             errmsg("name \"%s%s\" is ambiguous", name->form == NAME_META ? "#" : "", name->text),
             first && second ? errdetail("Both %s and %s have it.", first, second) : 0);
}

static Range *range_named(const Scope *scope, const OntoName *name)
{
    for (int exactly = 1; exactly >= 0 && name->form != NAME_META; exactly--) {
        Range *found = NULL;

        each(Range, range, scope->ranges) {
            if (!name_matches(name, range->alias) ||
                (exactly && !same_text(name->text, range->alias)))
                continue;
            if (found != NULL)
                error_at(name->location, ERRCODE_AMBIGUOUS_ALIAS,
                         errmsg("name \"%s\" stands for more than one item in FROM", name->text));
            found = range;
        }
        if (found != NULL)
            return found;
    }
    return NULL;
}

Range *find_range(const Binder *binder, const OntoName *name)
{
    for (Scope *scope = binder->scope; scope != NULL; scope = scope->outer) {
        Range *range = range_named(scope, name);

        if (range != NULL)
            return range;
    }
    return NULL;
}

OntoExpr *range_item(Binder *binder, const Range *range, const OntoName *name)
{
    OntoExpr *item = expr_variable(range->item);

    if (range->named_after != NO_ELEMENT)
        record_mention(binder, name, range->named_after);
    item->location = name->location;
    return item;
}

const NamedQuery *find_with(const Binder *binder, const OntoName *name)
{
    for (Scope *scope = binder->scope; scope && name->form == NAME_PLAIN; scope = scope->outer) {
        each(NamedQuery, with, scope->withs) {
            if (name_matches(name, with->name->text))
                return with;
        }
    }
    return NULL;
}

OntoExpr *find_column(const List *columns, const OntoName *name)
{
    for (int exactly = 1; exactly >= 0; exactly--) {
        const Column *found = NULL;

        each(Column, column, columns) {
            if (!name_matches(name, column->name) ||
                (exactly && !same_text(name->text, column->name)))
                continue;
            if (found != NULL && !expr_equal(found->value, column->value))
                ambiguous(name, NULL, NULL);
            found = column;
        }
        if (found != NULL)
            return expr_copy_node(found->value);
    }
    return NULL;
}

/* The properties of a collection's items, and of instances of any class, come second. */
static bool offers_members(const Range *range, bool is_second_try)
{
    return range->item != NULL &&
           is_second_try == (range->is_collection || range->item->type.class_id == ROOT_CLASS);
}

static OntoExpr *find_once(Binder *binder, const List *ranges, const OntoName *name,
                           bool is_second_try)
{
    const Range *owner = NULL;
    OntoExpr *found = NULL;
    OntoExpr *parameter = NULL;

    each(Range, range, ranges) {
        OntoExpr *value = is_second_try ? NULL : find_column(range->columns, name);

        if (value == NULL && offers_members(range, is_second_try))
            value = find_member(binder, expr_variable(range->item), name);
        if (value == NULL)
            continue;
        /* A context parameter has no value, so it gives way to a column of UNNEST. */
        if (value->kind == EXPR_PROPERTY && property_get(value->property)->is_condition) {
            parameter = value;
            continue;
        }
        if (found != NULL)
            ambiguous(name, owner->alias, range->alias);
        found = value;
        owner = range;
    }
    return found ? found : parameter;
}

OntoExpr *find_in_ranges(Binder *binder, const List *ranges, const List *merged,
                         const OntoName *name)
{
    OntoExpr *found = find_column(merged, name);

    if (found == NULL)
        found = find_once(binder, ranges, name, false);
    return found ? found : find_once(binder, ranges, name, true);
}

OntoExpr *find_name(Binder *binder, const OntoName *name)
{
    for (Scope *scope = binder->scope; scope != NULL; scope = scope->outer) {
        const Range *range = range_named(scope, name);
        bool is_iterator = range != NULL && range->item != NULL;
        OntoExpr *found = NULL;

        if (!is_iterator || !range->has_own_alias || !same_text(name->text, range->alias))
            found = find_in_ranges(binder, scope->ranges, scope->merged, name);
        if (found == NULL && is_iterator)
            found = range_item(binder, range, name);
        if (found != NULL) {
            found->location = name->location;
            return found;
        }
    }
    return NULL;
}

static List *visible_names(Binder *binder)
{
    List *names = NIL;

    for (Scope *scope = binder->scope; scope != NULL; scope = scope->outer) {
        each(Range, range, scope->ranges) {
            if (range->has_own_alias)
                names = lappend(names, pstrdup(range->alias));
            each(Column, column, range_columns(binder, range))
                names = lappend(names, pstrdup(column->name));
        }
    }
    return names;
}

static bool iterates_over_instances(const Scope *scope)
{
    each(Range, range, scope ? scope->ranges : NIL) {
        if (range->item != NULL && range->item->type.class_id != NO_ELEMENT)
            return true;
    }
    return false;
}

/* !1063 or @CODE as a value. Beside instances, a property's is its value there, or an error. */
static OntoExpr *find_element(Binder *binder, const OntoName *name)
{
    ElementId element = name->form == NAME_OID ? name->id
                        : name->form == NAME_CODE
                            ? element_find(ENTITY_CONCEPT, name, &binder->names)
                            : NO_ELEMENT;
    ElementId entity = element != NO_ELEMENT ? element_entity(element) : NO_ELEMENT;
    OntoExpr *value = expr_id(element);

    if (entity == NO_ELEMENT ||
        (entity_is_a(entity, ENTITY_PROPERTY) && iterates_over_instances(binder->scope)))
        return NULL;
    record_mention(binder, name, element);
    value->type.entity = entity;
    return value;
}

OntoExpr *require_name(Binder *binder, const OntoName *name)
{
    OntoExpr *found = find_name(binder, name);
    const char *mark = name->form == NAME_META ? "#" : "";
    const char *nearest;

    if (found != NULL || (found = find_element(binder, name)) != NULL)
        return found;
    if (name->form == NAME_OID && element_entity(name->id) == NO_ELEMENT)
        error_at(name->location, ERRCODE_UNDEFINED_OBJECT,
                 errmsg("there is no element %s", name->text));
    if (binder->scope != NULL && list_length(binder->scope->ranges) == 1) {
        const Range *range = linitial(binder->scope->ranges);

        if (range->item != NULL && is_reference(expr_variable(range->item)))
            return require_member(binder, expr_variable(range->item), name);
    }
    nearest = nearest_name(name->text, visible_names(binder));
    error_at(name->location, ERRCODE_UNDEFINED_COLUMN,
             errmsg("no property, attribute or column is named \"%s%s\"", mark, name->text),
             nearest ? errhint("Perhaps you meant \"%s%s\".", mark, nearest) : 0);
}

List *range_columns(Binder *binder, const Range *range)
{
    if (range->item == NULL || range->is_collection)
        return range->columns;
    return member_columns(binder, expr_variable(range->item));
}

List *unmerged_columns(Binder *binder, const Range *range)
{
    List *columns = NIL;

    each(Column, column, range_columns(binder, range)) {
        bool is_merged = false;

        each(OntoExpr, value, range->merged_values)
            is_merged |= expr_equal(value, column->value);
        if (!is_merged)
            columns = lappend(columns, column);
    }
    return columns;
}
