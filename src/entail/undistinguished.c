/*
 * Blank nodes as undistinguished variables (Křemen and Sirin §2, §4.1): they may stand for
 * individuals that are only known to exist, and never multiply solutions. A tree of them is rolled
 * up into a class expression on the node from which it hangs.
 */
#include "entail/entailed.h"

#include "graph/dictionary.h"
#include "loaded/survey.h"
#include "reason/inferences.h"

static bool is_blank(const SparqlNode *node)
{
    return node->term.kind == TERM_BLANK;
}

static bool mentions(const SparqlTriple *atom, const SparqlNode *node)
{
    return is_same_name(atom->subject, node) || is_same_name(atom->predicate, node) ||
           is_same_name(atom->object, node);
}

static SparqlTriple *type_atom(Translator *translator, SparqlNode *node,
                               const ClassExpr *expression)
{
    return triple_new(node, iri_node(RDF_NS "type"),
                      expression_node(translator, expression, node->location));
}

static bool same_atom(const SparqlTriple *a, const SparqlTriple *b)
{
    return a->path == NULL && b->path == NULL && same_node(a->subject, b->subject) &&
           same_node(a->predicate, b->predicate) && same_node(a->object, b->object);
}

static List *substituted(const List *atoms, const SparqlNode *from, SparqlNode *to)
{
    List *result = NIL;

    each(SparqlTriple, atom, atoms) {
        SparqlTriple *copy = new_zeroed(SparqlTriple);
        bool is_new = true;

        CHECK_FOR_INTERRUPTS();
        *copy = *atom;
        copy->subject = is_same_name(atom->subject, from) ? to : atom->subject;
        copy->object = is_same_name(atom->object, from) ? to : atom->object;
        each(SparqlTriple, known, result)
            is_new = is_new && !same_atom(known, copy);
        if (is_new)
            result = lappend(result, copy);
    }
    return result;
}

/* Algorithm 1. `?x owl:sameAs ?x` stays where it is the only atom to bind ?x. */
static List *without_same_as(Translator *translator, List *atoms)
{
    for (int i = 0; i < list_length(atoms); i++) {
        SparqlTriple *atom = list_nth(atoms, i);
        SparqlNode *blank = is_blank(atom->subject) ? atom->subject : atom->object;
        SparqlNode *other = is_blank(atom->subject) ? atom->object : atom->subject;
        bool is_needed = other->variable != NULL;

        if (!has_predicate(atom, OWL_SAME_AS) || !is_blank(blank))
            continue;
        note_translation(translator, "drop sameAs: a blank node becomes %s", node_shown(other));
        atoms = substituted(list_delete_nth_cell(atoms, i), blank, other);
        each(SparqlTriple, remaining, atoms)
            is_needed = is_needed && !mentions(remaining, other);
        if (is_needed)
            atoms = lappend(atoms, triple_new(other, atom->predicate, other));
        i = -1;
    }
    return atoms;
}

/* What the atoms say of one blank node. */
typedef struct Neighbourhood {
    List *classes; /* ClassExpr */
    List *edges;   /* SparqlTriple: those that lead to another variable or blank node */
    List *to_constants;
    List *rest;    /* SparqlTriple: those that do not mention it */
    bool is_plain; /* it stands only in types and property values, all of them constant */
} Neighbourhood;

static bool is_concept(const SparqlNode *node, Translator *translator)
{
    return node->term.kind == TERM_IRI && (is_stand_in(translator, node_id(translator, node)) ||
                                           term_may_be_concept(node_id(translator, node)));
}

static SparqlNode *far_end(const SparqlTriple *edge, const SparqlNode *node)
{
    return is_same_name(edge->subject, node) ? edge->object : edge->subject;
}

/* The edge's property, as seen from its end that is not the node. */
static PropertyTerm towards(Translator *translator, const SparqlTriple *edge,
                            const SparqlNode *node)
{
    return (PropertyTerm){node_id(translator, edge->predicate), is_same_name(edge->subject, node)};
}

static ClassExpr *class_of_atom(Translator *translator, const SparqlTriple *atom)
{
    const SparqlNode *object = atom->object;

    if (is_concept(object, translator) ||
        (is_constant(object) && node_id(translator, object) == KNOWN(OWL_THING)))
        return class_named(node_id(translator, object));
    return unconstify(ClassExpr *, node_facts(translator, object)->expression);
}

static Neighbourhood neighbourhood(Translator *translator, const List *atoms,
                                   const SparqlNode *node)
{
    Neighbourhood around = {.is_plain = true};

    CHECK_FOR_INTERRUPTS();
    each(SparqlTriple, atom, atoms) {
        if (!mentions(atom, node))
            around.rest = lappend(around.rest, atom);
        else if (has_predicate(atom, RDF_TYPE) && class_of_atom(translator, atom) != NULL)
            around.classes = lappend(around.classes, class_of_atom(translator, atom));
        else if (atom->path != NULL || !is_concept(atom->predicate, translator))
            around.is_plain = false;
        else if (is_same_name(atom->subject, atom->object))
            around.classes =
                lappend(around.classes,
                        class_restriction(CLASS_SELF, towards(translator, atom, node), NULL));
        else if (is_constant(far_end(atom, node)))
            around.to_constants = lappend(around.to_constants, atom);
        else
            around.edges = lappend(around.edges, atom);
    }
    return around;
}

static ClassExpr *node_class(Translator *translator, const Neighbourhood *around,
                             const SparqlNode *node, const SparqlTriple *left_out)
{
    List *operands = list_copy(around->classes);

    each(SparqlTriple, edge, around->to_constants) {
        PropertyTerm property = towards(translator, edge, node);

        property.is_inverse = !property.is_inverse;
        if (edge != left_out)
            operands = lappend(
                operands, class_restriction(CLASS_SOME, property,
                                            class_one(node_id(translator, far_end(edge, node)))));
    }
    if (list_length(operands) < 2)
        return operands ? linitial(operands) : class_named(KNOWN(OWL_THING));
    return class_of_operands(CLASS_AND, operands);
}

static bool may_lead_to_unnamed(PropertyTerm property)
{
    return clusters_under_expression(
               class_restriction(CLASS_SOME, property, class_named(KNOWN(OWL_THING))), NULL)
               .count > 0;
}

/* A literal is of no class, so nothing can be rolled up into it. */
static bool may_be_literal(Translator *translator, const List *atoms, const SparqlTriple *edge,
                           const SparqlNode *node)
{
    SparqlNode *end = far_end(edge, node);

    each(SparqlTriple, atom, atoms) {
        if (atom->path == NULL && is_same_name(atom->subject, end))
            return false;
    }
    return !is_constant(end) && !may_lead_to_unnamed(towards(translator, edge, node));
}

/* The atoms with a leaf rolled up into its neighbour, or NIL if the node is no leaf. */
static List *rolled_up(Translator *translator, const List *atoms, SparqlNode *node)
{
    Neighbourhood around = neighbourhood(translator, atoms, node);
    SparqlTriple *edge = around.edges ? linitial(around.edges) : NULL;

    each(SparqlTriple, other, around.to_constants) {
        if (edge == NULL && far_end(other, node)->term.kind == TERM_IRI)
            edge = other;
    }
    if (!around.is_plain || edge == NULL || list_length(around.edges) > 1 ||
        may_be_literal(translator, atoms, edge, node))
        return NIL;
    note_translation(translator, "roll up: a blank node becomes a class of %s",
                     node_shown(far_end(edge, node)));
    return lappend(around.rest,
                   type_atom(translator, far_end(edge, node),
                             class_restriction(CLASS_SOME, towards(translator, edge, node),
                                               node_class(translator, &around, node, edge))));
}

static List *blank_nodes(const List *atoms)
{
    List *nodes = NIL;

    each(SparqlTriple, atom, atoms) {
        each(SparqlNode, node, list_make2(atom->subject, atom->object)) {
            bool is_new = is_blank(node);

            each(SparqlNode, known, nodes)
                is_new = is_new && !is_same_name(known, node);
            if (is_new)
                nodes = lappend(nodes, node);
        }
    }
    return nodes;
}

static List *without_leaves(Translator *translator, List *atoms)
{
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        each(SparqlNode, node, blank_nodes(atoms)) {
            List *rolled = rolled_up(translator, atoms, node);

            has_changed |= rolled != NIL;
            atoms = rolled ? rolled : atoms;
        }
    }
    return atoms;
}

static Solutions distinguished_only(Solutions solutions)
{
    List *slots = NIL;

    /* The middle of a path is hidden too, but counts as a variable. Its name ends in "!". */
    each(Slot, slot, solutions.slots) {
        if (!is_hidden(slot) || slot->name[strlen(slot->name) - 1] == '!')
            slots = lappend(slots, slot);
    }
    if (slots == NIL)
        return filtered(no_bindings(), solutions_exist(solutions));
    solutions = projected((Solutions){solutions.op, slots});
    solutions.op = op_new(OP_DISTINCT, list_make1(solutions.op));
    return solutions;
}

static Solutions translate_component(Translator *translator, List *atoms);

/*
 * An unnamed individual has one predecessor. So where edges by one property meet in a blank node,
 * either that has a name, or their other ends are all the same. NULL if the latter cannot be.
 */
static Solutions *merged_fork(Translator *translator, List *atoms, SparqlNode *node)
{
    Neighbourhood around = neighbourhood(translator, atoms, node);
    SparqlNode *kept = NULL;
    List *merged = NIL;

    each(SparqlTriple, edge, around.is_plain ? around.edges : NIL) {
        PropertyTerm first = towards(translator, linitial(around.edges), node);
        PropertyTerm property = towards(translator, edge, node);

        if (property.term != first.term || property.is_inverse != first.is_inverse)
            return NULL;
        if (kept == NULL || is_blank(kept))
            kept = far_end(edge, node);
    }
    if (kept == NULL || !may_lead_to_unnamed(towards(translator, linitial(around.edges), node)))
        return NULL;
    each(SparqlTriple, edge, around.edges) {
        SparqlNode *end = far_end(edge, node);

        if (is_blank(end))
            atoms = substituted(atoms, end, kept);
        else if (!is_same_name(end, kept))
            merged = lappend(merged, edge);
    }
    each(SparqlTriple, edge, merged) {
        List *others = NIL;

        each(SparqlTriple, atom, atoms) {
            if (!same_atom(atom, edge))
                others = lappend(others, atom);
        }
        atoms = lappend(others, triple_new(kept, iri_node(OWL_NS "sameAs"), far_end(edge, node)));
    }
    return solutions_copy(translate_component(translator, atoms));
}

/* Any unnamed individual is reached from a named one. */
static List *with_any_root(Translator *translator, List *atoms, SparqlNode *node)
{
    Neighbourhood around = neighbourhood(translator, atoms, node);
    ClassExpr *own = node_class(translator, &around, node, NULL);
    ClassExpr *reached =
        class_restriction(CLASS_SOME, (PropertyTerm){KNOWN(OWL_TOP_OBJECT_PROPERTY), false}, own);

    if (!around.is_plain || around.edges != NIL || around.rest != NIL)
        return atoms;
    return list_make1(
        type_atom(translator, node, class_of_operands(CLASS_OR, list_make2(own, reached))));
}

static void warn_if_unnamed_may_match(Translator *translator, const List *atoms,
                                      const SparqlNode *node)
{
    Neighbourhood around = neighbourhood(translator, atoms, node);
    bool may_match = !around.is_plain &&
                     may_lead_to_unnamed((PropertyTerm){KNOWN(OWL_TOP_OBJECT_PROPERTY), false});

    each(SparqlTriple, edge, around.edges)
        may_match = may_match || may_lead_to_unnamed(towards(translator, edge, node));
    if (may_match)
        add_notice(translator, "a blank node that does not hang from the pattern as a tree of "
                               "constant properties and classes matches only named individuals");
}

static Solutions translate_component(Translator *translator, List *atoms)
{
    List *branches = NIL;

    spend_work(translator, ((SparqlTriple *)linitial(atoms))->subject->location);
    atoms = without_leaves(translator, atoms);
    if (blank_nodes(atoms) == NIL)
        return translate_atoms(translator, atoms);
    each(SparqlNode, node, blank_nodes(atoms)) {
        Solutions *fork = merged_fork(translator, atoms, node);

        if (fork != NULL)
            branches = lappend(branches, fork);
        else
            warn_if_unnamed_may_match(translator, atoms, node);
    }
    atoms = with_any_root(translator, atoms, linitial(blank_nodes(atoms)));

    Solutions named = distinguished_only(translate_atoms(translator, atoms));
    return branches ? distinguished_only(united(lcons(solutions_copy(named), branches))) : named;
}

static bool are_connected(const SparqlTriple *a, const SparqlTriple *b)
{
    return mentions(a, b->subject) || mentions(a, b->predicate) || mentions(a, b->object);
}

/* Takes the first atom's connected component out of the atoms. */
static List *take_component(List **atoms)
{
    List *component = list_make1(linitial(*atoms));

    *atoms = list_delete_first(*atoms);
    each(SparqlTriple, member, component) {
        List *rest = NIL;

        CHECK_FOR_INTERRUPTS();
        each(SparqlTriple, atom, *atoms) {
            if (are_connected(atom, member))
                component = lappend(component, atom);
            else
                rest = lappend(rest, atom);
        }
        *atoms = rest;
    }
    return component;
}

Solutions translate_undistinguished(Translator *translator, List *atoms)
{
    Solutions solutions = no_bindings();
    int count = 0;

    for (atoms = without_same_as(translator, atoms); atoms != NIL; count++)
        solutions = joined(solutions, translate_component(translator, take_component(&atoms)));
    if (count > 1)
        note_translation(translator, "split pattern: %d connected components", count);
    return solutions;
}
