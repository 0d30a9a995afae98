/* The classes and the properties as OWL orders them: the reasoner's, with OntoQL's own. */
#include "entail/schema.h"

#include "catalog/cache.h"
#include "catalog/hierarchy.h"
#include "catalog/loaded.h"
#include "catalog/rows.h"
#include "catalog/tables.h"
#include "graph/dictionary.h"
#include "graph/own_concepts.h"
#include "graph/triple_sources.h"
#include "reason/inferences.h"

static void add_concepts(IdList *terms, const IdList *concepts)
{
    each_id(concept, concepts) {
        CHECK_FOR_INTERRUPTS();
        if (concept_term(concept) != NO_TERM)
            ids_append(terms, concept_term(concept));
    }
}

static IdList *as_set(IdList terms)
{
    IdList *set = new_zeroed(IdList);

    ids_append_all(set, &terms);
    ids_sort(set);
    return set;
}

static void *load_classes(ElementId unused)
{
    IdList classes = reasoned_classes();

    add_concepts(&classes, class_descendants(ROOT_CLASS));
    ids_append(&classes, KNOWN(OWL_THING));
    ids_append(&classes, KNOWN(OWL_NOTHING));
    return as_set(classes);
}

static const IdList *all_classes(void)
{
    return catalog_cached(load_classes, 0);
}

static bool is_class(TermId term)
{
    return class_with_term(term) != NO_ELEMENT || ids_contain(all_classes(), term);
}

static bool is_empty_class(TermId term)
{
    return term == KNOWN(OWL_NOTHING) || !class_is_satisfiable(term);
}

static void *load_classes_above(TermId term)
{
    ElementId class_id = class_with_term(term);
    IdList above = {0};

    if (!is_class(term))
        return as_set(above);
    if (is_empty_class(term))
        return unconstify(IdList *, all_classes());
    ids_append_all(&above, inferred_superclasses(term));
    if (class_id != NO_ELEMENT)
        add_concepts(&above, class_ancestors(class_id));
    return as_set(above);
}

static void *load_classes_below(TermId term)
{
    ElementId class_id = class_with_term(term);
    IdList below = {0};

    if (!is_class(term))
        return as_set(below);
    if (class_is_subsumed(KNOWN(OWL_THING), term))
        return unconstify(IdList *, all_classes());
    ids_append_all(&below, inferred_subclasses(term));
    ids_append_all(&below, inferred_subclasses(KNOWN(OWL_NOTHING)));
    if (class_id != NO_ELEMENT)
        add_concepts(&below, class_descendants(class_id));
    return as_set(below);
}

static const IdList *classes_above(TermId term)
{
    return catalog_cached(load_classes_above, term);
}

static const IdList *classes_below(TermId term)
{
    return catalog_cached(load_classes_below, term);
}

const Hierarchy owl_classes = {all_classes, classes_above, classes_below};

static void *load_stored_predicates(ElementId unused)
{
    IdList predicates = {0};

    each(TripleTable, table, triple_tables(NO_TERM, NO_TERM))
        ids_append_all(&predicates, triple_table_predicates(table));
    ids_append_all(&predicates, triple_table_predicates(quad_table()));
    return as_set(predicates);
}

const IdList *stored_predicates(void)
{
    return catalog_cached(load_stored_predicates, 0);
}

static void *load_properties(ElementId unused)
{
    IdList properties = reasoned_properties();
    IdList concepts = {0};

    rows_collect(rows_all("properties"), PROPERTIES_ID, &concepts);
    add_concepts(&properties, &concepts);
    return as_set(properties);
}

static const IdList *all_properties(void)
{
    return catalog_cached(load_properties, 0);
}

static bool is_property(TermId term)
{
    return property_with_term(term) != NO_ELEMENT || ids_contain(all_properties(), term);
}

static void *load_properties_above(TermId term)
{
    return as_set(is_property(term) ? inferred_superproperties((PropertyTerm){term, false})
                                    : (IdList){0});
}

static void *load_properties_below(TermId term)
{
    return as_set(is_property(term) ? inferred_subproperties((PropertyTerm){term, false})
                                    : (IdList){0});
}

static const IdList *properties_above(TermId term)
{
    return catalog_cached(load_properties_above, term);
}

static const IdList *properties_below(TermId term)
{
    return catalog_cached(load_properties_below, term);
}

const Hierarchy owl_properties = {all_properties, properties_above, properties_below};

static bool is_declared(TermId property, TermId kind)
{
    ElementId concept = property_with_term(property);
    IdList kinds = told_objects(property, KNOWN(RDF_TYPE));

    if (concept_is_own(concept)) {
        const Datatype *range = property_get(concept)->range;

        return (kind == KNOWN(OWL_OBJECT_PROPERTY)) ==
               ((range->item ? range->item : range)->kind == DATATYPE_REF);
    }
    if (kind == KNOWN(OWL_DATATYPE_PROPERTY) || ids_contain(&kinds, kind))
        return ids_contain(&kinds, kind);

    /* Only an object property can have an inverse, or one of these characteristics. */
    for (TermId other = KNOWN(OWL_INVERSE_FUNCTIONAL_PROPERTY);
         other <= KNOWN(OWL_IRREFLEXIVE_PROPERTY); other++) {
        if (ids_contain(&kinds, other))
            return true;
    }
    return told_objects(property, KNOWN(OWL_INVERSE_OF)).count > 0 ||
           told_subjects(KNOWN(OWL_INVERSE_OF), property).count > 0;
}

/* The kind is owl:ObjectProperty, owl:DatatypeProperty or a characteristic. */
bool property_is_of_kind(TermId property, TermId kind)
{
    if (kind != KNOWN(OWL_OBJECT_PROPERTY) && kind != KNOWN(OWL_DATATYPE_PROPERTY))
        return property_has_characteristic(property, (KnownTerm)(kind - FIRST_TERM));
    each_id(above, properties_above(property)) {
        if (is_declared(above, kind))
            return true;
    }
    return false;
}
