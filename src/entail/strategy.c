/*
 * Chooses between separated and mixed evaluation (Křemen and Sirin §4.2, §5), by estimates
 * of their rows. Separated, the data atoms are specialised to the schema part's answers.
 * Mixed, both parts are plain joins. Either way PostgreSQL's planner orders them.
 */
#include "entail/entailed.h"

#include "graph/dictionary.h"
#include "graph/triple_sources.h"
#include "reason/inferences.h"
#include "segment/estimate.h"

#include <float.h>

/* In rows read: a constant must be parsed, planned and scanned; a look-up finds a range. */
static const double constant_cost = 2;
static const double lookup_cost = 4;

static IdList just(TermId id)
{
    IdList one = {0};

    ids_append(&one, id);
    return one;
}

static List *tables_in_graph(const Translator *translator, TermId predicate)
{
    return is_default_graph(translator) ? triple_tables(predicate, NO_TERM)
                                        : list_make1(unconstify(TripleTable *, quad_table()));
}

static double triple_rows(Translator *translator, const SparqlTriple *atom, TermId predicate)
{
    const SparqlNode *ends[MAX_WIDTH] = {[COLUMN_S] = atom->subject, [COLUMN_O] = atom->object};
    IdList ids[MAX_WIDTH] = {[COLUMN_P] = just(predicate)};
    Pattern pattern = {.ids[COLUMN_P] = predicate != NO_TERM ? &ids[COLUMN_P] : NULL};

    for (int column = 0; column < MAX_WIDTH; column++) {
        if (ends[column] != NULL && is_constant(ends[column])) {
            ids[column] = just(dictionary_find(&ends[column]->term));
            pattern.ids[column] = &ids[column];
        }
    }
    return triple_tables_rows(tables_in_graph(translator, predicate), &pattern);
}

/* The rows of the most selective atom with a constant class or property that binds the node. */
static double fewest_rows(Translator *translator, const SparqlNode *node, const List *atoms)
{
    double fewest = is_constant(node) ? 1 : Max(estimate_members(NULL), 1);

    each(SparqlTriple, atom, atoms) {
        if (atom->path != NULL || !is_constant(atom->predicate) ||
            !(is_same_name(atom->subject, node) || is_same_name(atom->object, node)))
            continue;
        if (!has_predicate(atom, RDF_TYPE))
            fewest =
                Min(fewest, triple_rows(translator, atom, node_id(translator, atom->predicate)));
        else if (is_constant(atom->object))
            fewest =
                Min(fewest, estimate_members(clusters_under(node_id(translator, atom->object))));
    }
    return fewest;
}

static double classes_per_cluster(void)
{
    enum {
        SAMPLE_SIZE = 16
    };
    const IdList *clusters = clusters_under(KNOWN(OWL_THING));
    int sampled = Min(clusters->count, SAMPLE_SIZE);
    int64 classes = 0;

    for (int i = 0; i < sampled; i++)
        classes += cluster_classes(clusters->ids[(int64)i * clusters->count / sampled])->count;
    return (double)classes / Max(sampled, 1);
}

static bool binds_concept(const SparqlTriple *atom, const char *name, bool *as_class)
{
    *as_class = has_predicate(atom, RDF_TYPE);
    return atom->path == NULL &&
           same_text(node_name(*as_class ? atom->object : atom->predicate), name);
}

/* The rows that the data atoms give for a class or property variable, when they come first. */
static double mixed_rows(Translator *translator, const SparqlTriple *atom, const List *atoms)
{
    if (has_predicate(atom, RDF_TYPE))
        return fewest_rows(translator, atom->subject, atoms) * classes_per_cluster();
    return triple_rows(translator, atom, NO_TERM) *
           Min(1, Min(is_constant(atom->subject) ? DBL_MAX
                                                 : fewest_rows(translator, atom->subject, atoms),
                      is_constant(atom->object) ? DBL_MAX
                                                : fewest_rows(translator, atom->object, atoms)) /
                      Max(estimate_members(NULL), 1));
}

double estimated_bindings(Translator *translator, const SparqlNode *node, const List *atoms)
{
    double fewest = DBL_MAX;
    bool as_class;

    each(SparqlTriple, atom, atoms) {
        if (binds_concept(atom, node_name(node), &as_class))
            fewest = Min(fewest, mixed_rows(translator, atom, atoms));
    }
    return fewest;
}

static bool has_members(TermId class_term)
{
    return clusters_under(class_term)->count > 0;
}

typedef struct Ranked {
    TermId term;
    int depth;
} Ranked;

static int compare_depths(const void *a, const void *b)
{
    return ((const Ranked *)a)->depth - ((const Ranked *)b)->depth;
}

/* From the top down: below a concept with no loaded data, none is looked up (§5.2). */
static IdList populated(const IdList *candidates, const Hierarchy *hierarchy,
                        bool (*has_data)(TermId term))
{
    Ranked *order = palloc(sizeof(Ranked) * candidates->count);
    bool *is_pruned = palloc0(sizeof(bool) * candidates->count);
    IdList kept = {0};

    for (int i = 0; i < candidates->count; i++)
        order[i] = (Ranked){candidates->ids[i], hierarchy->above(candidates->ids[i])->count};
    qsort(order, candidates->count, sizeof(Ranked), compare_depths);
    for (int i = 0; i < candidates->count; i++) {
        CHECK_FOR_INTERRUPTS();
        if (is_pruned[ids_position(candidates, order[i].term)])
            continue;
        if (has_data(order[i].term)) {
            ids_append(&kept, order[i].term);
            continue;
        }
        each_id(below, hierarchy->below(order[i].term)) {
            /* Inconsistent data may populate a class that is below every other. */
            if (ids_contain(candidates, below) &&
                (hierarchy != &owl_classes || class_is_satisfiable(below)) &&
                below != KNOWN(OWL_NOTHING))
                is_pruned[ids_position(candidates, below)] = true;
        }
    }
    ids_sort(&kept);
    return kept;
}

IdPairs cluster_class_pairs(const IdList *classes)
{
    IdList kept = populated(classes, &owl_classes, has_members);
    IdPairs pairs = {0};

    each_id(class_term, &kept) {
        each_id(cluster, clusters_under(class_term))
            pairs_append(&pairs, cluster, class_term);
    }
    return pairs;
}

static double separated_cost(Translator *translator, const SparqlTriple *atom, const IdList *kept,
                             double reached)
{
    const int most_sampled = 16;
    bool as_class = has_predicate(atom, RDF_TYPE);
    int sampled = Min(kept->count, most_sampled);
    double constants = as_class ? 0 : kept->count;
    double rows = 0;

    for (int i = 0; as_class && i < kept->count; i++)
        constants += clusters_under(kept->ids[i])->count;
    for (int i = 0; i < sampled && rows < reached; i++) {
        TermId term = kept->ids[(int64)i * kept->count / sampled];

        rows += (as_class ? estimate_members(clusters_under(term))
                          : triple_rows(translator, atom, term)) *
                kept->count / sampled;
    }
    return constants * constant_cost + Min(rows, reached);
}

void choose_strategy(Translator *translator, NodeFacts *variable, const List *data_atoms)
{
    bool as_class;

    each(SparqlTriple, atom, data_atoms) {
        if (!binds_concept(atom, variable->name, &as_class))
            continue;

        const IdList *candidates = variable->candidates;
        IdList kept = as_class ? populated(candidates, &owl_classes, has_members)
                               : populated(candidates, &owl_properties, predicate_is_stored);
        double reached = mixed_rows(translator, atom, data_atoms);
        const char *name = node_shown(as_class ? atom->object : atom->predicate);
        const char *kind = as_class ? "classes" : "properties";

        variable->is_separated = separated_cost(translator, atom, &kept, reached) <=
                                 reached * lookup_cost + candidates->count;
        if (!variable->is_separated) {
            note_translation(translator, "mixed evaluation: the data binds %s, of %d %s", name,
                             candidates->count, kind);
            return;
        }
        note_translation(translator, "separated evaluation: the schema binds %s to %d %s", name,
                         candidates->count, kind);
        if (kept.count < candidates->count)
            note_translation(translator, "down-monotonic pruning: %d of them have loaded data",
                             kept.count);
        return;
    }
}
