"""Repeated look-ups from the root of the big catalogue, against one plain table."""

import random
from typing import Callable, Iterator, Sequence

from psycopg.pq.abc import PGresult

from .catalogue import BIG
from .fixtures import loaded
from .measure import Figure, Side, Target, compare
from .server import Session, ontoql, rows_of

LOOKUPS = 500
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
}


def lookups(send: Sender, keys: list[list[bytes]]) -> Side:
    results: list[PGresult] = []
    return Side(before=results.clear, work=lambda: results.extend(map(send, keys)),
                answer=lambda: [row for result in results for row in rows_of(result)])


def figures() -> Iterator[Figure]:
    numbers = random.Random(1).sample(range(1, BIG.instances + 1), LOOKUPS)
    with loaded(BIG).connect() as session:
        for key, (kind, pattern) in KEYS.items():
            keys = [[pattern.format(number).encode()] for number in numbers]
            ours = ontoql(f"SELECT {COLUMNS} FROM Product WHERE {key} = $1", f"$1::{kind}")
            other = f"SELECT {COLUMNS} FROM plain WHERE {key} = $1::{kind}"
            for form, sender in FORMS.items():
                yield compare(f"Look-up by {key} from the root, {form}",
                              lookups(sender(session, ours), keys),
                              lookups(sender(session, other), keys), Target(2), operations=LOOKUPS)
