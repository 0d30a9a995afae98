"""Fixtures for every Python test. They use the cluster that the PG* variables name."""

import itertools
import os
from pathlib import Path

import pytest

from connections import administer, open_connection

TEMPLATE = f"ontodb_template_{os.getpid()}"
database_numbers = itertools.count()


@pytest.fixture(scope="session")
def template():
    if "PGHOST" not in os.environ:
        pytest.exit("PGHOST is not set: `make test` provides a throwaway cluster")
    administer(f"CREATE DATABASE {TEMPLATE}")
    try:
        with open_connection(dbname=TEMPLATE) as connection:
            connection.sql("CREATE EXTENSION ontodb")
        yield TEMPLATE
    finally:
        administer(f"DROP DATABASE {TEMPLATE} WITH (FORCE)")


@pytest.fixture
def database(template):
    """The name of a new database that has the extension."""
    name = f"ontodb_test_{os.getpid()}_{next(database_numbers)}"
    administer(f"CREATE DATABASE {name} TEMPLATE {template}")
    yield name
    administer(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def connect(database):
    """Opens a connection to the test's database; takes psycopg's options, such as user."""
    opened = []

    def connect_to_database(**options):
        opened.append(open_connection(**{"dbname": database, **options}))
        return opened[-1]

    yield connect_to_database
    for connection in opened:
        connection.close()


@pytest.fixture
def db(connect):
    return connect()


@pytest.fixture(scope="module")
def module_db(template):
    name = f"ontodb_test_{os.getpid()}_{next(database_numbers)}"
    administer(f"CREATE DATABASE {name} TEMPLATE {template}")
    with open_connection(dbname=name) as connection:
        yield connection
    administer(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def tx(module_db):
    """Cheaper than `db`: a transaction, rolled back afterwards, on the module's own database."""
    with module_db.transaction(force_rollback=True):
        yield module_db


@pytest.fixture(scope="session")
def test_data():
    """The directory of public data sets."""
    if not os.environ.get("ONTODB_TEST_DATA"):
        pytest.skip("ONTODB_TEST_DATA is not set")
    return Path(os.environ["ONTODB_TEST_DATA"])
