"""LUBM against Virtuoso: we get the ontology and the data, and it gets what we inferred too.

LUBM_SIZES names the numbers of universities, "10 50" by default. LUBM_KEEP names a directory in
which Virtuoso's databases, and the time that it took to load them, are kept between runs.
"""

import csv
import lzma
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from .client import Client
from .measure import (Figure, Target, WrongAnswer, duration, peak_megabytes, ratio_figure,
                      seconds_of)
from .server import Session, drop_database, new_database
from .virtuoso import MOST_HTTP_ROWS, Virtuoso, http_query, odbc_query

DATABASE = "ontodb_bench_lubm"
STANDARD_QUERIES = [f"q{number:02}" for number in range(1, 15)]
MEAN_TARGET = Target(4, is_speedup=True)
ROUNDS = 5
SECONDS_A_TURN = 0.04
MOST_LOADER_MEGABYTES = 512
MOST_COMPILE_SECONDS = 1e-3

# What is true of everything would only be ballast to Virtuoso.
INFERRED = """
    PREFIX owl: <http://www.w3.org/2002/07/owl#>
    PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
    CONSTRUCT { ?s ?p ?o } WHERE {
        { ?s ?p ?o }
        UNION { ?s rdfs:subClassOf ?o BIND (rdfs:subClassOf AS ?p) }
        UNION { ?s rdfs:subPropertyOf ?o BIND (rdfs:subPropertyOf AS ?p) }
        FILTER (?p NOT IN (owl:sameAs, owl:differentFrom, owl:disjointWith, owl:topObjectProperty))
        FILTER (!sameTerm(?o, owl:Thing) && ?s NOT IN (owl:Nothing, owl:bottomObjectProperty))
    }"""


@dataclass(frozen=True)
class Query:
    name: str
    text: str
    rows: int


@dataclass(frozen=True)
class Load:
    seconds: float
    bytes_on_disk: int
    peak_megabytes: float = 0


def data() -> Path:
    return Path(os.environ["ONTODB_TEST_DATA"]) / "lubm"


def queries(size: int) -> list[Query]:
    with (data() / "answers.tsv").open() as answers:
        return [Query(row["query"], (data() / f"queries/{row['query']}.rq").read_text(),
                      int(row[f"lubm-{size}"])) for row in csv.DictReader(answers, delimiter="\t")]


def sparql(text: str) -> str:
    return f"SELECT sparql($q${text}$q$)" if text else "SELECT WHERE false"


WORDINGS = {"libpq": sparql, "odbc": odbc_query, "http": http_query}


def load_ours(size: int, database: str = DATABASE) -> Load:
    """VACUUM counts, as its maps add to the size; and CHECKPOINT, as Virtuoso's time has one."""
    with tempfile.TemporaryDirectory() as folder, Session(new_database(database)) as session:
        Path(folder).chmod(0o755)
        shutil.copy(data() / "univ-bench.owl", folder)
        with lzma.open(data() / f"lubm-{size}.nt.xz") as packed:
            with open(f"{folder}/data.nt", "wb") as plain:
                shutil.copyfileobj(packed, plain)
        session.run("CHECKPOINT")
        os.sync()
        seconds = []

        def load() -> None:
            session.run(f"SELECT ontodb.load_file('{folder}/univ-bench.owl', 'rdfxml')")
            session.run(f"SELECT ontodb.load_file('{folder}/data.nt', 'ntriples')")
            session.run("VACUUM")
            session.run("CHECKPOINT")

        megabytes = peak_megabytes(session, lambda: seconds.append(seconds_of(load)))
        [(size_on_disk,)] = session.run("SELECT pg_database_size(current_database())")
    return Load(seconds[0], int(str(size_on_disk)), megabytes)


def write_inferred(path: Path) -> None:
    statement = (f"COPY (SELECT s, p, o, '.' FROM sparql($q${INFERRED}$q$) AS t(s text, p text,"
                 " o text)) TO STDOUT (FORMAT csv, DELIMITER E'\\t', QUOTE E'\\x01')")
    subprocess.run(["psql", "-Xq", "-o", path, "-c", statement, DATABASE], check=True)


def load_theirs(virtuoso: Virtuoso) -> Load:
    record = virtuoso.directory / "seconds-to-load"
    if not record.exists():
        triples = virtuoso.directory / "inferred.nt"
        write_inferred(triples)
        os.sync()
        record.write_text(str(virtuoso.load(triples)))
        triples.unlink()
    return Load(float(record.read_text()), virtuoso.bytes_on_disk())


def seconds_to_answer(client: Client, query: Query) -> float:
    rows, seconds = client.ask(WORDINGS[client.protocol](query.text))
    if rows != query.rows:
        raise WrongAnswer(f"{query.name} by {client.protocol}: {rows} rows, not {query.rows}")
    return seconds


def turn(client: Client, query: Query) -> float:
    times: list[float] = []
    while sum(times) < SECONDS_A_TURN:
        times.append(seconds_to_answer(client, query))
    return statistics.median(times)


def trial(clients: list[Client], query: Query) -> dict[Client, float]:
    """The better of two turns on each path, which also warms it."""
    return {client: min(turn(client, query), turn(client, query)) for client in clients
            if client.protocol != "http" or query.rows < MOST_HTTP_ROWS}


def mean_figure(work: str, pairs: list[list[float]], target: Target) -> Figure:
    ours, theirs = (statistics.geometric_mean(side) for side in zip(*pairs))
    return ratio_figure(work, [ours], [theirs], target)


def floor_figure(size: int, ours: Client, theirs: Client, query: Query) -> Figure:
    """No extension can answer sooner than PostgreSQL does with nothing to do."""
    idle = Query("nothing", "", 0)
    rounds = [(turn(ours, idle), turn(theirs, query)) for _ in range(ROUNDS)]
    floor, other = (statistics.median(times) for times in zip(*rounds))
    return Figure(f"LUBM-{size}, SELECT WHERE false against {query.name}", duration(floor),
                  duration(other), f"{statistics.median(b / a for a, b in rounds):.1f}× faster")


def race(size: int, ours: list[Client], theirs: list[Client]) -> Iterator[Figure]:
    """Each side runs each query by its fastest path."""
    fastest, unprepared = [], []
    for query in queries(size):
        trials = [trial(side, query) for side in (ours, theirs)]
        chosen = [min(times, key=times.__getitem__) for times in trials]
        rounds = [[turn(client, query) for client in chosen] for _ in range(ROUNDS)]
        our_times, their_times = (list(times) for times in zip(*rounds))
        is_standard = query.name in STANDARD_QUERIES
        yield ratio_figure(f"LUBM-{size} {query.name}, {query.rows:,} rows", our_times, their_times,
                           Target(1 if is_standard else 2, is_speedup=True))
        if query.rows == 0:
            yield floor_figure(size, chosen[0], chosen[1], query)
        if is_standard:
            fastest.append([statistics.median(our_times), statistics.median(their_times)])
            unprepared.append([min(time for client, time in times.items() if not client.prepares)
                               for times in trials])
    yield mean_figure(f"LUBM-{size} q01 to q14, geometric mean", fastest, MEAN_TARGET)
    yield mean_figure(f"LUBM-{size}, the same with neither side prepared", unprepared, MEAN_TARGET)


def query_figures(size: int, virtuoso: Virtuoso) -> Iterator[Figure]:
    with ExitStack() as stack:
        ours = [stack.enter_context(Client("libpq", f"dbname={DATABASE}", prepares))
                for prepares in (False, True)]
        theirs = [stack.enter_context(client)
                  for client in (virtuoso.odbc(), virtuoso.odbc(prepares=True), virtuoso.http())]
        for query in queries(size):
            seconds_to_answer(ours[0], query)
            seconds_to_answer(theirs[0], query)
        yield from race(size, ours, theirs)


def seconds_to_compile(libpq: Client, session: Session, query: Query) -> float:
    """EXPLAIN of a new text, less EXPLAIN of the SQL that it becomes."""
    lines = session.run(f"SELECT ontodb.explain($q${query.text}$q$)")
    sql = re.split(r"(?m)^SQL.*$", "\n".join(str(line) for line, in lines))[-1]
    return statistics.median(
        libpq.ask(f"EXPLAIN {sparql(query.text + ' ' * number)}")[1]
        - libpq.ask(f"EXPLAIN {sql}")[1] for number in range(1, 22))


def compile_figure(size: int) -> Figure:
    with Client("libpq", f"dbname={DATABASE}") as libpq, Session(DATABASE) as session:
        seconds, name = max((seconds_to_compile(libpq, session, query), query.name)
                            for query in queries(size))
    return Figure(f"LUBM-{size}, compiling a new text, at worst ({name})", duration(seconds),
                  target=f"≤ {duration(MOST_COMPILE_SECONDS)}",
                  is_met=seconds <= MOST_COMPILE_SECONDS)


def load_figures(size: int, ours: Load, theirs: Load) -> Iterator[Figure]:
    yield ratio_figure(f"LUBM-{size}, loading", [ours.seconds], [theirs.seconds],
                       Target(1) if size == 10 else None)
    yield Figure(f"LUBM-{size}, size on disk", f"{ours.bytes_on_disk / 2**20:.0f} MB",
                 f"{theirs.bytes_on_disk / 2**20:.0f} MB",
                 f"{ours.bytes_on_disk / theirs.bytes_on_disk:.2f}×", str(Target(1)),
                 ours.bytes_on_disk <= theirs.bytes_on_disk)
    yield Figure(f"LUBM-{size}, the loader's peak private memory", f"{ours.peak_megabytes:.0f} MB",
                 target=f"< {MOST_LOADER_MEGABYTES} MB",
                 is_met=ours.peak_megabytes < MOST_LOADER_MEGABYTES)


def figures() -> Iterator[Figure]:
    if "ONTODB_TEST_DATA" not in os.environ:
        print("lubm is skipped: ONTODB_TEST_DATA is not set", file=sys.stderr)
        return
    loads = {}
    for size in map(int, os.environ.get("LUBM_SIZES", "10 50").split()):
        loads[size] = load_ours(size)
        with tempfile.TemporaryDirectory(prefix="ontodb-virtuoso.") as temporary:
            directory = Path(os.environ.get("LUBM_KEEP", temporary)).resolve() / f"lubm-{size}"
            directory.mkdir(parents=True, exist_ok=True)
            with Virtuoso(directory) as virtuoso:
                yield from load_figures(size, loads[size], load_theirs(virtuoso))
                yield from query_figures(size, virtuoso)
        yield compile_figure(size)
        drop_database(DATABASE)
    if {10, 50} <= loads.keys():
        yield ratio_figure("Loading LUBM-50 against LUBM-10", [loads[50].seconds],
                           [loads[10].seconds], Target(6.5))
