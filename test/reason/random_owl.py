"""Seeded random ontologies in OWL 2 EL and RL, written as Turtle and in functional syntax.

An expression or axiom is a tuple that starts with its name in functional syntax.
"""

import itertools
import random

NS = "http://example.org/r#"
PREFIXES = f"""PREFIX : <{NS}>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
"""
CLASSES = [f":C{n}" for n in range(9)]
INDIVIDUALS = [f":i{n}" for n in range(7)]
# Only a later property is ever above an earlier one, and only the last two have chains.
SIMPLE = [":p0", ":p1", ":p2"]
PROPERTIES = SIMPLE + [":p3", ":p4"]


class Generator:
    def __init__(self, seed, profile):
        self.random = random.Random(f"{profile}{seed}")
        self.is_rl = profile != "EL"
        self.is_el = profile != "RL"
        self.nominal_weight = self.random.choice([0, 1, 1])

    def pick(self, *choices):
        """Calls one of the (weight, function) pairs."""
        weights, makers = zip(*choices)
        return self.random.choices(makers, weights)[0]()

    def named(self):
        return self.random.choice(CLASSES)

    def individual(self):
        return self.random.choice(INDIVIDUALS)

    def role(self, among=PROPERTIES):
        name = self.random.choice(among)
        return ("ObjectInverseOf", name) if self.is_rl and self.random.random() < 0.2 else name

    def shared_forms(self, operand):
        return [(3, lambda: ("ObjectIntersectionOf", operand(), operand())),
                (self.nominal_weight, lambda: ("ObjectHasValue", self.role(), self.individual())),
                (0.4 * self.is_el, lambda: ("ObjectHasSelf", self.random.choice(SIMPLE)))]

    def left(self, depth=2):
        def operand():
            return self.left(depth - 1)
        return self.named() if depth == 0 else self.pick(
            (6, self.named), *self.shared_forms(operand),
            (4, lambda: ("ObjectSomeValuesFrom", self.role(), operand())),
            (0.5, lambda: ("ObjectSomeValuesFrom", self.role(), "owl:Thing")),
            (self.nominal_weight / 2, lambda: ("ObjectOneOf", self.individual())),
            (self.is_rl, lambda: ("ObjectUnionOf", operand(), operand())))

    def right(self, depth=2):
        def operand():
            return self.right(depth - 1)
        return self.named() if depth == 0 else self.pick(
            (6, self.named), *self.shared_forms(operand),
            (5 * self.is_el, lambda: ("ObjectSomeValuesFrom", self.role(), operand())),
            (self.is_el * self.nominal_weight / 5, lambda: ("ObjectOneOf", self.individual())),
            (3 * self.is_rl, lambda: ("ObjectAllValuesFrom", self.role(), operand())),
            (0.7 * self.is_rl,
             lambda: ("ObjectMaxCardinality", "1", self.role(SIMPLE), self.named())))

    def sub_property(self):
        low, high = sorted(self.random.sample(PROPERTIES, 2))
        return "SubObjectPropertyOf", self.role([low]), high

    def chain(self):
        result = self.random.choice(PROPERTIES[3:])
        lower = PROPERTIES[:PROPERTIES.index(result)]
        steps = [self.role(lower) for _ in range(self.random.choice([2, 2, 3]))]
        if self.random.random() < 0.4:
            steps[self.random.choice([0, -1])] = result
        return "SubObjectPropertyOf", ("ObjectPropertyChain", *steps), result

    def axiom(self):
        return self.pick(
            (14, lambda: ("SubClassOf", self.left(), self.right())),
            (2 * (not self.is_rl), lambda: ("EquivalentClasses", self.named(), self.right())),
            (0.3, lambda: ("DisjointClasses", *self.random.sample(CLASSES, 2))),
            (1, lambda: ("ObjectPropertyDomain", self.role(), self.named())),
            (1, lambda: ("ObjectPropertyRange", self.role(), self.named())),
            (2, self.sub_property), (1.5, self.chain),
            (1, lambda: ("TransitiveObjectProperty", self.random.choice(PROPERTIES[3:]))),
            (0.2 * self.is_el, lambda: ("ReflexiveObjectProperty", self.random.choice(SIMPLE))),
            (0.4 * self.is_rl, lambda: ("SymmetricObjectProperty", self.random.choice(SIMPLE))),
            (0.5 * self.is_rl, lambda: ("FunctionalObjectProperty", self.role(SIMPLE))))

    def fact(self):
        return self.pick(
            (8, lambda: ("ClassAssertion", self.named(), self.individual())),
            (12, lambda: ("ObjectPropertyAssertion", self.random.choice(PROPERTIES),
                          self.individual(), self.individual())),
            (0.7, lambda: ("SameIndividual", *self.random.sample(INDIVIDUALS, 2))),
            (0.2, lambda: ("DifferentIndividuals", *self.random.sample(INDIVIDUALS, 2))))

    def ontology(self):
        return ([self.axiom() for _ in range(self.random.randint(6, 18))]
                + [self.fact() for _ in range(self.random.randint(4, 14))])


def functional(node):
    return node if isinstance(node, str) else f"{node[0]}({' '.join(map(functional, node[1:]))})"


def functional_document(axioms, classes=CLASSES, properties=PROPERTIES, individuals=INDIVIDUALS):
    declared = itertools.chain((("Class", name) for name in classes),
                               (("ObjectProperty", name) for name in properties),
                               (("NamedIndividual", name) for name in individuals))
    lines = [functional(axiom) for axiom in [("Declaration", item) for item in declared] + axioms]
    return "\n".join([f"Prefix(:=<{NS}>)", "Prefix(owl:=<http://www.w3.org/2002/07/owl#>)",
                      "Ontology(<http://example.org/r>", *lines, ")"])


TURTLE = {
    "ObjectInverseOf": "[ owl:inverseOf {0} ]",
    "ObjectIntersectionOf": "[ owl:intersectionOf ({all}) ]",
    "ObjectUnionOf": "[ owl:unionOf ({all}) ]",
    "ObjectOneOf": "[ owl:oneOf ({all}) ]",
    "ObjectSomeValuesFrom": "[ owl:onProperty {0} ; owl:someValuesFrom {1} ]",
    "ObjectAllValuesFrom": "[ owl:onProperty {0} ; owl:allValuesFrom {1} ]",
    "ObjectHasValue": "[ owl:onProperty {0} ; owl:hasValue {1} ]",
    "ObjectHasSelf": "[ owl:onProperty {0} ; owl:hasSelf true ]",
    "ObjectMaxCardinality":
        "[ owl:onProperty {1} ; owl:maxQualifiedCardinality {0} ; owl:onClass {2} ]",
    "ObjectPropertyChain": "({all})",
    "SubClassOf": "{0} rdfs:subClassOf {1} .",
    "EquivalentClasses": "{0} owl:equivalentClass {1} .",
    "DisjointClasses": "{0} owl:disjointWith {1} .",
    "ObjectPropertyDomain": "{0} rdfs:domain {1} .",
    "ObjectPropertyRange": "{0} rdfs:range {1} .",
    "SubObjectPropertyOf": "{0} rdfs:subPropertyOf {1} .",
    "TransitiveObjectProperty": "{0} a owl:TransitiveProperty .",
    "ReflexiveObjectProperty": "{0} a owl:ReflexiveProperty .",
    "SymmetricObjectProperty": "{0} a owl:SymmetricProperty .",
    "FunctionalObjectProperty": "{0} a owl:FunctionalProperty .",
    "ClassAssertion": "{1} a {0} .",
    "ObjectPropertyAssertion": "{1} {0} {2} .",
    "SameIndividual": "{0} owl:sameAs {1} .",
    "DifferentIndividuals": "{0} owl:differentFrom {1} .",
}


def turtle(node):
    if isinstance(node, str):
        return node
    parts = [turtle(part) for part in node[1:]]
    if node[1][0] == "ObjectPropertyChain":
        return f"{parts[1]} owl:propertyChainAxiom {parts[0]} ."
    return TURTLE[node[0]].format(*parts, all=" ".join(parts))
