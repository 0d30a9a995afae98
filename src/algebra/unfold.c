/* Replaces what speaks of the ontology by scans of its sources (OntoDB §7.4, Table 2). */
#include "algebra/unfold.h"

#include "catalog/loaded.h"
#include "storage/mapped.h"

#include "catalog/namespace.h"
#include "utils/lsyscache.h"

enum {
    WORTH_SKIPPING_ONE_IN = 10
};

List *group_extents(const List *extents)
{
    List *groups = NIL;

    each(Extent, extent, extents) {
        ExtentGroup *group = NULL;

        for (int i = list_length(groups) - 1; i >= 0 && group == NULL; i--) {
            if (((ExtentGroup *)list_nth(groups, i))->relation->id == extent->relation->id)
                group = list_nth(groups, i);
        }
        if (group == NULL) {
            group = new_zeroed(ExtentGroup);
            group->relation = extent->relation;
            groups = lappend(groups, group);
        }
        group->extents = lappend(group->extents, extent);
    }
    return groups;
}

static bool uses_column(const Extent *extent, const char *column)
{
    each(PropertySource, source, extent->sources) {
        if (same_text(source->column, column))
            return true;
    }
    return false;
}

/* The extents of a group in which one stored property serves for the one asked for. */
typedef struct Serving {
    const PropertySource *source;
    List *extents;
} Serving;

static List *add_serving(List *servings, const PropertySource *source, Extent *extent)
{
    Serving *serving = NULL;

    each(Serving, known, servings) {
        if (known->source->stands_for == source->stands_for)
            serving = known;
    }
    if (serving == NULL) {
        serving = new_zeroed(Serving);
        serving->source = source;
        servings = lappend(servings, serving);
    }
    serving->extents = lappend(serving->extents, extent);
    return servings;
}

/* Serving, several only under case-of. `is_plain`: one column is right for every row. */
static List *servings_of(const ExtentGroup *group, ElementId property, bool *is_plain)
{
    List *servings = NIL;
    List *lacking = NIL;

    each(Extent, extent, group->extents) {
        const PropertySource *source = extent_source(extent, property);

        if (source == NULL)
            lacking = lappend(lacking, extent);
        else
            servings = add_serving(servings, source, extent);
    }
    *is_plain = list_length(servings) == 1;
    each(Extent, extent, *is_plain ? lacking : NIL) {
        if (uses_column(extent, ((Serving *)linitial(servings))->source->column)) {
            *is_plain = false;
            break;
        }
    }
    return servings;
}

/* OntoVal: the stored value, or NULL in an extent that lacks the property. */
static OntoExpr *property_value(const ExtentGroup *group, const OntoExpr *step)
{
    OntoExpr *value = expr_null(step->type);
    bool is_plain;

    each(Serving, serving, servings_of(group, step->property, &is_plain)) {
        OntoExpr *own = source_value(serving->source, step->type.sql);

        value = is_plain ? own
                         : expr_when(extent_filter(group->relation, serving->extents), own, value);
    }
    return value;
}

static OntoExpr *iri_value(const StoredRelation *relation)
{
    OntoExpr *prefix = expr_constant(TEXTOID, generated_iri_prefix(relation->ontology));
    OntoExpr *generated =
        expr_operator("||", TEXTOID, prefix, expr_cast(relation_oid_value(relation), TEXTOID));

    if (relation->iri_column == NULL)
        return generated;
    return expr_call("COALESCE", sql_type(TEXTOID),
                     list_make2(expr_column(relation->iri_column, TEXTOID), generated));
}

static OntoExpr *step_value(const ExtentGroup *group, const OntoExpr *step);

static OntoExpr *test_value(const ExtentGroup *group, const OntoExpr *test)
{
    const OntoExpr *step = expr_arg(test, 0);
    bool is_plain = false;
    List *servings =
        step->kind == EXPR_PROPERTY ? servings_of(group, step->property, &is_plain) : NIL;
    OntoExpr *value = step->kind == EXPR_INSTANCE ? oid_test(group->relation, test)
                      : is_plain ? source_test(((Serving *)linitial(servings))->source, test)
                                 : NULL;

    if (value != NULL)
        return value;
    value = expr_copy_node(test);
    linitial(value->args) = step_value(group, step);
    return value;
}

static OntoExpr *step_value(const ExtentGroup *group, const OntoExpr *step)
{
    const StoredRelation *relation = group->relation;

    switch (step->kind) {
    case EXPR_INSTANCE:
        return relation_oid_value(relation);
    case EXPR_OPERATOR:
    case EXPR_QUANTIFIED:
        return test_value(group, step);
    case EXPR_CALL:
        return key_value(group, step, step_value(group, expr_arg(step, 0)));
    case EXPR_BASIS_CLASS:
        if (list_length(group->extents) == 1)
            return expr_id(((Extent *)linitial(group->extents))->class_id);
        return expr_column(relation->class_column, INT8OID);
    case EXPR_IRI:
        return iri_value(relation);
    default:
        return property_value(group, step);
    }
}

Op *group_scan(const ExtentGroup *group, const Op *ext)
{
    const StoredRelation *relation = group->relation;
    Op *scan = op_new(OP_SCAN, NIL);

    if (relation->mapping != NULL)
        mapped_table_require(relation);
    scan->location = ext->location;
    scan->relation = (RelationName){stored_relation_oid(relation), relation->schema, relation->name,
                                    relation->mapping != NULL};
    if (relation->kind == RELATION_SHARED)
        scan->condition = extent_filter(relation, group->extents);
    each(Binding, binding, ext->bindings)
        scan->bindings = lappend(scan->bindings,
                                 binding_new(binding->variable, step_value(group, binding->value)));
    return scan;
}

/* Reading some idle extents too is quicker than telling many scattered ones from the rest. */
static void widen_group(ExtentGroup *group, const Op *ext)
{
    ExtentGroup wide = {group->relation, list_copy(group->extents)};

    each(Extent, extent, ext->idle_extents) {
        if (extent->relation->id == group->relation->id)
            wide.extents = lappend(wide.extents, extent);
    }
    if (list_length(group->extents) < list_length(wide.extents) / WORTH_SKIPPING_ONE_IN ||
        extents_are_contiguous(group->extents) || !extents_are_contiguous(wide.extents))
        return;
    each(Binding, binding, ext->bindings) {
        if (step_value(&wide, binding->value)->kind == EXPR_CASE)
            return;
    }
    *group = wide;
}

/* The branches' own filters move above the union, where they do not keep joins from indexes. */
Op *union_of_scans(List *scans, List *outputs)
{
    Variable *member = variable_new("member", sql_type(BOOLOID));
    bool is_filtered = false;
    Op *select;

    each(Op, scan, scans)
        is_filtered |= scan->condition != NULL;
    if (!is_filtered || list_length(scans) < 2)
        return op_union(scans, outputs);
    each(Op, scan, scans) {
        OntoExpr *filter = scan->condition ? scan->condition : expr_boolean(true);

        scan->bindings = lappend(scan->bindings, binding_new(member, filter));
        scan->condition = NULL;
    }
    select = op_select(op_union(scans, lappend(outputs, member)), expr_variable(member));
    select->is_membership = true;
    return select;
}

static Op *unfold_ext(const Op *ext)
{
    List *scans = NIL;

    each(ExtentGroup, group, group_extents(ext->extents)) {
        if (group->relation->kind == RELATION_SHARED && ext->idle_extents != NIL)
            widen_group(group, ext);
        scans = lappend(scans, group_scan(group, ext));
    }
    return union_of_scans(scans, binding_variables(ext->bindings));
}

static Op *catalog_scan(const Op *leaf, const char *table, List *columns)
{
    Op *scan = op_scan("ontodb", table, NIL);

    each(Binding, binding, leaf->bindings) {
        OntoExpr *column =
            expr_column(list_nth(columns, each_index(binding)), binding->variable->type.sql);

        scan->bindings = lappend(scan->bindings, binding_new(binding->variable, column));
    }
    return scan;
}

static Op *unfold_elements(const Op *leaf)
{
    IdList family = entity_family(leaf->entity);
    Op *scan = catalog_scan(leaf, "elements", list_make1("id"));
    OntoExpr *entity = expr_column("entity", INT8OID);

    scan->condition = leaf->only ? expr_equals(entity, expr_id(leaf->entity))
                                 : expr_equals_any(entity, expr_ids(&family));
    return scan;
}

static Op *attribute_scan(const Op *leaf)
{
    const Attribute *attribute = leaf->attribute;
    Op *scan =
        catalog_scan(leaf, attribute->table,
                     list_make2(pstrdup(attribute->key_column), pstrdup(attribute->value_column)));

    if (attribute->is_generic)
        scan->condition =
            expr_and(expr_equals(expr_column("attribute", INT8OID), expr_id(attribute->id)),
                     expr_equals(expr_column("language", TEXTOID),
                                 expr_constant(TEXTOID, leaf->language ? leaf->language : "")));
    return scan;
}

static Op *elements_with_value(const Op *leaf, Variable *element)
{
    Op *copy = op_copy_node(leaf);

    copy->bindings = list_make1(binding_new(element, NULL));
    return attribute_scan(copy);
}

/* A loaded text with no language tag serves in each language that has none of its own. */
static Op *unfold_attribute(const Op *leaf)
{
    const Attribute *attribute = leaf->attribute;

    if (!attribute->is_generic || !attribute->datatype->multilingual ||
        attribute->id >= FIRST_USER_ID || !any_concept_is_loaded())
        return attribute_scan(leaf);

    List *outputs = binding_variables(leaf->bindings);
    Variable *other = variable_new("element", sql_type(INT8OID));
    Variable *language = variable_new("language", sql_type(TEXTOID));
    OntoExpr *has_own = expr_new(EXPR_EXISTS, sql_type(BOOLOID), NIL);
    Op *scan = attribute_scan(leaf);
    has_own->query = op_select(elements_with_value(leaf, other),
                               expr_equals(expr_variable(other), expr_variable(linitial(outputs))));
    scan->condition = expr_equals(expr_column("attribute", INT8OID), expr_id(attribute->id));
    scan->bindings =
        lappend(scan->bindings, binding_new(language, expr_column("language", TEXTOID)));
    return op_select(
        scan, expr_or(expr_equals(expr_variable(language), expr_constant(TEXTOID, leaf->language)),
                      expr_and(expr_equals(expr_variable(language), expr_constant(TEXTOID, "")),
                               expr_not(has_own))));
}

static void unfold_leaf(Op *op, void *context)
{
    if (op == context)
        return;
    if (op->kind == OP_EXT)
        *op = *unfold_ext(op);
    else if (op->kind == OP_ELEMENTS)
        *op = *unfold_elements(op);
    else if (op->kind == OP_ATTRIBUTE)
        *op = *unfold_attribute(op);
    else if (op->kind == OP_TRIPLES)
        *op = *unfold_triples(op);
    else if (op->kind == OP_MEMBERS)
        *op = *unfold_members(op);
}

void unfold_sources(Tree *tree)
{
    Op *root = tree->root;

    op_walk(root, unfold_leaf, op_is_write(root) ? op_input(root, 0) : NULL);
    if (op_is_write(root))
        unfold_write(root);
}
