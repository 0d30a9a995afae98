"""A connection's caches are bounded, as its memory contexts show."""

import pytest

MEGABYTE = 1024 * 1024


@pytest.fixture
def parts(db):
    db.ontoql("""SET NAMESPACE 'http://example.org/memory#';
                 CREATE #Class Part (PROPERTIES (mass REAL)); CREATE EXTENT OF Part (mass);
                 INSERT INTO Part (mass) VALUES (1)""")
    return db


def contexts_named(db, name):
    return db.sql("SELECT count(*) FROM pg_backend_memory_contexts WHERE name = %s", name)[0][0]


def bytes_held(db):
    return db.sql("SELECT sum(total_bytes) FROM pg_backend_memory_contexts")[0][0]


def ask_new_texts(db, numbers, terms=1):
    for number in numbers:
        text = f"SELECT {', '.join(['mass + %d' % number] * terms)} FROM Part"
        [(row,)] = db.sql("SELECT ontoql_json(%s)", text)
        assert set(row.values()) == {number + 1}


def test_a_repeated_text_is_compiled_once(parts):
    ask_new_texts(parts, [1, 2, 1, 2, 1])
    assert contexts_named(parts, "ontodb query") == 2


@pytest.mark.parametrize("size", [0, 5])
def test_the_setting_bounds_queries_and_their_plans(parts, size):
    parts.sql(f"SET ontodb.query_cache_size = {size}")
    other_plans = contexts_named(parts, "CachedPlanSource")
    ask_new_texts(parts, range(50))
    assert contexts_named(parts, "ontodb query") == size
    assert contexts_named(parts, "CachedPlanSource") - other_plans == size


def test_large_queries_are_bounded_by_their_size(parts):
    parts.sql("SET ontodb.query_cache_size = 1000")
    ask_new_texts(parts, range(100), terms=300)
    assert 0 < contexts_named(parts, "ontodb query") < 100
    assert bytes_held(parts) < 40 * MEGABYTE


def test_new_texts_stop_taking_memory_once_the_cache_is_full(parts):
    parts.sql("SET ontodb.query_cache_size = 20")
    ask_new_texts(parts, range(100))
    before = bytes_held(parts)
    ask_new_texts(parts, range(100, 1100))
    assert bytes_held(parts) - before < MEGABYTE / 4


def test_definitions_leave_no_old_catalog_behind(parts):
    def define(numbers):
        for number in numbers:
            parts.ontoql(f"CREATE #Class Kind_{number} UNDER Part")
            assert parts.ontoql("SELECT count(*) FROM Part") == [(1,)]

    with parts.transaction():
        define(range(20))
        before = bytes_held(parts)
        define(range(20, 320))
        assert bytes_held(parts) - before < MEGABYTE
