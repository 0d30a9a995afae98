"""The layouts against one another, on the work for which their papers make claims.

ONTODB_BENCH_SCALE, such as 0.02, shrinks the data for a quick trial.
"""

import lzma
import math
import os
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Iterator

from .layouts_page import Comparison, comparisons
from .measure import Figure, Side, require_same, run_side
from .server import Session, drop_database, new_database, ontoql, rows_of

SCALE = float(os.environ.get("ONTODB_BENCH_SCALE", "1"))
LAYOUTS = ["hierarchy", "binary", "vertical", "ufo", "ufo_property", "ufo_binary"]
EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "aviation" / "ontology.sql"
UFO = "http://onto.fel.cvut.cz/ontologies/ufo/"
AVIATION = "http://onto.fel.cvut.cz/ontologies/aviation-safety/"
PATTERNS = ["?e ufo:has_participant ?o", ":flight7 ufo:has_participant ?o",
            "?t ufo:inheres_in :aircraft7", "?o1 ufo:has_object_part ?o2",
            "?s ufo:is_snapshot_of :aircraft7", "?e1 ufo:is_caused_by ?e2",
            ":flight7 ufo:has_event_part ?e", "?s ufo:is_snapshot_of ?o"]
FLIGHT = """
    :flight{n} a :Flight ; ufo:has_participant :aircraft{n}, :aerodrome{place} ;
        ufo:has_event_part :takeoff{n}, :incident{n} ; :name "F{n}" .
    :takeoff{n} ufo:is_performed_by :crew{n} .
    :incident{n} a :Incident ; ufo:is_caused_by :takeoff{n} .
    :snapshot{n} ufo:is_snapshot_of :aircraft{n} .
    :aircraft{n} a :Aircraft ; ufo:has_object_part :engine{n}, :wing{n} ; :name "A{n}" .
    :crew{n} a :Crew ; :name "C{n}" .
    :fault{n} a :Fault ; ufo:inheres_in :aircraft{n} ; :name "T{n}" .
    :fatigue{n} ufo:inheres_in :crew{n} ."""
TRIPLES_A_FLIGHT = 20
PROPERTY_COUNTS = (1, 2, 4, 8, 16)
ROUNDS = 11
WARM_UP_ROUNDS = 3
ROUND_SECONDS = 0.05


def load(session: Session, document: bytes, syntax: str) -> None:
    rows_of(session.connection.exec_params(b"SELECT ontodb.load($1::bytea, $2)",
                                           [document, syntax.encode()], param_formats=[1, 0]))


@contextmanager
def under_layouts(source: Session, layouts: list[str]) -> Iterator[dict[str, Session]]:
    """A copy of the source's database for each layout. The source is closed and dropped."""
    source.connection.finish()
    with ExitStack() as stack, Session("postgres") as administrator:
        stack.callback(drop_database, source.database)
        sessions = {}
        for layout in layouts:
            name = f"{source.database}_{layout}"
            drop_database(name)
            administrator.run(
                f"CREATE DATABASE {name} TEMPLATE {source.database} STRATEGY file_copy")
            stack.callback(drop_database, name)
            sessions[layout] = stack.enter_context(Session(name))
            sessions[layout].run(f"SELECT ontodb.set_layout('{layout}')")
            sessions[layout].settle()
        yield sessions


def fetching(session: Session, statement: str) -> Side:
    """Every row reaches the client. Turning rows into Python's values is left out of the time."""
    return Side(work=lambda: session.connection.exec_(statement.encode()),
                answer=lambda: sorted(session.run(statement), key=str))


def timed(claim: str, work: str, sides: dict[str, Side]) -> Comparison:
    """The sides take turns, in either order. A quick one is repeated to fill its turn."""
    answers = [run_side(side)[1] for side in sides.values()]
    for answer in answers:
        require_same(work, answer, answers[0])
    repeats = {name: math.ceil(ROUND_SECONDS / run_side(Side(side.work))[0])
               for name, side in sides.items()}
    rounds: dict[str, list[float]] = {name: [] for name in sides}
    for number in range(-WARM_UP_ROUNDS, ROUNDS):
        for name in list(sides)[::1 if number % 2 else -1]:
            seconds = sum(run_side(Side(sides[name].work))[0] for _ in range(repeats[name]))
            if number >= 0:
                rounds[name].append(seconds / repeats[name])
    return Comparison(claim, work, rounds)


def sparql_sides(sessions: dict[str, Session], text: str) -> dict[str, Side]:
    return {layout: fetching(session, f"SELECT sparql($q${text}$q$)")
            for layout, session in sessions.items()}


def rostore() -> Iterator[Comparison]:
    if not os.environ.get("ONTODB_TEST_DATA"):
        print("layouts: LUBM is skipped, because ONTODB_TEST_DATA is not set")
        return
    lubm = Path(os.environ["ONTODB_TEST_DATA"], "lubm")
    size = 10 if SCALE >= 1 else 1
    source = Session(new_database("ontodb_bench_rostore"))
    load(source, (lubm / "univ-bench.owl").read_bytes(), "rdfxml")
    load(source, lzma.decompress((lubm / f"lubm-{size}.nt.xz").read_bytes()), "ntriples")
    with under_layouts(source, ["hierarchy", "binary"]) as sessions:
        for name in "q05", "q15":
            text = (lubm / "queries" / f"{name}.rq").read_text()
            yield timed("roStore", f"{name}, LUBM-{size}", sparql_sides(sessions, text))


def aviation(triples: int) -> Iterator[Comparison]:
    prefixes = f"PREFIX ufo: <{UFO}> PREFIX : <{AVIATION}>\n"
    source = Session(new_database("ontodb_bench_aviation"))
    source.run(EXAMPLE.read_text())
    flights = (FLIGHT.format(n=n, place=n % 100) for n in range(triples // TRIPLES_A_FLIGHT))
    load(source, (prefixes + "".join(flights)).encode(), "turtle")
    with under_layouts(source, ["ufo", "vertical"]) as sessions:
        for number, pattern in enumerate(PATTERNS, 1):
            yield timed("UFO", f"Q{number}, {triples:,} triples",
                        sparql_sides(sessions, f"{prefixes} SELECT * {{ {pattern} }}"))


def properties(parts: int) -> Iterator[Comparison]:
    """The same parts, as a typed extent and as loaded RDF. Each query reads a tenth of them."""
    names = [f"m{n}" for n in range(max(PROPERTY_COUNTS))]
    factors = {name: 7919 + 2 * n for n, name in enumerate(names)}
    source = Session(new_database("ontodb_bench_properties"))
    source.ontoql(f"""
        CREATE #Class Part (PROPERTIES (batch INT, {' INT, '.join(names)} INT));
        CREATE EXTENT OF Part (batch, {', '.join(names)});
        CREATE INDEX ON Part (batch);
        INSERT INTO Part SELECT n % 10, {', '.join(f'n * {f} % 1009' for f in factors.values())}
        FROM generate_series(1, {parts}) AS g(n)""")
    prefixes = "PREFIX : <urn:loaded:> PREFIX gufo: <http://purl.org/nemo/gufo#>\n"
    rows = (f":part{n} a gufo:Object ; :batch {n % 10} ; "
            + " ; ".join(f":{name} {n * factor % 1009}" for name, factor in factors.items()) + " ."
            for n in range(1, parts + 1))
    load(source, (prefixes + "\n".join(rows)).encode(), "turtle")
    with under_layouts(source, LAYOUTS) as sessions:
        for count in PROPERTY_COUNTS:
            used = names[:count]
            typed = ontoql(f"SELECT {', '.join(used)} FROM Part WHERE batch = 3")
            text = (f"{prefixes} SELECT ?{' ?'.join(used)} {{ ?p a gufo:Object ; :batch 3 ; "
                    f"{' ; '.join(f':{name} ?{name}' for name in used)} }}")
            yield timed("OntoDB", f"{count} of the properties, {parts:,} parts",
                        {"typed extent": fetching(sessions["hierarchy"], typed),
                         **sparql_sides(sessions, text)})


def figures() -> Iterator[Figure]:
    for measured in (rostore(), aviation(30_000), aviation(int(3_000_000 * SCALE)),
                     properties(int(50_000 * SCALE))):
        for comparison in measured:
            comparisons.append(comparison)
            yield comparison.figure()
