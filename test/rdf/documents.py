"""What the tests of RDF documents share."""

import sys
from pathlib import Path

import psycopg
import pytest

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from conformance import terms  # noqa: E402

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
XSD = "http://www.w3.org/2001/XMLSchema#"


def load(db, content, format=None, base=None, graph=None):
    cast = "bytea" if isinstance(content, bytes) else "text"
    return db.sql(f"SELECT ontodb.load(%s::{cast}, %s, %s, %s)", content, format, base, graph)[0][0]


def export(db, format="nquads", graph=None):
    return "".join(f"{line}\n" for line, in db.sql("SELECT ontodb.export(%s, %s)", format, graph))


def quads(db):
    return terms.read_quads(export(db))


def loaded(db, content, *options):
    """The quads that a document gives. The database is left as it was."""
    with db.transaction(force_rollback=True):
        load(db, content, *options)
        return quads(db)


def assert_same(found, expected):
    expected = terms.read_quads(expected) if isinstance(expected, str) else expected
    assert terms.difference(found, expected) is None


def refusal(db, content, *options):
    """The SQLSTATE and message."""
    with pytest.raises(psycopg.Error) as raised:
        load(db, content, *options)
    return raised.value.sqlstate, raised.value.diag.message_primary


def rdfxml(body, prologue=""):
    return f'{prologue}<rdf:RDF xmlns:rdf="{RDF}" xmlns:e="e:">\n{body}\n</rdf:RDF>\n'


def described(value, prologue=""):
    return rdfxml(f'<rdf:Description rdf:about="e:s"><e:p>{value}</e:p></rdf:Description>',
                  prologue)
