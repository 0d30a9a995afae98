/* The triples that may match a pattern in the active graph, from every kind of source. */
#include "sparql/translate.h"

#include "graph/dictionary.h"
#include "graph/triple_sources.h"

Triples *triples_new(Op *op, OntoExpr *subject, OntoExpr *predicate, OntoExpr *object)
{
    Triples *triples = new_zeroed(Triples);

    *triples = (Triples){op, {subject, predicate, object}, NULL};
    return triples;
}

Variable *scan_column(List **bindings, const char *column, ValueType type)
{
    Variable *variable = variable_new(column, type);

    *bindings = lappend(*bindings, binding_new(variable, expr_column(column, type.sql)));
    return variable;
}

OntoExpr *graph_ids(const List *names)
{
    List *ids = NIL;

    each(SparqlNode, name, names)
        ids = lappend(ids, as_id(term_constant(&name->term)));
    return expr_new(EXPR_ARRAY, sql_type(INT8ARRAYOID), ids);
}

/* The store's own, and not one that FROM makes. */
bool is_default_graph(const Translator *translator)
{
    return translator->graph == NULL && translator->dataset->default_graphs == NIL &&
           translator->dataset->named_graphs == NIL;
}

/* The graphs of FROM merge into one, in which a triple is once. */
static Triples *merge_graphs(Triples *triples, OntoExpr *graph, const List *names)
{
    Op *project = op_project(op_select(triples->op, expr_equals_any(graph, graph_ids(names))), NIL);

    for (int i = SUBJECT; i <= OBJECT; i++) {
        Variable *part = triples->parts[i]
                             ? variable_new(triples->parts[i]->variable->name, sql_type(INT8OID))
                             : NULL;

        if (part != NULL) {
            project->bindings = lappend(project->bindings, binding_new(part, triples->parts[i]));
            triples->parts[i] = expr_variable(part);
        }
    }
    triples->op = op_new(OP_DISTINCT, list_make1(project));
    return triples;
}

static TermId constant_id(const SparqlNode *node)
{
    return node_name(node) ? NO_TERM : dictionary_find(&node->term);
}

OntoExpr *triples_column(Op *op, const char *column, const SparqlNode *node)
{
    Variable *variable = scan_column(&op->bindings, column, sql_type(INT8OID));

    if (node != NULL && node->variable != NULL)
        variable->name = psprintf("?%s", node->variable);
    return expr_variable(variable);
}

/* The triples' operator is a leaf over loaded data. */
Triples *in_active_graph(Translator *translator, Triples *triples)
{
    const List *merged = translator->dataset->default_graphs;
    OntoExpr *graph;

    if (is_default_graph(translator))
        return triples;
    triples->op->in_named_graphs = true;
    graph = triples_column(triples->op, "g", NULL);
    if (translator->graph == NULL && list_length(merged) != 1)
        return merge_graphs(triples, graph, merged);
    triples->op = op_select(
        triples->op,
        expr_equals(graph, translator->graph ? translator->graph : expr_arg(graph_ids(merged), 0)));
    return triples;
}

/* NULL if there can be none before the catalog changes. */
Triples *loaded_triples(Translator *translator, const SparqlTriple *pattern)
{
    Op *op = op_new(OP_TRIPLES, NIL);
    Triples *triples = triples_new(op, triples_column(op, "s", pattern->subject), NULL,
                                   triples_column(op, "o", pattern->object));

    op->predicate = constant_id(pattern->predicate);
    op->only = translator->translation->entailment == ENTAILMENT_NONE;
    if (node_name(pattern->predicate) != NULL)
        triples->parts[PREDICATE] = triples_column(op, "p", pattern->predicate);
    else if (op->predicate == NO_TERM || !predicate_is_stored(op->predicate))
        return NULL;
    if (op->predicate == KNOWN(RDF_TYPE))
        op->class_term = constant_id(pattern->object);
    if (is_default_graph(translator) && triple_tables(op->predicate, op->class_term) == NIL)
        return NULL;
    return in_active_graph(translator, triples);
}

/* Ids stay ids beside terms, so that joins on the object can still use the tables' indexes. */
Triples unite_triples(const List *sources, const SparqlTriple *pattern)
{
    const SparqlNode *nodes[] = {pattern->subject, pattern->predicate, pattern->object};
    Variable *object_id = variable_new("object", sql_type(INT8OID));
    Variable *parts[] = {variable_new("subject", object_id->type),
                         variable_new("predicate", object_id->type), object_id};
    List *outputs = list_make3(parts[SUBJECT], parts[PREDICATE], object_id);
    List *branches = NIL;

    each(Triples, source, sources) {
        if (source->parts[OBJECT] != NULL && !is_id(source->parts[OBJECT]) &&
            parts[OBJECT] == object_id)
            outputs = lappend(outputs, parts[OBJECT] = variable_new("object", term_value_type()));
    }
    each(Triples, source, sources) {
        List *bindings = NIL;

        for (int i = SUBJECT; i <= OBJECT; i++) {
            OntoExpr *value = source->parts[i] ? source->parts[i] : term_constant(&nodes[i]->term);

            bindings = lappend(bindings, binding_new(list_nth(outputs, i), as_id(value)));
            if (i == OBJECT && parts[OBJECT] != object_id)
                bindings = lappend(bindings, binding_new(parts[OBJECT], as_term(value)));
        }
        branches = lappend(branches, op_project(source->op, bindings));
    }

    Op *all = op_union(branches, outputs);
    if (all->kind == OP_UNION && node_name(pattern->predicate) != NULL)
        all->ends = list_append_unique_ptr(list_make2(parts[SUBJECT], object_id), parts[OBJECT]);
    return (Triples){all,
                     {expr_variable(parts[SUBJECT]),
                      node_name(pattern->predicate) ? expr_variable(parts[PREDICATE]) : NULL,
                      expr_variable(parts[OBJECT])},
                     parts[OBJECT] == object_id ? NULL : expr_variable(object_id)};
}

Triples pattern_triples(Translator *translator, const SparqlTriple *pattern)
{
    if (translator->translation->entailment != ENTAILMENT_NONE)
        return entailed_triples(translator, pattern);

    Triples *loaded = loaded_triples(translator, pattern);
    List *sources = is_default_graph(translator) ? typed_triples(translator, pattern) : NIL;

    if (loaded != NULL)
        sources = lcons(loaded, sources);
    return list_length(sources) == 1 ? *(Triples *)linitial(sources)
                                     : unite_triples(sources, pattern);
}
