"""Unions and large joins are searched, not read whole, and give what their triples imply."""

import random
from collections import Counter

import pytest
import rdflib

EX = "http://example.org/"
PREFIXES = f"PREFIX : <{EX}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> "


def load(db, nodes):
    db.sql("SELECT ontodb.load(%s::text, 'turtle')", PREFIXES + """
        :next rdfs:domain :Node ; rdfs:subPropertyOf :near . :n1 :note [ :says [ :is :n2 ] ] .
        """ + " ".join(f":n{n} :next :n{n + 1} ; :half :n{n // 2} ; :tag :t{n % 7} ."
                       for n in range(nodes) if n % 10 != 9))


def most_rows_read(db, query):
    """By any one node of the plan."""
    def most(node):
        own = (node["Actual Rows"] + node.get("Rows Removed by Filter", 0)) * node["Actual Loops"]
        return max([own, *map(most, node.get("Plans", []))])

    [([plan],)] = db.sql(f"EXPLAIN (ANALYZE, FORMAT JSON) SELECT sparql($${PREFIXES}{query}$$)")
    assert plan["Plan"]["Actual Rows"] > 0
    return most(plan["Plan"])


@pytest.fixture(scope="module")
def chains(module_db):
    load(module_db, 10000)
    return module_db


@pytest.mark.parametrize("query", [
    "DESCRIBE :n1",
    "DESCRIBE ?x { ?x :half :n20 }",
    "SELECT * { ?x :half :n20 ; ?p ?o }",
    "SELECT * { ?y ?q ?z . ?x ?p ?y . ?x :next :n21 FILTER (?p = :half) }",
    "SELECT * { ?s :tag ?t ; ?p ?o . ?o :half :n20 }",
    "SELECT * { ?x :half :n20 OPTIONAL { ?x ?p ?o } }",
    "SELECT * { ?x :half :n20 FILTER EXISTS { ?x ?p ?o } }",
    "SELECT * { ?x :half :n20 { ?x :next ?y } UNION { ?y :half ?x } }",
    "SELECT * { :n20 (:next|:tag)+ ?y }",
    "SELECT * { :n20 (!(:half|:near))+ ?y }"])
def test_a_selective_query_reads_little(chains, query):
    assert most_rows_read(chains, query) < 500


def test_a_star_of_thirty_patterns_is_one_pipeline_from_its_selective_end(chains):
    star = " ".join(f"?x :{('next', 'tag', 'half')[n % 3]} ?v{n} ." for n in range(29))
    query = f"SELECT sparql($${PREFIXES} SELECT ?x ?v0 {{ {star} ?x :half :n20 }}$$)"
    assert sorted(chains.sql(query)) == [(EX + "n40", EX + "n41"), (EX + "n41", EX + "n42")]
    [([plan],)] = chains.sql(f"EXPLAIN (FORMAT JSON) {query}")
    assert "Step 30" in plan["Plan"] and " o = '" in plan["Plan"]["Step 1"]


def random_group(chance, depth=0):
    def node():
        return chance.choice(["?a", "?b", "?c", "?a", "?b", f":n{chance.randrange(8)}"])

    def pattern():
        predicate = chance.choice(["?p", "?q", "?p", ":next", ":half", "(:next|:half)"])
        return f"{node()} {predicate} {node()} ."

    group = " ".join(pattern() for _ in range(chance.randint(1, 2)))
    if depth == 0:
        group += chance.choice([
            pattern(), f"OPTIONAL {{ {random_group(chance, 1)} }}",
            f"FILTER {chance.choice(['', 'NOT '])}EXISTS {{ {pattern()} }}",
            f"{{ {pattern()} }} UNION {{ {pattern()} }}"])
    return group


@pytest.mark.parametrize("entailment", ["none", "rdfs", "owl"])
@pytest.mark.parametrize("has_instances", [False, True])
def test_random_patterns_agree_with_rdflib_on_the_entailed_triples(db, entailment, has_instances):
    if has_instances:
        db.ontoql(f"""SET NAMESPACE '{EX}'; CREATE #Class Part (PROPERTIES (fits REF(Part)));
                      CREATE EXTENT OF Part (fits); INSERT INTO Part (oid, iri, fits)
                      VALUES (1, '{EX}n3', 1), (2, '{EX}n4', 1)""")
    db.sql("SELECT ontodb.load(%s::text, 'turtle')", PREFIXES + ":next rdfs:domain :Node . "
           + " ".join(f":n{n} :next :n{(n + 1) % 8} ; :half :n{n // 2} ." for n in range(8)))
    db.sql(f"SET ontodb.entailment = {entailment}")
    [(triples,)] = db.sql("SELECT sparql_results('CONSTRUCT WHERE { ?s ?p ?o }', 'ntriples')")
    graph = rdflib.Graph().parse(data=triples, format="nt")
    chance = random.Random(f"{entailment}{has_instances}")
    answered = 0
    for _ in range(40):
        individuals = " && ".join(f"(!BOUND(?{v}) || STRSTARTS(STR(?{v}), '{EX}n'))" for v in "abc")
        query = f"{PREFIXES} SELECT ?a ?b ?c ?p {{ {random_group(chance)} FILTER ({individuals}) }}"
        expected = Counter(tuple(value and str(value) for value in row)
                           for row in graph.query(query))
        del expected[None, None, None, None]  # which rdflib leaves out
        actual = Counter(db.sql(f"SELECT sparql($${query}$$)"))
        del actual[None, None, None, None]
        assert actual == expected, query
        answered += bool(expected)
    assert answered > 15


@pytest.mark.parametrize("pattern", ["?s ?p ?o . ?o ?q ?z", "?s :next ?o OPTIONAL { ?o ?q ?z }",
                                     "?s :next ?o . ?o ?q ?z"])
def test_a_union_is_read_whole_for_many_values(chains, pattern):
    lines = chains.sql("SELECT ontodb.explain(%s)", f"{PREFIXES} SELECT * {{ {pattern} }}")
    assert "Union all" in str(lines) and "probe union" not in str(lines)


def test_typed_data_and_its_ontology_are_searched_by_subject_alone(db):
    classes = " ".join(f"CREATE #Class C{n} (PROPERTIES (v{n} INT));" for n in range(3000))
    db.ontoql(f"""SET NAMESPACE '{EX}'; {classes}
                  CREATE #Class T (PROPERTIES (w INT)); CREATE EXTENT OF T (w);
                  INSERT INTO T (oid, w) SELECT n, n FROM generate_series(1, 2000) AS g(n)""")
    load(db, 300)
    db.sql("ANALYZE")
    assert most_rows_read(db, f"DESCRIBE <{EX}id/7> :C5 :n1") < 200
    for pattern in ("?s ?p ?x", "OPTIONAL { ?s ?p ?x }"):  # each triple is read once
        assert most_rows_read(db, f"SELECT * {{ ?x :tag :t1 . {pattern} }}") < 30000
