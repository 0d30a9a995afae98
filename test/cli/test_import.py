"""`ontodb import` reads files as spreadsheets save them, and refuses what it cannot be sure of."""

import unicodedata
from datetime import date, datetime
from decimal import Decimal

import pytest

CLEAN = ("reference,mass,price,balls,sealed,made,maker\n"
         "6204 é,0.106,1234.50,1200,true,2025-04-03,Müller\n"
         '"a,b;""c""",1.250,4.50,8,false,2025-12-31,\n')
ROWS = [("6204 é", 0.106, Decimal("1234.50"), 1200, True, date(2025, 4, 3), 2),
        ('a,b;"c"', 1.25, Decimal("4.50"), 8, False, date(2025, 12, 31), None)]
EUROPEAN = ("Catalogue 2025;;;;;;\r\n;;;;;;\r\n"
            "REFERENCE;Masse [g];price (€);ÉLÉMENTS  ROULANTS;sealed;made;maker.name;\r\n"
            "6204 é;106;1.234,50 €;1\u00a0200;oui;03/04/2025;Müller;\r\n;;;;;;\r\n"
            '"a,b;""c""";1.250;4,50;8;NON;31/12/2025;;\r\n\r\n')
AMERICAN = ("reference\tAAB1\tprice\tballs\tsealed\tmade\tmaker [name]\r"
            " 6204 é \t.106\t1,234.50\t1,200\tYes\t4/3/2025 12:00 AM\tMüller\r"
            '"a,b;""c"""\t1.250\t4.50\t8.0\tN\t12/31/2025\t')
SAVED_AS = [CLEAN.encode(), CLEAN.encode("utf-8-sig"), CLEAN.encode("utf-16"),
            CLEAN.encode("utf-16-be"), CLEAN.encode("cp1252"), EUROPEAN.encode("cp1252"),
            b"sep=;\n" + EUROPEAN.encode(), AMERICAN.encode("utf-16"),
            unicodedata.normalize("NFD", EUROPEAN).encode()]


@pytest.fixture
def imported(catalogue, ontodb):
    """The values that a file gives, which are then removed."""
    def run(text, columns, *options, into="Bearing"):
        ontodb("import", into, "-", *options,
               stdin=text if isinstance(text, bytes) else text.encode())
        rows = catalogue.ontoql(f"SELECT {columns} FROM {into} WHERE oid > 2 ORDER BY oid")
        catalogue.ontoql(f"DELETE FROM {into} WHERE oid > 2")
        return rows

    return run


@pytest.fixture
def refused(catalogue, ontodb):
    def run(text, *options, into="Bearing"):
        done = ontodb("import", into, "-", *options, status=1,
                      stdin=text if isinstance(text, bytes) else text.encode())
        assert catalogue.ontoql("SELECT count(*) FROM Root") == [(2,)]
        return done.stderr

    return run


def test_every_way_of_saving_gives_the_same(imported):
    for content in SAVED_AS:
        assert imported(content, "reference, mass, price, balls, sealed, made, maker") == ROWS


def test_spellings(imported):
    numbers = {"1'234.5": "1234.5", "12,34,567.8": "1234567.8", "(5)": "-5", "\u22127": "-7",
               "1,5E+03": "1500", "EUR 3": "3", "2-": "-2", "1.234.567": "1234567", "+0,5": "0.5"}
    dates = ["2025/4/3", "20250403", "3.4.2025", "3 April 2025", "Apr 3, 2025", "03-Apr-2025",
             "Thursday, April 3rd, 2025", "3 avril 2025", "2025-04-03T00:00:00"]
    assert imported("price;tags\n" + "".join(f"{n};\n" for n in numbers), "price") == [
        (Decimal(n),) for n in numbers.values()]
    assert imported("made;tags\n" + "".join(f"{d};\n" for d in dates), "made") == [
        (date(2025, 4, 3),)] * len(dates)
    assert imported("seen\n2025-04-03 1:05:09.25 pm\n", "seen") == [
        (datetime(2025, 4, 3, 13, 5, 9, 250000),)]


def test_what_is_ambiguous_names_the_flag_that_settles_it(imported, refused):
    for column, cell, flag, value in [
            ("made", "03/04/2025", "--date-order=mdy", date(2025, 3, 4)),
            ("made", "03/04/2025", "--date-order=dmy", date(2025, 4, 3)),
            ("made", "3 Apr 62", "--first-year=1950", date(1962, 4, 3)),
            ("mass", "1,234", "--decimal=comma", 1.234), ("mass", "1,234", "--decimal=point", 1234),
            ("balls", "1.000", "--decimal=comma", 1000)]:
        text = f"reference;{column}\nA;{cell}\n"
        message = refused(text)
        assert f'-:2: column 2 ({column}): "{cell}" is ambiguous' in message and flag in message
        assert imported(text, column, flag) == [(value,)]
    assert "-:4:" in refused("made\n13/04/2025\n04/13/2025\n03/04/2025\n")
    assert "ambiguous" in refused('mass\n"1,234"\n')
    assert imported("mass\n1.234\n", "mass") == [(1.234,)]


def test_a_row_of_totals_is_not_taken_for_an_instance(imported, refused):
    text = "reference,balls\nA,1\nTotal:,1\n"
    assert "-:3: this may be a row of totals" in refused(text)
    assert imported(text, "reference", "--totals=skip") == [("A",)]
    assert imported(text, "reference", "--totals=keep") == [("A",), ("Total:",)]


def test_languages_levels_collections_and_identity(imported):
    text = ('oid,iri,colour,colour [fr],heat.min [K],heat.max,sizes,tags,dealers,finish,serial\n'
            '7,urn:x,red,rouge,273.15,80,1.5|2,"a\\b | ""c""\n{d}",Müller|Rollwell,GLOSS,\n')
    assert imported(text, "oid, iri, colour, colour[fr], heat, sizes, tags, dealers, finish,"
                          " serial") == [
        (7, "urn:x", "red", "rouge", [0, None, None, 80], [1.5, 2], ["a\\b", '"c"\n{d}'], [2, 1],
         "gloss", 1)]


def test_rows_may_refer_to_one_another(imported, refused):
    text = "name,parent\nA,B\nB,A\nC,Rollwell\n"
    assert imported(text, "name, parent.name", into="Maker") == [
        ("A", "B"), ("B", "A"), ("C", "Rollwell")]
    assert refused(text + "D,E\nE,\nRollwell2,\nMüller,\n", "--dry-run",
                   into="Maker").startswith("-:8: column 1 (name): ")


def test_a_dry_run_lists_every_bad_row(refused, ontodb, catalogue):
    text = ("reference,mass,balls,maker\n"
            "ok,1,1,Rollwell\n"
            '"two\nlines",heavy,1.5,\n'
            "b,-1,1,\n"
            "c,1,1,Nobody\n"
            "ok,1,1,\n"
            "d,1\n"
            "e,1,1,,5\n"
            f"{'f' * 21},1,1,\n"
            "g,1e999,99999999999999999999,\n"
            "fine,1,1,\n"
            'h,"1\n')
    lines = refused(text, "--dry-run").splitlines()
    places = [(int(line.split(":")[1]), line.split()[2].rstrip(":")) for line in lines[:-1]]
    assert sorted(places) == [
        (3, "2"), (3, "3"), (5, "2"), (6, "4"), (7, "1"), (8, "3"), (9, "5"), (10, "1"), (11, "2"),
        (11, "3"), (13, "2")]
    assert lines[-1].endswith("9 of 11 rows are bad")
    assert refused("mass\n1\n-1\n-2\n").splitlines()[0] == (
        '-:3: column 1 (mass): a value fails the CHECK of property "mass"')
    assert ontodb("import", "--dry-run", "Bearing", "-",
                  stdin=CLEAN.encode()).stdout == "Would import 2 rows into Bearing.\n"
    assert catalogue.ontoql("SELECT count(*) FROM Bearing") == [(0,)]


def test_bad_headers_and_files(refused, imported):
    for text, message in [
            ("", "found no header"), ("mass,notes\n1,2\n", "--ignore"),
            ("mass,masse\n", "column 1 is that property too"), ("mass [m]\n1\n", "-:1: column 1"),
            ("mass [');--]\n1\n", "-:1: column 1"), ("colour [']\n", "not a language tag"),
            ("price [USD]\n", "not converted"), ("balls [g]\n", "has no unit"),
            ("unused\n", "not in the extent"), ("heat\n", "heat.max"),
            ("maker.town\nLyon\n", 'more than one instance has the town "Lyon"'),
            ("made\n2025-02-30\n", "not a date"), ("made\n45000\n", "day number"),
            ("made\n2025-02-03 10:00\n", "time of day"), ("balls\n1.2E+11\n", "exponent"),
            ("seen\n2025-02-03 10:00+02\n", "time zone"), ("mass\nN/A\n", "--null"),
            (b"PK\3\4", "workbook"), (b"reference\n\xc3\xa9\n\xe9\n", "--encoding")]:
        assert message in refused(text), text
    assert "NOT NULL" in refused("town\nLyon\n", into="Maker")
    assert "no extent" in refused("mass\n1\n", into="Ball_Bearing")
    assert "does not exist" in refused("mass\n1\n", into="Nothing")
    assert imported(b"reference,mass,notes\n\xe9,N/A\n", "reference, mass", "--null=N/A",
                    "--ignore=Notes", "--short-rows", "--encoding=KOI8-R") == [("И", None)]


def test_it_needs_the_write_level_and_no_more(imported, refused, role):
    assert "permission denied" in refused(CLEAN, "-U", role("read"))
    assert imported(CLEAN, "maker", "-U", role("write")) == [(2,), (None,)]
