"""The web console, in a browser."""

import csv
import os

import pytest
from browsing import running_browser
from selenium.webdriver.common.keys import Keys
from serving import NAMESPACE, eventually, serve_fixture  # noqa: F401

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture(scope="module")
def chromium():
    with running_browser() as browser:
        yield browser


@pytest.fixture
def browser(chromium, serve):
    """After the test, the log has no script error and no breach of the security policy."""
    yield chromium
    chromium.get("about:blank")
    assert [entry for entry in chromium.get_log("browser") if entry["source"] != "network"] == []


@pytest.fixture
def bearings(db):
    db.ontoql(f"""
        SET NAMESPACE '{NAMESPACE}';
        CREATE #Class Maker;
        CREATE #Class Bearing (DESCRIPTOR (#name[fr] = 'Roulement', #code = 'B17') PROPERTIES (
            width REAL UNIT 'mm' DESCRIPTOR (#name[fr] = 'largeur'), maker REF(Maker)));
        CREATE #Class Ball_Bearing UNDER Bearing (DESCRIPTOR (#name[fr] = 'Roulement à billes'));
        CREATE #Class Kit (PROPERTIES (parts REF(Bearing) ARRAY));
        CREATE EXTENT OF Ball_Bearing (width);
        INSERT INTO Ball_Bearing (oid, width) VALUES (1, 7.5)""")


def test_browsing_in_two_languages(browser, serve, bearings):
    server = serve()
    browser.open(server)
    browser.expect(".row bdi", "Bearing", "Ball_Bearing", "Kit", "Maker")
    browser.pick("Bearing")
    browser.expect(".columns td", "width", "real", "mm", "maker", "→\xa0Maker", "")
    browser.expect(".diagram title", "Ball_Bearing", "Kit, by parts", "Maker, by maker", "Bearing")
    browser.expect(".columns + section td", "1", "Ball_Bearing", "7.5", "")
    browser.choose("#language", "fr")
    browser.expect(".columns + section th", "Id", "Class", "largeur [mm]", "maker")
    browser.find(".diagram a").click()
    browser.expect("h1", "Roulement à billes")
    browser.find("#search").send_keys("b17", Keys.ENTER)
    browser.expect("h1", "Roulement")
    browser.find("#search").send_keys(Keys.BACKSPACE * 3, "A BILL")
    browser.expect(".row bdi", "Roulement à billes")
    browser.find(".title button").click()
    browser.expect("#output td", "1", "7.5", "")
    fetched = browser.execute_script("return performance.getEntriesByType('resource')")
    assert {entry["name"].split("/")[2] for entry in fetched} == {f"127.0.0.1:{server.port}"}
    assert "default-src 'none'" in server.request("GET", "/").getheader("Content-Security-Policy")


def test_editor(browser, serve, bearings):
    browser.open(serve("--writable"))
    browser.submit("SELECT '😀', -- a note\n       widht FROM Bearing")
    browser.expect("#highlight mark", "widht")
    browser.expect("#highlight .keyword", "SELECT", "FROM")
    browser.expect(".problem div", 'Perhaps you meant "width".',
                   "Line 2, column 8 · SQLSTATE 42703")
    browser.submit("SELECT ?w { ?b no:width ?w }", "sparql")
    browser.expect("#highlight mark", "no:width")
    browser.submit("SELECT ?w { ?b :width ?w FILTER (?w > 7) }", "sparql")
    browser.expect("#output th", "w")
    assert [float(text) for text in browser.texts("#output td")] == [7.5]
    browser.submit("SELECT width FROM Bearing", button="#explain")
    browser.expect("#output h2", "OntoAlgebra", "Rewrites", "Unfolded", "SQL")
    browser.submit("SELECT n FROM generate_series(1, 20000) AS n")
    browser.expect("#output h2", "The first 10,000 rows")
    browser.submit("CREATE #Class Seal")
    browser.expect("#tree-count", "5 classes")


def test_stored_text_is_only_text(browser, serve, db):
    db.ontoql(f"""
        SET NAMESPACE '{NAMESPACE}';
        CREATE #Class "{MARKUP}" (DESCRIPTOR (#definition = '{MARKUP}', #code = '{MARKUP}')
            PROPERTIES ("<img>" STRING, kind ENUM ('{MARKUP}')));
        CREATE EXTENT OF "{MARKUP}" ("<img>");
        INSERT INTO "{MARKUP}" (iri, "<img>") VALUES ('javascript:alert(1)', '{MARKUP}')""")
    browser.open(serve())
    browser.pick(MARKUP)
    browser.expect(".definition, .title .badge, .diagram title", MARKUP, MARKUP, MARKUP)
    browser.expect(".columns + section td", "javascript:alert(1)", MARKUP, MARKUP, "")
    browser.submit(f'SELECT "<img>"::bigint FROM "{MARKUP}"')
    browser.expect(".problem b", f'invalid input syntax for type bigint: "{MARKUP}"')
    browser.submit(f'SELECT "<img>" FROM "{MARKUP}"')
    browser.expect("#output th, #output td", "<img>", MARKUP)
    assert browser.texts("main img, aside img, a:not([href^='#'])") == []


def test_loaded_classes_have_pages_too(browser, serve, db):
    db.sql("SELECT ontodb.load(%s::text)", f"""
        PREFIX : <{NAMESPACE}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
        :Novel rdfs:subClassOf :Book . :dune a :Novel .
        :Car rdfs:subClassOf :Motorcar . :Motorcar rdfs:subClassOf :Car .""")
    browser.open(serve())
    browser.expect(".row bdi", "Book", "Novel", "Car", "Motorcar", "Car")
    browser.pick("Book")
    browser.expect(".columns + section td:nth-child(-n + 2)", "dune", "Novel")


def test_csv_holds_no_formula(browser, serve, tmp_path):
    browser.open(serve())
    browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                            {"behavior": "allow", "downloadPath": str(tmp_path)})
    browser.submit("""SELECT '=1+1' AS "@a", '+A1' AS b, '-1+A1' AS c, E'\\t=1' AS d, 'x;=1' AS e,
                             -1.5 AS f, E'é,"\\n' AS g, NULL AS h""")
    browser.find(".download").click()
    eventually((tmp_path / "results.csv").exists)
    with open(tmp_path / "results.csv", encoding="utf-8-sig", newline="") as saved:
        assert list(csv.reader(saved)) == [
            ["'@a", *"bcdefgh"],
            ["'=1+1", "'+A1", "'-1+A1", "'\t'=1", "x;'=1", "-1.5", 'é,"\n', ""]]


def test_a_large_tree_draws_only_what_is_in_view(browser, serve, db):
    count = int(os.environ.get("ONTODB_CONSOLE_CLASSES", 600))
    db.sql("SELECT ontodb.load(%s::text)", "".join(
        f"<{NAMESPACE}C{n}> <http://www.w3.org/2000/01/rdf-schema#subClassOf> "
        f"<{NAMESPACE}C{(n - 1) // 200}> .\n" for n in range(1, count)))
    browser.open(serve())
    browser.expect("#tree-count", f"{count:,} classes")
    browser.find("#search").send_keys("c")
    browser.expect("#tree-count", f"{count:,} of {count:,} classes")
    browser.find("#tree").send_keys(Keys.END, Keys.ENTER)
    browser.expect("h1", f"C{count - 1}")
    assert len(browser.texts(".row")) < 60
    browser.refresh()
    browser.expect(".row[aria-selected=true]", f"C{count - 1}")
    browser.find("#tree").send_keys(Keys.HOME, Keys.ARROW_LEFT)
    browser.expect(".row bdi", "C0")
