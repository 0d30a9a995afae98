"""The big catalogue is defined in one transaction, loaded, dumped and restored."""

import subprocess
import tempfile
from typing import Iterator

from .catalogue import BIG, NAMESPACE
from .fixtures import loaded
from .measure import Figure, duration, require_same, seconds_of
from .server import Session, drop_database, new_database

QUESTIONS = (
    "SELECT count(*), count(price), sum(mass), max(part_number) FROM Product",
    "SELECT typeOf(p).#name[ko], price FROM Product AS p WHERE part_number = 'PN-777'",
    "SELECT count(*), max(#name[el]) FROM #Class",
    "SELECT count(*), max(#name[de]) FROM #Property",
)


def dump_and_restore(source: str, copy: str) -> tuple[float, float]:
    """Seconds for each. The plain table is there for comparison, and is left out."""
    with tempfile.NamedTemporaryFile() as archive:
        dump = ["pg_dump", "-Fc", "-Z1", "--exclude-table=plain", "-f", archive.name, source]
        restore = ["pg_restore", "-j2", "--exit-on-error", "-d", copy, archive.name]
        return (seconds_of(lambda: subprocess.run(dump, check=True)),
                seconds_of(lambda: subprocess.run(restore, check=True)))


def figures() -> Iterator[Figure]:
    big = loaded(BIG)
    yield Figure("Defining the big catalogue in one transaction", duration(big.seconds_to_define))
    yield Figure("Loading its 5,000 extents", duration(big.seconds_to_load))
    copy = new_database("ontodb_bench_restored", with_extension=False)
    dumping, restoring = dump_and_restore(big.database, copy)
    with big.connect() as original, Session(copy, NAMESPACE) as restored:
        for question in QUESTIONS:
            require_same(question, restored.ontoql(question), original.ontoql(question))
    drop_database(copy)
    yield Figure("pg_dump of it", duration(dumping))
    yield Figure("pg_restore of it, with 2 jobs", duration(restoring))
