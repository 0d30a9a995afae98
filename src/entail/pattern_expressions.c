/*
 * Finds the class expressions in a basic graph pattern. A blank node where a class may stand is
 * one if the pattern describes it fully, with constants, and says nothing else of it. Any other
 * description is left as it is, and matches the triples of the axioms themselves.
 */
#include "entail/entailed.h"

#include "graph/dictionary.h"

enum {
    MOST_NODES = 5000
};

static bool relates_classes(const SparqlTriple *atom)
{
    return has_predicate(atom, RDFS_SUB_CLASS_OF) || has_predicate(atom, OWL_EQUIVALENT_CLASS) ||
           has_predicate(atom, OWL_DISJOINT_WITH) || has_predicate(atom, OWL_COMPLEMENT_OF) ||
           has_predicate(atom, SDLE_DIRECT_SUB_CLASS_OF) ||
           has_predicate(atom, SDLE_STRICT_SUB_CLASS_OF);
}

static bool has_class_as_object(const SparqlTriple *atom)
{
    return relates_classes(atom) || has_predicate(atom, RDF_TYPE) ||
           has_predicate(atom, RDFS_DOMAIN) || has_predicate(atom, RDFS_RANGE);
}

static bool is_declaration(const SparqlTriple *atom)
{
    TermId kind = is_constant(atom->object) ? dictionary_find(&atom->object->term) : NO_TERM;

    return has_predicate(atom, RDF_TYPE) &&
           (kind == KNOWN(OWL_CLASS) || kind == KNOWN(OWL_RESTRICTION) ||
            kind == KNOWN(RDFS_CLASS) || kind == KNOWN(RDFS_DATATYPE) || kind == KNOWN(RDF_LIST));
}

/* Adds the declarations of its nodes to what the expression uses. */
static bool stands_alone(Descriptions *pattern, const SparqlNode *root)
{
    each(SparqlTriple, atom, pattern->atoms) {
        CHECK_FOR_INTERRUPTS();
        each(SparqlNode, node, list_member_ptr(pattern->used, atom) ? NIL : pattern->nodes) {
            bool is_root = is_same_name(node, root);

            if (is_same_name(atom->subject, node) && is_declaration(atom))
                pattern->used = lappend(pattern->used, atom);
            else if ((is_same_name(atom->subject, node) && !(is_root && relates_classes(atom))) ||
                     (is_same_name(atom->object, node) && !(is_root && has_class_as_object(atom))))
                return false;
        }
    }
    return true;
}

static bool names_blank_individual(const ClassExpr *expression)
{
    check_recursion();
    each(ClassExpr, operand, expression->operands) {
        if (names_blank_individual(operand))
            return true;
    }
    return expression->kind == CLASS_ONE && term_id_kind(expression->term) == TERM_BLANK;
}

/* The atoms with the node's expression in its place, or the very same list if it has none. */
static List *with_expression(Translator *translator, List *atoms, const SparqlNode *root)
{
    Descriptions pattern = {.translator = translator, .atoms = atoms, .budget = MOST_NODES};
    ClassExpr *expression = described_class(&pattern, node_id(translator, root));
    List *kept = NIL;

    if (pattern.is_broken || names_blank_individual(expression) || !stands_alone(&pattern, root))
        return atoms;

    SparqlNode *node = expression_node(translator, expression, root->location);
    each(SparqlTriple, atom, atoms) {
        SparqlTriple *copy = new_zeroed(SparqlTriple);

        *copy = *atom;
        copy->subject = is_same_name(atom->subject, root) ? node : atom->subject;
        copy->object = is_same_name(atom->object, root) ? node : atom->object;
        if (!list_member_ptr(pattern.used, atom))
            kept = lappend(kept, copy);
    }
    return kept ? kept : atoms;
}

List *with_class_expressions(Translator *translator, List *atoms)
{
    List *roots = NIL;

    each(SparqlTriple, atom, atoms) {
        if (atom->object->term.kind == TERM_BLANK && has_class_as_object(atom))
            roots = lappend(roots, atom->object);
        if (atom->subject->term.kind == TERM_BLANK && relates_classes(atom))
            roots = lappend(roots, atom->subject);
    }
    /* An operand of owl:complementOf waits until the expression around it has been tried. */
    for (int pass = 0; pass < 2; pass++) {
        each(SparqlNode, root, roots) {
            bool is_operand = false;

            each(SparqlTriple, atom, atoms)
                is_operand |= has_predicate(atom, OWL_COMPLEMENT_OF) &&
                              atom->subject->term.kind == TERM_BLANK &&
                              is_same_name(atom->object, root);
            if (is_operand == (pass == 1))
                atoms = with_expression(translator, atoms, root);
        }
    }
    return atoms;
}
