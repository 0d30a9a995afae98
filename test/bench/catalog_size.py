"""Work that should cost the same with 33,000 classes as with 300."""

from typing import Iterator

from .catalogue import BIG, SMALL, Class, Property
from .fixtures import Loaded, loaded
from .measure import Figure, Side, Target, compare
from .server import Rows, Session

ADDITIONS = 20


def additions(session: Session, database: Loaded) -> Side:
    """Each class has a property and 15 names, and is committed alone. A round drops them again."""
    groups = database.catalogue.levels[2]
    new = [Class(f"Added_{n}", groups[n], [Property(f"added_{n}", "REAL", n)])
           for n in range(ADDITIONS)]
    definitions = [database.catalogue.class_definition(each) for each in new]
    session.run("SET synchronous_commit = off")  # or both sides would mostly wait for the disk

    def check_and_drop() -> Rows:
        added = session.ontoql("SELECT #code, #name[ja], cardinality(#superclasses) FROM #Class"
                               " WHERE #code LIKE '0173-Added%' ORDER BY 1")
        session.ontoql(";".join(f"DROP #Class {each.name}" for each in new))
        return added

    return Side(lambda: [session.ontoql(text) for text in definitions], answer=check_and_drop)


def first_query(database: Loaded) -> Side:
    """The first extent of any catalogue holds the same part numbers."""
    text = f"SELECT count(*), max(part_number) FROM ONLY({database.catalogue.extents[0].name})"
    sessions: list[Session] = []
    answers: list[Rows] = []

    def disconnect() -> Rows:
        with sessions.pop():
            return answers.pop()

    return Side(before=lambda: sessions.append(database.connect()),
                work=lambda: answers.append(sessions[0].ontoql(text)), answer=disconnect)


def figures() -> Iterator[Figure]:
    big, small = loaded(BIG), loaded(SMALL)
    yield compare("First query of a connection, 33,000 classes against 300",
                  first_query(big), first_query(small), Target(3), rounds=31)
    with big.connect() as in_big, small.connect() as in_small:
        yield compare("Adding a class, to 33,000 against 300", additions(in_big, big),
                      additions(in_small, small), Target(2), rounds=7, operations=ADDITIONS)
