/*
 * The named graphs `endurant` and `perdurant` of the UFO paper (§5.2). Each is the part of the
 * default graph whose subjects are of that kind, unless a graph has been stored under its name.
 * A query sees one only by naming it, in GRAPH or in FROM NAMED.
 */
#include "sparql/translate.h"

#include "graph/partitions.h"

#define UFO_NS "http://onto.fel.cvut.cz/ontologies/ufo/"

struct KindGraph {
    Partition kind;
    const SparqlDataset *dataset; /* the query's own, for a GRAPH inside this one */
};

static bool names_iri(const SparqlNode *node, const char *iri)
{
    return node->term.kind == TERM_IRI && same_text(node->term.text, iri);
}

static bool ranges_over(const SparqlDataset *dataset, const SparqlNode *name, const char *iri)
{
    if (name->variable == NULL && !names_iri(name, iri))
        return false;
    each(SparqlNode, named, dataset->named_graphs)
        if (names_iri(named, iri))
            return true;
    return name->variable == NULL && dataset->default_graphs == NIL && dataset->named_graphs == NIL;
}

static OntoExpr *is_stored_graph(OntoExpr *name)
{
    List *bindings = NIL;
    OntoExpr *id = expr_variable(scan_column(&bindings, "id", sql_type(INT8OID)));
    Solutions graphs = {op_scan("ontodb_data", "graphs", bindings), NIL};

    return solutions_exist(filtered(graphs, expr_equals(id, as_id(name))));
}

static Solutions match_kind_graph(Translator *translator, const SparqlPattern *pattern,
                                  Partition kind, const char *iri)
{
    static const SparqlDataset no_dataset;
    KindGraph graph = {kind, translator->dataset};
    OntoExpr *outer_graph = translator->graph;
    OntoExpr *name = term_constant(&iri_node(iri)->term);
    Solutions named = no_bindings();

    translator->graph = NULL;
    translator->dataset = &no_dataset;
    translator->kind_graph = &graph;
    Solutions inside = translate_group(translator, pattern->group);
    translator->kind_graph = NULL;
    translator->dataset = graph.dataset;
    translator->graph = outer_graph;

    if (pattern->node->variable != NULL)
        named = agreeing_with_outer(translator, extended(named, pattern->node->variable, name));
    return filtered(joined(named, inside), expr_not(is_stored_graph(name)));
}

Solutions translate_any_graph(Translator *translator, const SparqlPattern *pattern)
{
    const KindGraph *outer = translator->kind_graph;
    const SparqlDataset *outer_dataset = translator->dataset;

    translator->dataset = outer != NULL ? outer->dataset : outer_dataset;
    translator->kind_graph = NULL;

    List *branches = list_make1(solutions_copy(translate_graph(translator, pattern)));
    for (Partition kind = PARTITION_ENDURANT; kind <= PARTITION_PERDURANT; kind++) {
        const char *iri = psprintf(UFO_NS "%s", partition_name(kind));

        if (ranges_over(translator->dataset, pattern->node, iri))
            branches =
                lappend(branches, solutions_copy(match_kind_graph(translator, pattern, kind, iri)));
    }
    translator->kind_graph = outer;
    translator->dataset = outer_dataset;
    return list_length(branches) == 1 ? *(Solutions *)linitial(branches) : united(branches);
}

static Triples individuals_of_kind(Partition kind)
{
    IdList *clusters = new_zeroed(IdList);
    Op *members = op_members(KNOWN(OWL_THING), "subject");

    *clusters = clusters_of_kind(kind);
    members->class_term = NO_TERM;
    members->clusters = clusters;
    return *triples_new(members, expr_variable(linitial(binding_variables(members->bindings))),
                        NULL, NULL);
}

Solutions within_kind_graph(Translator *translator, Solutions solutions, const List *patterns)
{
    if (translator->kind_graph == NULL)
        return solutions;
    each(SparqlTriple, pattern, patterns) {
        if (pattern->path != NULL)
            error_at(pattern->subject->location, ERRCODE_FEATURE_NOT_SUPPORTED,
                     errmsg("only sequence and inverse paths are supported in the %s graph",
                            partition_name(translator->kind_graph->kind)));
        solutions =
            joined(solutions, match_triples(translator, pattern,
                                            individuals_of_kind(translator->kind_graph->kind)));
    }
    return solutions;
}
