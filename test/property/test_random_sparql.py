"""Random queries over random graphs have the answers that rdflib gives."""

import os
from random import Random

import pytest
import rdflib
from rdflib.plugins.sparql import evaluate

import random_sparql
from conformance import answers
from conformance.terms import Term, difference, from_rdflib

SEEDS = int(os.environ.get("ONTODB_SPARQL_SEEDS", 4))
QUERIES = 40


def load_both(db, random):
    dataset = rdflib.Dataset()
    for name in (None, "http://example.org/g1", "http://example.org/g2"):
        text = random_sparql.PROLOGUE + random_sparql.triples(random, ["_:x"])
        db.sql("SELECT ontodb.load(%s::text, 'turtle', NULL, %s)", text, name)
        graph = dataset.graph(rdflib.URIRef(name)) if name else dataset.default_context
        graph += rdflib.Graph().parse(data=text, format="turtle")
    return dataset


def multiset_join(context, join):
    """rdflib's own join drops the repeated solutions of its right side."""
    rights = list(evaluate.evalPart(context, join.p2))
    return (left.merge(right) for left in evaluate.evalPart(context, join.p1)
            for right in rights if left.compatible(right))


def rdflib_answer(dataset, query):
    result = dataset.query(query)
    if result.type == "ASK":
        return result.askAnswer
    return answers.Solutions([str(name) for name in result.vars],
                             [{str(name): from_rdflib(node) for name, node in binding.items()}
                              for binding in result.bindings])


@pytest.mark.parametrize("seed", range(SEEDS))
def test_answers_agree_with_rdflib(db, seed, monkeypatch):
    monkeypatch.setattr("rdflib.plugins.sparql.SPARQL_LOAD_GRAPHS", False)
    monkeypatch.setattr("rdflib.plugins.sparql.SPARQL_DEFAULT_GRAPH_UNION", False)
    monkeypatch.setattr(evaluate, "evalJoin", multiset_join)
    random = Random(seed)
    db.sql("SET ontodb.entailment = none")
    dataset = load_both(db, random)
    with_rows = 0
    for _ in range(QUERIES):
        query = random_sparql.PROLOGUE + random_sparql.query(random)
        found = answers.read_json(db.sql("SELECT sparql_results(%s, 'json')", query)[0][0])
        problem = answers.compare(found, rdflib_answer(dataset, query), query)
        assert problem is None, f"{query}\n{problem}"
        with_rows += bool(getattr(found, "bindings", found))
    assert with_rows > QUERIES / 4


def rings(*sizes):
    return [(Term("blank", f"{ring}.{n}"), Term("blank", f"{ring}.{(n + 1) % size}"))
            for ring, size in enumerate(sizes) for n in range(size)]


def test_the_comparison_renames_blank_nodes_one_to_one():
    assert difference(rings(2, 4), rings(4, 2)) is None
    assert difference(rings(3, 3), rings(6)) is not None
    assert difference(rings(1) * 2, rings(1)) is not None


def test_the_comparison_heeds_order_only_where_it_is_fixed():
    def solutions(*rows):
        return answers.read_csv("\n".join(["key,value", *rows]))

    ordered = "SELECT * { ?key ?p ?value } ORDER BY ?key"
    expected = solutions("1,a", "1,b", "2,c")
    assert answers.compare(solutions("1,b", "1,a", "2,c"), expected, ordered) is None
    assert answers.compare(solutions("2,c", "1,a", "1,b"), expected, ordered) is not None
    assert answers.compare(solutions("2,c", "1,a", "1,b"), expected, f"{{ {ordered} }}") is None
