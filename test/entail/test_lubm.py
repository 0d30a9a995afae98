"""LUBM from the unchanged ontology, with no step after loading. LUBM_SIZE=10 takes ten."""

import csv
import lzma
import os
import re
from pathlib import Path

import pytest
from connections import administer, open_connection

SIZE = os.environ.get("LUBM_SIZE", "1")
STANDARD = [f"q{number:02}" for number in range(1, 15)]
OTHERS = ["q15", "q16", "q17", "q18", "dl1", "dl2", "dl3", "dl4"]
IN_ONTOQL = dict(re.findall(r"(?ms)^-- (q\d\d)\n(.*?);$",
                            Path(__file__).with_name("lubm.ontoql").read_text()))


class Lubm:
    def __init__(self, db, folder):
        self.db = db
        self.folder = folder
        with (folder / "answers.tsv").open() as answers:
            self.counts = {row["query"]: int(row[f"lubm-{SIZE}"])
                           for row in csv.DictReader(answers, delimiter="\t")}
        self.namespace = re.search(r"PREFIX ub: *<(.*)>", self.text("q01"))[1]

    def text(self, name):
        return (self.folder / "queries" / f"{name}.rq").read_text()

    def sparql(self, text):
        return self.db.sql(f"SELECT sparql($q${text}$q$)")

    def explain(self, text):
        return "\n".join(line for line, in self.db.sql("SELECT ontodb.explain(%s)", text))


@pytest.fixture(scope="module")
def lubm(template, test_data):
    name = f"ontodb_lubm_{os.getpid()}"
    administer(f"CREATE DATABASE {name} TEMPLATE {template}")
    with open_connection(dbname=name) as db:
        loaded = Lubm(db, test_data / "lubm")
        db.sql("SELECT ontodb.load(%b, 'rdfxml')", (loaded.folder / "univ-bench.owl").read_bytes())
        with lzma.open(loaded.folder / f"lubm-{SIZE}.nt.xz") as data:
            db.sql("SELECT ontodb.load(%b, 'ntriples')", data.read())
        db.ontoql(f"SET NAMESPACE '{loaded.namespace}'")
        yield loaded
    administer(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.mark.parametrize("name", STANDARD + OTHERS)
def test_sparql_gives_the_published_count(lubm, name):
    assert len(lubm.sparql(lubm.text(name))) == lubm.counts[name]


@pytest.mark.parametrize("name", STANDARD)
def test_ontoql_gives_the_same_rows(lubm, name):
    assert sorted(lubm.db.ontoql(IN_ONTOQL[name])) == sorted(lubm.sparql(lubm.text(name)))


def test_a_blank_node_finds_students_with_no_recorded_course(lubm):
    query = "SELECT DISTINCT ?x { ?x :takesCourse [ a :GraduateCourse ] }"
    with lubm.db.transaction(force_rollback=True):
        lubm.sparql("INSERT DATA { :newcomer a :GraduateStudent }")
        named = set(lubm.sparql(query))
        lubm.db.sql("SET LOCAL ontodb.entailment = sparql_dl")
        assert set(lubm.sparql(query)) ^ named == {(lubm.namespace + "newcomer",)}


def test_the_strategy_follows_the_statistics(lubm):
    query = "SELECT ?c {{ ?c <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Person . {} a ?c }}"
    assert "separated evaluation" in lubm.explain(query.format("?x"))
    assert "mixed evaluation" in lubm.explain(query.format("<http://www.University0.edu>"))


@pytest.mark.parametrize("language", ["sparql", "ontoql"])
def test_a_domain_makes_a_type_test_needless(lubm, language):
    explained = lubm.explain({
        "sparql": lubm.text("q17"),
        "ontoql": "SELECT iri, teacherOf FROM Faculty WHERE teacherOf IS NOT NULL"}[language])
    assert "drop implied type" in explained
    assert "members" not in explained.partition("SQL:")[2]


def test_disjointness_answers_q16_without_a_scan(lubm):
    scans = "SELECT sum(seq_scan + coalesce(idx_scan, 0)) FROM pg_stat_xact_user_tables" \
            " WHERE schemaname = 'ontodb_data'"
    notices = []
    lubm.db.add_notice_handler(lambda notice: notices.append(notice.message_primary))
    with lubm.db.transaction(force_rollback=True):
        lubm.sparql("INSERT DATA { :Faculty <http://www.w3.org/2002/07/owl#disjointWith>"
                    " :AdministrativeStaff . :clerk a :AdministrativeStaff }")
        assert lubm.sparql(lubm.text("q16")) == []
        before = lubm.db.sql(scans)
        assert lubm.sparql(lubm.text("q16")) == []
        assert lubm.db.sql(scans) == before
    assert sum("Faculty (the domain of teacherOf)" in notice for notice in notices) == 2
