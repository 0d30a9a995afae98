/* The parser's triples, patterns and templates. Abbreviations are spelled out here. */
#include "sparql/syntax.h"

SparqlPath *syntax_path(SparqlPathKind kind, List *operands)
{
    return NODE(SparqlPath, .kind = kind, .operands = operands);
}

SparqlPath *syntax_path_of_several(SparqlPathKind kind, List *operands)
{
    SparqlPath *first = linitial(operands);

    if (list_length(operands) > 1)
        return syntax_path(kind, operands);
    list_free(operands);
    return first;
}

SparqlVerb *syntax_verb(SparqlParser *parser, SparqlPath *path, int location)
{
    if (path->kind == PATH_LINK)
        return NODE(SparqlVerb, .predicate = syntax_term(parser, term_iri(path->iri), location));
    parser->path_location = location;
    return NODE(SparqlVerb, .path = path);
}

static void add_triple(SparqlParser *parser, SparqlTriple triple)
{
    CHECK_FOR_INTERRUPTS();
    parser->triples =
        lappend(parser->triples, memcpy(palloc(sizeof triple), &triple, sizeof triple));
}

SparqlNode *syntax_describe(SparqlParser *parser, SparqlNode *subject, const List *verbs)
{
    each(SparqlVerb, verb, verbs) {
        each(SparqlNode, object, verb->objects)
            add_triple(parser, (SparqlTriple){subject, verb->predicate, verb->path, object, NULL});
    }
    return subject;
}

SparqlNode *syntax_collection(SparqlParser *parser, const List *members, int location)
{
    SparqlNode *first = syntax_term(parser, term_iri(RDF_NS "first"), location);
    SparqlNode *rest = syntax_term(parser, term_iri(RDF_NS "rest"), location);
    SparqlNode *head = syntax_new_blank(parser, location);
    SparqlNode *cell = head;

    each(SparqlNode, member, members) {
        SparqlNode *next = each_index(member) + 1 < list_length(members)
                               ? syntax_new_blank(parser, location)
                               : syntax_term(parser, term_iri(RDF_NS "nil"), location);

        add_triple(parser, (SparqlTriple){.subject = cell, .predicate = first, .object = member});
        add_triple(parser, (SparqlTriple){.subject = cell, .predicate = rest, .object = next});
        cell = next;
    }
    return head;
}

static int compare_objects(const ListCell *a, const ListCell *b)
{
    return ((SparqlTriple *)lfirst(a))->object->location -
           ((SparqlTriple *)lfirst(b))->object->location;
}

List *syntax_take_triples(SparqlParser *parser, bool allow_paths)
{
    List *triples = parser->triples;

    if (!allow_paths && parser->path_location != NO_LOCATION)
        refuse_syntax(parser->path_location,
                      "a property path is not allowed in a template or in data");
    parser->triples = NIL;
    parser->path_location = NO_LOCATION;
    /* The triples inside [ ] and ( ) were made before the one that holds them. */
    list_sort(triples, compare_objects);
    return triples;
}

List *syntax_in_graph(List *triples, SparqlNode *graph)
{
    each(SparqlTriple, triple, triples)
        triple->graph = graph;
    return triples;
}

SparqlPattern *syntax_group(SparqlParser *parser, List *parts, int location)
{
    int scope = ++parser->last_number;

    /* Anything but a FILTER ends a basic graph pattern. */
    each(SparqlPattern, part, parts) {
        if (part->kind == PATTERN_TRIPLES)
            syntax_claim_labels(parser, part->triples, USE_PATTERN, scope);
        else if (part->kind != PATTERN_FILTER)
            scope = ++parser->last_number;
    }
    syntax_check_binds(parser, parts);
    return NODE(SparqlPattern, .kind = PATTERN_GROUP, .location = location, .parts = parts);
}

SparqlPattern *syntax_values(SparqlParser *parser, List *variables, List *rows, int location)
{
    syntax_check_distinct(parser, variables);
    each(List, row, rows) {
        if (list_length(row) != list_length(variables))
            error_at(row != NIL ? ((SparqlNode *)linitial(row))->location : location,
                     ERRCODE_SYNTAX_ERROR,
                     errmsg("row %d of VALUES has too %s values", each_index(row) + 1,
                            list_length(row) < list_length(variables) ? "few" : "many"),
                     errhint("Give one value for each variable, and UNDEF to leave it unbound."));
    }
    return NODE(SparqlPattern, .kind = PATTERN_VALUES, .location = location, .variables = variables,
                .rows = rows);
}

static SparqlPattern *within_graph(SparqlParser *parser, SparqlPattern *block, SparqlNode *graph)
{
    if (graph == NULL)
        return block;
    return NODE(SparqlPattern, .kind = PATTERN_GRAPH, .location = graph->location, .node = graph,
                .group = syntax_group(parser, list_make1(block), graph->location));
}

SparqlPattern *syntax_template_group(SparqlParser *parser, const List *triples, int location)
{
    List *parts = NIL;
    SparqlPattern *block = NULL;
    SparqlNode *graph = NULL;

    each(SparqlTriple, triple, triples) {
        if (block == NULL || triple->graph != graph) {
            graph = triple->graph;
            block = NODE(SparqlPattern, .kind = PATTERN_TRIPLES, .location = location);
            parts = lappend(parts, within_graph(parser, block, graph));
        }
        block->triples =
            lappend(block->triples, NODE(SparqlTriple, .subject = triple->subject,
                                         .predicate = triple->predicate, .object = triple->object));
    }
    return syntax_group(parser, parts, location);
}

static void refuse_variable(const SparqlNode *node)
{
    if (node != NULL && node->variable != NULL)
        error_at(
            node->location, ERRCODE_SYNTAX_ERROR,
            errmsg("variable ?%s is not allowed in INSERT DATA or DELETE DATA", node->variable));
}

static void refuse_variables(const List *triples)
{
    each(SparqlTriple, triple, triples) {
        refuse_variable(triple->graph);
        refuse_variable(triple->subject);
        refuse_variable(triple->predicate);
        refuse_variable(triple->object);
    }
}

List *syntax_inserted(SparqlParser *parser, List *triples, TripleUse use)
{
    if (use == USE_DATA)
        refuse_variables(triples);
    syntax_claim_labels(parser, triples, use, ++parser->last_number);
    return triples;
}

static void refuse_blank(const SparqlNode *node)
{
    if (node->term.kind == TERM_BLANK)
        error_at(node->location, ERRCODE_SYNTAX_ERROR,
                 errmsg("a blank node is not allowed in what DELETE removes"),
                 errhint("Match it with a variable in DELETE WHERE."));
}

List *syntax_deleted(List *triples, TripleUse use)
{
    if (use == USE_DATA)
        refuse_variables(triples);
    each(SparqlTriple, triple, triples) {
        refuse_blank(triple->subject);
        refuse_blank(triple->object);
    }
    return triples;
}
