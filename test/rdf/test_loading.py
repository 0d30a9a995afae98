"""Where documents come from, who may load them, and what a load leaves behind."""

import gzip
import lzma
import os
import re
import tarfile
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg
import pytest
import rdflib

from documents import assert_same, described, export, load, quads, rdfxml, refusal, terms

TRIPLE = "<e:s> <e:p> <e:o> .\n"
ONTOLOGIES = {"gufo.ttl": 765, "gufo-example-events.ttl": 89,
              "gufo-example-objects-and-parts.ttl": 153, "gufo-example-qualities.ttl": 125,
              "iof-core.rdf": 3889, "iof-maintenance.rdf": 445}


@pytest.fixture
def folder():
    """One that the server can read, whoever it runs as."""
    with tempfile.TemporaryDirectory() as name:
        os.chmod(name, 0o755)
        yield Path(name)


@pytest.fixture
def writer(db, connect):
    role = f"regress_rdf_writer_{os.getpid()}"
    db.sql(f"CREATE ROLE {role}; SELECT ontodb.grant_access('{role}', 'write')")
    connection = connect()
    connection.sql(f"SET ROLE {role}")
    yield connection
    db.sql(f"DROP OWNED BY {role}; DROP ROLE {role}")


def load_file(db, path):
    return db.sql("SELECT ontodb.load_file(%s)", str(path))[0][0]


def test_a_files_name_does_not_matter(db, folder):
    (folder / "a.rdf").write_text(TRIPLE)
    (folder / "b.ttl").write_bytes(gzip.compress(described("b").encode()))
    (folder / "c.gz").write_text("")
    assert [load_file(db, path) for path in sorted(folder.iterdir())] == [1, 1, 0]
    with pytest.raises(psycopg.errors.UndefinedFile):
        load_file(db, folder / "d.ttl")
    with pytest.raises(psycopg.errors.WrongObjectType):
        load_file(db, folder)


def test_the_write_level_loads_values_and_its_own_large_objects(db, writer, folder):
    (folder / "a.nt").write_text(TRIPLE)
    document = "".join(f'<e:s> <e:p> "{n:0100}" .\n' for n in range(2000)).encode()
    [(others,)] = db.sql("SELECT lo_from_bytea(0, %s)", document)
    assert load(writer, TRIPLE) == 1
    [(own,)] = writer.sql("SELECT lo_from_bytea(0, %s)", document)
    assert writer.sql("SELECT ontodb.load_large_object(%s)", own) == [(2000,)]
    with pytest.raises(psycopg.errors.InsufficientPrivilege, match="large object"):
        writer.sql("SELECT ontodb.load_large_object(%s)", others)
    with pytest.raises(psycopg.errors.InsufficientPrivilege, match="pg_read_server_files"):
        load_file(writer, folder / "a.nt")
    assert refusal(writer, f"<e:A> <{rdflib.RDFS.subClassOf}> <e:B> ; .")[0] == "42501"

    [(role,)] = writer.sql("SELECT current_user")
    db.sql(f"GRANT pg_read_server_files TO {role}")
    assert load_file(writer, folder / "a.nt") == 0


def test_only_missing_imports_give_a_notice(db):
    notices = []
    db.add_notice_handler(lambda notice: notices.append(notice.message_primary))
    prefix = f"PREFIX owl: <{rdflib.OWL}> "
    load(db, prefix + "<e:a> a owl:Ontology ; owl:versionIRI <e:a1> .", graph="e:g")
    load(db, prefix + "<e:b> owl:imports <e:a>, <e:a1>, <e:c>, <e:d> . <e:c> a owl:Ontology .")
    assert notices == ["imported ontology <e:d> is not loaded"]


ENDLESS = {"lines": ("", TRIPLE), "turtle": ("[] <e:p> 1", ", 1"), "comments": ("", "#\n"),
           "xml": (rdfxml("").split("\n")[0], "<e:C/>")}


@pytest.mark.parametrize("kind", ENDLESS)
def test_cancel(db, kind):
    start, repeated = ENDLESS[kind]
    content = gzip.compress(start.encode()) + gzip.compress(repeated.encode() * 500_000) * 300
    db.sql("SET statement_timeout = '300ms'")
    assert refusal(db, content)[0] == "57014"
    db.sql("RESET statement_timeout")
    assert quads(db) == [] and load(db, described("a")) == 1


def private_kilobytes(db):
    [(status,)] = db.sql("SELECT pg_read_file('/proc/self/status')")
    return int(re.search(r"RssAnon:\s*(\d+)", status)[1])


@pytest.mark.skipif(not Path("/proc/self/status").exists(), reason="needs Linux")
def test_failed_loads_free_the_parsers(db):
    """Each holds 400 kB in a library when it fails, so that leaks would add up to 60 MB."""
    word = "a" * 400_000
    documents = [f'<e:s> <e:p> "{word}"^^x:y .', f'<e:s> <e:p> "{word}\\ud800" .',
                 rdfxml(f'<rdf:Description rdf:about="e:{word}"><e:p rdf:resource="a b"/>')]
    sizes = []
    for repeats in (5, 50):
        for content in documents * repeats:
            refusal(db, content)
        sizes.append(private_kilobytes(db))
    assert sizes[1] - sizes[0] < 10_000


def test_postgresqls_own_xml_still_works(db):
    for _ in range(2):
        assert refusal(db, described("<"))[0] == "42601" and load(db, described("a")) >= 0
        assert db.sql("SELECT xpath('/a/text()', '<a>b</a>')::text") == [("{b}",)]
        with pytest.raises(psycopg.errors.InvalidXmlContent, match="mismatch"):
            db.sql("SELECT '<a></b>'::xml")


def test_concurrent_loads_share_their_terms(db, connect):
    def document(start):
        return "".join(f'<e:{n}> <e:p> "{n}" .\n' for n in range(start, start + 600))

    with ThreadPoolExecutor() as pool:
        added = pool.map(load, [connect() for _ in range(3)], map(document, (0, 200, 400)))
    assert sum(added) == 1000
    assert set(quads(db)) == set(terms.read_quads(document(0) + document(400)))


@pytest.mark.parametrize("name", ONTOLOGIES)
def test_published_ontologies(db, test_data, name, monkeypatch):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    path = test_data / "ontologies" / name
    assert load(db, path.read_bytes(), None, "http://e/") == ONTOLOGIES[name]
    expected = rdflib.Graph().parse(path, publicID="http://e/")
    assert_same(quads(db), [(*map(terms.from_rdflib, triple), None) for triple in expected])


def test_lubm_in_both_forms(db, test_data):
    assert load(db, lzma.decompress((test_data / "lubm/lubm-1.nt.xz").read_bytes())) == 100_543
    with tarfile.open(test_data / "lubm/lubm-1-rdfxml.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            load(db, archive.extractfile(member).read(), graph="e:xml")
    from_xml = export(db, "ntriples", "e:xml").splitlines()
    assert {line for line in from_xml if not line.startswith("<http://ontodb.invalid/>")} == set(
        export(db, "ntriples").splitlines())
