/*
 * Splits the atoms into a schema part and a data part (Křemen and Sirin §4.2). A schema atom with
 * one variable is answered while compiling, and leaves that variable a set of candidates.
 */
#include "entail/entailed.h"

#include "algebra/conjunction.h"
#include "graph/dictionary.h"
#include "loaded/survey.h"

enum {
    MOST_CANDIDATES_EXPANDED = 2000
};

static TermId constant_id(const SparqlNode *node)
{
    return is_constant(node) ? dictionary_find(&node->term) : NO_TERM;
}

bool atom_is_schema(Translator *translator, const SparqlTriple *atom)
{
    return atom->path == NULL && is_schema_atom(is_owl(translator), constant_id(atom->predicate),
                                                constant_id(atom->object));
}

void refuse_gap(const char *gap, int location)
{
    if (gap != NULL)
        error_at(location, ERRCODE_FEATURE_NOT_SUPPORTED,
                 errmsg("class expression is not supported here: %s", gap),
                 errhint("To match the triples of axioms, put a variable in the expression, or set "
                         "ontodb.entailment to none."));
}

/* Asked when the query runs. An end that is given is one that earlier atoms have bound. */
Triples *schema_atom_triples(Translator *translator, const SparqlTriple *atom, OntoExpr *subject,
                             OntoExpr *object)
{
    const SparqlNode *nodes[] = {atom->subject, atom->predicate, atom->object};
    OntoExpr *given[] = {subject, NULL, object};
    List *arguments = list_make1(expr_boolean(is_owl(translator)));
    Op *rows;

    for (int i = SUBJECT; i <= OBJECT; i++)
        arguments =
            lappend(arguments, given[i]                ? as_id(given[i])
                               : is_constant(nodes[i]) ? as_id(term_constant(&nodes[i]->term))
                                                       : expr_id(NO_TERM));
    rows = op_function(
        expr_strict_call("ontodb.schema_triples", sql_type(INT8OID), arguments),
        list_make2(variable_new("s", sql_type(INT8OID)), variable_new("o", sql_type(INT8OID))));
    return triples_new(rows, row_column(rows, 0), NULL, row_column(rows, 1));
}

static bool is_free(Translator *translator, const SparqlNode *node)
{
    return !is_constant(node) && node_facts(translator, node)->expression == NULL;
}

static const ClassExpr *as_expression(Translator *translator, const SparqlNode *node)
{
    return is_constant(node) ? class_named(node_id(translator, node))
                             : node_facts(translator, node)->expression;
}

/* The values of the other end, when this one is a constant or an expression. */
static IdList related_to(Translator *translator, const SparqlTriple *atom, bool is_subject)
{
    const SparqlNode *node = is_subject ? atom->subject : atom->object;
    TermId predicate = constant_id(atom->predicate);
    const char *gap = NULL;
    IdList related;

    if (is_constant(node)) {
        TermId id = node_id(translator, node);

        return is_subject ? schema_triples(true, id, predicate, NO_TERM).second
                          : schema_triples(true, NO_TERM, predicate, id).first;
    }
    related = terms_related_to(as_expression(translator, node), predicate, is_subject, &gap);
    refuse_gap(gap, node->location);
    return related;
}

static bool ground_atom_holds(Translator *translator, const SparqlTriple *atom)
{
    TermId predicate = constant_id(atom->predicate);
    const char *gap = NULL;
    bool holds;

    if (is_constant(atom->subject) && is_constant(atom->object))
        return schema_triples(true, node_id(translator, atom->subject), predicate,
                              node_id(translator, atom->object))
                   .first.count > 0;
    if (has_predicate(atom, RDFS_DOMAIN) || has_predicate(atom, RDFS_RANGE)) {
        IdList properties = related_to(translator, atom, false);

        return ids_contain(&properties, node_id(translator, atom->subject));
    }
    holds = expressions_are_related(as_expression(translator, atom->subject), predicate,
                                    as_expression(translator, atom->object), &gap);
    refuse_gap(holds ? NULL : gap, atom->object->location);
    return holds;
}

static void narrow(NodeFacts *variable, IdList values)
{
    IdList *candidates = new_zeroed(IdList);

    ids_sort(&values);
    *candidates = variable->candidates ? ids_intersection(variable->candidates, &values) : values;
    variable->candidates = candidates;
}

/* The pairs of an atom on two variables, if one of them has few enough candidates. */
static bool pairs_of_candidates(Translator *translator, const SparqlTriple *atom, IdPairs *pairs)
{
    const IdList *subjects = node_facts(translator, atom->subject)->candidates;
    const IdList *objects = node_facts(translator, atom->object)->candidates;
    bool by_subject = subjects != NULL && (objects == NULL || subjects->count <= objects->count);
    const IdList *known = by_subject ? subjects : objects;

    if (known == NULL || known->count > MOST_CANDIDATES_EXPANDED)
        return false;
    each_id(id, known) {
        IdPairs more = schema_triples(true, by_subject ? id : NO_TERM, constant_id(atom->predicate),
                                      by_subject ? NO_TERM : id);

        ids_append_all(&pairs->first, &more.first);
        ids_append_all(&pairs->second, &more.second);
    }
    return true;
}

typedef struct Parts {
    List *data;      /* SparqlTriple */
    List *relations; /* SparqlTriple: schema atoms on two variables */
    List *narrowed;  /* NodeFacts: the variables of the schema atoms that are answered */
    bool has_failed;
} Parts;

static bool is_class_of_some_type_atom(const SparqlNode *node, const List *atoms)
{
    each(SparqlTriple, atom, atoms) {
        if (has_predicate(atom, RDF_TYPE) && is_same_name(atom->object, node))
            return true;
    }
    return false;
}

/* It holds of every class, and another atom binds its variable to a class (§4.1). */
static bool is_trivial(const SparqlTriple *atom, const List *atoms)
{
    bool is_subsumption = has_predicate(atom, RDFS_SUB_CLASS_OF);

    if (is_subsumption && constant_id(atom->subject) == KNOWN(OWL_NOTHING))
        return is_class_of_some_type_atom(atom->object, atoms);
    return ((is_subsumption && constant_id(atom->object) == KNOWN(OWL_THING)) ||
            ((is_subsumption || has_predicate(atom, OWL_EQUIVALENT_CLASS)) &&
             is_same_name(atom->subject, atom->object))) &&
           is_class_of_some_type_atom(atom->subject, atoms);
}

static char *atom_shown(const SparqlTriple *atom)
{
    const SparqlNode *nodes[] = {atom->subject, atom->predicate, atom->object};
    const char *names[lengthof(nodes)];

    for (int i = SUBJECT; i <= OBJECT; i++)
        names[i] = constant_id(nodes[i]) != NO_TERM ? term_local_name(constant_id(nodes[i]))
                                                    : node_shown(nodes[i]);
    return psprintf("%s %s %s", names[SUBJECT], names[PREDICATE], names[OBJECT]);
}

static void add_schema_atom(Translator *translator, Parts *parts, SparqlTriple *atom,
                            const List *atoms)
{
    bool has_free_subject = is_free(translator, atom->subject);
    bool has_free_object = is_free(translator, atom->object);

    node_facts(translator, atom->subject)->is_concept = true;
    node_facts(translator, atom->object)->is_concept = true;
    if (is_trivial(atom, atoms)) {
        note_translation(translator, "drop trivial atom: %s", atom_shown(atom));
    } else if (has_free_subject && has_free_object) {
        parts->relations = lappend(parts->relations, atom);
    } else if (has_free_subject || has_free_object) {
        NodeFacts *variable =
            node_facts(translator, has_free_subject ? atom->subject : atom->object);

        narrow(variable, related_to(translator, atom, has_free_object));
        parts->narrowed = list_append_unique_ptr(parts->narrowed, variable);
    } else {
        bool holds = ground_atom_holds(translator, atom);

        parts->has_failed |= !holds;
        note_translation(translator, "decide ground atom: %s is %s", atom_shown(atom),
                         holds ? "true" : "false");
    }
}

static void add_data_atom(Translator *translator, Parts *parts, SparqlTriple *atom)
{
    if (has_predicate(atom, RDF_TYPE) &&
        (node_facts(translator, atom->object)->expression != NULL ||
         (constant_id(atom->object) != NO_TERM && term_may_be_concept(constant_id(atom->object)))))
        node_facts(translator, atom->subject)->is_individual = true;
    if (has_predicate(atom, OWL_DIFFERENT_FROM) && same_node(atom->subject, atom->object)) {
        parts->has_failed = true;
        note_translation(translator, "decide irreflexive atom: %s is false", atom_shown(atom));
    }
    parts->data = lappend(parts->data, atom);
}

/* Answers the relations that the candidates reach, and leaves the others in the parts. */
static Solutions answered_relations(Translator *translator, Parts *parts)
{
    Solutions solutions = no_bindings();

    for (int i = 0; i < list_length(parts->relations); i++) {
        SparqlTriple *atom = list_nth(parts->relations, i);
        IdPairs pairs = {0};

        if (!pairs_of_candidates(translator, atom, &pairs))
            continue;

        Op *rows = pairs_rows(&pairs);
        solutions = joined(solutions, match_triples(translator, atom,
                                                    *triples_new(rows, row_column(rows, 0), NULL,
                                                                 row_column(rows, 1))));
        narrow(node_facts(translator, atom->subject), pairs.first);
        narrow(node_facts(translator, atom->object), pairs.second);
        parts->relations = list_delete_nth_cell(parts->relations, i);
        i = -1;
    }
    return solutions;
}

/* Asks once for each solution so far if those are fewer than the concepts, and else once in all. */
static Solutions add_relation(Translator *translator, Solutions solutions, const SparqlTriple *atom,
                              const List *data_atoms)
{
    const SparqlNode *ends[] = {atom->subject, atom->object};

    for (int i = 0; i < 2; i++) {
        const Slot *slot = find_slot(solutions.slots, node_name(ends[i]));

        if (slot == NULL ||
            estimated_bindings(translator, ends[i], data_atoms) >= owl_classes.all()->count)
            continue;
        note_translation(translator, "mixed evaluation: %s is asked for each %s", atom_shown(atom),
                         node_shown(ends[i]));
        return joined_laterally(
            solutions,
            match_triples(translator, atom,
                          *schema_atom_triples(translator, atom, i == 0 ? slot->value : NULL,
                                               i == 1 ? slot->value : NULL)));
    }
    return joined(solutions, match_triples(translator, atom,
                                           *schema_atom_triples(translator, atom, NULL, NULL)));
}

static Solutions candidate_rows(const NodeFacts *variable)
{
    Op *rows = ids_rows(variable->candidates, psprintf("?%s", variable->name));

    return (Solutions){rows, list_make1(slot_new(variable->name, row_column(rows, 0), true))};
}

Solutions translate_atoms(Translator *translator, List *atoms)
{
    Parts parts = {0};
    Solutions schema;
    Solutions solutions;

    each(SparqlTriple, atom, atoms) {
        spend_work(translator, atom->subject->location);
        if (atom_is_schema(translator, atom))
            add_schema_atom(translator, &parts, atom, atoms);
        else
            add_data_atom(translator, &parts, atom);
    }
    schema = answered_relations(translator, &parts);
    each(NodeFacts, variable, translator->node_facts) {
        if (variable->candidates != NULL && !variable->is_separated)
            choose_strategy(translator, variable, parts.data);
    }
    each(NodeFacts, variable, parts.narrowed) {
        if (!variable->is_separated)
            schema = joined(schema, candidate_rows(variable));
    }
    solutions = joined(translate_triples(translator, parts.data), schema);
    each(SparqlTriple, atom, parts.relations)
        solutions = add_relation(translator, solutions, atom, parts.data);
    return filtered(solutions, parts.has_failed ? expr_boolean(false) : NULL);
}
