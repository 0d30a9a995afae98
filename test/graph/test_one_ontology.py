"""Loaded classes, properties and individuals, as OntoQL sees them."""

import csv
import lzma
import random

import pytest

NS = "http://example.org/t#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
UB = "http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#"
DEPARTMENT = "http://www.Department0.University0.edu"

LUBM = {
    "q01": "SELECT x.iri FROM GraduateStudent AS x"
           f" WHERE x.takesCourse.iri = '{DEPARTMENT}/GraduateCourse0'",
    "q02": "SELECT x.iri, y.iri, z.iri FROM GraduateStudent AS x, University AS y, Department AS z"
           " WHERE x.memberOf = z AND z.subOrganizationOf = y AND x.undergraduateDegreeFrom = y",
    "q03": "SELECT x.iri FROM Publication AS x"
           f" WHERE x.publicationAuthor.iri = '{DEPARTMENT}/AssistantProfessor0'",
    "q04": "SELECT x.iri, x.name, x.emailAddress, x.telephone FROM Professor AS x"
           f" WHERE x.worksFor.iri = '{DEPARTMENT}'",
    "q14": "SELECT x.iri FROM UndergraduateStudent AS x",
}


def update(db, text):
    db.sql("SELECT * FROM sparql(%s) AS done(command text, rows bigint)", text)


def column(db, query):
    return [row[0] for row in db.sql("SELECT * FROM sparql(%s) AS answer(value text)", query)]


def closure(edges):
    pairs = {(node, node) for edge in edges for node in edge} | set(edges)
    while True:
        more = {(a, d) for a, b in pairs for c, d in edges if b == c} - pairs
        if not more:
            return pairs
        pairs |= more


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("link, view", [("subClassOf", "class_chains"),
                                        ("subPropertyOf", "property_chains")])
def test_chains_follow_changes_to_a_hierarchy_with_cycles(db, link, view, seed):
    chance = random.Random(seed)
    edges = set()

    def triples(some):
        return " ".join(f"<{NS}n{a}> <{RDFS}{link}> <{NS}n{b}> ." for a, b in some)

    for _ in range(20):
        gone = set(chance.sample(sorted(edges), len(edges) // 5))
        new = {tuple(chance.sample(range(14), 2)) for _ in range(chance.randrange(1, 7))}
        update(db, f"DELETE DATA {{ {triples(gone)} }}; INSERT DATA {{ {triples(new)} }}")
        edges = edges - gone | new
        chained = db.sql(f"""SELECT DISTINCT low.name, high.name
                             FROM ontodb.{view} AS low JOIN ontodb.{view} AS high USING (chain)
                             WHERE high.level <= low.level""")
        assert set(chained) == {(f"n{a}", f"n{b}") for a, b in closure(edges)}
        levels = db.sql(f"SELECT count(DISTINCT level) FROM ontodb.{view} GROUP BY id")
        assert set(levels) == {(1,)}


def test_data_with_nothing_new_leaves_the_catalog_alone(db):
    def insert(name):
        update(db, f"INSERT DATA {{ <{NS}{name}> a <{NS}C> ; <{NS}p> 1 ; <{RDFS}label> 'x' }}")

    insert("a")
    version = db.sql("SELECT * FROM ontodb.catalog_version")
    insert("b")
    update(db, f"DELETE WHERE {{ <{NS}a> ?p ?o }}")
    assert db.sql("SELECT * FROM ontodb.catalog_version") == version


def test_a_predicate_comes_back_with_its_triples(db):
    triple = f"{{ <{NS}a> <{NS}p> 1 }}"
    for operation, properties in [("INSERT", [("p",)]), ("DELETE", []), ("INSERT", [("p",)])]:
        update(db, f"{operation} DATA {triple}")
        assert db.ontoql("SELECT #name FROM #Property") == properties


def test_one_iri_may_be_a_class_and_a_property(db):
    update(db, f"INSERT DATA {{ <{NS}a> a <{NS}both> ; <{NS}both> 'value' }}")
    db.ontoql(f"SET NAMESPACE '{NS}'")
    assert db.ontoql(f'SELECT x."{NS}both" FROM "{NS}both" AS x') == [("value",)]


def test_published_ontologies_have_the_same_concepts_in_both_languages(db, test_data):
    for path in sorted((test_data / "ontologies").iterdir()):
        if path.suffix in (".ttl", ".rdf"):
            db.sql("SELECT ontodb.load(%s)", path.read_bytes())
    db.sql("SET ontodb.entailment = none")
    for entity, kind in [("Class", "Class"), ("Property", "ObjectProperty")]:
        declared = set(column(db, f"SELECT ?c {{ ?c a <{OWL}{kind}> FILTER isIRI(?c) }}"))
        assert len(declared) > 50
        assert declared <= {iri for iri, in db.ontoql(f"SELECT #iri FROM #{entity}")}

    gufo = "http://purl.org/nemo/gufo#"
    events = column(db, f"SELECT DISTINCT ?x {{ ?x a/<{RDFS}subClassOf>* <{gufo}Event> }}")
    found = [iri for iri, in db.ontoql(f"SELECT iri FROM Event USING NAMESPACE '{gufo}'")]
    assert events and set(events) <= set(found) and len(found) == len(set(found))
    assert db.ontoql("SELECT count(*) FROM #Class WHERE #name = 'material artifact'"
                     " AND #iri LIKE '%industrialontologies%'") == [(1,)]


def test_lubm_in_ontoql(db, test_data):
    folder = test_data / "lubm"
    db.sql("SELECT ontodb.load(%s)", lzma.decompress((folder / "lubm-1.nt.xz").read_bytes()))
    db.sql("SELECT ontodb.load(%s)", (folder / "univ-bench.owl").read_bytes())
    db.ontoql(f"SET NAMESPACE '{UB}'")
    with (folder / "answers.tsv").open() as answers:
        expected = {row["query"]: int(row["lubm-1"])
                    for row in csv.DictReader(answers, delimiter="\t") if row["query"] in LUBM}
    assert {name: len(db.ontoql(query)) for name, query in LUBM.items()} == expected
    assert sorted(iri for iri, in db.ontoql(LUBM["q01"])) == sorted(column(
        db, f"SELECT ?x {{ ?x a :GraduateStudent ; :takesCourse <{DEPARTMENT}/GraduateCourse0> }}"))
