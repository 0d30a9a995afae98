"""Connections to the cluster that the PG* variables name.

They call libpq directly: a driver's own work would be added to both sides of a ratio and shrink it.
"""

import itertools
import os
import re
from pathlib import Path
from typing import Callable, Sequence

from psycopg import pq
from psycopg.pq.abc import PGresult

Rows = list[tuple[str | None, ...]]
statement_numbers = itertools.count()


class ServerError(Exception):
    pass


def ontoql(text: str, *arguments: str) -> str:
    """The SQL statement that runs this OntoQL. The arguments are SQL expressions."""
    return f"SELECT ontoql({', '.join([f'$q${text}$q$', *arguments])})"


def rows_of(result: PGresult) -> Rows:
    if result.status not in (pq.ExecStatus.TUPLES_OK, pq.ExecStatus.COMMAND_OK):
        raise ServerError(result.error_message.decode()[:2000])

    def text(row: int, column: int) -> str | None:
        value = result.get_value(row, column)
        return None if value is None else value.decode()

    return [tuple(text(row, column) for column in range(result.nfields))
            for row in range(result.ntuples)]


class Session:
    def __init__(self, database: str, namespace: str = "http://example.org/bench#") -> None:
        if "PGHOST" not in os.environ:
            raise ServerError("PGHOST is not set: `make bench` provides a throwaway cluster")
        self.database = database
        options = f"dbname={database} client_encoding=UTF8 options=-contodb.namespace={namespace}"
        self.connection = pq.PGconn.connect(options.encode())
        if self.connection.status != pq.ConnStatus.OK:
            raise ServerError(self.connection.error_message.decode())

    def __enter__(self) -> "Session":
        return self

    def __exit__(self, *error: object) -> None:
        self.connection.finish()

    def run(self, text: str) -> Rows:
        return rows_of(self.connection.exec_(text.encode()))

    def ontoql(self, text: str) -> Rows:
        return self.run(ontoql(text))

    def sender(self, text: str) -> Callable[[Sequence[bytes]], PGresult]:
        """Sends the statement and its arguments, to be parsed and planned each time."""
        command = text.encode()
        return lambda arguments: self.connection.exec_params(command, arguments)

    def prepared_sender(self, text: str) -> Callable[[Sequence[bytes]], PGresult]:
        name = f"s{next(statement_numbers)}".encode()
        rows_of(self.connection.prepare(name, text.encode()))
        return lambda arguments: self.connection.exec_prepared(name, arguments)

    def settle(self) -> None:
        """Leaves autovacuum and the checkpointer nothing to do during a measurement."""
        self.run("VACUUM ANALYZE")
        self.run("CHECKPOINT")

    def private_megabytes(self) -> float:
        """The backend's resident memory, less what it shares with others. Needs Linux."""
        status = Path(f"/proc/{self.connection.backend_pid}/status").read_text()
        return int(re.findall(r"RssAnon:\s*(\d+) kB", status)[0]) / 1024


def drop_database(name: str) -> None:
    with Session("postgres") as session:
        session.run("SET client_min_messages = warning")
        session.run(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


def new_database(name: str, with_extension: bool = True) -> str:
    drop_database(name)
    with Session("postgres") as session:
        session.run(f"CREATE DATABASE {name}")
    if with_extension:
        with Session(name) as session:
            session.run("CREATE EXTENSION ontodb")
    return name
