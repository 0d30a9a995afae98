/* The hierarchies, domains and ranges that RDFS entails (RDF 1.1 Semantics §9), from told ones. */
#include "entail/schema.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/id_table.h"
#include "catalog/loaded.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"

/* The axiomatic triples, less those that only say rdfs:Resource. */
static const KnownTerm axioms[][3] = {
    {RDF_TYPE, RDFS_RANGE, RDFS_CLASS},
    {RDFS_DOMAIN, RDFS_DOMAIN, RDF_PROPERTY},
    {RDFS_DOMAIN, RDFS_RANGE, RDFS_CLASS},
    {RDFS_RANGE, RDFS_DOMAIN, RDF_PROPERTY},
    {RDFS_RANGE, RDFS_RANGE, RDFS_CLASS},
    {RDFS_SUB_PROPERTY_OF, RDFS_DOMAIN, RDF_PROPERTY},
    {RDFS_SUB_PROPERTY_OF, RDFS_RANGE, RDF_PROPERTY},
    {RDFS_SUB_CLASS_OF, RDFS_DOMAIN, RDFS_CLASS},
    {RDFS_SUB_CLASS_OF, RDFS_RANGE, RDFS_CLASS},
    {RDF_SUBJECT, RDFS_DOMAIN, RDF_STATEMENT},
    {RDF_PREDICATE, RDFS_DOMAIN, RDF_STATEMENT},
    {RDF_OBJECT, RDFS_DOMAIN, RDF_STATEMENT},
    {RDF_FIRST, RDFS_DOMAIN, RDF_LIST},
    {RDF_REST, RDFS_DOMAIN, RDF_LIST},
    {RDF_REST, RDFS_RANGE, RDF_LIST},
    {RDFS_LABEL, RDFS_RANGE, RDFS_LITERAL},
    {RDFS_COMMENT, RDFS_RANGE, RDFS_LITERAL},
    {RDF_ALT, RDFS_SUB_CLASS_OF, RDFS_CONTAINER},
    {RDF_BAG, RDFS_SUB_CLASS_OF, RDFS_CONTAINER},
    {RDF_SEQ, RDFS_SUB_CLASS_OF, RDFS_CONTAINER},
    {RDFS_MEMBERSHIP_PROPERTY, RDFS_SUB_CLASS_OF, RDF_PROPERTY},
    {RDFS_DATATYPE, RDFS_SUB_CLASS_OF, RDFS_CLASS},
    {RDFS_IS_DEFINED_BY, RDFS_SUB_PROPERTY_OF, RDFS_SEE_ALSO},
};

/* A node of the graph of one schema predicate. */
typedef struct Linked {
    TermId term;
    IdList next[2]; /* objects, then subjects */
} Linked;

typedef struct Links {
    HTAB *nodes;
    IdList terms;
} Links;

static Linked *enter(Links *links, TermId term)
{
    bool is_new;
    Linked *node = id_enter(links->nodes, term, sizeof(Linked), &is_new);

    CHECK_FOR_INTERRUPTS();
    if (is_new)
        ids_append(&links->terms, term);
    return node;
}

static void add_link(Links *links, TermId subject, TermId object)
{
    if (subject == NO_TERM || object == NO_TERM)
        return;
    ids_append(&enter(links, subject)->next[0], object);
    ids_append(&enter(links, object)->next[1], subject);
}

static void add_told(Links *links, TermId predicate)
{
    IdList subjects = told_subjects(predicate, NO_TERM);

    each_id(subject, &subjects) {
        IdList objects = told_objects(subject, predicate);

        each_id(object, &objects)
            add_link(links, subject, object);
    }
}

static IdList *reachable(const Links *links, TermId start, bool is_backward)
{
    IdList *found = new_zeroed(IdList);
    HTAB *seen = id_table(sizeof(TermId));

    ids_append(found, start);
    id_enter(seen, start, sizeof(TermId), NULL);
    each_id(term, found) {
        const Linked *node = id_find(links->nodes, term);

        CHECK_FOR_INTERRUPTS();
        for (int i = 0; node != NULL && i < node->next[is_backward].count; i++) {
            bool is_new;

            id_enter(seen, node->next[is_backward].ids[i], sizeof(TermId), &is_new);
            if (is_new)
                ids_append(found, node->next[is_backward].ids[i]);
        }
    }
    hash_destroy(seen);
    ids_sort(found);
    return found;
}

static bool is_membership_property(TermId term)
{
    static const char prefix[] = RDF_NS "_";
    const char *iri = dictionary_term(term).text;

    if (strncmp(iri, prefix, strlen(prefix)) != 0)
        return false;
    iri += strlen(prefix);
    return *iri >= '1' && strspn(iri, "0123456789") == strlen(iri);
}

static void add_property_links(Links *links)
{
    IdList declared = told_subjects(KNOWN(RDF_TYPE), KNOWN(RDFS_MEMBERSHIP_PROPERTY));

    each_id(property, stored_predicates()) {
        enter(links, property);
        if (is_membership_property(property))
            add_link(links, property, KNOWN(RDFS_MEMBER));
    }
    enter(links, KNOWN(RDF_TYPE));
    enter(links, KNOWN(RDFS_SUB_CLASS_OF));
    enter(links, KNOWN(RDFS_SUB_PROPERTY_OF));
    each_id(property, &declared)
        add_link(links, property, KNOWN(RDFS_MEMBER));
    each_id(property, owl_properties.all())
        enter(links, property);
    for (KnownTerm own = RDFS_DOMAIN; own <= RDFS_COMMENT; own++) /* OntoQL's concepts have these */
        enter(links, KNOWN(own));
}

static void add_class_links(Links *links)
{
    IdList datatypes = told_subjects(KNOWN(RDF_TYPE), KNOWN(RDFS_DATATYPE));

    each_id(datatype, &datatypes)
        add_link(links, datatype, KNOWN(RDFS_LITERAL));
    each_id(class_id, class_descendants(ROOT_CLASS)) {
        IdList parents = concept_is_own(class_id) ? class_declared_parents(class_id) : (IdList){0};

        if (concept_term(class_id) != NO_TERM)
            enter(links, concept_term(class_id));
        each_id(parent, &parents)
            add_link(links, concept_term(class_id),
                     parent == ROOT_CLASS ? NO_TERM : concept_term(parent));
    }
    each_id(term, &links->terms)
        add_link(links, term, KNOWN(RDFS_RESOURCE));
}

static const IdList *properties_below(TermId term);

static void *load_links(TermId predicate)
{
    Links *links = new_zeroed(Links);
    const IdList *spellings;

    links->nodes = id_table(sizeof(Linked));
    for (size_t i = 0; i < lengthof(axioms); i++) {
        if (KNOWN(axioms[i][1]) == predicate)
            add_link(links, KNOWN(axioms[i][0]), KNOWN(axioms[i][2]));
    }
    add_told(links, predicate);
    spellings = predicate == KNOWN(RDFS_SUB_PROPERTY_OF) ? reachable(links, predicate, true)
                                                         : properties_below(predicate);
    each_id(spelling, spellings) {
        if (spelling != predicate)
            add_told(links, spelling);
    }
    if (predicate == KNOWN(RDFS_SUB_PROPERTY_OF))
        add_property_links(links);
    if (predicate == KNOWN(RDFS_SUB_CLASS_OF))
        add_class_links(links);
    ids_sort(&links->terms);
    return links;
}

static const Links *links_of(KnownTerm predicate)
{
    return catalog_cached(load_links, KNOWN(predicate));
}

static void *load_classes_above(TermId term)
{
    return reachable(links_of(RDFS_SUB_CLASS_OF), term, false);
}

static void *load_classes_below(TermId term)
{
    return reachable(links_of(RDFS_SUB_CLASS_OF), term, true);
}

static void *load_properties_above(TermId term)
{
    return reachable(links_of(RDFS_SUB_PROPERTY_OF), term, false);
}

static void *load_properties_below(TermId term)
{
    return reachable(links_of(RDFS_SUB_PROPERTY_OF), term, true);
}

static const IdList *all_classes(void)
{
    return &links_of(RDFS_SUB_CLASS_OF)->terms;
}

static const IdList *classes_above(TermId term)
{
    return catalog_cached(load_classes_above, term);
}

static const IdList *classes_below(TermId term)
{
    return catalog_cached(load_classes_below, term);
}

static const IdList *all_properties(void)
{
    return &links_of(RDFS_SUB_PROPERTY_OF)->terms;
}

static const IdList *properties_above(TermId term)
{
    return catalog_cached(load_properties_above, term);
}

static const IdList *properties_below(TermId term)
{
    return catalog_cached(load_properties_below, term);
}

const Hierarchy rdfs_classes = {all_classes, classes_above, classes_below};
const Hierarchy rdfs_properties = {all_properties, properties_above, properties_below};

IdList rdfs_types_of_end(TermId property, bool of_object)
{
    const Links *links = links_of(of_object ? RDFS_RANGE : RDFS_DOMAIN);
    IdList types = {0};

    each_id(above, properties_above(property)) {
        const Linked *node = id_find(links->nodes, above);

        for (int i = 0; node != NULL && i < node->next[0].count; i++)
            ids_append_all(&types, classes_above(node->next[0].ids[i]));
    }
    ids_append(&types, KNOWN(RDFS_RESOURCE));
    ids_sort(&types);
    return types;
}
