/* The relations from which entailed triples are put together. NULL is one with no rows. */
#include "entail/entailed.h"

#include "catalog/hierarchy.h"
#include "catalog/loaded.h"
#include "graph/triple_sources.h"
#include "storage/sources.h"

/* With all three parts. NULL `predicates` are any. */
Triples *stored_triples(Translator *translator, const SparqlTriple *pattern,
                        const IdList *predicates, bool only_asserted)
{
    Op *leaf = op_new(OP_TRIPLES, NIL);
    Triples *triples = triples_new(leaf, triples_column(leaf, "s", pattern->subject), NULL,
                                   triples_column(leaf, "o", pattern->object));
    IdList *stored = new_zeroed(IdList);

    leaf->only = only_asserted;
    if (predicates != NULL) {
        *stored = ids_intersection(predicates, stored_predicates());
        if (stored->count == 0)
            return NULL;
        if (stored->count == 1)
            leaf->predicate = stored->ids[0];
        else
            leaf->predicates = stored;
    }
    triples->parts[PREDICATE] = triples_column(leaf, "p", pattern->predicate);
    return in_active_graph(translator, triples);
}

/* The individual is the subject, and the cluster, if it is wanted, the object. */
Triples *members_in_graph(Translator *translator, Op *members, OntoExpr *cluster)
{
    OntoExpr *id = expr_variable(((Binding *)linitial(members->bindings))->variable);

    return in_active_graph(translator, triples_new(members, id, NULL, cluster));
}

Op *ids_rows(const IdList *ids, const char *name)
{
    List *outputs = list_make1(variable_new(name, sql_type(INT8OID)));

    if (ids->count == 0)
        return op_empty(outputs);
    return op_function(expr_call("unnest", sql_type(INT8OID), list_make1(expr_ids(ids))), outputs);
}

Op *pairs_rows(const IdPairs *pairs)
{
    List *outputs = list_make2(variable_new("first", sql_type(INT8OID)),
                               variable_new("second", sql_type(INT8OID)));

    if (pairs->first.count == 0)
        return op_empty(outputs);
    return op_function(expr_call("unnest", sql_type(INT8OID),
                                 list_make2(expr_ids(&pairs->first), expr_ids(&pairs->second))),
                       outputs);
}

OntoExpr *row_column(const Op *rows, int index)
{
    return expr_variable(list_nth(rows->outputs, index));
}

Triples *subjects_new(Op *op, OntoExpr *subject)
{
    return triples_new(op, subject, NULL, NULL);
}

List *add_source(List *sources, Triples *source)
{
    return source ? lappend(sources, source) : sources;
}

/* Each subject once, though the sources repeat it. */
Triples *united_subjects(const List *sources)
{
    Variable *subject = variable_new("instance", sql_type(INT8OID));
    List *branches = NIL;

    each(Triples, source, sources)
        branches = lappend(
            branches, op_project(source->op,
                                 list_make1(binding_new(subject, as_id(source->parts[SUBJECT])))));
    if (branches == NIL)
        return NULL;
    return subjects_new(op_new(OP_DISTINCT, list_make1(op_union(branches, list_make1(subject)))),
                        expr_variable(subject));
}

/* The sources must have no triple in common. */
Triples *all_triples(const List *sources, const SparqlTriple *pattern)
{
    Triples *triples;

    if (list_length(sources) < 2)
        return sources ? linitial(sources) : NULL;
    triples = new_zeroed(Triples);
    *triples = unite_triples(sources, pattern);
    return triples;
}

Triples *distinct_triples(const List *sources, const SparqlTriple *pattern)
{
    Triples *triples = new_zeroed(Triples);

    *triples = unite_triples(sources, pattern);
    triples->op = op_new(OP_DISTINCT, list_make1(triples->op));
    return sources ? triples : NULL;
}

Triples *solutions_as_triples(Solutions solutions, const SparqlNode *subject,
                              const SparqlNode *object)
{
    return triples_new(solutions.op, as_id(find_slot(solutions.slots, node_name(subject))->value),
                       NULL, object ? find_slot(solutions.slots, node_name(object))->value : NULL);
}

/* The typed instances whose basis class is one of these. */
Triples *extents_of_classes(const IdList *class_terms)
{
    Op *ext = op_ext(ROOT_CLASS, true, "instance");
    IdList classes = {0};

    each_id(term, class_terms) {
        if (class_with_term(term) != NO_ELEMENT && extent_get(class_with_term(term)) != NULL)
            ids_append(&classes, class_with_term(term));
    }
    ids_sort(&classes);
    ext->only = false;
    each_id(class_id, &classes)
        ext->extents = lappend(ext->extents, unconstify(Extent *, extent_get(class_id)));
    return ext->extents ? subjects_new(ext, expr_variable(ext_oid(ext))) : NULL;
}

bool sees_typed_instances(const Translator *translator)
{
    return is_default_graph(translator) && extents_under(ROOT_CLASS) != NIL;
}

OntoExpr *differs_from(OntoExpr *a, OntoExpr *b)
{
    return expr_operator("<>", BOOLOID, a, b);
}
