"""Documents as people have them give the right triples, and bad ones the right error."""

import gzip
import lzma
from random import Random

from documents import RDF, XSD, assert_same, described, load, loaded, quads, rdfxml, refusal

CLEAN = '<e:s> <e:p> "café"@fr-ca .\n<e:s> <e:q> <e:o> .\n'
XML = rdfxml('<rdf:Description rdf:about="e:s">\n<e:p xml:lang="fr-CA">café</e:p>\n'
             '<e:q rdf:resource="e:o"/></rdf:Description>')
SPELLINGS = {"turtle": '# a note\n@prefix : <e:> .\n:s :p "café"@FR-ca ;\n :q :o .\n',
             "trig": 'PREFIX : <e:>\n{ :s :p "café"@fr-CA ;\n :q :o }\n',
             "ntriples": CLEAN, "nquads": CLEAN, "rdfxml": XML}


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{XML}'


def test_encodings_line_ends_and_compression(db):
    for format, text in SPELLINGS.items():
        plain = text.encode()
        marked = [("\ufeff" + text).encode(encoding)
                  for encoding in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")]
        for content in [text, "\ufeff" + text, "\n \n" + text, text.rstrip(), plain, *marked,
                        text.encode("utf-16-le"), text.encode("utf-16-be"),
                        text.replace("\n", "\r\n"), text.replace("\n", "\r"),
                        gzip.compress(marked[1]),
                        gzip.compress(plain[:20]) + gzip.compress(plain[20:])]:
            assert_same(loaded(db, content), CLEAN)
        assert_same(loaded(db, marked[1], format), CLEAN)


def test_xml_declarations(db):
    for content in [declared("ISO-8859-1").encode("latin-1"), declared("ISO-8859-1"),
                    declared("windows-1252").encode("cp1252"), declared("UTF-16").encode("utf-16"),
                    declared("UTF-16").encode(), declared("UTF-8").encode("utf-16"),
                    declared("ISO-8859-1").encode("utf-8-sig"), "\n" + declared("UTF-8")]:
        assert_same(loaded(db, content), CLEAN)


def test_what_the_libraries_misread(db):
    cases = {
        "<e:s> <e:p> 1.": f'<e:s> <e:p> "1"^^<{XSD}integer> .',
        "<e:s> <e:p> -1.e2,true.":
            f'<e:s> <e:p> "-1.e2"^^<{XSD}double> .\n<e:s> <e:p> "true"^^<{XSD}boolean> .',
        '<e:s> <e:p> """a"\\n""\\tb""".': r'<e:s> <e:p> "a\"\n\"\"\tb" .',
        '<e:s> <e:p> "a" @en, "b" ^^ <e:t> .': '<e:s> <e:p> "a"@en .\n<e:s> <e:p> "b"^^<e:t> .',
        "_:B1 <e:p> _:b1, _:ub1, [].": "_:a <e:p> _:b .\n_:a <e:p> _:c .\n_:a <e:p> _:d .",
        '_:b1 <e:p> _:B1 .\n_:b1 <e:p> "\\n" .\n_:b1 <e:q> _:B1; .':
            '_:a <e:p> _:b .\n_:a <e:p> "\\n" .\n_:a <e:q> _:b .',
        r"PREFIX true: <e:> true:s true:p true:o\..": "<e:s> <e:p> <e:o.> .",
        rdfxml('<rdf:Description rdf:about="e:s" xml:lang="EN" e:p=" a  b&#10;">'
               '<e:q xml:lang="" e:r="c  d"/></rdf:Description>'):
            '<e:s> <e:p> " a  b\\n"@en .\n<e:s> <e:q> _:a .\n_:a <e:r> "c  d" .',
        rdfxml('<rdf:Description rdf:nodeID="genid1"><e:p rdf:parseType="Resource"/>'
               '</rdf:Description>'): "_:a <e:p> _:b ."}
    for content, expected in cases.items():
        assert_same(loaded(db, content), expected)


def test_the_syntax_may_show_late(db):
    start = "".join(f"<e:s> <e:p> <e:{n}> .\n" for n in range(5000))
    assert load(db, start + "<e:s> <e:p> <e:o> <e:g> .") == 5001
    assert load(db, start + "<e:s> <e:p> <e:a>, <e:b> .") == 2


def test_terms_are_kept_as_written(db):
    text = f'<e:s> <e:p> "ten"^^<{XSD}integer> .\n<e:s> <e:p> "+01"^^<{XSD}integer> .'
    assert_same(loaded(db, text), text)
    assert_same(loaded(db, "<a> <#p> <../c> .", None, "http://e/x/y"),
                "<http://e/x/a> <http://e/x/y#p> <http://e/c> .")
    for content in ["<a> <e:p> <#b> .",
                    rdfxml('<rdf:Description rdf:about="a"><e:p rdf:resource="#b"/>'
                           '</rdf:Description>')]:
        assert_same(loaded(db, content),
                    "<http://ontodb.invalid/a> <e:p> <http://ontodb.invalid/#b> .")


def test_long_terms_are_stored_and_found(db):
    word = "".join(Random(1).choices("abcdefghij0123456789éß漢😀", k=100_000))
    triple = f'<e:{word}> <e:p> "{word}"'
    xml = rdfxml(f'<rdf:Description rdf:about="e:{word}"><e:p>{word}</e:p></rdf:Description>')
    assert [load(db, content) for content in
            (f"{triple} .", f"{triple} ; .", xml, xml.encode("utf-16"))] == [1, 0, 0, 0]
    assert db.sql("SELECT sparql_results(%s, 'csv')", f'SELECT ?s {{ ?s <e:p> "{word}" }}') == [
        (f"s\r\ne:{word}\r\n",)]


def test_blank_nodes_belong_to_one_load(db):
    assert [load(db, "_:a <e:p> _:a .\n_:a <e:p> _:a .") for _ in range(2)] == [1, 1]
    assert_same(quads(db), "_:a <e:p> _:a .\n_:b <e:p> _:b .")


def test_blank_nodes_and_prefixes_last_through_a_long_document(db):
    statement = f"[] :p _:b1 . _:b1 :p _:b1 . # {'-' * 50_000}\r\n"
    assert load(db, "PREFIX : <e:>\n" + statement * 60) == 61
    assert "line 62:" in refusal(db, "PREFIX : <e:>\n" + statement * 60 + "x:s :p :o .")[1]


def test_errors_name_the_line_and_load_nothing(db):
    terms = db.sql("SELECT count(*) FROM ontodb_data.terms")
    good = "<e:s> <e:p> <e:o> .\n\n"
    cases = [
        ("42601", good + "<e:s> <e:p> .\n" + good, None),
        ("42601", good + "<e:s> <e:p> x:o\n.\n" + good, "turtle"),
        ("42601", good + '<e:s> <e:p> "open .\n' + good, None),
        ("42601", good + "<e:s> <e:p> <e:o>\n", None),
        ("42601", '<e:s> <e:p> """\n\n""", <e:a b> .\n' + good, None),
        ("42601", good.replace("\n", "\r\n") + "<e:s> <e:p> [ = <e:o> ] .", None),
        ("42601", good.replace("\n", "\r") + "<e:s> <e:p> 1 .\r", "ntriples"),
        ("42601", good + "<s> <e:p> <e:o> .\n", "ntriples"),
        ("42601", good + "<e:s> <e:p> <e:o> <e:g> .\n", "ntriples"),
        ("42601", good + "<e:g> { <e:s> <e:p> <e:o> }\n", "turtle"),
        ("42601", good + '<e:s> <e:p> "\\ud800" .\n', None),
        ("42601", good + '<e:s> <e:p> "a"@en- .\n', None),
        ("42601", good + "<e:s> <e:p> <e:\\u007B> .\n", None),
        ("42601", good + "{ <e:s> <e:p> <e:o> <e:s> <e:p> <e:o> }\n", None),
        ("42601", good + "{ <e:s> }\n", None),
        ("42601", good + "[] .\n", None),
        ("42601", good + "<e:s> <e:p> <e:o> ; <e:q> [ <e:p> ] .\n", None),
        ("42601", good + "<e:s> <e:p> <e:a\\u0000b> .\n", None),
        ("42601", (good + "<e:s> <e:p> <e:a\0b> .\n").encode(), None),
        ("42601", (good + "<e:s> <e:p> <e:a\0b> .\n").encode(), "ntriples"),
        ("42601", (good + '<e:s> <e:p> "a"^^<e:\0> .\n').encode(), None),
        ("42601", (good + "_:a\0b <e:p> 1 .\n").encode(), None),
        ("42601", (good + "_:a\0b <e:p> <e:o> .\n").encode(), "ntriples"),
        ("42601", (good + "@prefix a\0b: <e:> .\n").encode(), None),
        ("42601", (good + "\0" + good).encode("utf-16"), None),
        ("42601", described("\n\0").encode(), None),
        ("22021", good.encode() + b'<e:s> <e:p> "\xc0\x80" .\n', None),
        ("22021", (good + '<e:s> <e:p> "é" .\n').encode("latin-1"), None),
        ("22021", (good + "# é").encode()[:-1], None),
        ("22021", described("\né").encode("latin-1"), None),
        ("42601", described("\n&#0;"), None),
        ("42601", described("\n&missing;"), None),
        ("42601", described("\n</e:q>"), None),
        ("42601", described("\ntext <e:C/>"), None),
        ("42601", described("\n<e:C/> text"), None),
        ("42601", described("\n<e:C>text</e:C>"), None),
        ("42601", described('\n<e:C><e:p rdf:resource="e:o">text</e:p></e:C>'), None),
        ("42601", "\n" + rdfxml('<rdf:Description rdf:ID="1"/>'), None),
        ("42601", "\n" + rdfxml('<rdf:Description rdf:about="e:a b" e:p="c"/>'), None),
        ("42601", "\n" + rdfxml('<rdf:Description><p>no namespace</p></rdf:Description>'), None)]
    for expected, content, format in cases:
        sqlstate, message = refusal(db, content, format)
        assert sqlstate == expected and "at line 3" in message, (content, message)
    assert quads(db) == [] and db.sql("SELECT count(*) FROM ontodb_data.terms") == terms


def test_other_kinds_of_file_are_refused_by_name(db):
    packed = gzip.compress(CLEAN.encode())
    for name, content in {
            "xz": lzma.compress(b""), "JSON-LD": '[{"@id": "e:s"}]', "cut short": packed[:-5],
            "data check": packed[:-8] + bytes(8), "HTML": "<!DOCTYPE html><html></html>",
            "OWL/XML": '<Ontology xmlns="http://www.w3.org/2002/07/owl#"/>',
            "klingon": declared("klingon").encode()}.items():
        assert name in refusal(db, content)[1]


def test_nested_entities_expand(db):
    prologue = '<!DOCTYPE rdf:RDF [<!ENTITY a "e:"> <!ENTITY b "&a;o"> <!ENTITY c "&b;&#38;lt;">]>'
    body = '<rdf:Description rdf:about="&b;"><e:p>&c;</e:p></rdf:Description>'
    assert_same(loaded(db, rdfxml(body, prologue)), '<e:o> <e:p> "e:o<" .')


def test_nothing_external_is_read(db, tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("text")
    for doctype in [f'[<!ENTITY x SYSTEM "{other.as_uri()}">]', f'SYSTEM "{other}"',
                    f'[<!ENTITY % p SYSTEM "{other.as_uri()}"> %p;]',
                    f"""[<!ENTITY % p '<!ENTITY x SYSTEM "{other}">'> %p;]"""]:
        assert refusal(db, described("&x;", f"<!DOCTYPE rdf:RDF {doctype}>")) == (
            "0A000", "external entity at line 1 is not supported")


def test_limits(db):
    def entities(count, repeats):
        chain = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * repeats}">' for n in range(count - 1))
        return described(f"&e{count - 1};", f'<!DOCTYPE rdf:RDF [<!ENTITY e0 "laugh">{chain}]>')

    def nested(depth):
        return ["<e:s> <e:p> " + "[ <e:p> " * depth + "1" + "]" * depth + ".",
                "(" * depth + "1" + ")" * depth + " <e:p> 1 .",
                rdfxml("<e:C>" + '<e:p rdf:parseType="Resource">' * (depth - 2)
                       + "</e:p>" * (depth - 2) + "</e:C>")]

    assert [load(db, content) for content in (*nested(500), entities(2000, 1))] == [
        501, 1001, 499, 1]
    attributes = " ".join(f'e:p{n}="a"' for n in range(1001))
    for content in [*nested(501), entities(2001, 1), entities(10, 10),
                    rdfxml(f"<rdf:Description {attributes}/>"),
                    rdfxml(f'<rdf:Description e:p="{"a" * 5_000_000}"/>'),
                    gzip.compress(b'<e:s> <e:p> "' + b"a" * 68_000_000, 1)]:
        assert refusal(db, content)[0] == "54000"


def test_xml_literals(db):
    body = ('<rdf:Description rdf:about="e:s"><e:p rdf:parseType="Literal">a &amp; <e:b e:c="d e"/>'
            '</e:p></rdf:Description>')
    assert_same(loaded(db, rdfxml(body)),
                r'<e:s> <e:p> "a &amp; <e:b xmlns:e=\"e:\" e:c=\"d e\"></e:b>"'
                f"^^<{RDF}XMLLiteral> .")
