"""A manufacturer's catalogue, written for the original OntoQL system, loads and answers."""

import psycopg
import pytest

SIZES = ["10-12 ans", "6-8 ans", "L", "M", "S", "XL", "XXL"]

SAVED_AS = {
    "plain": lambda script: script,
    "byte-order mark and CRLF": lambda script: "\ufeff" + script.replace("\n", "\r\n"),
}


@pytest.fixture(params=SAVED_AS)
def egalis(request, db, test_data):
    script = (test_data / "catalogue" / "egalis.ontoql").read_text(encoding="utf-8")
    db.ontoql("SET NAMESPACE 'http://example.org/egalis#'")
    statuses = db.ontoql(SAVED_AS[request.param](script))
    assert len(statuses) == script.count(";\n")
    return db


def column(db, query):
    return sorted(value for value, in db.ontoql(query))


def test_everything_is_loaded(egalis):
    assert column(egalis, "SELECT count(*) FROM #Class") == [186]
    assert column(egalis, "SELECT count(*) FROM #Property") == [56]
    assert column(egalis, "SELECT count(*) FROM Root") == [423]
    assert egalis.sql("SELECT count(*) FROM ontodb.sources WHERE position = 0") == [(155,)]


def test_answers_in_english(egalis):
    assert column(egalis, 'SELECT count(*) FROM "PERSONAL EQUIPEMENT/SAFETY"') == [192]
    assert column(egalis, 'SELECT count(*) FROM "BUOYANCY AIDS"') == [83]
    assert column(egalis, "SELECT count(*) FROM CAGS") == [24]
    assert column(egalis, "SELECT DISTINCT Size FROM CAGS") == SIZES
    assert column(egalis, "SELECT its_muff.its_slalom.Reference FROM HUDSON") == ["305000"] * 2
    with pytest.raises(psycopg.errors.AmbiguousAlias, match='class name "BLADES" is ambiguous'):
        egalis.ontoql("SELECT * FROM BLADES")


def test_answers_in_french(egalis):
    egalis.ontoql("SET LANGUAGE fr")
    assert column(egalis, 'SELECT count(*) FROM "EQUIPEMENT DE LA PERSONNE/SECURITE"') == [192]
    assert column(egalis, "SELECT count(*) FROM GILETS") == [83]
    assert column(egalis, 'SELECT count(*) FROM "COUPES - VENT"') == [24]
    assert column(egalis, 'SELECT DISTINCT Taille FROM "COUPES - VENT"') == SIZES
