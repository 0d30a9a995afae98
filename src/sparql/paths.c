/* Translates the property paths that are more than triples (SPARQL 1.1 §18.4). */
#include "sparql/translate.h"

static Solutions path_between(Translator *translator, SparqlNode *subject, SparqlPath *path,
                              SparqlNode *object)
{
    SparqlTriple *triple = triple_new(subject, NULL, object);
    Solutions all;
    List *ends = NIL;

    triple->path = path;
    all = translate_triples(translator, list_make1(triple));
    each(Slot, slot, all.slots) {
        if (same_text(slot->name, node_name(subject)) || same_text(slot->name, node_name(object)))
            ends = lappend(ends, slot);
    }
    return (Solutions){all.op, ends};
}

static SparqlPath *path_new(SparqlPathKind kind, List *operands)
{
    SparqlPath *path = new_zeroed(SparqlPath);

    *path = (SparqlPath){.kind = kind, .operands = operands};
    return path;
}

static Solutions any_other_link(Translator *translator, SparqlNode *subject, const List *links,
                                SparqlNode *object)
{
    SparqlNode *predicate = fresh_variable(translator);
    Solutions solutions =
        translate_triples(translator, list_make1(triple_new(subject, predicate, object)));
    Slot *slot = find_slot(solutions.slots, predicate->variable);

    each(SparqlPath, link, links) {
        Term iri = term_iri(link->iri);
        OntoExpr *is_listed = expr_is_null(same_term(slot->value, term_constant(&iri)));

        is_listed->text = "TRUE";
        solutions = filtered(solutions, expr_not(is_listed));
    }
    solutions.slots = list_delete_ptr(list_copy(solutions.slots), slot);
    return solutions;
}

static Solutions negated_set(Translator *translator, const SparqlTriple *triple)
{
    List *forward = NIL;
    List *backward = NIL;
    List *branches = NIL;

    each(SparqlPath, operand, triple->path->operands) {
        if (operand->kind == PATH_LINK)
            forward = lappend(forward, operand);
        else
            backward = lappend(backward, linitial(operand->operands));
    }
    if (forward != NIL || backward == NIL)
        branches = list_make1(
            solutions_copy(any_other_link(translator, triple->subject, forward, triple->object)));
    if (backward != NIL)
        branches = lappend(branches, solutions_copy(any_other_link(translator, triple->object,
                                                                   backward, triple->subject)));
    return list_length(branches) == 1 ? *(Solutions *)linitial(branches) : united(branches);
}

static Solutions alternatives(Translator *translator, const SparqlTriple *triple)
{
    List *branches = NIL;

    each(SparqlPath, operand, triple->path->operands)
        branches = lappend(branches, solutions_copy(path_between(translator, triple->subject,
                                                                 operand, triple->object)));
    return united(branches);
}

/* Pairs of nodes, each an id or a term. */
typedef struct Pairs {
    Op *op;
    OntoExpr *from;
    OntoExpr *to;
} Pairs;

static Pairs steps_of(Translator *translator, SparqlPath *step)
{
    SparqlNode *from = fresh_variable(translator);
    SparqlNode *to = fresh_variable(translator);
    Solutions solutions = path_between(translator, from, step, to);

    return (Pairs){solutions.op, find_slot(solutions.slots, from->variable)->value,
                   find_slot(solutions.slots, to->variable)->value};
}

/* A path of no steps joins each node of the graph to itself. */
static Pairs all_nodes(Translator *translator)
{
    SparqlPath *any = path_new(PATH_NEGATED, NIL);
    Pairs ends =
        steps_of(translator, path_new(PATH_ALTERNATIVE,
                                      list_make2(any, path_new(PATH_INVERSE, list_make1(any)))));

    return (Pairs){ends.op, ends.from, ends.from};
}

static Pairs followed_by(Pairs first, Pairs second)
{
    OntoExpr *meet = same_term(first.to, second.from);

    return (Pairs){first.op->kind == OP_UNIT ? op_select(second.op, meet)
                                             : op_join(JOIN_INNER, first.op, second.op, meet),
                   first.from, second.to};
}

static Op *pairs_as(Pairs pairs, const List *columns)
{
    Variable *from = linitial(columns);
    Variable *to = lsecond(columns);

    return op_project(
        pairs.op,
        list_make2(binding_new(from, from->type.sql == INT8OID ? pairs.from : as_term(pairs.from)),
                   binding_new(to, to->type.sql == INT8OID ? pairs.to : as_term(pairs.to))));
}

static List *pair_columns(ValueType from, ValueType to)
{
    return list_make2(variable_new("from", sql_type(from.sql)),
                      variable_new("to", sql_type(to.sql)));
}

static Pairs read_pairs(WithQuery *with)
{
    Op *rows = op_new(OP_WITH_ROWS, NIL);

    rows->with = with;
    rows->outputs = pair_columns(((Variable *)linitial(with->columns))->type,
                                 ((Variable *)lsecond(with->columns))->type);
    return (Pairs){rows, expr_variable(linitial(rows->outputs)),
                   expr_variable(lsecond(rows->outputs))};
}

/* The distinct pairs that the path joins, from `start` or with none from anywhere. */
static Pairs closure(Translator *translator, SparqlPathKind kind, SparqlPath *step, OntoExpr *start)
{
    Pairs steps = steps_of(translator, step);
    Pairs first = {op_new(OP_UNIT, NIL), start, start};
    WithQuery *with = new_zeroed(WithQuery);
    Op *op = op_new(OP_WITH, NIL);
    Pairs more;
    Pairs result;

    if (kind == PATH_ONE_OR_MORE)
        first = start ? followed_by(first, steps_of(translator, step)) : steps_of(translator, step);
    else if (start == NULL)
        first = all_nodes(translator);
    with->columns =
        pair_columns(is_id(first.from) && is_id(steps.from) ? first.from->type : term_value_type(),
                     is_id(first.to) && is_id(steps.to) ? first.to->type : term_value_type());
    if (kind != PATH_ZERO_OR_ONE)
        more = followed_by(read_pairs(with), steps);
    else
        more = start ? followed_by((Pairs){op_new(OP_UNIT, NIL), start, start}, steps) : steps;
    with->query = op_union(
        list_make2(pairs_as(first, with->columns), pairs_as(more, with->columns)), with->columns);
    with->query->all = false;
    result = read_pairs(with);
    op->recursive = true;
    op->withs = list_make1(with);
    op->inputs = list_make2(with->query, result.op);
    result.op = op;
    return result;
}

static OntoExpr *known_value(const SparqlNode *node, const List *slots)
{
    const Slot *slot = node_name(node) ? find_slot(slots, node_name(node)) : NULL;

    if (node_name(node) == NULL)
        return id_if_known(term_constant(&node->term));
    return slot ? slot->value : NULL;
}

/* The value that the pattern's surroundings will demand of a variable anyway, or NULL. */
static OntoExpr *demanded_value(Translator *translator, const SparqlNode *node)
{
    const Slot *preceding = find_slot(translator->preceding_slots, node->variable);
    const Slot *outer = find_slot(translator->outer_slots, node->variable);

    if (preceding != NULL && preceding->is_certain) {
        translator->reads_preceding = true;
        return preceding->value;
    }
    return outer != NULL && outer->is_certain ? outer->value : NULL;
}

/* Between two variables, a path of no steps holds only for the graph's own nodes. */
static OntoExpr *is_node_of_graph(Translator *translator, OntoExpr *value)
{
    Pairs nodes = all_nodes(translator);

    return solutions_exist((Solutions){op_select(nodes.op, same_term(nodes.from, value)), NIL});
}

static Solutions repetition(Translator *translator, const SparqlTriple *triple, const List *known)
{
    SparqlPath *step = linitial(triple->path->operands);
    OntoExpr *start = known_value(triple->subject, known);
    OntoExpr *end = known_value(triple->object, known);
    OntoExpr *condition = NULL;

    if (start == NULL && end == NULL) {
        start = demanded_value(translator, triple->subject);
        end = start == NULL ? demanded_value(translator, triple->object) : NULL;
        if ((start != NULL || end != NULL) && triple->path->kind != PATH_ONE_OR_MORE)
            condition = is_node_of_graph(translator, start != NULL ? start : end);
    }

    bool is_backward = end != NULL && (start == NULL ||
                                       (node_name(triple->subject) && !node_name(triple->object)));
    Pairs pairs = closure(translator, triple->path->kind,
                          is_backward ? path_new(PATH_INVERSE, list_make1(step)) : step,
                          is_backward ? end : start);
    Solutions solutions = match_triples(translator, triple,
                                        *triples_new(pairs.op, is_backward ? pairs.to : pairs.from,
                                                     NULL, is_backward ? pairs.from : pairs.to));

    each(Slot, slot, solutions.slots)
        slot->is_resource = false;
    return filtered(solutions, condition);
}

Solutions translate_path(Translator *translator, const SparqlTriple *triple, Solutions before)
{
    if (triple->path->kind == PATH_ALTERNATIVE)
        return joined(before, alternatives(translator, triple));
    if (triple->path->kind == PATH_NEGATED)
        return joined(before, negated_set(translator, triple));
    return joined_laterally(before, repetition(translator, triple, before.slots));
}
