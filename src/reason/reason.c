/* Decides how much of the reasoning a change calls for. */
#include "reason/reason.h"

#include "graph/dictionary.h"
#include "graph/layout_moves.h"
#include "graph/own_concepts.h"
#include "graph/graph_write.h"
#include "reason/axioms.h"
#include "reason/realisation.h"
#include "reason/stored_rules.h"
#include "reason/taxonomy.h"
#include "reason/unused_axioms.h"

/* Returns whether the rules have changed. */
static bool read_axioms(void)
{
    MemoryContext caller = MemoryContextSwitchTo(reasoning_memory_create());
    Normaliser *normaliser = axioms_read();
    bool have_changed = rules_store(normaliser->rules);

    unused_axioms_store(normaliser);
    MemoryContextDelete(MemoryContextSwitchTo(caller));
    return have_changed;
}

/* An expression as a type is an axiom too, and owl:AllDifferent makes one of owl:members. */
static bool types_bring_rules(QuadSpool *quads)
{
    TermId last = NO_TERM;
    bool brings = false;
    Quad quad;

    for (QuadReader *reader = spool_read(quads); spool_next(reader, &quad);) {
        if (brings || quad.predicate != KNOWN(RDF_TYPE) || quad.object == last)
            continue;
        last = quad.object;
        brings = term_id_kind(last) == TERM_BLANK || last == KNOWN(OWL_ALL_DIFFERENT);
    }
    return brings;
}

static bool may_change_rules(const GraphDelta *delta)
{
    if (delta->schema_changed || !rules_are_stored())
        return true;
    each_id(class_term, &delta->new_classes)
        if (concept_is_own(concept_with_term(class_term)))
            return true;
    return types_bring_rules(delta->added) || types_bring_rules(delta->removed);
}

void reason_about(GraphDelta *delta)
{
    if (!delta->schema_changed && spool_is_empty(delta->added) && spool_is_empty(delta->removed))
        return;

    bool rules_changed = may_change_rules(delta) && read_axioms();
    const Rules *rules = rules_current();
    MemoryContext caller = MemoryContextSwitchTo(reasoning_memory_create());
    Labels *labels = labels_create(rules);

    if (realise(labels, delta, rules_changed, taxonomy_grounds()) || rules_changed)
        delta->hierarchy_changed = classify(labels);
    MemoryContextDelete(MemoryContextSwitchTo(caller));
}

bool reason_about_definitions(void)
{
    if (!rules_are_stored())
        return false;
    advance_graph_version();

    MemoryContext caller = MemoryContextSwitchTo(reasoning_memory_create());
    GraphDelta delta = {.added = spool_create(),
                        .removed = spool_create(),
                        .schema_changed =
                            own_hierarchy_hash(rules_current()) != rules_current()->own_hierarchy,
                        .context = CurrentMemoryContext};

    layout_watch(&delta);
    reason_about(&delta);
    layout_settle(&delta);
    MemoryContextDelete(MemoryContextSwitchTo(caller));
    return delta.hierarchy_changed;
}
