/*
 * A class is under whatever its context has. If that speaks of a nominal, the default graph's facts
 * matter too: the engine is then run on a supposed member of the class, and nothing is stored.
 */
#include "reason/taxonomy.h"

#include "catalog/cache.h"
#include "catalog/rows.h"
#include "reason/engine.h"

#include "utils/snapmgr.h"

typedef struct Taxon {
    TermId term;
    IdList supers; /* positions, its own included */
    bool clashes;
    int leader; /* the one that stands for it and its equivalents */
    int covered_for;
} Taxon;

typedef struct Taxonomy {
    Labels *labels;
    VECTOR(Taxon) taxa; /* owl:Thing first */
    PairMap *by_atom;
    TripleScan *scan;
    Members *members;
    IdList grounds;
    VECTOR(ClassLink) links;
} Taxonomy;

static void *load_grounds(ElementId unused)
{
    IdList *grounds = new_zeroed(IdList);

    for (RowScan *scan = rows_all("taxonomy_grounds"); rows_next(scan);)
        *grounds = ids_from_array(row_datum(scan, 1).value);
    return grounds;
}

const IdList *taxonomy_grounds(void)
{
    return catalog_cached(load_grounds, 0);
}

static int taxon_of(Taxonomy *taxonomy, Atom atom)
{
    int position = pair_map_get(taxonomy->by_atom, atom, 0);

    if (position == ABSENT) {
        position = taxonomy->taxa.count;
        pair_map_put(taxonomy->by_atom, atom, 0, position);
        vector_push(&taxonomy->taxa, (Taxon){.term = atom_class(taxonomy->labels->rules, atom),
                                             .covered_for = ABSENT});
    }
    return position;
}

static bool has_new_clash(const Engine *engine)
{
    each_position(i, &engine->facts.nodes) {
        const FactNode *node = fact_node(&engine->facts, i);

        if (label_info(engine->labels, node->label)->context->clashes &&
            !label_info(engine->labels, node->stored)->context->clashes)
            return true;
    }
    return false;
}

static const Context *suppose_member(Taxonomy *taxonomy, Atom atom, bool *clashes)
{
    MemoryContext caller = MemoryContextSwitchTo(reasoning_memory_create());
    Engine *engine =
        engine_create(taxonomy->labels, taxonomy->scan, taxonomy->members, NO_TERM, FACTS_STORED);
    IdList reads = {0};

    engine->facts.reads = &reads;

    NodeId member = facts_node(&engine->facts, SUPPOSED_TERM);
    conclude_label(engine, member, label_of_atom(taxonomy->labels, atom), ABSENT);
    engine_run(engine);
    *clashes = has_new_clash(engine);

    Label label = fact_node(&engine->facts, member)->label;
    MemoryContext scratch = MemoryContextSwitchTo(caller);
    ids_sort(&reads);
    ids_append_all(&taxonomy->grounds, &reads);
    MemoryContextDelete(scratch);
    return label_info(taxonomy->labels, label)->context;
}

static void find_supers(Taxonomy *taxonomy, int position)
{
    const Rules *rules = taxonomy->labels->rules;
    Saturation *saturation = taxonomy->labels->saturation;
    Atom atom = class_atom(rules, taxonomy->taxa.items[position].term);
    const Context *context = context_queued_for(saturation, atom);
    IdList supers = {0};

    saturate(saturation);

    bool clashes = context->clashes;
    if (context->rare->reported.count > 0)
        context = suppose_member(taxonomy, atom, &clashes);
    each_id(super, &context->atoms)
        if (super != ATOM_NOTHING && atom_class(rules, super) != NO_TERM)
            ids_append(&supers, taxon_of(taxonomy, super));
    taxonomy->taxa.items[position].supers = supers;
    taxonomy->taxa.items[position].clashes = clashes;
    reasoning_memory_check(saturation->memory);
}

/* A superclass that has as many superclasses is an equivalent. owl:Thing leads its own. */
static int leader_of(const Taxonomy *taxonomy, int position)
{
    const Taxon *taxa = taxonomy->taxa.items;
    int leader = position;

    each_id(super, &taxa[position].supers)
        if (taxa[super].supers.count == taxa[position].supers.count && leader != 0 &&
            (super == 0 || taxa[super].term < taxa[leader].term))
            leader = (int)super;
    return leader;
}

static void add_link(Taxonomy *taxonomy, TermId sub, TermId super, bool is_equivalence)
{
    vector_push(&taxonomy->links, (ClassLink){sub, super, is_equivalence});
}

/* From the lowest superclass up, each is direct unless it is above one that was. */
static void link_directly(Taxonomy *taxonomy, int position)
{
    Taxon *taxa = taxonomy->taxa.items;
    IdList candidates = {0};

    each_id(super, &taxa[position].supers)
        if (super != position && super != 0 && taxa[super].leader == super)
            ids_append(&candidates, (int64)taxa[super].supers.count << 32 | super);
    ids_sort(&candidates);
    for (int i = candidates.count - 1; i >= 0; i--) {
        const Taxon *super = &taxa[candidates.ids[i] & PG_INT32_MAX];

        if (super->covered_for == position)
            continue;
        add_link(taxonomy, taxa[position].term, super->term, false);
        each_id(above, &super->supers)
            taxa[above].covered_for = position;
    }
    ids_free(&candidates);
}

static void link_taxa(Taxonomy *taxonomy)
{
    Taxon *taxa = taxonomy->taxa.items;

    each_position(i, &taxonomy->taxa)
        taxa[i].leader = leader_of(taxonomy, i);
    each_position(i, &taxonomy->taxa) {
        CHECK_FOR_INTERRUPTS();
        if (taxa[i].clashes)
            add_link(taxonomy, taxa[i].term, KNOWN(OWL_NOTHING), false);
        if (taxa[i].leader == i) {
            link_directly(taxonomy, i);
        } else {
            add_link(taxonomy, taxa[i].term, taxa[taxa[i].leader].term, true);
            add_link(taxonomy, taxa[taxa[i].leader].term, taxa[i].term, true);
        }
    }
}

static int compare_links(const void *first, const void *second)
{
    const ClassLink *a = first;
    const ClassLink *b = second;

    if (a->sub != b->sub)
        return a->sub < b->sub ? -1 : 1;
    if (a->super != b->super)
        return a->super < b->super ? -1 : 1;
    return a->is_equivalence - b->is_equivalence;
}

static bool has_link(const ClassLink *links, int count, const ClassLink *link)
{
    return count > 0 && bsearch(link, links, count, sizeof(ClassLink), compare_links) != NULL;
}

static bool store_links(Taxonomy *taxonomy)
{
    VECTOR(ClassLink) stored = {0};
    bool has_changed = false;

    qsort(taxonomy->links.items, taxonomy->links.count, sizeof(ClassLink), compare_links);
    each(ClassLink, link, class_links()) {
        vector_push(&stored, *link);
        if (has_link(taxonomy->links.items, taxonomy->links.count, link))
            continue;
        catalog_begin_change();
        rows_delete(rows_with("subsumptions_pkey", link->sub, link->super));
        has_changed = true;
    }
    each_position(i, &taxonomy->links) {
        const ClassLink *link = &taxonomy->links.items[i];

        CHECK_FOR_INTERRUPTS();
        if (has_link(stored.items, stored.count, link))
            continue;
        catalog_begin_change();
        row_insert("subsumptions", cell_int(link->sub), cell_int(link->super),
                   cell_bool(link->is_equivalence));
        has_changed = true;
    }
    if (has_changed)
        catalog_changed();
    return has_changed;
}

static void store_grounds(IdList *grounds)
{
    ids_sort(grounds);
    if (ids_equal(grounds, taxonomy_grounds()))
        return;
    catalog_begin_change();
    rows_delete(rows_all("taxonomy_grounds"));
    row_insert("taxonomy_grounds", cell_datum(ids_to_array(grounds)));
    catalog_changed();
}

bool classify(Labels *labels)
{
    const Rules *rules = labels->rules;
    Taxonomy taxonomy = {.labels = labels,
                         .by_atom = pair_map_create(),
                         .scan = triple_scan_open(),
                         .members = members_open(SnapshotSelf)};

    each_position(atom, &rules->atoms) {
        if (rules->atoms.items[atom].kind != KIND_CLASS || atom == ATOM_NOTHING)
            continue;
        taxon_of(&taxonomy, atom);
        context_queued_for(labels->saturation, atom);
    }
    each_position(i, &taxonomy.taxa)
        find_supers(&taxonomy, i);
    triple_scan_close(taxonomy.scan);
    members_close(taxonomy.members);
    link_taxa(&taxonomy);
    store_grounds(&taxonomy.grounds);
    return store_links(&taxonomy);
}
