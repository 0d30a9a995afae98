/* SPARQL-DL's atoms about classes and properties, for named ones (Křemen and Sirin §2, §4.2). */
#include "entail/schema.h"

#include "catalog/loaded.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "graph/triple_scan.h"
#include "reason/inferences.h"

typedef IdList (*Related)(const Hierarchy *hierarchy, TermId term);

typedef struct Atom {
    KnownTerm predicate;
    const Hierarchy *hierarchy; /* of its subjects */
    Related objects;
    Related subjects; /* NULL if every subject must be tried */
} Atom;

static IdList told_ends(Quad pattern, bool wants_subjects)
{
    TripleScan *scan = triple_scan_open();
    StoredTriple triple;
    IdList ends = {0};

    triple_scan_start(scan, pattern);
    while (triple_scan_next(scan, &triple)) {
        if (!triple.is_inferred)
            ids_append(&ends, wants_subjects ? triple.quad.subject : triple.quad.object);
    }
    triple_scan_close(scan);
    ids_sort(&ends);
    return ends;
}

IdList told_objects(TermId subject, TermId predicate)
{
    return told_ends((Quad){subject, predicate, NO_TERM, ANY_GRAPH}, false);
}

IdList told_subjects(TermId predicate, TermId object)
{
    return told_ends((Quad){NO_TERM, predicate, object, ANY_GRAPH}, true);
}

IdList ids_intersection(const IdList *a, const IdList *b)
{
    IdList both = {0};

    each_id(id, a) {
        if (ids_contain(b, id))
            ids_append(&both, id);
    }
    return both;
}

static IdList all_above(const Hierarchy *hierarchy, TermId term)
{
    return *hierarchy->above(term);
}

static IdList all_below(const Hierarchy *hierarchy, TermId term)
{
    return *hierarchy->below(term);
}

static bool is_strictly_under(const Hierarchy *hierarchy, TermId sub, TermId super)
{
    return ids_contain(hierarchy->above(sub), super) && !ids_contain(hierarchy->above(super), sub);
}

IdList hierarchy_equivalents(const Hierarchy *hierarchy, TermId term)
{
    IdList equivalents = {0};

    each_id(above, hierarchy->above(term)) {
        if (!is_strictly_under(hierarchy, term, above))
            ids_append(&equivalents, above);
    }
    return equivalents;
}

static IdList strictly_above(const Hierarchy *hierarchy, TermId term)
{
    IdList strict = {0};

    each_id(above, hierarchy->above(term)) {
        if (is_strictly_under(hierarchy, term, above))
            ids_append(&strict, above);
    }
    return strict;
}

static IdList strictly_below(const Hierarchy *hierarchy, TermId term)
{
    IdList strict = {0};

    each_id(below, hierarchy->below(term)) {
        if (is_strictly_under(hierarchy, below, term))
            ids_append(&strict, below);
    }
    return strict;
}

static IdList directly_above(const Hierarchy *hierarchy, TermId term)
{
    IdList strict = strictly_above(hierarchy, term);
    IdList further = {0};
    IdList direct = {0};

    each_id(above, &strict) {
        IdList more = strictly_above(hierarchy, above);

        CHECK_FOR_INTERRUPTS();
        ids_append_all(&further, &more);
    }
    ids_sort(&further);
    each_id(above, &strict) {
        if (!ids_contain(&further, above))
            ids_append(&direct, above);
    }
    return direct;
}

static IdList directly_below(const Hierarchy *hierarchy, TermId term)
{
    IdList strict = strictly_below(hierarchy, term);
    IdList direct = {0};

    each_id(below, &strict) {
        IdList above = strictly_above(hierarchy, below);

        CHECK_FOR_INTERRUPTS();
        if (ids_intersection(&above, &strict).count == 0)
            ids_append(&direct, below);
    }
    return direct;
}

static IdList disjoint_from(const Hierarchy *hierarchy, TermId term)
{
    return hierarchy->above(term)->count > 0 ? disjoint_classes(class_named(term), NULL)
                                             : (IdList){0};
}

static IdList told_both_ways(const IdList *terms, KnownTerm predicate)
{
    IdList others = {0};

    each_id(term, terms) {
        IdList objects = told_objects(term, KNOWN(predicate));
        IdList subjects = told_subjects(KNOWN(predicate), term);

        ids_append_all(&others, &objects);
        ids_append_all(&others, &subjects);
    }
    return others;
}

/* No Horn rule concludes that two classes cover everything, so only a stated complement does. */
static IdList complements_of(const Hierarchy *hierarchy, TermId term)
{
    IdList same = hierarchy_equivalents(hierarchy, term);
    IdList anonymous = told_both_ways(&same, OWL_EQUIVALENT_CLASS);
    IdList complements = {0};
    IdList told;

    ids_append_all(&anonymous, &same);
    told = told_both_ways(&anonymous, OWL_COMPLEMENT_OF);
    anonymous = told_both_ways(&told, OWL_EQUIVALENT_CLASS);
    ids_append_all(&told, &anonymous);
    if (ids_contain(&same, KNOWN(OWL_THING)))
        ids_append(&told, KNOWN(OWL_NOTHING));
    if (ids_contain(&same, KNOWN(OWL_NOTHING)))
        ids_append(&told, KNOWN(OWL_THING));
    each_id(complement, &told) {
        IdList equivalents = hierarchy_equivalents(hierarchy, complement);

        ids_append_all(&complements, &equivalents);
    }
    ids_sort(&complements);
    return complements;
}

static IdList inverses_of(const Hierarchy *hierarchy, TermId term)
{
    IdList above = inferred_superproperties((PropertyTerm){term, true});
    IdList below = inferred_subproperties((PropertyTerm){term, true});

    return ids_intersection(&above, &below);
}

static IdList disjoint_properties(const Hierarchy *hierarchy, TermId term)
{
    IdList disjoint = {0};

    each_id(other, hierarchy->all()) {
        CHECK_FOR_INTERRUPTS();
        if (properties_are_disjoint((PropertyTerm){term, false}, (PropertyTerm){other, false}))
            ids_append(&disjoint, other);
    }
    return disjoint;
}

static IdList classes_of_end(TermId term, bool of_subject)
{
    ElementId concept = property_with_term(term);
    IdList classes = {0};
    TermId declared = NO_TERM;

    if (owl_properties.above(term)->count > 0)
        classes = inferred_ranges((PropertyTerm){term, of_subject});
    if (concept_is_own(concept))
        declared = of_subject ? concept_term(property_get(concept)->scope)
                              : range_term(property_get(concept)->range);
    if (declared != NO_TERM) {
        ids_append(&classes, declared);
        ids_append_all(&classes, owl_classes.above(declared));
        ids_sort(&classes);
    }
    return classes;
}

static IdList domains_of(const Hierarchy *hierarchy, TermId term)
{
    return classes_of_end(term, true);
}

static IdList ranges_of(const Hierarchy *hierarchy, TermId term)
{
    return classes_of_end(term, false);
}

static IdList properties_of_kind(const Hierarchy *hierarchy, TermId kind)
{
    IdList properties = {0};

    each_id(property, hierarchy->all()) {
        CHECK_FOR_INTERRUPTS();
        if (property_is_of_kind(property, kind))
            ids_append(&properties, property);
    }
    return properties;
}

static const Atom owl_atoms[] = {
    {RDFS_SUB_CLASS_OF, &owl_classes, all_above, all_below},
    {SDLE_STRICT_SUB_CLASS_OF, &owl_classes, strictly_above, strictly_below},
    {SDLE_DIRECT_SUB_CLASS_OF, &owl_classes, directly_above, directly_below},
    {OWL_EQUIVALENT_CLASS, &owl_classes, hierarchy_equivalents, hierarchy_equivalents},
    {OWL_DISJOINT_WITH, &owl_classes, disjoint_from, disjoint_from},
    {OWL_COMPLEMENT_OF, &owl_classes, complements_of, complements_of},
    {RDFS_SUB_PROPERTY_OF, &owl_properties, all_above, all_below},
    {SDLE_STRICT_SUB_PROPERTY_OF, &owl_properties, strictly_above, strictly_below},
    {SDLE_DIRECT_SUB_PROPERTY_OF, &owl_properties, directly_above, directly_below},
    {OWL_EQUIVALENT_PROPERTY, &owl_properties, hierarchy_equivalents, hierarchy_equivalents},
    {OWL_INVERSE_OF, &owl_properties, inverses_of, inverses_of},
    {OWL_PROPERTY_DISJOINT_WITH, &owl_properties, disjoint_properties, disjoint_properties},
    {RDFS_DOMAIN, &owl_properties, domains_of, NULL},
    {RDFS_RANGE, &owl_properties, ranges_of, NULL},
    {RDF_TYPE, &owl_properties, NULL, properties_of_kind},
};

static IdList rdfs_above(const Hierarchy *hierarchy, TermId term)
{
    return ids_contain(hierarchy->all(), term) ? *hierarchy->above(term) : (IdList){0};
}

static IdList rdfs_below(const Hierarchy *hierarchy, TermId term)
{
    return ids_contain(hierarchy->all(), term) ? *hierarchy->below(term) : (IdList){0};
}

static const Atom rdfs_atoms[] = {
    {RDFS_SUB_CLASS_OF, &rdfs_classes, rdfs_above, rdfs_below},
    {RDFS_SUB_PROPERTY_OF, &rdfs_properties, rdfs_above, rdfs_below},
};

static bool is_kind_of_property(TermId term)
{
    return term == KNOWN(OWL_OBJECT_PROPERTY) || term == KNOWN(OWL_DATATYPE_PROPERTY) ||
           (term >= KNOWN(OWL_FUNCTIONAL_PROPERTY) && term <= KNOWN(OWL_IRREFLEXIVE_PROPERTY));
}

static const Atom *find_atom(bool is_owl, TermId predicate, TermId object)
{
    const Atom *atoms = is_owl ? owl_atoms : rdfs_atoms;

    if (predicate == KNOWN(RDF_TYPE) && !is_kind_of_property(object))
        return NULL;
    for (size_t i = 0; i < (is_owl ? lengthof(owl_atoms) : lengthof(rdfs_atoms)); i++) {
        if (KNOWN(atoms[i].predicate) == predicate)
            return &atoms[i];
    }
    return NULL;
}

bool is_schema_atom(bool is_owl, TermId predicate, TermId object)
{
    return find_atom(is_owl, predicate, object) != NULL;
}

/* What is stated is entailed too, though it be about a class that has no name. */
static IdList with_told(const Atom *atom, IdList entailed, TermId subject, TermId object)
{
    IdList all = {0};

    if (atom->predicate < SDLE_DIRECT_TYPE)
        all = told_ends((Quad){subject, KNOWN(atom->predicate), object, ANY_GRAPH},
                        subject == NO_TERM);
    ids_append_all(&all, &entailed);
    ids_sort(&all);
    return all;
}

static void add_by_subject(IdPairs *pairs, const Atom *atom, TermId subject, TermId wanted)
{
    IdList objects = with_told(atom, atom->objects(atom->hierarchy, subject), subject, NO_TERM);

    CHECK_FOR_INTERRUPTS();
    each_id(object, &objects) {
        if (wanted == NO_TERM || wanted == object)
            pairs_append(pairs, subject, object);
    }
}

IdPairs schema_triples(bool is_owl, TermId subject, TermId predicate, TermId object)
{
    const Atom *atom = find_atom(is_owl, predicate, object);
    IdPairs pairs = {0};
    IdList subjects;

    if (atom == NULL)
        return pairs;
    if (subject != NO_TERM && atom->objects != NULL) {
        add_by_subject(&pairs, atom, subject, object);
    } else if (object != NO_TERM && atom->subjects != NULL) {
        subjects = with_told(atom, atom->subjects(atom->hierarchy, object), NO_TERM, object);
        each_id(found, &subjects) {
            if (subject == NO_TERM || subject == found)
                pairs_append(&pairs, found, object);
        }
    } else {
        subjects = with_told(atom, *atom->hierarchy->all(), NO_TERM, NO_TERM);
        each_id(candidate, &subjects)
            add_by_subject(&pairs, atom, candidate, object);
    }
    return pairs;
}
