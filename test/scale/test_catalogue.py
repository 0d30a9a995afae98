"""The benchmark's catalogue at a thirtieth of its size, checked against its plain table."""

import pytest

from bench.catalogue import COMMON, NAMESPACE, SYLLABLES, Catalogue, Size, plain_columns
from bench.lifecycle import QUESTIONS, dump_and_restore
from bench.server import Session, drop_database, new_database

SIZE = Size(classes=1100, properties=500, extents=170, instances_an_extent=20)
CATALOGUE = Catalogue(SIZE)


@pytest.fixture(scope="module")
def session(template):
    name = new_database(f"{template}_catalogue")
    with Session(name, NAMESPACE) as opened:
        CATALOGUE.define(opened)
        CATALOGUE.load(opened)
        CATALOGUE.load_plain(opened)
        yield opened
    drop_database(name)


def test_the_seed_decides_the_catalogue():
    definitions = CATALOGUE.definitions()
    assert Catalogue(SIZE).definitions() == definitions
    assert Catalogue(SIZE, seed=2).definitions() != definitions


def test_everything_is_defined(session):
    assert session.ontoql("""SELECT (SELECT count(*) FROM #Class WHERE #code LIKE '0173-%'),
                                    (SELECT count(*) FROM #Property),
                                    (SELECT max(cardinality(#superclasses)) FROM #Class),
                                    (SELECT count(*) FROM Product)""") == [
        (str(SIZE.classes), str(SIZE.properties), "4", str(SIZE.instances))]


def test_the_extents_share_one_table(session):
    assert session.run("SELECT kind FROM ontodb.relations") == [("shared",)]


@pytest.mark.parametrize("language", SYLLABLES)
def test_a_class_is_found_in_each_language(session, language):
    owner = CATALOGUE.extents[0]
    [(name,)] = session.ontoql(f"SELECT #name[{language}] FROM #Class"
                               f" WHERE #code = '0173-{owner.name}'")
    assert session.ontoql(f'SELECT min(oid), max(oid) FROM ONLY("{name}")'
                          f' USING LANGUAGE {language}') == [("1", str(SIZE.instances_an_extent))]


@pytest.mark.parametrize("condition", [
    "true", "price < 100", "mass < 100", "mass IS NULL", "mass < 100 OR price > 1000",
    "NOT (mass < price)", "oid = 777", "oid = 0", "part_number = 'PN-777'"])
def test_the_root_gives_the_plain_tables_rows(session, condition):
    text = f"SELECT oid, part_number, price, mass FROM {{}} WHERE {condition} ORDER BY 1"
    assert session.ontoql(text.format("Product")) == session.run(text.format("plain"))


def test_each_extent_gives_its_own_rows(session):
    for number, owner in enumerate(CATALOGUE.extents):
        names = ", ".join(each.name for each in owner.used)
        assert (session.ontoql(f"SELECT oid, {names} FROM ONLY({owner.name}) ORDER BY 1")
                == session.run(f"SELECT oid, {', '.join(plain_columns(owner))} FROM plain"
                               f" WHERE class = {number} ORDER BY 1"))


@pytest.mark.parametrize("level", range(3))
def test_a_property_has_values_only_in_the_extents_that_use_it(session, level):
    for scope in CATALOGUE.levels[level][:10]:
        below = [owner for owner in CATALOGUE.extents if scope in owner.lineage()]
        for each in [*COMMON, *scope.own[:5]]:
            rows = str(len(below) * SIZE.instances_an_extent)
            values = str(sum(len(owner.oids) for owner in below if each in owner.used))
            assert session.ontoql(f"SELECT count(*), count({each.name}) FROM {scope.name}") == [
                (rows, values)]
            assert session.ontoql(f"SELECT count(*) FROM {scope.name}"
                                  f" WHERE {each.name} IS NOT NULL") == [(values,)]


def test_a_restored_copy_answers_the_same_and_grows(session):
    copy = new_database(f"{session.database}_copy", with_extension=False)
    dump_and_restore(session.database, copy)
    with Session(copy, NAMESPACE) as restored:
        for question in QUESTIONS:
            assert restored.ontoql(question) == session.ontoql(question)
        restored.ontoql("""CREATE #Class Added UNDER Group_1; CREATE EXTENT OF Added (price);
                           INSERT INTO Added (price) VALUES (-1)""")
        assert restored.ontoql("SELECT count(*) FROM Product WHERE price < 0") == [("1",)]
    drop_database(copy)
