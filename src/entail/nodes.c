/* The nodes of a pattern: what is known of them, and their ids. */
#include "entail/entailed.h"

#include "graph/dictionary.h"
#include "graph/term_finder.h"

/* A constant gets blank facts. */
NodeFacts *node_facts(Translator *translator, const SparqlNode *node)
{
    const char *name = node_name(node);
    NodeFacts *facts;

    each(NodeFacts, known, name ? translator->node_facts : NIL) {
        if (same_text(known->name, name))
            return known;
    }
    facts = new_zeroed(NodeFacts);
    facts->name = name;
    if (name != NULL)
        translator->node_facts = lappend(translator->node_facts, facts);
    return facts;
}

SparqlNode *expression_node(Translator *translator, const ClassExpr *expression, int location)
{
    SparqlNode *node = fresh_variable(translator);

    node->location = location;
    node_facts(translator, node)->expression = expression;
    return node;
}

bool is_constant(const SparqlNode *node)
{
    return node->variable == NULL && node->term.kind != TERM_BLANK;
}

bool has_predicate(const SparqlTriple *atom, KnownTerm predicate)
{
    return atom->predicate != NULL && atom->predicate->term.kind == TERM_IRI &&
           same_text(atom->predicate->term.text, known_term_iri(KNOWN(predicate)));
}

bool is_same_name(const SparqlNode *a, const SparqlNode *b)
{
    return a != NULL && b != NULL && !is_constant(a) && same_node(a, b);
}

const char *node_shown(const SparqlNode *node)
{
    if (node->variable != NULL && strncmp(node->variable, "_:", 2) != 0)
        return psprintf("?%s", node->variable);
    return is_constant(node) ? psprintf("<%s>", node->term.text) : "a blank node";
}

void add_notice(Translator *translator, char *notice)
{
    each(char, known, translator->notices) {
        if (same_text(known, notice))
            return;
    }
    translator->notices = lappend(translator->notices, notice);
}

/* They count down from the dictionary's last id, and show their kind as its ids do. */
static TermId stand_in(int index, TermKind kind)
{
    return 2 * FIRST_TERM - ((TermId)(index + 1) << TERM_KIND_BITS) + kind;
}

bool is_stand_in(const Translator *translator, TermId id)
{
    return id < 2 * FIRST_TERM && id >= stand_in(list_length(translator->stand_ins) - 1, TERM_NONE);
}

TermId node_id(Translator *translator, const SparqlNode *node)
{
    TermId id = is_constant(node) ? dictionary_find(&node->term) : NO_TERM;

    if (id != NO_TERM) {
        translator->translation->is_momentary |= !id_is_of_dictionary(id);
        return id;
    }
    each(SparqlNode, known, translator->stand_ins) {
        if (same_node(known, node))
            return stand_in(each_index(known), node->term.kind);
    }
    translator->stand_ins = lappend(translator->stand_ins, unconstify(SparqlNode *, node));
    return stand_in(list_length(translator->stand_ins) - 1, node->term.kind);
}

SparqlNode *id_node(const Translator *translator, TermId id)
{
    SparqlNode *node;

    if (is_stand_in(translator, id))
        return list_nth(translator->stand_ins, (int)((2 * FIRST_TERM - 1 - id) >> TERM_KIND_BITS));
    node = new_zeroed(SparqlNode);
    *node = (SparqlNode){.term = dictionary_term(id), .location = NO_LOCATION};
    return node;
}
