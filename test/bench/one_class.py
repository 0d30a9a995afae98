"""Queries on one class, against hand-written SQL and against other ways of storing the rows."""

from typing import Iterator

from .measure import Figure, Target, compare, query
from .server import Session, new_database, ontoql

PARTS, PRODUCTS, MAKERS = 200_000, 20_000, 500
MEASURES = [f"m{n}" for n in range(10)]
SAME_AS_SQL = Target(1.15)

# Eighths add up exactly, so a sum does not depend on the order of its terms.
VALUES = ", ".join(f"CAST(CAST(n AS bigint) * {7919 + 2 * n} % 10007 AS float8) / 8"
                   for n in range(len(MEASURES)))
FIRST_PRODUCT = MAKERS + 1
FIRST_PART = FIRST_PRODUCT + PRODUCTS
ROWS = {
    "Maker": ("country", "'country ' || CAST(n % 20 AS text)", 1, MAKERS),
    "Product": ("maker", f"1 + n % {MAKERS}", FIRST_PRODUCT, PRODUCTS),
    "Part": (f"used_in, {', '.join(MEASURES)}",
             f"CASE WHEN n % 10 > 0 THEN {FIRST_PRODUCT} + n * 7 % {PRODUCTS} END, {VALUES}",
             FIRST_PART, PARTS),
}


def load(session: Session) -> None:
    session.ontoql(f"""
        CREATE #Class Maker (PROPERTIES (country STRING));
        CREATE #Class Product (PROPERTIES (maker REF(Maker)));
        CREATE #Class Part (PROPERTIES (used_in REF(Product), {' REAL, '.join(MEASURES)} REAL))""")
    session.run(f"""
        CREATE TABLE maker (oid bigint PRIMARY KEY, country text);
        CREATE TABLE product (oid bigint PRIMARY KEY, maker bigint);
        CREATE TABLE part (oid bigint PRIMARY KEY, used_in bigint,
                           {' float8, '.join(MEASURES)} float8)""")
    for name, (columns, values, first, count) in ROWS.items():
        insert = (f"INSERT INTO {name} (oid, {columns}) SELECT n, {values}"
                  f" FROM generate_series({first}, {first + count - 1}) AS g(n)")
        session.ontoql(f"CREATE EXTENT OF {name} ({columns}); {insert}")
        session.run(insert)
    pairs = ", ".join(f"({number}, {name})" for number, name in enumerate(MEASURES))
    session.run(f"""
        CREATE TABLE documents (oid bigint PRIMARY KEY, body jsonb);
        INSERT INTO documents SELECT oid, to_jsonb(part) - 'oid' FROM part;
        CREATE TABLE triples AS
            SELECT oid AS subject, predicate, object
            FROM part, LATERAL (VALUES {pairs}) AS pair(predicate, object);
        ALTER TABLE triples ADD PRIMARY KEY (subject, predicate);
        CREATE INDEX ON triples (predicate, object)""")
    session.settle()


def averages(values: list[str]) -> str:
    return ", ".join(f"avg({value})" for value in values)


def figures() -> Iterator[Figure]:
    with Session(new_database("ontodb_bench_one_class")) as session:
        load(session)

        def against(work: str, ours: str, other: str, target: Target, rounds: int) -> Figure:
            return compare(work, query(session, ontoql(ours)), query(session, other), target,
                           rounds)

        same = "SELECT count(*), avg(m1), max(m2) FROM Part WHERE m0 < 625"
        yield against("Filter and aggregate, 200,000 instances", same, same, SAME_AS_SQL, 41)
        yield against(
            "Two-step path, 200,000 instances",
            "SELECT used_in.maker.country, count(*), avg(m1) FROM Part GROUP BY 1 ORDER BY 1",
            """SELECT country, count(*), avg(m1)
               FROM part LEFT JOIN product ON product.oid = used_in
                         LEFT JOIN maker ON maker.oid = product.maker GROUP BY 1 ORDER BY 1""",
            SAME_AS_SQL, 21)

        ours = f"SELECT {averages(MEASURES)} FROM Part WHERE m0 < 625"
        yield against("Average of 10 properties, against a plain table", ours, ours,
                      SAME_AS_SQL, 21)
        fields = [f"(body -> '{name}')::float8" for name in MEASURES]
        yield against("Average of 10 properties, against JSONB", ours,
                      f"SELECT {averages(fields)} FROM documents WHERE {fields[0]} < 625",
                      Target(5, is_speedup=True), 7)
        others = range(1, len(MEASURES))
        joins = " ".join(f"LEFT JOIN triples t{n} ON t{n}.subject = t0.subject"
                         f" AND t{n}.predicate = {n}" for n in others)
        yield against("Average of 10 properties, against triples, joined", ours,
                      f"SELECT {averages([f't{n}.object' for n in [0, *others]])}"
                      f" FROM triples t0 {joins} WHERE t0.predicate = 0 AND t0.object < 625",
                      Target(15, is_speedup=True), 5)
        pivot = ", ".join(f"avg(object) FILTER (WHERE predicate = {n})" for n in [0, *others])
        yield against("Average of 10 properties, against triples, pivoted", ours,
                      f"SELECT {pivot} FROM triples WHERE subject IN"
                      " (SELECT subject FROM triples WHERE predicate = 0 AND object < 625)",
                      Target(15, is_speedup=True), 5)
