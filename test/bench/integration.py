"""Unit conversion and case-of over existing tables, against SQL whose author converts by hand."""

from typing import Iterator

from .measure import Figure, Target, compare, query
from .server import Session, new_database, ontoql

ROWS = 500_000
NEAR_SQL = Target(1.2)
POUND = 0.45359237


def load(session: Session) -> None:
    session.run(f"""
        CREATE TABLE imperial (part_no integer PRIMARY KEY, pounds float8, inches float8);
        CREATE TABLE metric (reference text PRIMARY KEY, grammes float8, largeur float8);
        INSERT INTO imperial SELECT n, n::bigint * 7919 % 10007 / 8.0, n % 64 / 8.0
            FROM generate_series(1, {ROWS}) AS n;
        INSERT INTO metric SELECT 'R' || n, n::bigint * 7907 % 10007 * 56, n % 200
            FROM generate_series(1, {ROWS}) AS n;
        CREATE TABLE casting (oid bigint PRIMARY KEY, pounds float8, holes bigint);
        INSERT INTO casting SELECT part_no, pounds, part_no % 9 FROM imperial""")
    session.ontoql(f"""
        CREATE #Class Casting (PROPERTIES (mass REAL UNIT 'kg', holes INT));
        CREATE EXTENT OF Casting (mass UNIT 'lb', holes);
        INSERT INTO Casting (oid, mass, holes)
        SELECT n, (CAST(n AS bigint) * 7919 % 10007 / 8.0) UNIT 'lb', n % 9
        FROM generate_series(1, {ROWS}) AS g(n);

        CREATE #Class Bearing (PROPERTIES (mass REAL UNIT 'kg', width REAL UNIT 'mm'));
        CREATE #Class US_Bearing (PROPERTIES (weight REAL UNIT 'lb', breadth REAL UNIT 'in'));
        CREATE #Class Roulement (PROPERTIES (masse REAL UNIT 'g', largeur REAL UNIT 'mm'));
        CREATE EXTENT OF US_Bearing (weight, breadth) TABLE imperial (pounds, inches) KEY part_no;
        CREATE EXTENT OF Roulement (masse, largeur) TABLE metric (grammes, largeur) KEY reference;
        CREATE #AposterioriCaseof US_Bearing CASEOF Bearing (weight MAP mass, breadth MAP width);
        CREATE #AposterioriCaseof Roulement CASEOF Bearing (masse MAP mass, largeur MAP width)""")
    session.settle()


def figures() -> Iterator[Figure]:
    with Session(new_database("ontodb_bench_integration")) as session:
        load(session)

        def against(work: str, ours: str, other: str) -> Figure:
            return compare(work, query(session, ontoql(ours)), query(session, other), NEAR_SQL, 31)

        yield against(
            "Filter with unit conversion, 500,000 instances",
            "SELECT count(*), sum(holes) FROM Casting WHERE mass < 280000 UNIT 'g'",
            f"SELECT count(*), sum(holes) FROM casting WHERE pounds < (280 / {POUND})::float8")

        totals = ("count(*), round(CAST(avg(mass) AS numeric), 6),"
                  " round(CAST(max(width) AS numeric), 6)")
        yield against(
            "Case-of over two mapped tables of 500,000 rows",
            f"SELECT {totals} FROM Bearing WHERE mass < 280",
            f"""SELECT {totals} FROM (
                    SELECT pounds * {POUND}, inches * 25.4 FROM imperial
                    WHERE pounds < (280 / {POUND})::float8
                    UNION ALL
                    SELECT grammes / 1000, largeur FROM metric WHERE grammes < 280000
                ) AS bearing(mass, width)""")
