-- The type ontodb.term: its text and binary forms, its equality, and SQL's values as terms.
BEGIN;
SELECT no_plan();
SET search_path = public, ontodb;
SET TimeZone = 'Asia/Kathmandu';
SET extra_float_digits = -5;

SELECT is(given::term::text, written, 'reads ' || given) FROM (VALUES
    ('<http://a/\u00e9>', '<http://a/é>'),
    ('"a"@EN-gb', '"a"@en-gb'),
    ('"a"^^<http://www.w3.org/2001/XMLSchema#string>', '"a"'),
    ('"01"^^<http://www.w3.org/2001/XMLSchema#int>', '"01"^^<http://www.w3.org/2001/XMLSchema#int>'),
    ('"\u000A\u0001\''\""', '"\n\u0001''\""'),
    ('_:b.1', '_:b.1')) v (given, written);

SELECT throws_ok(format('SELECT %L::term', bad), '22P02', NULL, 'refuses ' || bad)
FROM unnest(ARRAY['', 'a', '<a', '<a b>', '<a> ', '"a', '"a\', '"\u00"', '<\u0000>', '"\uD800"',
    '"\U00110000"', '"a"@', '"a"@en-', '"a"^^b', '_:', '_:a.']) bad;
SELECT throws_ok($$SELECT to_term('a', 'e n')$$, '22023', 'invalid language tag "e n"');
SELECT throws_ok($$SELECT '_:hex--00'::term$$, '22021', NULL, 'a label cannot hide a NUL');

CREATE TABLE samples AS
    SELECT unnest(ARRAY[to_term(s), to_term(s, 'en'), to_typed_term(s, s), to_iri_term(s),
                        to_blank_term(s)]) AS term
    FROM unnest(ARRAY['', 'a', 'a.', 'hex--61', '食\u0041',
        (SELECT string_agg(chr(i), '') FROM generate_series(1, 300) i),
        (SELECT string_agg(md5(i::text), '') FROM generate_series(1, 4000) i)]) s;
SELECT is(count(DISTINCT term), 35::bigint, 'terms of different kinds differ') FROM samples;
SELECT ok(bool_and(term::text::term = term), 'any term survives its text form') FROM samples;
SELECT is(term_send(to_term(12)), '\x11313200', 'the stored form of an integer');
SELECT is(term_send('"a"@en'), '\x046100656e00', 'the stored form of a string with a language');
SELECT is(term_text('_:a') || term_text('<b>') || term_text('"c"@en'), '_:abc', 'bare text');

SET enable_nestloop = off;
SET enable_mergejoin = off;
SELECT is(count(*), 35::bigint, 'hash join') FROM samples a JOIN samples b USING (term);
SET enable_mergejoin = on;
SET enable_hashjoin = off;
SELECT is(count(*), 35::bigint, 'merge join') FROM samples a JOIN samples b USING (term);
RESET enable_nestloop;

SELECT is(term_text(term) || ' ' || split_part(term_text(term_datatype(term)), '#', 2), expected,
          expected)
FROM (VALUES
    (to_term(true), 'true boolean'),
    (to_term(-9223372036854775808), '-9223372036854775808 integer'),
    (to_term(1.50), '1.5 decimal'),
    (to_term('NaN'::numeric), 'NaN double'),
    (to_term(0.1::float8 + 0.2), '3.0000000000000004E-1 double'),
    (to_term(1200::float8), '1.2E3 double'),
    (to_term(date '0044-03-15 BC'), '-0043-03-15 date'),
    (to_term(timestamp '2020-02-29 01:02:03.04'), '2020-02-29T01:02:03.04 dateTime'),
    (to_term(timestamptz '2020-02-29 01:02:03+02'), '2020-02-28T23:02:03Z dateTime')
) v (term, expected);
SELECT is(to_term(date 'infinity'), NULL, 'an infinite date has no term');

SELECT ok(bool_and(term_as_float8(to_term(x)) = x), 'doubles round-trip')
    FROM generate_series(-320, 307) e, LATERAL (SELECT pi() * 10::float8 ^ e) s (x);
SELECT ok(bool_and(term_as_date(to_term(d)) = d AND
                   term_moment_key(to_term(d)) = extract(epoch FROM d)), 'dates round-trip')
    FROM generate_series(0, 3000000, 997) i, LATERAL (SELECT date '4713-01-01 BC' + i) s (d);
SELECT is(term_as_bigint(to_term(-9223372036854775808)), -9223372036854775808, 'the least bigint');
SELECT is(term_as_bigint(to_term(9223372036854775808)), NULL, 'beyond bigint');
SELECT is(term_as_bigint(to_term(1.5)), NULL, 'a fraction is no bigint');
SELECT is(term_as_boolean('"true"'), NULL, 'a string is no boolean');
SELECT is(term_as_timestamp(xsd_date_time('"1999-12-31T23:00:00.5-02:00"')),
          '2000-01-01 01:00:00.5', 'a time zone gives UTC');
SELECT is(term_as_timestamp(xsd_date_time('"99999999-01-01T00:00:00"')), NULL, 'beyond timestamp');
SELECT is(term_number_key(to_term(2.5)), 2.5::float8, 'the key of a number');
SELECT is(term_number_key(to_term('NaN'::float8)), NULL, 'NaN has no key');

SELECT * FROM finish();
ROLLBACK;
