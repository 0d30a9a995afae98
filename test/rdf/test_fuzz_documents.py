"""A mutated document loads and round-trips, or gets a proper error. `make fuzz` runs many more."""

import gzip
import os
from collections import Counter
from random import Random

import psycopg

from documents import RDF, assert_same, export, load, loaded, rdfxml, terms

SEED = int(os.environ.get("ONTODB_FUZZ_SEED", 1))
COUNT = int(os.environ.get("ONTODB_FUZZ_COUNT", 400))

TURTLE = r'''@base <http://e/a/b> . PREFIX e: <../c#> # note
e:s a e:C ; e:p 1, -2.5, 3e4, true, "é\t\u00e9"@en-GB, 'x'^^e:t, """a "b"
c""" ; <#q> [ e:p ( e:a\.b _:b1 () [] ) ] .
( 1 ) e:p e:%41. [ e:p _:x ] .
'''
LINES = '<e:s> <e:p> "a\\n"@en .\n_:b1 <e:p> "1"^^<e:t> . # note\n<e:\\u00e9> <e:p> _:b1 .\n'
DOCUMENTS = [
    ("turtle", TURTLE), ("ntriples", LINES), ("nquads", LINES + "<e:s> <e:p> <e:o> _:g .\n"),
    ("trig", TURTLE + "GRAPH e:g { e:s e:p e:o . [] e:p 1 } { e:s e:p 2 } [] { e:s e:p 3 }"),
    ("rdfxml", rdfxml(
        '<e:C rdf:ID="a" e:p="v  w" xml:lang="en" xml:base="http://e/x"><e:p rdf:ID="r">&b;</e:p>'
        '<e:p rdf:parseType="Collection"><e:C rdf:about="&a;"/><e:C rdf:nodeID="n"/></e:p>'
        '<e:p rdf:parseType="Literal"><e:b c="d">x<!-- y --></e:b></e:p>'
        '<e:p rdf:parseType="Resource"><rdf:li rdf:datatype="e:t"><![CDATA[<]]></rdf:li></e:p>'
        '<e:p rdf:resource="#a" e:q="1"/><e:p><e:C/></e:p></e:C>',
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<!DOCTYPE rdf:RDF [<!ENTITY a "e:a"><!ENTITY b "&a;b">]>\n'))]
PIECES = [piece.encode() for piece in [
    *"[](){}<>.,;:\"'\\#@^_-&%/= \n\r\0é", '"""', "\\u0000", "\\ud800", "\\U00110000", "_:", "^^",
    "true", "a", "1.", "GRAPH", "@prefix", "BASE", "&#0;", "<e:p>", "</e:p>", "<e:C/>", "<x/>",
    ' rdf:about=""', ' rdf:ID="a"', ' rdf:bagID="g"', ' rdf:nodeID="n"', ' rdf:resource=""',
    ' rdf:datatype=""', ' rdf:type="t"', ' rdf:li="1"', ' about="x"', ' xml:lang=""', ' xmlns=""',
    f' xmlns="{RDF}"', ' xml:base=".."', ' xml:base="e:"', ' rdf:parseType="Literal"', "../"]]


def mutated(random, content):
    for _ in range(random.choice([1, 1, 1, 2, 4])):
        boundaries = [n for n, byte in enumerate(content) if byte in b" <>"]
        at = random.choice(random.choice([boundaries or [0], range(len(content) + 1)]))
        other = random.randrange(len(content) + 1)
        piece = random.choice([b"", random.choice(PIECES), random.choice(PIECES),
                               random.randbytes(1), content[other:other + random.randrange(30)]])
        content = content[:at] + piece + content[at + random.choice([0, 0, 0, 1, 5]):]
    return content


def test_mutated_documents(db):
    random = Random(SEED)
    outcomes = Counter()
    db.sql("SET statement_timeout = '20s'")
    for _ in range(COUNT):
        format, text = random.choice(DOCUMENTS)
        content = random.choice([*[text.encode()] * 10, text.encode("utf-16"),
                                 gzip.compress(text.encode(), mtime=0)])
        content = mutated(random, content)
        case = f"seed {SEED}: {content!r}"
        try:
            with db.transaction(force_rollback=True):
                load(db, content, random.choice([format, None]))
                written = export(db) if outcomes["loaded"] % 5 == 0 else None
        except psycopg.Error as error:
            assert not db.broken and error.sqlstate[:2] in ("42", "22", "0A", "54"), case
            assert error.sqlstate != "42601" or " at line " in error.diag.message_primary, case
            outcomes[error.sqlstate] += 1
            continue
        outcomes["loaded"] += 1
        if written is not None:
            assert_same(loaded(db, written, "nquads"), terms.read_quads(written))
    assert min(outcomes["loaded"], outcomes["42601"]) > COUNT / 20, outcomes
