"""`ontodb import` of a CSV file, against psql's \\copy into a plain table with the same indexes."""

import subprocess
import tempfile
from pathlib import Path
from typing import Iterator

from .bulk import CLASS, COLUMNS, INSTANCES, PLAIN, ROUNDS, SUMMARY, empty_database
from .measure import Figure, Side, Target, compare
from .server import Session, ontoql

DATABASE = "ontodb_bench_bulk"
NAMESPACE = "http://example.org/bench#"
INDEX = "CREATE INDEX ON Bearing (width)"


def write_file(path: Path) -> None:
    with path.open("w") as file:
        file.write(COLUMNS.replace(" ", "") + "\n")
        file.writelines(f"B-{i},{i % 97},{i % 1000 / 8},{i % 20}\n" for i in range(INSTANCES))


def running(setup: str, command: list[str], summary: str) -> Side:
    sessions: list[Session] = []

    def summarise() -> object:
        with sessions.pop() as session:
            return session.run(summary)

    return Side(before=lambda: sessions.append(empty_database(setup)),
                work=lambda: subprocess.run(command, check=True, stdout=subprocess.DEVNULL),
                answer=summarise)


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / "bearings.csv"
        write_file(path)
        ours = ["ontodb", "import", "-d", DATABASE, "-n", NAMESPACE, "Bearing", str(path)]
        copy = ["psql", "-X", DATABASE, "-c",
                f"\\copy bearing ({COLUMNS}) FROM '{path}' CSV HEADER"]
        for indexes, index in (("the key's index", ""), ("one more index", f"; {INDEX}")):
            yield compare(f"Import of 1,000,000 rows against COPY, with {indexes}",
                          running(ontoql(CLASS + index), ours, ontoql(SUMMARY)),
                          running(PLAIN + index, copy, SUMMARY), Target(3), ROUNDS, warm_up=0)
