/* Replaces what speaks of the ontology by scans of its sources (OntoDB §7.4, Table 2). */
#include "algebra/unfold.h"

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

/* OntoVal: the stored value, or NULL in an extent that lacks the property. */
static OntoExpr *property_value(const ExtentGroup *group, const OntoExpr *step)
{
    const PropertySource *source = NULL;
    List *having = NIL;
    List *lacking = NIL;
    OntoExpr *column;

    each(Extent, extent, group->extents) {
        const PropertySource *own = extent_source(extent, step->property);

        if (own == NULL) {
            lacking = lappend(lacking, extent);
        } else {
            having = lappend(having, extent);
            source = own;
        }
    }
    if (source == NULL)
        return expr_null(step->type);
    column = expr_column(source->column, step->type.sql);
    each(Extent, extent, lacking) {
        if (uses_column(extent, source->column))
            return expr_when(extent_filter(group->relation, having), column, NULL);
    }
    return column;
}

static OntoExpr *iri_value(const StoredRelation *relation)
{
    char *prefix = psprintf("%sid/", namespace_prefix(ontology_namespace(relation->ontology)));
    OntoExpr *oid = expr_cast(expr_column(relation->subject_column, INT8OID), TEXTOID);

    return expr_call("COALESCE", sql_type(TEXTOID),
                     list_make2(expr_column(relation->iri_column, TEXTOID),
                                expr_operator("||", TEXTOID, expr_constant(TEXTOID, prefix), oid)));
}

static OntoExpr *step_value(const ExtentGroup *group, const OntoExpr *step)
{
    const StoredRelation *relation = group->relation;

    switch (step->kind) {
    case EXPR_INSTANCE:
        return expr_column(relation->subject_column, INT8OID);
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

    scan->location = ext->location;
    scan->relation =
        (RelationName){stored_relation_oid(relation), relation->schema, relation->name};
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
static Op *union_of_scans(List *scans, List *outputs)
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
    Op *scan = op_new(OP_SCAN, NIL);
    Oid oid = get_relname_relid(table, get_namespace_oid("ontodb", false));

    scan->relation = (RelationName){oid, "ontodb", table};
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

static Op *unfold_attribute(const Op *leaf)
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
}

void unfold_sources(Tree *tree)
{
    Op *root = tree->root;

    op_walk(root, unfold_leaf, op_is_write(root) ? op_input(root, 0) : NULL);
    if (op_is_write(root))
        unfold_write(root);
}
