"""On random catalogues, OntoQL answers as plain SQL does over one flat table."""

import os
import random
from collections import Counter

import psycopg
import pytest

from flat_catalogue import Catalogue
from random_queries import Generator

# For a longer search: ONTODB_TEST_SEEDS=100 make test TESTS=test/property
SEEDS = int(os.environ.get("ONTODB_TEST_SEEDS", 2))
LAYOUTS = {"own_tables": 1000, "mixed": 2, "shared_tables": 0}


@pytest.fixture(params=[f"{layout}-{seed}" for layout in LAYOUTS for seed in range(SEEDS)])
def generator(request, db):
    rng = random.Random(request.param)
    db.sql(f"SET ontodb.dedicated_extents = {LAYOUTS[request.param.split('-')[0]]}")
    db.sql("SET jit = off")  # nested subqueries over tiny tables look costly to the planner
    return Generator(Catalogue(db, rng), rng)


def answer(db, text):
    try:
        return db.ontoql(text.ontoql)
    except psycopg.Error:
        print(text.ontoql)
        raise


def assert_same_rows(text, actual, expected):
    if text.ontoql.rsplit(" ", 2)[1] == "OFFSET":
        assert actual == expected, text.ontoql
    else:
        assert Counter(actual) == Counter(expected), text.ontoql


def assert_same_contents(db, catalogue):
    for cls in catalogue.classes:
        columns = ", ".join(["oid", *(prop.name for prop in cls.properties())])
        assert db.ontoql(f"SELECT {columns} FROM ONLY({cls.name}) ORDER BY oid") == db.sql(
            f"SELECT {columns} FROM flat WHERE class = '{cls.name}' ORDER BY oid")


def test_queries_agree_with_a_flat_table(db, generator):
    assert_same_contents(db, generator.catalogue)
    count, with_rows = 300, 0
    for _ in range(count):
        query = generator.query()
        expected = db.sql(query.sql)
        assert_same_rows(query, answer(db, query), expected)
        with_rows += bool(expected)
    assert with_rows >= count / 5, "the generated queries find too little to test anything"


def test_changes_agree_with_a_flat_table(db, generator):
    catalogue = generator.catalogue
    changed = 0
    for _ in range(50):
        change = generator.update() if generator.chance(0.6) else generator.delete()
        with db.transaction():
            expected = db.sql(change.sql)
            if refused := catalogue.has_dangling_reference():
                raise psycopg.Rollback
        if refused:
            with pytest.raises(psycopg.errors.ForeignKeyViolation):
                answer(db, change)
        else:
            assert_same_rows(change, answer(db, change), expected)
            changed += len(expected)
        assert_same_contents(db, catalogue)
        catalogue.insert()
    assert changed > 0
