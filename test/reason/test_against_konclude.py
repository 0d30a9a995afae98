"""The hierarchy and the types are those that Konclude finds. ONTODB_SEEDS asks for more seeds."""

import os

import pytest
import rdflib
from rdflib import OWL, RDF, RDFS, XSD

import konclude
from random_owl import CLASSES, INDIVIDUALS, SIMPLE, Generator, functional_document, turtle
from reasoned import closure, links, load, short, types, violations

SEEDS = range(int(os.environ.get("ONTODB_SEEDS", 20)))
NAMES = [name[1:] for name in CLASSES]
VOCABULARIES = (str(OWL), str(RDF), str(RDFS), str(XSD))


def hierarchy(pairs):
    """For each class its superclasses, or just owl:Nothing."""
    above = closure(set(pairs) | {(name, "Thing") for name in NAMES})
    return {name: {"Nothing"} if (name, "Nothing") in above
            else {other for other in NAMES if (name, other) in above} for name in NAMES}


@pytest.mark.parametrize("profile", ["EL", "RL"])
@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_ontology_gives_the_same_hierarchy_and_types(tx, tmp_path, profile, seed):
    axioms = Generator(seed, profile).ontology()
    document = tmp_path / "ontology.ofn"
    # Konclude 0.7 can miss that a triple from an individual to itself satisfies hasSelf.
    loops = [("ClassAssertion", ("ObjectHasSelf", axiom[1]), axiom[2]) for axiom in axioms
             if axiom[0] == "ObjectPropertyAssertion"
             and axiom[1] in SIMPLE and axiom[2] == axiom[3]]
    document.write_text(functional_document(axioms + loops))
    load(tx, "\n".join([*map(turtle, axioms), *(f"{name} a owl:Thing ." for name in INDIVIDUALS)]))
    assert tx.sql("TABLE ontodb.unused_axioms") == []

    expected = konclude.links(document)
    clashes = [subject for subject, _ in violations(tx) if subject not in NAMES]
    assert bool(clashes) == (expected is None)
    if expected is None:
        return
    assert hierarchy(links(tx)) == hierarchy((short(a), short(b)) for a, b in expected)
    assert {(individual, name) for individual, names in types(tx).items() for name in names} == {
        (short(individual), short(name)) for individual, name in konclude.class_assertions(document)
        if short(name) != "Thing"}


def stand_in_for_imports(graph):
    """Konclude would fetch them, and cannot read axioms on the terms that only they declare."""
    def declare(terms, kind):
        for term in list(terms):
            if isinstance(term, rdflib.URIRef) and (term, RDF.type, None) not in graph \
                    and not str(term).startswith(VOCABULARIES):
                graph.add((term, RDF.type, kind))

    graph.remove((None, OWL.imports, None))
    graph.remove((None, RDFS.subPropertyOf, OWL.topDataProperty))
    for sub, above in list(graph.subject_objects(RDFS.subPropertyOf)):
        if (sub, RDF.type, OWL.DatatypeProperty) in graph:
            declare([above], OWL.DatatypeProperty)
    chains = OWL.propertyChainAxiom / (RDF.rest * "*") / RDF.first
    declare(graph.objects(None, RDFS.subPropertyOf | OWL.onProperty | OWL.inverseOf | chains),
            OWL.ObjectProperty)
    declare(graph.objects(None, RDFS.subClassOf | RDFS.domain | RDFS.range | RDF.first
                          | OWL.someValuesFrom | OWL.allValuesFrom | OWL.complementOf
                          | OWL.disjointWith | OWL.equivalentClass), OWL.Class)


@pytest.mark.parametrize("files", [
    ["iof-core.rdf"], ["gufo.ttl"], ["gufo.ttl", "gufo-example-objects-and-parts.ttl"]])
def test_a_public_ontology_gives_nothing_that_konclude_does_not(tx, tmp_path, test_data, files):
    graph = rdflib.Graph()
    for name in files:
        graph.parse(test_data / "ontologies" / name)
    stand_in_for_imports(graph)
    document = tmp_path / "ontology.ttl"
    document.write_text(graph.serialize(format="nt"))
    load(tx, document.read_text())

    ours = closure(links(tx, str))
    told = closure((str(a), str(b)) for a, b in graph.subject_objects(RDFS.subClassOf))
    assert ours <= closure(konclude.links(document))
    assert ours >= {pair for pair in told if all(iri.startswith("http") for iri in pair)
                    and pair[1] != str(OWL.Thing)}
    assert violations(tx) == []

    realised = konclude.class_assertions(document)
    assert {(individual, name) for individual, names in types(tx, name=str).items()
            for name in names if not name.startswith(VOCABULARIES)} <= realised
