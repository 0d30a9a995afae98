"""Random statements get an answer or a proper error. `make fuzz` runs many more."""

import os
import re
from collections import Counter
from random import Random

import psycopg
import pytest
from psycopg.sql import SQL

import full_catalogue
import random_statements
from servers import assert_consistent

SEED = int(os.environ.get("ONTODB_FUZZ_SEED", 1))
COUNT = int(os.environ.get("ONTODB_FUZZ_COUNT", 1500))

# Data tables, their columns, the aliases of generated SQL, and the way that it names things.
# Hints name two public functions, and ontodb.invalid is the default base of IRIs. PostgreSQL itself
# puts pg_catalog before a function that has a syntax of its own.
INTERNAL = re.compile(r"ontodb_data|ontodb\.(?!grant_access|load\b|invalid/)[a-z_]+\b|OPERATOR\("
                      r"|pg_catalog\.(?!(?:substring|position|overlay|extract|[blr]trim)\()"
                      r"|\b[espc]\d{4,}\b|(?<!www\.)\b[a-z]\d+\.\w+|\"[tcvq]\d+\"")

# Described and perhaps inlined; and run as text that is only known at run time.
ENTAILMENTS = ["none", "rdfs", "owl", "sparql_dl"]
CALLS = {
    "ONTOQL": ["SELECT ontoql({}, 1, 'A')", """SELECT ontoql_json({}, '[1, "A"]')"""],
    "SPARQL": ["SELECT sparql({})", "SELECT sparql({}::text)", "SELECT sparql_results({}, 'json')"]}


def fault(error, text):
    """What is wrong with an error, if anything."""
    report = error.diag
    if error.sqlstate is None or error.sqlstate[:2] in ("XX", "57", "58"):
        return "an internal error, a crash or a hang"
    if report.internal_query is not None and not report.internal_query.startswith(text):
        return "another statement's text"
    shown = [report.message_primary, report.message_detail, report.message_hint, report.context]
    if any(name not in text for name in INTERNAL.findall(" ".join(filter(None, shown)))):
        return "an internal name"
    return None


@pytest.mark.parametrize("language", CALLS)
def test_random_statements(db, language):
    full_catalogue.load(db)
    db.sql("""GRANT SELECT ON stock TO regress_trust_definer; SET ROLE regress_trust_definer;
              SET ontodb.namespace = 'http://example.org/parts#'; SET statement_timeout = '20s'""")
    random = Random(SEED)
    outcomes = Counter()
    faults = {}
    for _ in range(COUNT):
        text = getattr(random_statements, language).statement(random)
        db.sql("BEGIN")
        db.sql(f"SET LOCAL ontodb.dedicated_extents = {random.choice([0, 16])}")
        db.sql(f"SET LOCAL ontodb.entailment = {random.choice(ENTAILMENTS)}")
        try:
            db.execute(SQL(random.choice(CALLS[language])).format(text))
            outcomes["answered"] += 1
        except psycopg.Error as error:
            outcomes[error.sqlstate] += 1
            assert not db.broken, f"seed {SEED}: the connection was lost in\n{text}"
            if problem := fault(error, text):
                kind = f"{problem}: {re.sub('[0-9]+', 'N', error.diag.message_primary)}"
                faults[kind] = min(faults.get(kind, text), text, key=len)
        db.sql("ROLLBACK")

    assert not faults, f"seed {SEED}\n" + "\n".join(f"{k}\n    {v}" for k, v in faults.items())
    assert outcomes["answered"] > COUNT / 5, f"too few statements got past the binder: {outcomes}"
    assert_consistent(db)


@pytest.fixture
def parts(db):
    db.ontoql("""SET NAMESPACE 'http://example.org/fuzz'; CREATE #Class Part (PROPERTIES (n INT));
                 CREATE EXTENT OF Part (n); INSERT INTO Part (oid, n) VALUES (1, 5), (2, NULL)""")
    return db


def test_a_null_oid_is_generated(parts):
    oids = parts.ontoql("INSERT INTO Part (oid) SELECT n FROM Part ORDER BY n RETURNING oid")
    assert oids[0] == (5,) and oids[1][0] > 1_000_000_000


def test_an_aggregate_of_an_outer_query_is_refused(parts):
    with pytest.raises(psycopg.errors.FeatureNotSupported, match="outer query"):
        parts.ontoql("SELECT p.n, (SELECT max(p.n)) FROM Part p")
    assert parts.ontoql("""SELECT (SELECT max(p.n + q.oid) FROM Part q) FROM Part p
                           WHERE oid = 1""") == [(7,)]
