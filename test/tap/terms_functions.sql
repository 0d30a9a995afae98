-- SPARQL's operators, functions, casts and aggregates, called as SQL functions.
BEGIN;
SELECT no_plan();
SET search_path = public, ontodb;
SET TimeZone = 'Asia/Kathmandu';
SET DateStyle = 'German';
SET extra_float_digits = -5;

-- N-Triples, with bare numbers and booleans as in Turtle, and 5^byte for any other XSD datatype.
CREATE FUNCTION t(short text) RETURNS term LANGUAGE sql IMMUTABLE AS $$
    SELECT CASE
        WHEN short = 'error' THEN NULL
        WHEN short ~ '^["<_]' THEN short::term
        ELSE to_typed_term(split_part(short, '^', 1), 'http://www.w3.org/2001/XMLSchema#' || CASE
            WHEN short ~ '\^' THEN split_part(short, '^', 2)
            WHEN short IN ('true', 'false') THEN 'boolean'
            WHEN short ~ '[eE]|INF|NaN' THEN 'double'
            WHEN short ~ 'T' THEN 'dateTime'
            WHEN short ~ '\d-' THEN 'date'
            WHEN short ~ '\.' THEN 'decimal'
            ELSE 'integer' END)
    END
$$;

-- Each line is: name ; argument ; ... => result. Aggregates and CONCAT take the arguments as a set.
CREATE FUNCTION cases(lines text) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
    line text;
    parts text[];
    name text;
    arguments term[];
    call text;
    result text;
BEGIN
    FOR line IN SELECT btrim(l) FROM string_to_table(lines, E'\n') l WHERE btrim(l) <> '' LOOP
        parts := string_to_array(split_part(line, ' => ', 1), ' ; ');
        name := CASE WHEN parts[1] ~ '^xsd' THEN '' ELSE 'term_' END || parts[1];
        arguments := ARRAY(SELECT t(part) FROM unnest(parts[2:]) part);
        call := CASE
            WHEN parts[1] IN ('sum', 'avg', 'min', 'max', 'sample') THEN '(x) FROM unnest($1) x'
            WHEN parts[1] = 'group_concat' THEN '(x, ''"|"'') FROM unnest($1) x'
            WHEN parts[1] = 'concat' THEN '($1)'
            WHEN parts[1] = 'iri' THEN '($1[1], ''http://a/b/c/d;p?q'')'
            ELSE (SELECT '(' || string_agg(format('$1[%s]', i), ', ') || ')'
                  FROM generate_subscripts(arguments, 1) i) END;
        EXECUTE format('SELECT r::text FROM (SELECT %s%s) s (r)', name, call)
            INTO result USING arguments;
        RETURN NEXT is(t(result), t(split_part(line, ' => ', 2)), translate(line, '#', '_'));
    END LOOP;
END $$;

SELECT cases($cases$
    equal ; 01 ; 1.0 => true
    equal ; 1^byte ; 1e0 => true
    equal ; -0 ; 0.00 => true
    equal ; 0.1 ; 0.1^float => true
    equal ; 0.1e0 ; 0.1^float => false
    equal ; 9007199254740993 ; 9007199254740992 => false
    equal ; NaN ; NaN => false
    unequal ; NaN ; NaN => true
    at_most ; NaN ; 1 => false
    equal ; 1^boolean ; true => true
    equal ; 1 ; "1" => false
    equal ; <a> ; <a> => true
    equal ; <a> ; x^integer => false
    equal ; x^integer ; x^integer => true
    equal ; x^integer ; "x" => error
    equal ; 300^byte ; 300 => error
    unequal ; "x"^^<u> ; "y"^^<u> => error
    unequal ; "x"^^<u> ; "x"@en => true
    equal ; "x"@en ; "x"@EN => true
    less ; "Z" ; "a" => true
    less ; "\uFFFD" ; "\U00010000" => true
    less ; "a"@en ; "b"@en => error
    less ; <a> ; <b> => error
    less ; 1 ; "2" => error
    less ; false ; true => true
    less ; -1.25 ; -1.2 => true
    greater ; 100000000000000000000001 ; 100000000000000000000000.9 => true
    at_least ; 2 ; 2.0 => true
    equal ; 2002-04-02T23:00:00-04:00 ; 2002-04-03T02:00:00.0-01:00 => true
    equal ; 1999-12-31T24:00:00 ; 2000-01-01T00:00:00 => true
    equal ; 2006-08-23 ; 2006-08-23Z => error
    unequal ; 2006-08-23 ; 2001-01-01Z => true
    unequal ; 2006-08-23 ; 2006-08-23T00:00:00 => true
    less ; 2000-01-01T00:00:00 ; 2000-01-01T14:00:00Z => error
    less ; 2000-01-01T00:00:00 ; 2000-01-01T14:00:00.001Z => true
    less ; -99999999999-01-01 ; 99999999999-01-01 => true
    less ; 1900-02-29 ; 2000-02-29 => error
    truth ; "" => false
    truth ; "a"@en => true
    truth ; 0.0 => false
    truth ; NaN => false
    truth ; x^integer => false
    truth ; x^boolean => false
    truth ; <a> => error
    truth ; 2000-01-01 => error

    add ; 1^short ; 2^byte => 3
    add ; 1.0 ; 2 => 3.0
    add ; 0.1 ; 0.2 => 0.3
    add ; 0.1e0 ; 0.2 => 3.0000000000000004E-1
    add ; 0.1^float ; 0.2 => 3.0E-1^float
    add ; 9223372036854775807 ; 1 => 9223372036854775808
    add ; 1 ; "1" => error
    subtract ; -9223372036854775808 ; 1 => -9223372036854775809
    subtract ; 0.25 ; 0.3 => -0.05
    subtract ; INF ; INF => NaN
    multiply ; 4294967296 ; 4294967296 => 18446744073709551616
    multiply ; -0.001 ; 0.02 => -0.00002
    multiply ; 1e308 ; 10 => INF
    divide ; 4 ; 2 => 2.0
    divide ; 10 ; 3 => 3.33333333333333333333
    divide ; 1 ; 0 => error
    divide ; 1.0 ; 0.0 => error
    divide ; -1e0 ; 0 => -INF
    minus ; -9223372036854775808 => 9223372036854775808
    minus ; 0 => 0
    minus ; 0e0 => -0.0E0
    plus ; +03^int => 3
    abs ; -1.50 => 1.5
    ceil ; -1.6 => -1^decimal
    ceil ; -0.5 => 0^decimal
    ceil ; 1.1 => 2^decimal
    floor ; -1.6 => -2^decimal
    round ; 2.5 => 3^decimal
    round ; -2.5 => -2^decimal
    round ; -2.51 => -3^decimal
    round ; -2 => -2
    round ; 0.49999999999999994e0 => 0.0E0
    round ; -0.2e0 => -0.0E0

    xsd_boolean ; " 1 " => true
    xsd_boolean ; "13" => error
    xsd_boolean ; NaN => false
    xsd_integer ; "1.5" => error
    xsd_integer ; -7.875^float => -7
    xsd_integer ; -0.5 => 0
    xsd_integer ; 134217728^float => 134217728
    xsd_integer ; 1e99999999999999999999 => error
    xsd_integer ; true => 1
    xsd_integer ; "1"@en => error
    xsd_decimal ; "+33.3300" => 33.33
    xsd_decimal ; "1E0" => error
    xsd_decimal ; 1.25e-7 => 0.000000125
    xsd_double ; "-10.2E3" => -1.02E4
    xsd_double ; "0x10" => error
    xsd_double ; "inf" => error
    xsd_float ; 1e39 => INF^float
    xsd_byte ; 127.9 => 127^byte
    xsd_byte ; 128 => error
    xsd_unsigned_long ; "18446744073709551615" => 18446744073709551615^unsignedLong
    xsd_positive_integer ; 0 => error
    xsd_string ; <a> => "a"
    xsd_string ; _:a => error
    xsd_string ; 1.0 => "1"
    xsd_string ; 0E1 => "0"
    xsd_string ; -7.875^float => "-7.875"
    xsd_string ; 1e6 => "1.0E6"
    xsd_string ; 0^boolean => "false"
    xsd_date_time ; "2002-10-10T17:00:00.50+00:00" => 2002-10-10T17:00:00.5Z
    xsd_date_time ; 2002-10-10-05:00 => 2002-10-10T00:00:00-05:00
    xsd_date_time ; "2002-10-10T24:00:01" => error
    xsd_date_time ; 1 => error
    xsd_date ; -0044-03-15T12:00:00 => -0044-03-15

    is_iri ; <a> => true
    is_blank ; <a> => false
    is_literal ; "a"@en => true
    is_numeric ; 1200^byte => false
    str ; 01 => "01"
    str ; _:a => error
    lang ; "a"@en-GB => "en-gb"
    lang ; <a> => error
    datatype ; "a" => <http://www.w3.org/2001/XMLSchema#string>
    datatype ; "a"@en => <http://www.w3.org/1999/02/22-rdf-syntax-ns#langString>
    strdt ; "1" ; <http://www.w3.org/2001/XMLSchema#int> => 1^int
    strdt ; "1"@en ; <u> => error
    strlang ; "a" ; "en-US" => "a"@en-us
    strlang ; "a" ; "" => error
    iri ; "g" => <http://a/b/c/g>
    iri ; "" => <http://a/b/c/d;p?q>
    iri ; "?y" => <http://a/b/c/d;p?y>
    iri ; "#s" => <http://a/b/c/d;p?q#s>
    iri ; "//g" => <http://g>
    iri ; ".." => <http://a/b/>
    iri ; "../../../g" => <http://a/g>
    iri ; "./g/.?y/../x" => <http://a/b/c/g/?y/../x>
    iri ; "a b" => error

    strlen ; "食べ物\U0001F46A" => 4
    strlen ; 1 => error
    substr ; "食べ物"@ja ; 2 => "べ物"@ja
    substr ; "12345" ; 0 ; 3 => "12"
    substr ; "12345" ; 1.5 ; 2.6 => "234"
    substr ; "12345" ; 2 ; -1 => ""
    substr ; "12345" ; NaN ; 3 => ""
    substr ; "12345" ; NaN => ""
    substr ; "12345" ; -42 ; 99999999999999999999 => "12345"
    ucase ; "straße ŉ"@de => "STRASSE ʼN"@de
    lcase ; "ΟΔΟΣ I" => "οδος i"
    lcase ; "" => ""
    strstarts ; "abc"@en ; "a" => true
    strends ; "c" ; "abc" => false
    contains ; "abc" ; "b"@en => error
    strbefore ; "abc"@en ; "" => ""@en
    strbefore ; "abc"@en ; "z" => ""
    strafter ; "abc"@en ; "b"@en => "c"@en
    strafter ; "abc"@en ; "b"@cy => error
    encode_for_uri ; "é 100%~"@fr => "%C3%A9%20100%25~"
    concat => ""
    concat ; "a"@en ; "b"@en => "ab"@en
    concat ; "a"@en ; "b" ; "c"@en => "abc"
    concat ; "a" ; 1 => error
    concat ; "a" ; error => error
    langmatches ; "en-gb" ; "EN" => true
    langmatches ; "eng" ; "en" => false
    langmatches ; "" ; "*" => false
    md5 ; "abc" => "900150983cd24fb0d6963f7d28e17f72"
    sha1 ; "abc" => "a9993e364706816aba3e25717850c26c9cd0d89d"
    sha256 ; "abc"@en => error

    regex ; "ÉA"@fr ; "^éa$" ; "i" => true
    regex ; "a\rc" ; "a.c" => false
    regex ; "a\nc" ; "a.c" ; "s" => true
    regex ; "b\n" ; "b$" => false
    regex ; "a\nb\nc" ; "^b$" ; "m" => true
    regex ; "a #c" ; " a\t[ ]# c" ; "x" => true
    regex ; "a?+*.{}()[]c" ; "a?+*.{}()[]C" ; "iq" => true
    regex ; "e" ; "[a-z-[aeiou]]" => false
    regex ; "be" ; "^[a-z-[aeiou-[e]]]+$" => true
    regex ; "α" ; "\\p{IsGreek}" => true
    regex ; "α" ; "[\\P{IsBasicLatin}]" => true
    regex ; "é:1 ٣" ; "^\\i\\c{2}\\s\\d$" => true
    regex ; " " ; "[\\w\\S]" => false
    regex ; "-" ; "[a-]" => true
    regex ; "abab0" ; "^(?:(ab))\\10$" => true
    regex ; "a" ; "(" => error
    regex ; "a" ; "[a" => error
    regex ; "a" ; "a\\" => error
    regex ; "a" ; "(*ACCEPT)" => error
    regex ; "a" ; "a" ; "g" => error
    regex ; <a> ; "a" => error
    replace ; "abcd"@en ; "(ab)|(a)" ; "[1=$1][2=$2]" => "[1=ab][2=]cd"@en
    replace ; "banana" ; "a.*?a" ; "\\$$0$10" => "b$ana0na"
    replace ; "a.b" ; "." ; "$1" ; "q" => "a$1b"
    replace ; "日本語" ; "[^a-z]" ; "-" => "---"
    replace ; "aaa" ; "^a" ; "b" => "baa"
    replace ; "abc" ; "x*" ; "-" => error
    replace ; "abc" ; "x" ; "$" => error

    year ; 1999-12-31T24:00:00 => 2000
    month ; 2010-06-21 => 6
    day ; 2010-12-21T23:38:02-08:00 => 21
    hours ; 2010-12-21T15:38:02-08:00 => 15
    hours ; 2010-06-21 => error
    minutes ; 2010-12-21T15:38:02 => 38
    seconds ; 2010-12-21T15:38:02.250 => 2.25
    timezone ; 2010-12-21T15:38:02-08:30 => -PT8H30M^dayTimeDuration
    timezone ; 2010-12-21T15:38:02Z => PT0S^dayTimeDuration
    timezone ; 2010-12-21T15:38:02 => error
    tz ; 2010-12-21T15:38:02 => ""

    sum => 0
    sum ; 1 ; 2.2 => 3.2
    sum ; 1.0E2 ; 2.0E3 ; 3.0E4 => 3.21E4
    sum ; error ; 1 => error
    avg => 0
    avg ; 1 ; 2 ; 3 => 2.0
    avg ; 1 ; _:b ; 3 => error
    min => error
    min ; 10 ; error ; 9.5 ; 2e1 => 9.5
    min ; 1 ; _:b => _:b
    max ; <z> ; 10 ; 9 => 10
    sample ; error ; 1 => 1
    group_concat => ""
    group_concat ; "" ; "a"@en ; 1 ; <b> => "|a|1|b"
    group_concat ; "a" ; _:b ; "c" => error
$cases$);

SELECT is(term_text(term_sha256('"é"')), encode(sha256('\xc3a9'), 'hex'), 'SHA256');
SELECT is(term_text(term_sha384('"é"')), encode(sha384('\xc3a9'), 'hex'), 'SHA384');
SELECT is(term_text(term_sha512('"é"')), encode(sha512('\xc3a9'), 'hex'), 'SHA512');
SELECT matches(term_uuid()::text, '^<urn:uuid:[0-9a-f-]{36}>$', 'UUID');
SELECT isnt(term_struuid(), term_struuid(), 'STRUUID is fresh');
SELECT ok(term_as_float8(term_rand()) BETWEEN 0 AND 1, 'RAND');
SELECT is(term_as_timestamp(term_now()), statement_timestamp() AT TIME ZONE 'UTC', 'NOW');

SELECT is(term_multiply(n, n), NULL, 'overflow is an expression error')
    FROM t(repeat('9', 70000)) n;
SELECT is(term_add(n, t('1')), NULL, 'as is an operand beyond numeric')
    FROM t(repeat('9', 140000)) n;
SELECT ok(bool_and(term_regex(to_term(i % 50 || ''), to_term('^' || i % 50 || '$'))),
          'more patterns than the cache holds') FROM generate_series(1, 200) i;

SELECT is(array_agg(short ORDER BY term_order(t(short)), place DESC),
          array_agg(short ORDER BY place), 'ORDER BY')
FROM unnest(ARRAY['_:z', '<a>', '-INF', '-1e30', '-10', '-1.25', '-1.2', '-1e-9', '0', '0.01',
    '0.5^float', '9', '9007199254740992', '9007199254740993', '1e300', 'INF', 'NaN', 'false',
    'true', '-0001-01-01', '2000-01-01T09:00:00+10:00', '2000-01-01', '2000-01-01T00:00:00.1Z',
    '""', '"B"', '"a"', '"a"@en', '"ab"', '"é"', 'a^integer']) WITH ORDINALITY u (short, place);
SELECT is(count(DISTINCT term_order(t(short))), 1::bigint, 'equal values tie')
    FROM unnest('{1, 01, 1.0, 1e0, 1^float}'::text[]) short;

-- Random decimals on both sides of 64 bits, against numeric.
SELECT setseed(0.5);
CREATE TABLE pairs AS
    SELECT a, b, to_term(a) AS x, to_term(b) AS y FROM (
        SELECT round((random() - 0.5)::numeric * 10.0 ^ (i % 23), i % 7) AS a,
            round((random() - 0.5)::numeric * 10.0 ^ (i % 11), i % 19) AS b
        FROM generate_series(1, 3000) i) s;
SELECT is_empty($$
    SELECT a, b FROM pairs
    WHERE (term_as_numeric(term_add(x, y)), term_as_numeric(term_subtract(x, y)),
           term_as_numeric(term_multiply(x, y)), term_as_numeric(term_round(x)),
           term_less(x, y), term_order(x) < term_order(y))
        IS DISTINCT FROM (a + b, a - b, a * b, floor(a + 0.5), a < b, a < b)
$$, 'decimal arithmetic agrees with numeric');

CREATE TABLE totals AS SELECT sum(a), to_term(min(a)) AS min, term_avg(x) AS avg FROM pairs;
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
CREATE TABLE parallel_totals AS
    SELECT term_as_numeric(term_sum(x)) AS sum, term_min(x) AS min, term_avg(x) AS avg FROM pairs;
SELECT results_eq('TABLE parallel_totals', 'TABLE totals', 'partial aggregates combine');

SELECT * FROM finish();
ROLLBACK;
