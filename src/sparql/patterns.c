/* Translates graph patterns (SPARQL 1.1 §18.2.2). */
#include "sparql/translate.h"

/* Inside EXISTS, a variable that the tested solution binds stands for its value there. */
Solutions agreeing_with_outer(Translator *translator, Solutions solutions)
{
    return filtered(solutions, slots_compatible(translator->outer_slots, solutions.slots));
}

static List *values_column(const SparqlPattern *values, int column, Slot *slot)
{
    List *cells = NIL;
    List *ids = NIL;
    bool all_ids = true;

    each(List, row, values->rows) {
        const Term *term = &((SparqlNode *)list_nth(row, column))->term;

        CHECK_FOR_INTERRUPTS();
        cells = lappend(cells, term_constant(term));
        ids = lappend(ids, term->kind == TERM_NONE ? expr_null(sql_type(INT8OID))
                                                   : id_if_known(llast(cells)));
        all_ids &= is_id(llast(ids));
        slot->is_certain &= term->kind != TERM_NONE;
    }
    slot->value = expr_variable(
        variable_new(psprintf("?%s", slot->name), all_ids ? sql_type(INT8OID) : term_value_type()));
    return all_ids ? ids : cells;
}

Solutions translate_values(Translator *translator, const SparqlPattern *values)
{
    Solutions solutions = {op_new(values->rows ? OP_VALUES : OP_EMPTY, NIL), NIL};
    Op *op = solutions.op;

    /* SQL's rows need a column, and these may have none. */
    op->outputs = list_make1(variable_new("row", sql_type(BOOLOID)));
    for (int i = 0; i < list_length(values->rows); i++)
        op->rows = lappend(op->rows, list_make1(expr_boolean(true)));
    each(SparqlNode, variable, values->variables) {
        Slot *slot = slot_new(variable->variable, NULL, true);

        each(OntoExpr, cell, values_column(values, each_index(variable), slot)) {
            ListCell *row = list_nth_cell(op->rows, each_index(cell));

            lfirst(row) = lappend(lfirst(row), cell);
        }
        op->outputs = lappend(op->outputs, slot->value->variable);
        solutions.slots = lappend(solutions.slots, slot);
    }
    return agreeing_with_outer(translator, solutions);
}

static Solutions translate_union(Translator *translator, const SparqlPattern *pattern)
{
    List *branches = NIL;

    each(SparqlPattern, part, pattern->parts)
        branches = lappend(branches, solutions_copy(translate_group(translator, part)));
    return united(branches);
}

/* The group is evaluated once for each graph, as its OPTIONALs and subqueries need. */
Solutions translate_graph(Translator *translator, const SparqlPattern *pattern)
{
    const SparqlDataset *dataset = translator->dataset;
    OntoExpr *outer_graph = translator->graph;
    List *bindings = NIL;
    OntoExpr *id = expr_variable(scan_column(&bindings, "id", sql_type(INT8OID)));
    Solutions graphs = {op_scan("ontodb_data", "graphs", bindings), NIL};
    Solutions inside;

    if (dataset->default_graphs != NIL || dataset->named_graphs != NIL)
        graphs = filtered(graphs, expr_equals_any(id, graph_ids(dataset->named_graphs)));
    if (pattern->node->variable != NULL) {
        graphs.slots = list_make1(slot_new(pattern->node->variable, id, true));
        translator->graph = id;
    } else {
        translator->graph = as_id(term_constant(&pattern->node->term));
        graphs = filtered(graphs, expr_equals(id, translator->graph));
    }
    inside = translate_group(translator, pattern->group);
    translator->graph = outer_graph;
    return joined_laterally(agreeing_with_outer(translator, graphs), inside);
}

static Solutions translate_subquery(Translator *translator, const SparqlQuery *query)
{
    List *outer_slots = translator->outer_slots;
    Solutions solutions;

    translator->outer_slots = NIL;
    solutions = translate_solutions(translator, query, projected_names(query));
    translator->outer_slots = outer_slots;
    return agreeing_with_outer(translator, solutions);
}

static List *group_filters(const SparqlPattern *group)
{
    List *filters = NIL;

    each(SparqlPattern, part, group->parts) {
        if (part->kind == PATTERN_FILTER)
            filters = lappend(filters, part->expr);
    }
    return filters;
}

static Solutions translate_unfiltered(Translator *translator, const SparqlPattern *group);

static bool has_computed_slot(const Solutions *solutions)
{
    each(Slot, slot, solutions->slots) {
        if (slot->value->kind != EXPR_VARIABLE)
            return true;
    }
    return false;
}

static Solutions add_optional(Translator *translator, Solutions left, const SparqlPattern *group)
{
    Solutions right = translate_unfiltered(translator, group);
    OntoExpr *condition;

    if (has_computed_slot(&right) || translator->graph != NULL)
        right = projected(right);
    condition = expr_and(slots_compatible(left.slots, right.slots),
                         translate_filters(translator, merged_slots(left.slots, right.slots, false),
                                           group_filters(group)));
    return (Solutions){op_join(JOIN_LEFT, left.op, right.op, condition),
                       merged_slots(left.slots, right.slots, true)};
}

/* Removes a solution that is compatible with one on the right, and shares a bound variable with it.
 */
static Solutions subtract(Translator *translator, Solutions left, const SparqlPattern *group)
{
    Solutions right = translate_group(translator, group);
    OntoExpr *overlaps = NULL;
    bool always_overlaps = false;

    each(Slot, a, left.slots) {
        const Slot *b = find_slot(right.slots, a->name);

        if (b == NULL)
            continue;
        always_overlaps |= a->is_certain && b->is_certain;
        overlaps = expr_or(overlaps, expr_and(is_bound(a->value), is_bound(b->value)));
    }
    if (overlaps == NULL)
        return left;
    right = filtered(right, expr_and(slots_compatible(left.slots, right.slots),
                                     always_overlaps ? NULL : overlaps));
    return filtered(left, expr_not(solutions_exist(right)));
}

static Solutions add_part(Translator *translator, Solutions solutions, const SparqlPattern *part)
{
    switch (part->kind) {
    case PATTERN_OPTIONAL:
        return add_optional(translator, solutions, part->group);
    case PATTERN_MINUS:
        return subtract(translator, solutions, part->group);
    case PATTERN_BIND:
        return agreeing_with_outer(
            translator, bind_expression(translator, solutions, part->node->variable, part->expr));
    case PATTERN_UNION:
        return joined(solutions, translate_union(translator, part));
    case PATTERN_GRAPH:
        return joined(solutions, translate_any_graph(translator, part));
    case PATTERN_VALUES:
        return joined(solutions, translate_values(translator, part));
    case PATTERN_SELECT:
        return joined(solutions, translate_subquery(translator, part->query));
    case PATTERN_GROUP:
        return joined(solutions, translate_group(translator, part));
    default:
        error_at(part->location, ERRCODE_FEATURE_NOT_SUPPORTED, errmsg("SERVICE is not supported"),
                 errdetail("The server fetches nothing from the network."));
    }
}

static Solutions add_triples(Translator *translator, Solutions solutions, const List *triples)
{
    if (triples == NIL)
        return solutions;
    translator->preceding_slots = solutions.slots;
    translator->reads_preceding = false;

    Solutions matches = without_hidden(translate_basic_pattern(translator, triples));

    translator->preceding_slots = NIL;
    matches = agreeing_with_outer(translator, matches);
    return translator->reads_preceding ? joined_laterally(solutions, matches)
                                       : joined(solutions, matches);
}

static Solutions translate_unfiltered(Translator *translator, const SparqlPattern *group)
{
    Solutions solutions = no_bindings();
    List *triples = NIL;

    spend_work(translator, group->location);
    each(SparqlPattern, part, group->parts) {
        if (part->kind == PATTERN_TRIPLES) {
            triples = list_concat(triples, part->triples);
        } else if (part->kind != PATTERN_FILTER) {
            solutions = add_part(translator, add_triples(translator, solutions, triples), part);
            triples = NIL;
        }
    }
    return without_hidden(add_triples(translator, solutions, triples));
}

Solutions translate_group(Translator *translator, const SparqlPattern *group)
{
    Solutions solutions = translate_unfiltered(translator, group);
    List *filters = group_filters(group);

    return filtered(solutions, expr_and(value_index_filter(solutions.slots, filters),
                                        translate_filters(translator, solutions.slots, filters)));
}
