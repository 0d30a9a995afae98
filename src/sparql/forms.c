/* Translates the four query forms, and the WHERE of an update, to whole trees. */
#include "sparql/translate.h"

#include "rdf/builtins.h"

void finish_translation(const Translator *translator)
{
    translator->translation->uses_sql_objects |= translator->binder.uses_sql_objects;
    translator->translation->is_momentary |= translator->binder.is_momentary;
}

static Tree *result_tree(const Translator *translator, Op *rows, const List *names,
                         const List *values)
{
    Tree *tree = new_zeroed(Tree);

    tree->root = op_project(rows, NIL);
    tree->names = list_copy(names);
    tree->rewrites = translator->rewrites;
    tree->notices = translator->notices;
    each(OntoExpr, value, values) {
        Variable *column = variable_new(list_nth(names, each_index(value)), value->type);

        tree->columns = lappend(tree->columns, column);
        tree->root->bindings = lappend(tree->root->bindings, binding_new(column, value));
    }
    finish_translation(translator);
    return tree;
}

static OntoExpr *value_of(const Solutions *solutions, const char *name)
{
    const Slot *slot = find_slot(solutions->slots, name);

    return slot ? slot->value : expr_null(term_value_type());
}

static Tree *solutions_tree(const Translator *translator, Solutions solutions, const List *names)
{
    List *values = NIL;

    names = names ? names : list_make1(NO_VARIABLES);
    each(char, name, names)
        values = lappend(values, (translator->translation->as_terms ? as_term : as_text)(
                                     value_of(&solutions, name)));
    return result_tree(translator, solutions.op, names, values);
}

static Tree *graph_tree(const Translator *translator, Solutions triples)
{
    List *names = list_make3("subject", "predicate", "object");
    List *values = NIL;

    triples = projected(triples);
    each(Slot, slot, triples.slots) {
        OntoExpr *term = as_term(slot->value);

        values = lappend(values, translator->translation->as_terms
                                     ? term
                                     : expr_strict_call("ontodb.term_ntriples", sql_type(TEXTOID),
                                                        list_make1(term)));
    }
    return result_tree(translator, op_new(OP_DISTINCT, list_make1(triples.op)), names, values);
}

static List *triple_slots(OntoExpr *subject, OntoExpr *predicate, OntoExpr *object)
{
    return list_make3(slot_new("subject", subject, true), slot_new("predicate", predicate, true),
                      slot_new("object", object, true));
}

static List *template_variables(List *names, const List *template)
{
    each(SparqlTriple, triple, template) {
        const SparqlNode *nodes[] = {triple->subject, triple->predicate, triple->object,
                                     triple->graph};

        CHECK_FOR_INTERRUPTS();
        for (size_t i = 0; i < lengthof(nodes); i++) {
            bool is_new = nodes[i] != NULL && nodes[i]->variable != NULL;

            each(char, name, is_new ? names : NIL)
                is_new = is_new && !same_text(name, nodes[i]->variable);
            if (is_new)
                names = lappend(names, pstrdup(nodes[i]->variable));
        }
    }
    return names;
}

static OntoExpr *template_term(const Solutions *solutions, const SparqlNode *node)
{
    if (node->term.kind == TERM_BLANK)
        return blank_node(expr_operator("||", TEXTOID,
                                        expr_cast(value_of(solutions, "_:number"), TEXTOID),
                                        expr_constant(TEXTOID, psprintf(" %s", node->term.text))));
    return node->variable ? as_term(value_of(solutions, node->variable))
                          : term_constant(&node->term);
}

static OntoExpr *is_kind(const char *test, const Slot *slot)
{
    return expr_strict_call(builtin_find(test, 1)->function, sql_type(BOOLOID),
                            list_make1(slot->value));
}

static Solutions constructed(Translator *translator, const SparqlQuery *query)
{
    Solutions solutions =
        translate_solutions(translator, query, template_variables(NIL, query->template));
    OntoExpr *number = expr_call("row_number", sql_type(INT8OID), NIL);
    Op *template = op_new(query->template ? OP_VALUES : OP_EMPTY, NIL);
    List *slots;

    number->aggregation = new_zeroed(Aggregation);
    number->aggregation->is_window = true;
    solutions = extended(solutions, "_:number", number);
    each(SparqlTriple, triple, query->template)
        template->rows =
            lappend(template->rows, list_make3(template_term(&solutions, triple->subject),
                                               template_term(&solutions, triple->predicate),
                                               template_term(&solutions, triple->object)));
    for (int i = SUBJECT; i <= OBJECT; i++)
        template->outputs = lappend(template->outputs, variable_new("part", term_value_type()));
    slots = triple_slots(expr_variable(linitial(template->outputs)),
                         expr_variable(lsecond(template->outputs)),
                         expr_variable(lthird(template->outputs)));
    return filtered(joined_laterally((Solutions){solutions.op, NIL}, (Solutions){template, slots}),
                    expr_and(expr_and(expr_not(is_kind("ISLITERAL", linitial(slots))),
                                      is_kind("ISIRI", lsecond(slots))),
                             is_bound(((Slot *)lthird(slots))->value)));
}

static Solutions triples_from(Translator *translator, Op *subjects, OntoExpr *subject)
{
    SparqlTriple *any = triple_new(fresh_variable(translator), fresh_variable(translator),
                                   fresh_variable(translator));
    Solutions all =
        joined((Solutions){subjects, list_make1(slot_new(any->subject->variable, subject, true))},
               translate_triples(translator, list_make1(any)));

    return (Solutions){all.op, triple_slots(value_of(&all, any->subject->variable),
                                            value_of(&all, any->predicate->variable),
                                            value_of(&all, any->object->variable))};
}

static Op *described_resources(Translator *translator, const SparqlQuery *query, Variable *resource)
{
    List *branches = NIL;

    each(SparqlNode, node, query->described) {
        Solutions solutions =
            node->variable
                ? translate_solutions(translator, query, list_make1(pstrdup(node->variable)))
                : no_bindings();
        OntoExpr *value =
            node->variable ? value_of(&solutions, node->variable) : term_constant(&node->term);

        branches = lappend(
            branches, op_project(solutions.op, list_make1(binding_new(resource, as_id(value)))));
    }
    return op_union(branches, list_make1(resource));
}

static Solutions triples_of_resources(Translator *translator, WithQuery *resources)
{
    Op *rows = op_new(OP_WITH_ROWS, NIL);

    rows->with = resources;
    rows->outputs = list_make1(variable_new("resource", sql_type(INT8OID)));
    return triples_from(translator, rows, expr_variable(linitial(rows->outputs)));
}

/* A resource's own triples, and those of the blank nodes that they lead to. */
static Solutions described(Translator *translator, const SparqlQuery *query)
{
    Variable *resource = variable_new("resource", sql_type(INT8OID));
    WithQuery *resources = new_zeroed(WithQuery);
    Op *with = op_new(OP_WITH, NIL);
    Solutions reached = triples_of_resources(translator, resources);
    OntoExpr *object = ((Slot *)lthird(reached.slots))->value;
    Op *blank_nodes = op_project(
        op_select(reached.op, is_kind("ISBLANK", slot_new("object", as_term(object), true))),
        list_make1(binding_new(resource, as_id(object))));
    Solutions triples = projected(triples_of_resources(translator, resources));

    resources->columns = list_make1(resource);
    resources->query =
        op_union(list_make2(described_resources(translator, query, resource), blank_nodes),
                 resources->columns);
    resources->query->all = false;
    with->recursive = true;
    with->withs = list_make1(resources);
    with->inputs = list_make2(resources->query, triples.op);
    return (Solutions){with, triples.slots};
}

Tree *translate_query(Translation *translation, const SparqlQuery *query)
{
    Translator translator = {.translation = translation, .dataset = &query->dataset};
    List *names = projected_names(query);

    switch (query->form) {
    case FORM_SELECT:
        return solutions_tree(&translator, translate_solutions(&translator, query, names), names);
    case FORM_ASK:
        return result_tree(
            &translator, op_new(OP_UNIT, NIL), list_make1("ask"),
            list_make1(solutions_exist(translate_solutions(&translator, query, NIL))));
    case FORM_CONSTRUCT:
        return graph_tree(&translator, constructed(&translator, query));
    default:
        return graph_tree(&translator, described(&translator, query));
    }
}

List *update_variables(const SparqlUpdate *update)
{
    return template_variables(template_variables(NIL, update->deleted), update->inserted);
}

Tree *translate_where(Translation *translation, const SparqlUpdate *update)
{
    Translator translator = {.translation = translation, .dataset = &update->dataset};

    if (update->with != NULL && is_default_graph(&translator))
        translator.graph = as_id(term_constant(&update->with->term));
    return solutions_tree(&translator, translate_group(&translator, update->where),
                          update_variables(update));
}
