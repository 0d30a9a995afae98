-- How OntoQL is written: names, strings, operators, scripts, and what a mistake looks like.
CREATE EXTENSION ontodb;
SELECT ontoql($$ SET NAMESPACE 'http://example.org/syntax#' $$);

-- Few words are reserved, and any word may follow a dot or AS.
SELECT ontoql($$
    CREATE #Class Order (PROPERTIES (desc STRING, name STRING, type STRING, number INT, index INT,
                                     language STRING, position INT, range REAL, "end" DATE),
                         DESCRIPTOR (#name[no, pt-BR] = ('Bestilling', 'Pedido')));
    CREATE #Class Position UNDER Order ();
    CREATE EXTENT OF Position (desc, number, language, position, "end");
    INSERT INTO Position (desc, number, language, position, "end")
        VALUES ('first', 1, 'en', 10, DATE '2024-02-29'), ('second', 2, 'fr', 20, NULL)
$$);
SELECT ontoql($$ SELECT desc, number, o.end IS NULL AS from FROM Order* o ORDER BY desc DESC $$);
SELECT ontoql($$ UPDATE Order SET language = 'de' WHERE position = 10 RETURNING language $$);

-- A language tag may be a keyword, have hyphens or be quoted. USING clauses come in any order.
SELECT ontoql($$ SELECT #name[no] AS no, #name['pt-BR'] AS pt FROM #Class WHERE 'Order'=#name $$);
SELECT ontoql($$ SELECT count(*) FROM s:Pedido
                 USING LANGUAGE pt-BR USING NAMESPACE s = 'http://example.org/syntax#' $$);
SELECT ontoql($$ SELECT count(*) FROM Order a JOIN Order b USING (number) USING LANGUAGE is $$);

-- Quotes, semicolons, dollars and accents are just parts of names. Accents are compared in NFC.
SELECT ontoql($q$
    CREATE #Class "it's; ""odd"" $$" (PROPERTIES (propriété STRING));
    CREATE EXTENT OF "it's; ""odd"" $$" (PROPRIÉTÉ);
    INSERT INTO "it's; ""odd"" $$" (propriété)
        VALUES ('a''b; --'), (E'caf\u00e9\x21'), ($x$ $$ ' $x$), ('one '
                                                                  'string')
$q$);
SELECT * FROM ontoql_json(U&'SELECT proprie\0301te\0301 AS p FROM "it''s; ""odd"" $$" ORDER BY oid');

-- Long names are not cut short.
SELECT count(*) FROM ontoql_json(format('CREATE #Class %1$s_a; CREATE #Class %1$s_b UNDER %1$s_a',
                                        repeat('x', 300)));
SELECT length(name), right(name, 3) FROM ontodb.subclasses(repeat('x', 300) || '_a');

-- Operators bind as in PostgreSQL, and SQL's special forms mean the same.
SELECT ontoql($$ SELECT 1 + 2 * 3 ^ 2 AS a, -2 ^ 2 AS b, 'x' || 1 + 2 AS c, 5 # 3 AS d, 2*-1 AS e,
                        NOT 1 != 1 IS NULL AS f, 2 BETWEEN 1 AND 3 AND 2 NOT IN (2) AS g,
                        '7'::int + 1 AS h /* comments /* nest */ too */ $$);
SELECT ontoql($$ SELECT 'a%' LIKE 'a!%' ESCAPE '!' AS a, 'abc' NOT SIMILAR TO 'a(b|x)c' AS b,
                        EXTRACT(year FROM DATE '2024-02-29') AS c, POSITION('b' IN 'abc') AS d,
                        SUBSTRING('abcd' FROM 2 FOR 2) AS e, TRIM(LEADING 'x' FROM 'xax') AS f,
                        OVERLAY('abcd' PLACING '-' FROM 2 FOR 2) AS g, left('abc', 1) AS h $$);
SELECT ontoql($$ SELECT ARRAY[number] AS a, sum(position) OVER (ORDER BY number ROWS 1 PRECEDING)
                 FROM Order ORDER BY number OFFSET 1 ROW FETCH FIRST ROW ONLY $$);

-- A byte-order mark, CRLF line ends and empty statements change nothing.
SELECT * FROM ontoql_json(E'\uFEFF;\r\n-- a comment\r\nSELECT max(number)\r\nFROM Order;;\r\n');

-- A syntax error points at its place, and in a script names the line.
SELECT ontoql($$ SELECT number FROM Order WHERE AND $$);
SELECT ontoql($$ SELECT number FROM $$);
SELECT ontoql($$ SELECT 'é', 12ab $$);
SELECT ontoql($$ CREATE #Class Kept;
                 CREATE #Class Broken (PROPERTIES (mass)) $$);
SELECT ontoql($$ SELECT count(*) FROM #Class WHERE #name = 'Kept' $$);
SELECT ontoql($$ SELECT 'open $$);
SELECT ontoql($$ SELECT "open $$);
SELECT ontoql($$ SELECT 1 /* open /* */ $$);
SELECT ontoql($$ SELECT "" FROM Order $$);
SELECT ontoql($$ SELECT E'\0' $$);
SELECT ontoql($$ SELECT E'\xff' $$);
SELECT ontoql($$ SELECT 1 FROM !99999999999999999999 $$);
SELECT ontoql($$ SELECT 1 FROM Order OUTER JOIN Position ON TRUE $$);
SELECT ontoql($$ ALTER #Class Order DESCRIPTOR (#name[fr, es] = 'Commande') $$);
SELECT ontoql($$ CREATE CLASS Bearing $$);
SELECT ontoql($$ CREATE TABLE bearings (mass real) $$);

-- SQL that OntoQL lacks is refused by name.
SELECT ontoql($$ SELECT number FROM Order FOR UPDATE $$);
SELECT ontoql($$ SELECT number FROM Order GROUP BY ROLLUP (number) $$);
SELECT ontoql($$ SELECT (ARRAY[1, 2])[1:2] $$);
SELECT ontoql($$ SELECT INTERVAL '1' DAY $$);
SELECT ontoql($$ INSERT INTO Position (number) VALUES (1) ON CONFLICT DO NOTHING $$);

-- Depth, size and arguments have limits; long lists and conditions do not count as depth.
CREATE FUNCTION outcome(query text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    RETURN (SELECT row FROM ontoql_json(query) AS row);
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE || ' ' || SQLERRM;
END $$;
SELECT outcome('SELECT ' || repeat('(', 400) || 1 || repeat(')', 400) || ' AS n');
SELECT outcome('SELECT ' || repeat('(', 501) || 1 || repeat(')', 501));
SELECT outcome('SELECT 1' || repeat(' + 1', 501));
SELECT outcome('SELECT ' || repeat('NOT ', 20000) || 'TRUE');
SELECT outcome('SELECT 1' || repeat(' UNION SELECT 1', 501));
SELECT outcome('SELECT 1 = 2' || repeat(' OR 1 = 2', 5000) || ' AS b');
SELECT outcome('SELECT 1 IN (' || repeat('2, ', 5000) || '1) AS b');
SELECT outcome('SELECT ' || quote_literal(repeat('x', 32 * 1024 * 1024)));
SELECT outcome('SELECT $65536');

-- With no namespace, a statement that has nothing of OntoQL's is plain SQL.
SELECT ontoql($$ SET NAMESPACE NONE $$);
SELECT ontoql($$ SELECT a # b AS xor, a#b AS again, '[4]'::jsonb #> '{0}' AS path,
                        (ARRAY[7, 8, 9])[b:a] AS slice FROM (VALUES (3, 2)) AS t(a, b) $$);
SELECT count(*) FROM ontoql_json($q$
    CREATE FUNCTION sign_of(n int) RETURNS text
        BEGIN ATOMIC SELECT 1; SELECT CASE WHEN n < 0 THEN '-' ELSE '+' END; END;
    DO $$ BEGIN PERFORM 1; END $$
$q$);
SELECT sign_of(-1);

DROP FUNCTION outcome, sign_of;
SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
