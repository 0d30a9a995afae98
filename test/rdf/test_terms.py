"""What pgTAP cannot reach of terms: binary input, and cancelling a regular expression."""
import psycopg
import pytest


def receive(db, packed):
    db.sql("CREATE TEMP TABLE received (term ontodb.term)")
    with db.cursor().copy("COPY received FROM STDIN (FORMAT binary)") as copy:
        copy.set_types(["bytea"])
        copy.write_row([packed])
    return db.sql("SELECT term::text FROM received")


def test_binary_input_gives_the_term(db):
    assert receive(db, b"\x04\xc3\xa9\x00fr\x00") == [('"é"@fr',)]


@pytest.mark.parametrize("packed", [
    b"", b"\x00a\x00", b"\xffa\x00", b"\x03a", b"\x02a\x00b\x00", b"\x03\xff\x00", b"\x04a\x00",
    b"\x03\xc0\x80\x00", b"\x03", b"\x04a\x00EN\x00",
    b"\x05a\x00http://www.w3.org/2001/XMLSchema#string\x00"])
def test_malformed_binary_input_is_refused(db, packed):
    with pytest.raises((psycopg.DataError, psycopg.errors.ProtocolViolation)):
        receive(db, packed)


def test_an_exponential_match_can_be_cancelled(db):
    match = "SELECT ontodb.term_regex(ontodb.to_term(%s::text), '\"^(a|aa)+$\"')"
    db.sql("SET statement_timeout = 200")
    with pytest.raises(psycopg.errors.QueryCanceled):
        db.sql(match, "a" * 200 + "b")
    db.sql("RESET statement_timeout")
    assert db.sql(match, "aaa") == [(True,)]
