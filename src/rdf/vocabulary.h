/* Term ids, and the terms that have the same id in every database. */
#ifndef ONTODB_VOCABULARY_H
#define ONTODB_VOCABULARY_H

#include "rdf/term.h"

/*
 * One space holds the ids of terms and the oids of typed instances. The dictionary's own lie in
 * [FIRST_TERM, 2 * FIRST_TERM), where no typed instance may choose an oid.
 */
typedef int64 TermId;

#define NO_TERM INT64CONST(0) /* also the default graph */
#define FIRST_TERM INT64CONST(100000000000000)

#define SDLE_NS "http://pellet.owldl.com/ns/sdle#"

/* The order is part of the storage format: add only at the end. */
#define VOCABULARY(X)                                                                              \
    X(RDF_TYPE, RDF_NS "type")                                                                     \
    X(RDF_PROPERTY, RDF_NS "Property")                                                             \
    X(RDF_FIRST, RDF_NS "first")                                                                   \
    X(RDF_REST, RDF_NS "rest")                                                                     \
    X(RDF_NIL, RDF_NS "nil")                                                                       \
    X(RDF_LANG_STRING, RDF_NS "langString")                                                        \
    X(RDFS_CLASS, RDFS_NS "Class")                                                                 \
    X(RDFS_RESOURCE, RDFS_NS "Resource")                                                           \
    X(RDFS_LITERAL, RDFS_NS "Literal")                                                             \
    X(RDFS_DATATYPE, RDFS_NS "Datatype")                                                           \
    X(RDFS_SUB_CLASS_OF, RDFS_NS "subClassOf")                                                     \
    X(RDFS_SUB_PROPERTY_OF, RDFS_NS "subPropertyOf")                                               \
    X(RDFS_DOMAIN, RDFS_NS "domain")                                                               \
    X(RDFS_RANGE, RDFS_NS "range")                                                                 \
    X(RDFS_LABEL, RDFS_NS "label")                                                                 \
    X(RDFS_COMMENT, RDFS_NS "comment")                                                             \
    X(SKOS_DEFINITION, "http://www.w3.org/2004/02/skos/core#definition")                           \
    X(XSD_STRING, XSD_NS "string")                                                                 \
    X(XSD_BOOLEAN, XSD_NS "boolean")                                                               \
    X(XSD_INTEGER, XSD_NS "integer")                                                               \
    X(XSD_DECIMAL, XSD_NS "decimal")                                                               \
    X(XSD_DOUBLE, XSD_NS "double")                                                                 \
    X(XSD_DATE, XSD_NS "date")                                                                     \
    X(XSD_DATE_TIME, XSD_NS "dateTime")                                                            \
    X(XSD_ANY_URI, XSD_NS "anyURI")                                                                \
    X(OWL_ONTOLOGY, OWL_NS "Ontology")                                                             \
    X(OWL_IMPORTS, OWL_NS "imports")                                                               \
    X(OWL_CLASS, OWL_NS "Class")                                                                   \
    X(OWL_THING, OWL_NS "Thing")                                                                   \
    X(OWL_NOTHING, OWL_NS "Nothing")                                                               \
    X(OWL_NAMED_INDIVIDUAL, OWL_NS "NamedIndividual")                                              \
    X(OWL_OBJECT_PROPERTY, OWL_NS "ObjectProperty")                                                \
    X(OWL_DATATYPE_PROPERTY, OWL_NS "DatatypeProperty")                                            \
    X(OWL_ANNOTATION_PROPERTY, OWL_NS "AnnotationProperty")                                        \
    X(OWL_FUNCTIONAL_PROPERTY, OWL_NS "FunctionalProperty")                                        \
    X(OWL_INVERSE_FUNCTIONAL_PROPERTY, OWL_NS "InverseFunctionalProperty")                         \
    X(OWL_TRANSITIVE_PROPERTY, OWL_NS "TransitiveProperty")                                        \
    X(OWL_SYMMETRIC_PROPERTY, OWL_NS "SymmetricProperty")                                          \
    X(OWL_ASYMMETRIC_PROPERTY, OWL_NS "AsymmetricProperty")                                        \
    X(OWL_REFLEXIVE_PROPERTY, OWL_NS "ReflexiveProperty")                                          \
    X(OWL_IRREFLEXIVE_PROPERTY, OWL_NS "IrreflexiveProperty")                                      \
    X(OWL_TOP_OBJECT_PROPERTY, OWL_NS "topObjectProperty")                                         \
    X(OWL_BOTTOM_OBJECT_PROPERTY, OWL_NS "bottomObjectProperty")                                   \
    X(OWL_TOP_DATA_PROPERTY, OWL_NS "topDataProperty")                                             \
    X(OWL_BOTTOM_DATA_PROPERTY, OWL_NS "bottomDataProperty")                                       \
    X(OWL_EQUIVALENT_CLASS, OWL_NS "equivalentClass")                                              \
    X(OWL_EQUIVALENT_PROPERTY, OWL_NS "equivalentProperty")                                        \
    X(OWL_DISJOINT_WITH, OWL_NS "disjointWith")                                                    \
    X(OWL_DISJOINT_UNION_OF, OWL_NS "disjointUnionOf")                                             \
    X(OWL_PROPERTY_DISJOINT_WITH, OWL_NS "propertyDisjointWith")                                   \
    X(OWL_ALL_DISJOINT_CLASSES, OWL_NS "AllDisjointClasses")                                       \
    X(OWL_ALL_DISJOINT_PROPERTIES, OWL_NS "AllDisjointProperties")                                 \
    X(OWL_ALL_DIFFERENT, OWL_NS "AllDifferent")                                                    \
    X(OWL_MEMBERS, OWL_NS "members")                                                               \
    X(OWL_DISTINCT_MEMBERS, OWL_NS "distinctMembers")                                              \
    X(OWL_SAME_AS, OWL_NS "sameAs")                                                                \
    X(OWL_DIFFERENT_FROM, OWL_NS "differentFrom")                                                  \
    X(OWL_INVERSE_OF, OWL_NS "inverseOf")                                                          \
    X(OWL_PROPERTY_CHAIN_AXIOM, OWL_NS "propertyChainAxiom")                                       \
    X(OWL_HAS_KEY, OWL_NS "hasKey")                                                                \
    X(OWL_INTERSECTION_OF, OWL_NS "intersectionOf")                                                \
    X(OWL_UNION_OF, OWL_NS "unionOf")                                                              \
    X(OWL_COMPLEMENT_OF, OWL_NS "complementOf")                                                    \
    X(OWL_ONE_OF, OWL_NS "oneOf")                                                                  \
    X(OWL_RESTRICTION, OWL_NS "Restriction")                                                       \
    X(OWL_ON_PROPERTY, OWL_NS "onProperty")                                                        \
    X(OWL_SOME_VALUES_FROM, OWL_NS "someValuesFrom")                                               \
    X(OWL_ALL_VALUES_FROM, OWL_NS "allValuesFrom")                                                 \
    X(OWL_HAS_VALUE, OWL_NS "hasValue")                                                            \
    X(OWL_HAS_SELF, OWL_NS "hasSelf")                                                              \
    X(OWL_CARDINALITY, OWL_NS "cardinality")                                                       \
    X(OWL_MIN_CARDINALITY, OWL_NS "minCardinality")                                                \
    X(OWL_MAX_CARDINALITY, OWL_NS "maxCardinality")                                                \
    X(OWL_QUALIFIED_CARDINALITY, OWL_NS "qualifiedCardinality")                                    \
    X(OWL_MIN_QUALIFIED_CARDINALITY, OWL_NS "minQualifiedCardinality")                             \
    X(OWL_MAX_QUALIFIED_CARDINALITY, OWL_NS "maxQualifiedCardinality")                             \
    X(OWL_ON_CLASS, OWL_NS "onClass")                                                              \
    X(OWL_ON_DATA_RANGE, OWL_NS "onDataRange")                                                     \
    X(OWL_ON_DATATYPE, OWL_NS "onDatatype")                                                        \
    X(OWL_WITH_RESTRICTIONS, OWL_NS "withRestrictions")                                            \
    X(OWL_DATATYPE_COMPLEMENT_OF, OWL_NS "datatypeComplementOf")                                   \
    X(OWL_NEGATIVE_PROPERTY_ASSERTION, OWL_NS "NegativePropertyAssertion")                         \
    X(OWL_SOURCE_INDIVIDUAL, OWL_NS "sourceIndividual")                                            \
    X(OWL_ASSERTION_PROPERTY, OWL_NS "assertionProperty")                                          \
    X(OWL_TARGET_INDIVIDUAL, OWL_NS "targetIndividual")                                            \
    X(OWL_TARGET_VALUE, OWL_NS "targetValue")                                                      \
    X(OWL_AXIOM, OWL_NS "Axiom")                                                                   \
    X(RDF_LIST, RDF_NS "List")                                                                     \
    X(RDF_ALT, RDF_NS "Alt")                                                                       \
    X(RDF_BAG, RDF_NS "Bag")                                                                       \
    X(RDF_SEQ, RDF_NS "Seq")                                                                       \
    X(RDF_STATEMENT, RDF_NS "Statement")                                                           \
    X(RDF_SUBJECT, RDF_NS "subject")                                                               \
    X(RDF_PREDICATE, RDF_NS "predicate")                                                           \
    X(RDF_OBJECT, RDF_NS "object")                                                                 \
    X(RDFS_CONTAINER, RDFS_NS "Container")                                                         \
    X(RDFS_MEMBERSHIP_PROPERTY, RDFS_NS "ContainerMembershipProperty")                             \
    X(RDFS_MEMBER, RDFS_NS "member")                                                               \
    X(RDFS_SEE_ALSO, RDFS_NS "seeAlso")                                                            \
    X(RDFS_IS_DEFINED_BY, RDFS_NS "isDefinedBy")                                                   \
    X(SDLE_DIRECT_TYPE, SDLE_NS "directType")                                                      \
    X(SDLE_DIRECT_SUB_CLASS_OF, SDLE_NS "directSubClassOf")                                        \
    X(SDLE_STRICT_SUB_CLASS_OF, SDLE_NS "strictSubClassOf")                                        \
    X(SDLE_DIRECT_SUB_PROPERTY_OF, SDLE_NS "directSubPropertyOf")                                  \
    X(SDLE_STRICT_SUB_PROPERTY_OF, SDLE_NS "strictSubPropertyOf")

/* Enumerators are ints, so these count from 0 and KNOWN() gives the id. */
typedef enum KnownTerm {
#define X(name, iri) name,
    VOCABULARY(X)
#undef X
    KNOWN_TERM_COUNT
} KnownTerm;

#define KNOWN(term) (FIRST_TERM + (term))

/* The dictionary's sequence starts here. Known terms have no row in it. */
#define FIRST_STORED_TERM (FIRST_TERM + 1000)

#endif
