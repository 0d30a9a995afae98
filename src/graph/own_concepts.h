/*
 * The classes and properties that were made in OntoQL, as RDF sees them. Needs catalog_run().
 *
 * In SQL:
 *   ontodb.concept_term(element bigint) bigint   the id of a concept's IRI
 *   ontodb.element_term(element bigint) term     its IRI, or a blank node for another element
 *   ontodb.ontology_triples(s bigint, p bigint, o term), a view: each such concept's rdf:type,
 *       superclasses, domain, range, labels and comments, less what the default graph also asserts
 */
#ifndef ONTODB_OWN_CONCEPTS_H
#define ONTODB_OWN_CONCEPTS_H

#include "catalog/ontology.h"
#include "rdf/vocabulary.h"

/* Of any origin; NO_ELEMENT if there is none. owl:Thing gives none. */
ElementId class_with_iri(const char *iri);

/* NULL unless it was made in OntoQL. The default graph stores no triple with such a predicate. */
const Property *own_property(const char *iri);

/* Whether ontodb.ontology_triples may hold such a triple. NULL stands for any term. */
bool own_concepts_may_match(const Term *predicate, const Term *object);

/*
 * True if the class, and unless `only` those below it, has no definition, and can have no loaded
 * individual before the catalog's generation changes.
 */
bool class_has_only_typed_instances(ElementId class_id, bool only);

/* Of any origin. NO_ELEMENT or NO_TERM if there is none; Root's term is owl:Thing. */
ElementId concept_with_term(TermId term);
TermId concept_term(ElementId concept);

/* Whether it is a concept that was made in OntoQL. */
bool concept_is_own(ElementId concept);

/* The id for a concept's IRI; NO_TERM if RDF cannot have it, as in a database in Latin-1. */
TermId concept_term_add(const char *iri);

/* The class or datatype that RDF gives as the range; NO_TERM if it has none. */
TermId range_term(const Datatype *range);

#endif
