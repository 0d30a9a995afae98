"""Segments hold what was written, in every order, in few bytes."""

import itertools
import random

import psycopg
import pytest

EX = "http://example.org/"
COLUMNS = "spog"


def update(db, text):
    db.sql("SELECT sparql(%s::text)", f"PREFIX : <{EX}> {text}")


def load(db, lines):
    db.sql("SELECT ontodb.load(%s::text, 'trig')", f"PREFIX : <{EX}> {' '.join(lines)}")


def data(quads):
    return " ".join(f"GRAPH :{g} {{ :{s} :{p} :{o} }}" if g else f":{s} :{p} :{o} ."
                    for s, p, o, g in quads)


def matching(db, table, bound):
    names = ", ".join(f"substr(ontodb.text_of({column}), {len(EX) + 1})"
                      for column in COLUMNS[:3 + (table == "quads")])
    tests = "".join(f" AND {column} = ontodb.id_of('<{EX}{name}>')"
                    for column, name in bound.items())
    return sorted(db.sql(f"SELECT {names} FROM ontodb_data.{table} WHERE NOT inferred{tests}"))


def check_every_pattern(db, quads, chance):
    for table, width in (("triples", 3), ("quads", 4)):
        rows = sorted(quad[:width] for quad in quads if bool(quad[3]) == (table == "quads"))
        example = chance.choice(rows or [("n0", "p0", "n0", "g0")])
        for count in range(width + 1):
            for places in itertools.combinations(range(width), count):
                bound = {COLUMNS[place]: example[place] for place in places}
                assert matching(db, table, bound) == [
                    row for row in rows if all(row[place] == example[place] for place in places)]


@pytest.mark.parametrize("layout", ["hierarchy", "vertical"])
def test_random_writes_of_every_size_agree_with_a_set(db, layout):
    chance = random.Random(layout)
    db.sql("SELECT ontodb.set_layout(%s)", layout)
    quads = set()
    for count in (1500, 1, 3, 130, 700, 2, 257, 40):
        added = {(f"n{chance.randrange(300)}", f"p{chance.randrange(3)}",
                  f"n{int(chance.paretovariate(0.6)) % 300}", chance.choice(["", "", "g0", "g1"]))
                 for _ in range(count)}
        update(db, f"INSERT DATA {{ {data(added)} }}")
        quads |= added
        ordered = sorted(quads)
        start = chance.randrange(len(ordered))
        removed = set(ordered[start:start + count // 2]) | set(chance.sample(ordered, count // 4))
        update(db, f"DELETE DATA {{ {data(removed)} }}")
        quads -= removed
        check_every_pattern(db, quads, chance)
    update(db, "CLEAR ALL")
    check_every_pattern(db, set(), chance)
    for table, in db.sql("SELECT relation::text FROM ontodb.layout_tables") + [
            ("ontodb_data.quad_segments",), ("ontodb_data.member_segments",)]:
        assert db.sql(f"TABLE {table}") == []


def test_single_writes_in_one_transaction_split_segments(db):
    with db.transaction():
        for n in range(300):
            update(db, f"INSERT DATA {{ :n{n} :p :n{n * 7 % 300} }}")
    check_every_pattern(db, {(f"n{n}", "p", f"n{n * 7 % 300}", "") for n in range(300)},
                        random.Random(0))


@pytest.mark.parametrize("is_one_transaction", [True, False])
def test_a_write_does_not_pass_over_versions_that_cannot_be_pruned(db, connect, is_one_transaction):
    def write(numbers):
        for n in numbers:
            update(db, f"INSERT DATA {{ :n{n} :p :hub }}")

    def pages_read(numbers):
        count = """SELECT sum(pg_stat_get_xact_blocks_fetched(relation))
                   FROM ontodb.layout_tables"""
        with db.transaction():
            [(before,)] = db.sql(count)
            write(numbers)
            return db.sql(count)[0][0] - before

    connect().sql("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1")
    db.sql("BEGIN" if is_one_transaction else "")
    write(range(100))
    early = pages_read(range(100, 120))
    write(range(120, 1200))
    assert 0 < pages_read(range(1200, 1220)) < 2 * early


def test_ids_from_both_ends_of_the_range(db):
    oids = [1, 2, 3, 127, 128, 2**31, 2**62, 2**63 - 2, 2**63 - 1]
    db.ontoql(f"""SET NAMESPACE '{EX}'; CREATE #Class Part; CREATE EXTENT OF Part ();
                  INSERT INTO Part (oid) VALUES {', '.join(f'({oid})' for oid in oids)}""")
    load(db, [f"<{EX}id/{a}> :near <{EX}id/{b}> ." for a in oids for b in oids if a != b])
    assert sorted(db.sql("SELECT s, o FROM ontodb_data.triples")) == sorted(
        itertools.permutations(oids, 2))
    for oid in oids:
        assert sorted(db.sql(f"SELECT s FROM ontodb_data.triples WHERE o = {oid}")) == [
            (other,) for other in oids if other != oid]
    assert db.sql(f"SELECT s FROM ontodb_data.triples WHERE o IN (0, -1, {-2**63})") == []


def test_the_bytes_are_the_documented_format(db):
    def number(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)

    load(db, [":a :p :b, :c . :b :p :a ."])
    a, p, b, c = (db.sql("SELECT ontodb.id_of(%s::ontodb.term)", f"<{EX}{name}>")[0][0]
                  for name in "apbc")
    assert (b - a, c - b) == (8, 4)
    [(table,)] = db.sql("SELECT relation::text FROM ontodb.layout_tables")
    assert db.sql(f"""SELECT substr(fence, 1, 25), length(fence), tuples FROM {table}
                      ORDER BY fence LIMIT 1""") == [(
        b"\0" + b"\xff" * 24, 29,
        bytes([128 | p % 16 << 3]) + number(p >> 4) + number(2 * a) + number(2 * b)
        + bytes([2 | 4 << 3])
        + bytes([1 | 8 << 3]) + number(2 * (c - a) - 1))]


@pytest.mark.parametrize("damage", [
    "tuples = substr(tuples, 1, 5)", r"tuples = '\x03'",
    r"tuples = decode(repeat('0a', 129), 'hex')",
    r"tuples = decode(repeat('ff', 40), 'hex')", r"fence = fence || '\x00'"])
def test_a_damaged_segment_is_an_error(db, connect, damage):
    load(db, [":a :p :b ."])
    [(table,)] = db.sql("SELECT relation::text FROM ontodb.layout_tables")
    db.sql(f"SET session_replication_role = replica; UPDATE {table} SET {damage}")
    with pytest.raises(psycopg.errors.DataCorrupted):
        connect().sql("TABLE ontodb_data.triples")


def test_a_triple_takes_under_ten_bytes(db):
    load(db, [f":s{n} :p :o{n % 977}, :o{n % 31} ." for n in range(30000)])
    [(size, count)] = db.sql("""
        SELECT sum(pg_total_relation_size(relation)), (SELECT count(*) FROM ontodb_data.triples)
        FROM ontodb.layout_tables""")
    assert count > 59000 and size / count < 10
