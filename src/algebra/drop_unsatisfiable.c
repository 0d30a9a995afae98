/* Empties a join in which some value would have to be of disjoint classes (roStore, Q16). */
#include "algebra/conjunction.h"

#include "reason/inferences.h"

static IdList without(const IdList *classes, TermId left_out)
{
    IdList rest = {0};

    each_id(class_term, classes) {
        if (class_term != left_out)
            ids_append(&rest, class_term);
    }
    return rest;
}

static IdList smallest_clash(const IdList *classes)
{
    IdList needed = *classes;

    each_id(class_term, classes) {
        IdList rest = without(&needed, class_term);

        if (rest.count > 0 && classes_clash(&rest))
            needed = rest;
    }
    return needed;
}

static const char *class_with_reason(TermId class_term, const List *facts)
{
    const char *reason = NULL;

    each(TypeFact, fact, facts) {
        if (!ids_contain(&fact->classes, class_term))
            continue;
        reason = fact_reason(fact);
        if (reason == NULL)
            break;
    }
    return reason ? psprintf("%s (%s)", term_local_name(class_term), reason)
                  : term_local_name(class_term);
}

static char *clash_text(const IdList *classes, const List *facts)
{
    IdList clash = smallest_clash(classes);
    StringInfo text = makeStringInfo();

    appendStringInfo(text, "%s would be", ((TypeFact *)linitial(facts))->value->variable->name);
    for (int i = 0; i < clash.count; i++)
        appendStringInfo(text, "%s %s", i > 0 ? " and" : "",
                         class_with_reason(clash.ids[i], facts));
    appendStringInfoString(text, clash.count == 1   ? ", which is unsatisfiable"
                                 : clash.count == 2 ? ", which are disjoint"
                                                    : ", which nothing can be at once");
    return text->data;
}

/* Why nothing satisfies the facts that agree with this one, or NULL. */
static char *find_clash(const Conjunction *conjunction, const List *facts, const TypeFact *first)
{
    List *agreeing = NIL;
    IdList classes = {0};

    each(TypeFact, fact, facts) {
        if (!facts_agree(conjunction, fact, first))
            continue;
        if (agreeing == NIL && fact != first)
            return NULL; /* these were tried with that one */
        agreeing = lappend(agreeing, fact);
        ids_append_all(&classes, &fact->classes);
    }
    ids_sort(&classes);

    /* What is simply stated, and a request for the individuals that clash, stay answerable. */
    if (classes.count == 0 ||
        (list_length(agreeing) == 1 && (first->leaf == NULL || first->leaf->kind != OP_MEMBERS)))
        return NULL;
    each(TypeFact, fact, agreeing) {
        if (fact->leaf != NULL && fact->leaf->class_term == KNOWN(OWL_NOTHING))
            return NULL;
    }
    return classes_clash(&classes) ? clash_text(&classes, agreeing) : NULL;
}

static void empty_leaf(Op *op, void *context)
{
    if (op->kind == OP_EXT || op->kind == OP_TRIPLES || op->kind == OP_MEMBERS)
        *op = *op_empty(binding_variables(op->bindings));
}

static void drop_if_unsatisfiable(Conjunction *conjunction, Tree *tree)
{
    List *facts = conjunction_facts(conjunction);

    each(TypeFact, fact, facts) {
        const char *clash = find_clash(conjunction, facts, fact);

        if (clash == NULL)
            continue;
        note_rewrite(tree, "drop unsatisfiable pattern: %s", clash);
        tree->notices = lappend(tree->notices, psprintf("a pattern cannot match: %s", clash));
        op_walk(conjunction->root, empty_leaf, NULL);
        *conjunction->root = *op_select(op_copy_node(conjunction->root), expr_boolean(false));
        return;
    }
}

void drop_unsatisfiable(Tree *tree)
{
    visit_conjunctions(tree, drop_if_unsatisfiable);
}
