"""A catalogue with accented names works in any schema, and in encodings other than UTF-8."""

import os

import pytest

from connections import administer, open_connection

CATALOGUE = """
    SET NAMESPACE 'http://example.org/été#';
    CREATE #Class Pièce (DESCRIPTOR (#définition = 'à part') PROPERTIES (désignation STRING));
    CREATE EXTENT OF Pièce (désignation);
    INSERT INTO Pièce VALUES ('écrou');
"""
QUERY = "SELECT DÉSIGNATION, typeOf(p).#définition FROM Pièce AS p"


@pytest.fixture(params=["UTF8", "SQL_ASCII", "LATIN1"])
def bare_db(request, template):
    name = f"ontodb_encoding_{os.getpid()}"
    administer(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING '{request.param}' LOCALE 'C'")
    with open_connection(dbname=name, client_encoding="utf8") as connection:
        yield connection
    administer(f"DROP DATABASE {name} WITH (FORCE)")


def test_accents_in_a_schema_off_the_search_path(bare_db):
    bare_db.sql('CREATE SCHEMA "my tools"; CREATE EXTENSION ontodb SCHEMA "my tools"')
    bare_db.sql('SELECT "my tools".ontoql(%s)', CATALOGUE)
    assert bare_db.sql(f'SELECT "my tools".ontoql($${QUERY}$$)') == [("écrou", "à part")]
