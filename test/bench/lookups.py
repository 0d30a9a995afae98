"""Repeated look-ups from the root of the big catalogue, against one plain table."""

import itertools
import random
from typing import Callable, Iterator, Sequence

from psycopg.pq.abc import PGresult

from .catalogue import BIG, NAMESPACE, SMALL, Catalogue, Size
from .fixtures import loaded
from .measure import Figure, Side, Target, compare
from .server import Session, new_database, ontoql, rows_of

LOOKUPS = 500  # more than a connection caches texts
NEW_TEXT = "a new text each time"
COLUMNS = "oid, part_number, price, mass"
KEYS = {"oid": ("bigint", "{}"), "part_number": ("text", "PN-{}")}

Sender = Callable[[Sequence[bytes]], PGresult]


def literal_sender(session: Session, text: str) -> Sender:
    """Writes the argument in place of the last $1, and uses the simple protocol, as psql does."""
    head, _, tail = text.encode().rpartition(b"$1")
    return lambda arguments: session.connection.exec_(b"%s'%s'%s" % (head, arguments[0], tail))


FORMS: dict[str, Callable[[Session, str], Sender]] = {
    "prepared": Session.prepared_sender,
    "unprepared": Session.sender,
    "argument as a literal": literal_sender,
    NEW_TEXT: literal_sender,
}


def lookups(send: Sender, keys: list[list[bytes]]) -> Side:
    results: list[PGresult] = []
    return Side(before=results.clear, work=lambda: results.extend(map(send, keys)),
                answer=lambda: [row for result in results for row in rows_of(result)])


def look_up_by(key: str, session: Session, size: Size, form: str, target: Target | None,
               place: str = "from the root") -> Figure:
    kind, pattern = KEYS[key]
    numbers = random.Random(1).sample(range(1, size.instances + 1), LOOKUPS)
    keys = [[pattern.format(number).encode()] for number in numbers]
    text = f"SELECT {COLUMNS} FROM Product WHERE {key} = $1"
    ours = ontoql(text) if form == NEW_TEXT else ontoql(text, f"$1::{kind}")
    other = f"SELECT {COLUMNS} FROM plain WHERE {key} = $1::{kind}"
    return compare(f"Look-up by {key} {place}, {form}", lookups(FORMS[form](session, ours), keys),
                   lookups(FORMS[form](session, other), keys), target,
                   rounds=3 if form == NEW_TEXT else 15, operations=LOOKUPS)


def figures() -> Iterator[Figure]:
    with loaded(BIG).connect() as session:
        for key, form in itertools.product(KEYS, FORMS):
            yield look_up_by(key, session, BIG, form, None if form == NEW_TEXT else Target(2))
    with Session(new_database("ontodb_bench_grown"), NAMESPACE) as session:
        grown = Catalogue(SMALL)
        grown.grow(session)
        grown.load_plain(session)
        session.settle()
        for key, form in itertools.product(KEYS, ("prepared", "unprepared")):
            yield look_up_by(key, session, SMALL, form, None, "over 17 tables")
