-- Classes, paths, collections and type tests, on test/fixtures/bearings.sql.
\set ECHO none
\getenv root PG_ABS_SRCDIR
\i :root/test/fixtures/bearings.sql
\set ECHO all

-- A class covers its subclasses. A property that an extent lacks is NULL.
SELECT ontoql($$ SELECT * FROM Bearing ORDER BY oid $$);
SELECT ontoql($$ SELECT count(*) FROM ONLY(Bearing) $$);
SELECT ontoql($$ SELECT b, b.mass FROM b IN Ball_Bearing* ORDER BY b $$);
SELECT ontoql($$ SELECT balls FROM Bearing $$);

-- NULL along a path loses no row.
SELECT ontoql($$ SELECT oid, used_in.name, used_in.maker.name AS maker FROM Bearing ORDER BY oid $$);
SELECT ontoql($$ SELECT used_in.* FROM Roller_Bearing ORDER BY 1 $$);
SELECT ontoql($$ SELECT width.name FROM Bearing $$);
SELECT ontoql($$ SELECT used_in.nme FROM Bearing $$);

-- Collections keep their order.
SELECT ontoql($$ SELECT b.oid, u.length FROM Ball_Bearing b, UNNEST(b.uses) AS u WHERE b.oid = 31 $$);
SELECT ontoql($$ SELECT b.oid, u FROM Ball_Bearing b LEFT JOIN u IN b.uses ON true ORDER BY 1, 2 $$);
SELECT ontoql($$ SELECT oid, uses[1].length, uses[balls-6] FROM Ball_Bearing ORDER BY oid $$);
SELECT ontoql($$ SELECT n, length FROM Ball_Bearing b, UNNEST(uses) WITH ORDINALITY AS u(item, n) WHERE b = 31 $$);
SELECT ontoql($$ SELECT oid FROM Ball_Bearing WHERE 22 = ANY (uses) $$);
SELECT ontoql($$ SELECT uses.length FROM Ball_Bearing $$);

-- Languages of a value.
SELECT ontoql($$ SELECT colour, colour[fr] FROM Ball_Bearing ORDER BY oid $$);
SELECT ontoql($$ SELECT colour FROM Ball_Bearing WHERE oid = 31 USING LANGUAGE fr $$);
SELECT ontoql($$ SELECT colour FROM Ball_Bearing USING LANGUAGE NONE $$);

-- The basis class, type tests and downcasts.
SELECT ontoql($$ SELECT b, typeOf(b).#name, b IS OF (Ball_Bearing) AS ball, TREAT(b AS Ball_Bearing).balls FROM Bearing b ORDER BY b $$);
SELECT ontoql($$ SELECT count(*) FROM Bearing b WHERE b IS NOT OF (ONLY Bearing, Roller_Bearing) $$);
SELECT ontoql($$ SELECT used_in IS OF (Product) AS product, used_in IS OF (ONLY Bearing) AS bearing FROM Ball_Bearing ORDER BY oid $$);
SELECT ontoql($$ SELECT DEREF(32).mass, typeOf(DEREF(11)).#name, DEREF(99) AS missing, DEREF(11).mass AS other $$);
SELECT ontoql($$ SELECT iri, used_in.iri FROM Ball_Bearing WHERE rid = 31 $$);

-- Classes and properties chosen at run time.
SELECT ontoql($$ SELECT c.#name, count(*) FROM #Class c, c AS i GROUP BY 1 ORDER BY 1 $$);
SELECT ontoql($$ SELECT c.#name, count(i) FROM #Class c LEFT JOIN ONLY(c) AS i ON true GROUP BY 1 ORDER BY 1 $$);
SELECT ontoql($$ SELECT i, i.mass FROM #Class c, c AS i WHERE c.#name = 'Bearing' ORDER BY i $$);
SELECT ontoql($$ SELECT p.#name, i.p FROM #Class c, ONLY(c) AS i, UNNEST(c.#properties) AS p WHERE i.oid = 31 $$);

SELECT ontoql($$ SELECT count(*) FROM Root $$);

-- An element's code or oid is also a value.
SELECT ontoql($$ ALTER #Class Roller_Bearing DESCRIPTOR (#code = 'RB') $$);
SELECT ontoql($$ SELECT b, @RB.#name FROM Bearing b WHERE typeOf(b) = @RB ORDER BY b $$);
SELECT ontoql($$ SELECT #name FROM #Class c WHERE c = !999999 $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
