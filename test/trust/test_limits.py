"""Passing a stated limit gives a clear error, and a long statement can be stopped in any phase."""

import re
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from servers import HERE, assert_consistent, wait_until

TOP = HERE.parent.parent
LIMITS = {name: eval(value) for name, value in re.findall(
    r"MAX_(\w+) = ([\d *]+)", (TOP / "src/base/limits.h").read_text())}


def listed(pattern, count, separator=", "):
    return separator.join(pattern.format(n=n, next=n + 1) for n in range(count))


def wide_extent(count):
    return (f"CREATE #Class Wide (PROPERTIES ({listed('p{n} INT', count)}));"
            f"CREATE EXTENT OF Wide ({listed('p{n}', count)})")


@pytest.fixture
def parts(db):
    db.ontoql("""SET NAMESPACE 'http://example.org/limits';
                 CREATE #Class Part (PROPERTIES (n INT CHECK (n > 0), next REF(Part)));
                 CREATE EXTENT OF Part (n, next); INSERT INTO Part (oid, n) VALUES (1, 1)""")
    return db


def run_text(connection, text):
    return connection.sql("SELECT count(*) FROM ontoql_json(%s)", text)


# Each makes a statement of a given size.
SHAPES = {
    "bytes": ("STATEMENT_BYTES", lambda n: f"SELECT length('{'x' * n}')"),
    "brackets": ("NESTING_DEPTH", lambda n: f"SELECT {'(' * n}n{')' * n} FROM Part"),
    "sums": ("NESTING_DEPTH", lambda n: f"SELECT n{' + n' * n} FROM Part"),
    "negations": ("NESTING_DEPTH", lambda n: f"SELECT {'NOT ' * n}true FROM Part"),
    "casts": ("NESTING_DEPTH", lambda n: f"SELECT n{'::INT' * n} FROM Part"),
    "calls": ("NESTING_DEPTH", lambda n: f"SELECT {'abs(' * n}n{')' * n} FROM Part"),
    "marks": ("COMBINING_MARKS", lambda n: 'SELECT 1 AS "e' + "\u0301\u0323" * (n // 2) + '"'),
    "properties": ("EXTENT_PROPERTIES", wide_extent),
    "columns": ("RESULT_COLUMNS", lambda n: f"SELECT {listed('n AS c{n}', n)} FROM Part"),
    "path": ("QUERY_JOINS", lambda n: f"SELECT {'next.' * n}n FROM Part"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_limit_is_usable_and_named_when_passed(parts, shape):
    name, statement = SHAPES[shape]
    with pytest.raises(psycopg.Error, match=str(LIMITS[name])) as refusal:
        run_text(parts, statement(LIMITS[name] + 2))
    assert refusal.value.sqlstate.startswith("54")
    run_text(parts, statement(min(LIMITS[name] * 9 // 10, 100_000)))


def test_the_number_of_arguments(parts):
    most = LIMITS["ARGUMENTS"]
    call = "SELECT ontoql_json(%s, (SELECT jsonb_agg(n) FROM generate_series(1, %s) AS n))"
    assert parts.sql(call, f"SELECT ${most} AS n", most) == [({"n": most},)]
    with pytest.raises(psycopg.errors.TooManyArguments, match=str(most)):
        parts.sql(call, "SELECT 1", most + 1)


def test_the_manual_states_every_limit():
    manual = (TOP / "docs/operation.md").read_text() + (TOP / "docs/rdf.md").read_text()
    assert [name for name, value in LIMITS.items() if f"| {value:,} " not in manual] == []


# Short texts that would need a deep stack or a tree of exponential size.
EXPLOSIVE = {
    "brackets": "SELECT " + "(" * 100_000,
    "negations": "SELECT " + "NOT " * 100_000 + "true",
    "sums": "SELECT 1" + " + 1" * 100_000,
    "path": "SELECT " + "next." * 100_000 + "n FROM Part",
    "subqueries": "SELECT * FROM (" * 10_000 + "SELECT 1" + ") AS q" * 10_000,
    "tables": f"SELECT 1 FROM {listed('Part p{n}', 10_000)}",
    "joins": f"SELECT 1 FROM {listed('Part p{n}', 10_000, ' CROSS JOIN ')}",
    "marks": 'SELECT "e' + "\u0301\u0323" * 1_000_000 + '" FROM Part',
    "types": "SELECT CAST(1 AS " + "MULTILINGUAL " * 100_000 + "STRING)",
    "between": "SELECT " + "(" * 60 + "true" + " BETWEEN false AND true)" * 60,
    "in": "SELECT " + "(" * 60 + "true" + " IN (n = 1, n = 2))" * 60 + " FROM Part",
    "case": "SELECT " + "CASE " * 60 + "n" + " WHEN 1 THEN 1 WHEN 2 THEN 2 END" * 60 + " FROM Part",
    "treat": "SELECT " + "TREAT(" * 60 + "p" + " AS Part)" * 60 + " FROM Part p",
    "deref": "SELECT " + "DEREF(" * 60 + "1" + ")" * 60,
    "with": "WITH q0 AS (SELECT n FROM Part), "
            + listed("q{next} AS (SELECT n FROM q{n} UNION SELECT n FROM q{n})", 60)
            + " SELECT n FROM q60",
    "defined classes":
        "CREATE #Class V0; CREATE VIEW OF V0 AS (SELECT oid FROM Part);"
        + listed("CREATE #Class V{next}; CREATE VIEW OF V{next} AS "
                 "(SELECT oid FROM V{n} UNION SELECT oid FROM V{n});", 40, "")
        + "SELECT count(*) FROM V40",
}


@pytest.mark.parametrize("shape", EXPLOSIVE)
def test_an_explosive_statement_is_answered_or_refused(parts, shape):
    parts.sql("SET statement_timeout = '20s'")
    try:
        run_text(parts, EXPLOSIVE[shape])
    except psycopg.Error as error:
        assert error.sqlstate[:2] == "54", error.diag.message_primary


# SQL for a statement that spends long in one phase. All but the last three then fail, so a phase
# that ignored a cancel would be seen to reach its end.
PHASES = {
    "scanning": "'SELECT ' || repeat('/* */ ', 5000000) || '/*'",
    "parsing": "'SELECT 1 IN (' || repeat('1, ', 1500000) || ')'",
    "binding": "'SELECT ' || repeat('n = 1 OR ', 150000) || 'nothing FROM Part'",
    "a script": "repeat('SET LANGUAGE fr;', 1000000) || 'SELECT nothing'",
    "defining": "(SELECT string_agg(format('CREATE #Class C%s UNDER Part;', n), '') "
                "FROM generate_series(1, 50000) AS n) || 'SELECT nothing'",
    "writing elements": "'INSERT INTO #Class (#name) SELECT ''C'' || n % 50000 "
                        "FROM generate_series(1, 50001) AS n'",
    "checking": "'INSERT INTO Part (n, next) SELECT 300000 - i, 1 "
                "FROM generate_series(1, 300000) AS i'",
    "planning": "'SELECT pg_sleep(600), ' || repeat('next.', 240) || 'n FROM Part'",
    "executing": "'SELECT pg_sleep(600) FROM Part'",
    "plain SQL": "'SET NAMESPACE NONE; SELECT pg_sleep(600)'",
}


def assert_unchanged(connection):
    assert connection.ontoql("SELECT c.#name, i.n FROM #Class c LEFT JOIN c AS i ON true") == [
        ("Part", 1)]
    assert_consistent(connection)


@pytest.mark.parametrize("phase", PHASES)
def test_statement_timeout(parts, phase):
    parts.sql(f"CREATE TEMP TABLE long AS SELECT {PHASES[phase]} AS statement")
    for timeout in (5, 30):
        with pytest.raises(psycopg.errors.QueryCanceled), parts.transaction():
            parts.sql(f"SET LOCAL statement_timeout = {timeout}")
            parts.sql("SELECT ontoql_json(statement) FROM long")
    assert_unchanged(parts)


@pytest.mark.parametrize("statement", ["CREATE #Class Second", "UPDATE Part SET n = 3",
                                       "INSERT INTO Part (oid) VALUES (2)"])
def test_cancel_while_waiting(parts, connect, statement):
    holder = connect()
    holder.sql("BEGIN")
    holder.ontoql("""SET NAMESPACE 'http://example.org/limits'; CREATE #Class First;
                     UPDATE Part SET n = 2; INSERT INTO Part (oid) VALUES (2)""")
    pid = parts.info.backend_pid
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(parts.ontoql, statement)
        wait_until(lambda: holder.sql("SELECT pg_blocking_pids(%s)", pid) != [([],)])
        parts.cancel()
        assert isinstance(waiting.exception(), psycopg.errors.QueryCanceled)
    holder.sql("ROLLBACK")
    assert_unchanged(parts)
