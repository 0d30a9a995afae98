"""Scans from the root of the big catalogue, against one plain table, and the memory they leave."""

from typing import Iterator

from .catalogue import BIG
from .fixtures import loaded
from .measure import Figure, Side, Target, compare, duration, query, seconds_of
from .server import Session, ontoql

MAX_MEGABYTES = 100
FILTERS = {"a property of every extent": "part_number LIKE '%77'",
           "a property of 90% of the extents": "price < 100",
           "a property of 60% of the extents": "mass < 100"}


def new_texts(session: Session, before: str, after: str) -> Side:
    """A statement whose text differs each time, so that no cache has it."""
    bounds = iter(range(100, 1000))
    return Side(lambda: session.run(f"{before}{next(bounds)}{after}"))


def figures() -> Iterator[Figure]:
    big = loaded(BIG)
    count = "SELECT count(*) FROM {} WHERE {}"
    with big.connect() as session:
        first = seconds_of(lambda: session.ontoql(count.format("Product", "oid = 1")))
        yield Figure("First query of a connection at the root", duration(first))
        for name, condition in FILTERS.items():
            yield compare(f"Filter and count at the root, {name}",
                          query(session, ontoql(count.format("Product", condition))),
                          query(session, count.format("plain", condition)), Target(2), rounds=7)
        before, after = ontoql(count.format("Product", "price < @")).split("@")
        yield compare("Filter and count at the root, a new text each time",
                      new_texts(session, before, after),
                      new_texts(session, count.format("plain", "price < "), ""),
                      Target(2), rounds=7)

        session.ontoql("SELECT typeOf(p).#name[fr], count(*) FROM Product AS p GROUP BY 1")
        for owner in [*big.catalogue.levels[0], *big.catalogue.extents]:
            session.ontoql(f"SELECT * FROM {owner.name} LIMIT 1")
        megabytes = session.private_megabytes()
        yield Figure("Private memory after those, and a query on each of 5,000 classes",
                     f"{megabytes:.0f} MB", target=f"< {MAX_MEGABYTES} MB",
                     is_met=megabytes < MAX_MEGABYTES)
