/*
 * OntoQL's classes and typed instances, seen as triples of the default graph. No loaded triple has
 * a typed property as its predicate, so the patterns on one subject can share one scan.
 */
#include "sparql/translate.h"

#include "catalog/hierarchy.h"
#include "catalog/loaded.h"
#include "graph/own_concepts.h"
#include "graph/triple_sources.h"
#include "storage/sources.h"

#include "utils/lsyscache.h"

static bool is_type_pattern(const SparqlTriple *pattern)
{
    return pattern->predicate->term.kind == TERM_IRI &&
           same_text(pattern->predicate->term.text, RDF_NS "type");
}

/* A context parameter has no value, and a formula over such parameters none by itself. */
static bool has_triples(const Property *property)
{
    return !property->is_condition &&
           (property->formula == NULL || property->parameters.count == 0);
}

static const Property *typed_property(const SparqlNode *node)
{
    const Property *property = node->term.kind == TERM_IRI ? own_property(node->term.text) : NULL;

    return property != NULL && has_triples(property) ? property : NULL;
}

static ElementId named_class(const SparqlNode *node)
{
    return node->term.kind == TERM_IRI ? class_with_iri(node->term.text) : NO_ELEMENT;
}

static bool only_basis_counts(const Translator *translator)
{
    return translator->translation->entailment == ENTAILMENT_NONE;
}

static OntoExpr *concept_id(OntoExpr *element)
{
    return expr_strict_call("ontodb.concept_term", sql_type(INT8OID), list_make1(element));
}

static OntoExpr *item_node(const Datatype *datatype, OntoExpr *value, OntoExpr *language)
{
    if (language != NULL)
        return term_call("ontodb.to_term", list_make2(value, language));
    if (datatype->kind == DATATYPE_REF && datatype->on_class != NO_ELEMENT)
        return value;
    if (datatype->kind == DATATYPE_REF)
        return term_call("ontodb.element_term", list_make1(value));
    if (datatype->kind == DATATYPE_URI)
        return term_call("ontodb.to_typed_term",
                         list_make2(value, expr_constant(TEXTOID, XSD_NS "anyURI")));
    if (value->type.sql == JSONBOID || OidIsValid(get_element_type(value->type.sql)))
        return term_call("ontodb.to_typed_term",
                         list_make2(expr_cast(expr_strict_call("to_jsonb", sql_type(JSONBOID),
                                                               list_make1(value)),
                                              TEXTOID),
                                    expr_constant(TEXTOID, RDF_NS "JSON")));
    return term_call("ontodb.to_term", list_make1(value));
}

static Op *join_function(Op *rows, const char *function, OntoExpr *argument, List *outputs)
{
    Op *join = op_join(
        JOIN_INNER, rows,
        op_function(expr_call(function, argument->type, list_make1(argument)), outputs), NULL);

    join->lateral = true;
    return join;
}

/* Extends rows that have an instance to one row for each value of the property, which it returns.
 */
static OntoExpr *add_values(Translator *translator, Op **rows, Variable *instance,
                            const Property *property)
{
    OntoExpr *value = bind_property_value(&translator->binder, instance, property);
    const Datatype *item =
        property->range->kind == DATATYPE_COLLECTION ? property->range->item : property->range;
    Variable *language = NULL;

    if (value->type.sql == JSONBOID && property->range->multilingual) {
        Variable *text = variable_new("text", sql_type(TEXTOID));

        language = variable_new("language", text->type);
        *rows = join_function(*rows, "ontodb.texts_by_language", value, list_make2(language, text));
        value = expr_variable(text);
    } else if (item != property->range) {
        Variable *each_item = variable_new("item", sql_type(datatype_sql_type(item)));

        *rows = join_function(*rows, "ontodb.distinct_items", value, list_make1(each_item));
        value = expr_variable(each_item);
    }
    *rows = op_select(*rows, is_bound(value));
    return item_node(item, value, language ? expr_variable(language) : NULL);
}

static Op *iterate(Op *ext)
{
    return op_range(ext, list_make1(ext_oid(ext)));
}

/* Only typed extents can match it. */
bool is_star_pattern(Translator *translator, const SparqlTriple *pattern)
{
    ElementId class_id;

    if (!is_default_graph(translator) || !is_type_pattern(pattern))
        return is_default_graph(translator) && typed_property(pattern->predicate) != NULL &&
               property_has_only_typed_values(translator, typed_property(pattern->predicate));
    class_id = named_class(pattern->object);
    return class_id != NO_ELEMENT && extents_under(class_id) != NIL &&
           class_has_only_typed_instances(class_id, only_basis_counts(translator));
}

static void keep_extents_under(Op *ext, ElementId class_id, bool only)
{
    List *kept = NIL;

    each(Extent, extent, ext->extents) {
        if (only ? extent->class_id == class_id : class_is_under(extent->class_id, class_id))
            kept = lappend(kept, extent);
    }
    ext->extents = kept;
}

static ElementId pattern_class(const SparqlTriple *pattern)
{
    return is_type_pattern(pattern) ? named_class(pattern->object)
                                    : typed_property(pattern->predicate)->scope;
}

Solutions translate_star(Translator *translator, const List *patterns)
{
    ElementId lowest = pattern_class(linitial(patterns));
    Solutions solutions;
    Variable *instance;
    Op *ext;

    each(SparqlTriple, pattern, patterns)
        lowest = class_is_under(pattern_class(pattern), lowest) ? pattern_class(pattern) : lowest;
    ext = op_ext(lowest, false, class_get(lowest)->declared_name);
    instance = ext_oid(ext);
    solutions = match_triples(translator, linitial(patterns),
                              *triples_new(iterate(ext), expr_variable(instance), NULL, NULL));
    each(SparqlTriple, pattern, patterns) {
        Solutions matched;

        keep_extents_under(ext, pattern_class(pattern),
                           is_type_pattern(pattern) && only_basis_counts(translator));
        if (is_type_pattern(pattern))
            continue;
        matched = match_triples(translator, pattern,
                                *triples_new(op_new(OP_UNIT, NIL), NULL, NULL,
                                             add_values(translator, &solutions.op, instance,
                                                        typed_property(pattern->predicate))));
        solutions = joined(filtered(solutions, matched.op->condition),
                           (Solutions){op_new(OP_UNIT, NIL), matched.slots});
    }
    return solutions;
}

Triples *instances_of(Translator *translator, ElementId class_id)
{
    const char *name = class_get(class_id)->declared_name;
    Op *ext = only_basis_counts(translator)
                  ? op_ext(class_id, true, name)
                  : bind_ext(&translator->binder, class_id, false, name, NO_LOCATION);

    ext->has_individuals = false; /* their triples are another source */
    return ext->extents || ext->defined
               ? triples_new(iterate(ext), expr_variable(ext_oid(ext)), NULL, NULL)
               : NULL;
}

/* NULL unless the term is that of a property made in OntoQL. */
Triples *own_property_triples(Translator *translator, TermId term)
{
    ElementId concept = property_with_term(term);
    const Property *property = concept_is_own(concept) ? property_get(concept) : NULL;

    if (property == NULL || !has_triples(property))
        return NULL;

    Op *ext = op_ext(property->scope, false, class_get(property->scope)->declared_name);
    Op *rows = iterate(ext);
    OntoExpr *value = add_values(translator, &rows, ext_oid(ext), property);
    return triples_new(rows, expr_variable(ext_oid(ext)), expr_id(term), value);
}

Triples *types_of_instances(Translator *translator)
{
    Op *ext = op_ext(ROOT_CLASS, false, "instance");
    OntoExpr *class_oid = expr_variable(ext_read(ext, expr_basis_class(ROOT_CLASS, NULL)));
    Op *rows = ext;

    if (!only_basis_counts(translator)) {
        Variable *above = variable_new("class", sql_type(INT8OID));

        rows = join_function(rows, "ontodb.class_lineage", class_oid, list_make1(above));
        class_oid = expr_variable(above);
    }
    return triples_new(rows, expr_variable(ext_oid(ext)), expr_id(KNOWN(RDF_TYPE)),
                       concept_id(class_oid));
}

/* The types that instances have only because a defined class holds them. */
Triples *computed_types(Translator *translator)
{
    List *outputs = list_make3(variable_new("instance", sql_type(INT8OID)),
                               variable_new("class", sql_type(INT8OID)),
                               variable_new("computed", sql_type(BOOLOID)));

    return triples_new(bind_computed_members(&translator->binder, false, outputs, NO_LOCATION),
                       expr_variable(linitial(outputs)), expr_id(KNOWN(RDF_TYPE)),
                       concept_id(expr_variable(lsecond(outputs))));
}

/* A catalogue has thousands of properties, too many for a union, so each instance lists its own. */
Triples *values_of_instances(void)
{
    Op *ext = op_ext(ROOT_CLASS, false, "instance");
    OntoExpr *instance = expr_variable(ext_oid(ext));
    Variable *predicate = variable_new("predicate", sql_type(INT8OID));
    Variable *object = variable_new("object", term_value_type());
    Op *rows =
        join_function(ext, "ontodb.instance_triples", instance, list_make2(predicate, object));
    OntoExpr *call = op_input(rows, 1)->condition;

    call->args =
        lappend(call->args, expr_variable(ext_read(ext, expr_basis_class(ROOT_CLASS, NULL))));
    return triples_new(rows, instance, expr_variable(predicate), expr_variable(object));
}

Triples *ontology_triples(const SparqlTriple *pattern)
{
    List *bindings = NIL;
    Variable *subject = scan_column(&bindings, "s", sql_type(INT8OID));
    OntoExpr *predicate = expr_variable(scan_column(&bindings, "p", sql_type(INT8OID)));
    Variable *object = scan_column(&bindings, "o", term_value_type());
    Op *rows = op_scan("ontodb", "ontology_triples", bindings);

    if (node_name(pattern->predicate) == NULL)
        rows = op_select(rows, same_term(predicate, term_constant(&pattern->predicate->term)));
    return triples_new(rows, expr_variable(subject), predicate, expr_variable(object));
}

List *typed_triples(Translator *translator, const SparqlTriple *pattern)
{
    bool any_predicate = node_name(pattern->predicate) != NULL;
    bool any_object = node_name(pattern->object) != NULL;
    ElementId class_id = is_type_pattern(pattern) ? named_class(pattern->object) : NO_ELEMENT;
    List *sources = NIL;

    if (own_concepts_may_match(any_predicate ? NULL : &pattern->predicate->term,
                               any_object ? NULL : &pattern->object->term))
        sources = list_make1(ontology_triples(pattern));
    if (class_id != NO_ELEMENT) {
        Triples *instances = instances_of(translator, class_id);

        return instances ? lappend(sources, instances) : sources;
    }
    if (!(any_predicate || (is_type_pattern(pattern) && any_object)) ||
        extents_under(ROOT_CLASS) == NIL)
        return sources;
    sources = lappend(sources, types_of_instances(translator));
    if (!only_basis_counts(translator) && definitions_all() != NIL)
        sources = lappend(sources, computed_types(translator));
    return any_predicate ? lappend(sources, values_of_instances()) : sources;
}

/* Its own, and those of the classes that it is a case of. */
static List *valued_properties(ElementId class_id)
{
    const Extent *extent = extent_get(class_id);
    IdList scopes = *class_ancestors(class_id);
    List *valued = NIL;

    for (int i = 0; i <= scopes.count; i++) {
        each(Property, property,
             class_own_properties(i < scopes.count ? scopes.ids[i] : class_id)) {
            if (has_triples(property) &&
                (property->formula != NULL || extent_source(extent, property->id) != NULL))
                valued = lappend(valued, property);
        }
    }
    return valued;
}

Tree *translate_instance(Translation *translation, ElementId class_id)
{
    Translator translator = {.translation = translation};
    Op *ext = op_ext(class_id, true, "instance");
    OntoExpr *oid = expr_new(EXPR_ARGUMENT, sql_type(INT8OID), NIL);
    Tree *tree = new_zeroed(Tree);
    List *branches = NIL;

    oid->number = 1;
    oid->given_type = INT8OID;
    tree->columns =
        list_make2(variable_new("predicate", oid->type), variable_new("object", term_value_type()));
    tree->names = list_make2("predicate", "object");
    tree->root = op_select(iterate(ext), expr_equals(expr_variable(ext_oid(ext)), oid));
    each(Property, property, valued_properties(class_id)) {
        Op *rows = op_new(OP_UNIT, NIL);
        OntoExpr *object = as_term(add_values(&translator, &rows, ext_oid(ext), property));

        branches = lappend(
            branches, op_project(rows, list_make2(binding_new(linitial(tree->columns),
                                                              concept_id(expr_id(property->id))),
                                                  binding_new(lsecond(tree->columns), object))));
    }
    tree->root = op_join(JOIN_INNER, tree->root, op_union(branches, tree->columns), NULL);
    tree->root->lateral = true;
    finish_translation(&translator);
    return tree;
}
