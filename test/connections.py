"""Connections to the cluster that the PG* variables name."""

import psycopg
from psycopg.sql import SQL, Literal


class Connection(psycopg.Connection):
    def sql(self, text, *parameters):
        """The rows of an SQL statement, which takes its parameters as %s."""
        cursor = self.execute(text, parameters or None)
        return cursor.fetchall() if cursor.description else []

    def ontoql(self, text, *arguments):
        """The rows of an OntoQL statement or script, which takes its arguments as $1, $2..."""
        values = SQL(", ").join(Literal(value) for value in (text, *arguments))
        return self.sql(SQL("SELECT ontoql({})").format(values))


def open_connection(**options):
    return Connection.connect(**{"autocommit": True, "prepare_threshold": None, **options})


def administer(statement):
    with open_connection() as connection:
        connection.sql(statement)
