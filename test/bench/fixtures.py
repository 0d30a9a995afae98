"""The catalogue databases, which several topics use. Each is built once, on first use."""

from dataclasses import dataclass
from functools import cache

from .catalogue import NAMESPACE, Catalogue, Size
from .measure import seconds_of
from .server import Session, new_database


@dataclass(frozen=True)
class Loaded:
    catalogue: Catalogue
    database: str
    seconds_to_define: float
    seconds_to_load: float

    def connect(self) -> Session:
        return Session(self.database, NAMESPACE)


@cache
def loaded(size: Size) -> Loaded:
    catalogue = Catalogue(size)
    database = new_database(f"ontodb_bench_{size.classes}")
    with Session(database, NAMESPACE) as session:
        defining = seconds_of(lambda: catalogue.define(session))
        loading = seconds_of(lambda: catalogue.load(session))
        catalogue.load_plain(session)
        session.settle()
    return Loaded(catalogue, database, defining, loading)
