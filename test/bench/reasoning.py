"""Classifying a large EL ontology against Konclude, and one triple in a small and a large store."""

import os
import random
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Iterator
from xml.etree import ElementTree

from . import lubm
from .measure import Figure, Side, Target, compare, duration, ratio_figure, require_same, seconds_of
from .server import Session, drop_database, new_database

NS = "http://example.org/bench#"
PREFIXES = f"""@prefix : <{NS}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
CLASSES = 30_000
ROLES = 20
ROUNDS = 3
TRIPLES_A_ROUND = 20

# It makes a chair, an employee and a member of a department that has hundreds.
LUBM_TRIPLE = (":new{n} <http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#headOf>"
               " <http://www.Department0.University0.edu>")


def el_ontology() -> str:
    """A hierarchy in which a fifth of the classes are defined, by a parent and an existential."""
    choose = random.Random(1)
    lines = [PREFIXES, ":r0 a owl:TransitiveProperty . :r1 owl:propertyChainAxiom (:r1 :r0) ."]
    lines += [f":r{n} a owl:ObjectProperty ." for n in range(ROLES)]
    lines += [f":r{n} rdfs:subPropertyOf :r{n // 4} ." for n in range(8, ROLES)]
    lines += [f":C{n} a owl:Class ." for n in range(CLASSES)]
    for n in range(1, CLASSES):
        parent = f":C{choose.randrange(n // 8, n // 4 + 1)}"
        is_defined = n > 100 and choose.random() < 0.2
        filler = choose.randrange(n // 50 + 1 if is_defined else n)
        some = (f"[ a owl:Restriction ; owl:onProperty :r{choose.randrange(ROLES)} ;"
                f" owl:someValuesFrom :C{filler} ]")
        if is_defined:
            lines.append(f":C{n} owl:equivalentClass"
                         f" [ a owl:Class ; owl:intersectionOf ({parent} {some}) ] .")
        else:
            supers = [parent] + [some] * (choose.random() < 0.5)
            supers += [f":C{choose.randrange(n)}"] * (choose.random() < 0.05)
            lines.append(f":C{n} rdfs:subClassOf {', '.join(supers)} .")
    return "\n".join(lines)


def konclude_parents(output: Path) -> set[str]:
    """The classes that are directly under another, or equivalent to one."""
    found = set()
    for axiom in ElementTree.parse(output).getroot():
        iris = [part.get("IRI", "") for part in axiom]
        if axiom.tag.endswith("EquivalentClasses"):
            found |= set(iris)
        elif axiom.tag.endswith("SubClassOf") and iris[1].startswith(NS):
            found.add(iris[0])
    return found


def classification(folder: Path) -> Iterator[Figure]:
    """Konclude reads a file and writes one. We also store the triples, concepts and chains."""
    document, output = folder / "el.ttl", folder / "hierarchy.xml"
    document.write_text(el_ontology())
    command = ["Konclude", "classification", "-w", "2", "-i", str(document), "-o", str(output)]
    loads, again, theirs = [], [], []
    for _ in range(ROUNDS):
        theirs.append(seconds_of(lambda: subprocess.check_output(command, timeout=600)))
        with Session(new_database("ontodb_bench_el")) as session:
            loads.append(seconds_of(lambda: session.run(f"SELECT ontodb.load_file('{document}')")))
            ours = session.run("SELECT DISTINCT ontodb.text_of(sub) FROM ontodb.subsumptions")
            again.append(seconds_of(lambda: load(session, ":New rdfs:subClassOf :C1 .")))
        require_same("classification", {iri for iri, in ours}, konclude_parents(output))
    drop_database("ontodb_bench_el")
    yield ratio_figure("Load and classify 30,000 EL classes, against Konclude", loads, theirs,
                       Target(1))
    yield Figure("Classify them again after a new axiom", duration(statistics.median(again)))


def load(session: Session, turtle: str) -> object:
    return session.run(f"SELECT ontodb.load($t${PREFIXES}{turtle}$t$::text, 'turtle')")


def fill(students: int) -> str:
    with Session(new_database(f"ontodb_bench_students_{students}")) as session:
        load(session, """
            :takes rdfs:range :Course ; rdfs:subPropertyOf :attends . :attends owl:inverseOf :has .
            :Pupil owl:equivalentClass [ owl:onProperty :takes ; owl:someValuesFrom :Course ] .""")
        load(session, " ".join(f":s{n} a :Person ; :takes :c{n % 97}, :d{n // 20} ."
                               for n in range(students)))
        session.settle()
        return session.database


def one_triple(session: Session, triple: str, verb: str, reconnects: bool) -> Side:
    def change(how: str, numbers: range) -> object:
        rows = []
        for n in numbers:
            text = f"SELECT sparql('{how} DATA {{ {triple.format(n=n)} }}')"
            if reconnects and how == verb:
                with Session(session.database) as fresh:
                    rows.append(fresh.run(text))
            else:
                rows.append(session.run(text))
        return rows

    numbers = range(TRIPLES_A_ROUND)
    return Side(lambda: change(verb, numbers),
                lambda: change("DELETE" if verb == "INSERT" else "INSERT", numbers))


def unsatisfiable_query() -> Figure:
    """LUBM's q16, once an axiom rules it out. A clerk keeps its class from being empty."""
    lubm.load_ours(1)
    [q16] = (query for query in lubm.queries(1) if query.name == "q16")
    prefixes = q16.text.partition("SELECT")[0]
    scans = ("SELECT sum(seq_scan + coalesce(idx_scan, 0)) FROM pg_stat_xact_user_tables"
             " WHERE schemaname = 'ontodb_data'")
    with Session(lubm.DATABASE) as session:
        session.run(lubm.sparql(f"""{prefixes} INSERT DATA {{
            ub:Faculty <http://www.w3.org/2002/07/owl#disjointWith> ub:AdministrativeStaff .
            ub:clerk a ub:AdministrativeStaff }}"""))
        session.run("SET client_min_messages = warning")
        session.run("SET ontodb.adjacency_cache_size = 0")  # or a warm scan would not count
        session.run("BEGIN")
        require_same("q16", [session.run(lubm.sparql(q16.text))], [[]])
        [(before,)] = session.run(scans)
        times = [seconds_of(lambda: session.run(lubm.sparql(q16.text))) for _ in range(100)]
        [(after,)] = session.run(scans)
    drop_database(lubm.DATABASE)
    count = int(str(after)) - int(str(before))
    return Figure("LUBM q16 with the disjointness axiom",
                  f"{duration(statistics.median(times))}, {count} scans", target="no scan",
                  is_met=count == 0)


def small_changes(sizes: str, triple: str, large: str, small: str) -> Iterator[Figure]:
    with Session(large) as in_large, Session(small) as in_small:
        for work, verb, reconnects in [("Insert one triple", "INSERT", False),
                                       ("Delete one triple", "DELETE", False),
                                       ("Connect and insert one", "INSERT", True)]:
            yield compare(f"{work}, {sizes}", one_triple(in_large, triple, verb, reconnects),
                          one_triple(in_small, triple, verb, reconnects), Target(2), 7,
                          operations=TRIPLES_A_ROUND)
    drop_database(large)
    drop_database(small)


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        yield from classification(Path(folder))
    yield from small_changes("with 600,000 stored against 60,000", ":new{n} :takes :c{n}",
                             fill(200_000), fill(20_000))
    if "ONTODB_TEST_DATA" in os.environ:
        stores = {size: f"{lubm.DATABASE}_{size}" for size in (10, 1)}
        for size, database in stores.items():
            lubm.load_ours(size, database)
        yield from small_changes("LUBM-10 against LUBM-1", LUBM_TRIPLE, *stores.values())
        yield unsatisfiable_query()
