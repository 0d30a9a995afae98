"""Random RDFS graphs and patterns, against a closure that is computed rule by rule."""

import random
from itertools import product

import pytest

NS = "http://example.org/r#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
SUB_CLASS, SUB_PROPERTY, DOMAIN, RANGE = (
    RDFS + name for name in ("subClassOf", "subPropertyOf", "domain", "range"))
CLASSES, PROPERTIES, INDIVIDUALS = (
    [f"{NS}{letter}{n}" for n in range(count)] for letter, count in (("C", 6), ("p", 4), ("i", 6)))
SHAPES = [(CLASSES, [SUB_CLASS], CLASSES, 5), (PROPERTIES, [SUB_PROPERTY], PROPERTIES, 2),
          (PROPERTIES, [DOMAIN, RANGE], CLASSES, 3), (INDIVIDUALS, [TYPE], CLASSES, 5),
          (INDIVIDUALS, PROPERTIES, INDIVIDUALS, 10)]


def closure(graph):
    while True:
        new = set()
        for (s, p, o), (a, rule, b) in product(graph, graph):
            if a == p and rule in (SUB_PROPERTY, DOMAIN, RANGE):
                new.add((s, b, o) if rule == SUB_PROPERTY else (o if rule == RANGE else s, TYPE, b))
            if a == o and (p, rule) in ((TYPE, SUB_CLASS), (SUB_CLASS, SUB_CLASS),
                                        (SUB_PROPERTY, SUB_PROPERTY)):
                new.add((s, p, b))
        for s, p, o in graph:
            if p in (TYPE, DOMAIN, RANGE, SUB_CLASS):
                new |= {(c, SUB_CLASS, c) for c in (s, o) if c in CLASSES}
            new |= {(q, SUB_PROPERTY, q) for q in (s, p, o) if q in PROPERTIES}
        if new <= graph:
            return graph
        graph = graph | new


def random_pattern(choose):
    """A class or property variable is always bounded by the schema, to keep out the vocabulary."""
    def node():
        return choose.choice(["?x", "?x", "?y", "?z", choose.choice(INDIVIDUALS)])

    atoms = []
    for _ in range(choose.randint(1, 3)):
        atoms += choose.choice([
            [(node(), TYPE, choose.choice(CLASSES))],
            [(node(), choose.choice(PROPERTIES), node())],
            [(node(), TYPE, "?c"), ("?c", SUB_CLASS, choose.choice(CLASSES))],
            [(node(), TYPE, "?c"), ("?c", SUB_CLASS, "?d"), ("?d", SUB_CLASS, CLASSES[0])],
            [(node(), "?p", node()), ("?p", SUB_PROPERTY, choose.choice(PROPERTIES))]])
    return atoms


def solutions(graph, atoms, variables):
    found = [{}]
    for atom in atoms:
        extended = []
        for known, triple in product(found, graph):
            more = dict(known)
            if all((more.setdefault(part, term) if part[0] == "?" else part) == term
                   for part, term in zip(atom, triple)):
                extended.append(more)
        found = extended
    return sorted(tuple(solution[name] for name in variables) for solution in found)


def written(triples):
    return " ".join(" ".join(part if part[0] == "?" else f"<{part}>" for part in triple) + " ."
                    for triple in triples)


@pytest.mark.parametrize("seed", range(4))
def test_every_setting_agrees_with_the_closure(db, seed):
    choose = random.Random(seed)
    graph = {tuple(map(choose.choice, parts))
             for *parts, count in SHAPES for _ in range(count)}
    named = NS + "g" if seed % 2 else None
    db.sql("SELECT ontodb.load(%s::text, 'turtle', NULL, %s)", written(sorted(graph)), named)
    entailed = closure(graph)
    answered = 0
    for _ in range(30):
        atoms = random_pattern(choose)
        variables = sorted({part for atom in atoms for part in atom if part[0] == "?"})
        if not variables:
            continue
        expected = solutions(entailed, atoms, variables)
        answered += bool(expected)
        where = f"GRAPH <{named}> {{ {written(atoms)} }}" if named else written(atoms)
        for setting in ("rdfs", "owl", "sparql_dl"):
            db.sql(f"SET ontodb.entailment = {setting}")
            found = db.sql(f"SELECT sparql('SELECT {' '.join(variables)} {{ {where} }}')")
            assert sorted(found) == expected, f"{setting}: {where}"
    assert answered >= 5
