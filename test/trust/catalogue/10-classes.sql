-- Classes in two languages, multiple inheritance, every type, checks, indexes and defined classes.
SELECT ontoql($$
    SET NAMESPACE 'http://example.org/parts#';
    CREATE #Class Maker (PROPERTIES (name VARCHAR(40) NOT NULL, home URI, parent REF(Maker)));
    CREATE #Class Part (
        DESCRIPTOR (#name[fr] = 'Pièce', #code = 'P1', #version = '001',
                    #synonyms[en] = ARRAY['Item'])
        PROPERTIES (serial COUNTTYPE, code STRING, mass REAL CHECK (mass > 0), price DECIMAL,
                    stocked BOOLEAN, made DATE, seen TIMESTAMP, finish ENUM ('matt', 'gloss'),
                    colour MULTILINGUAL STRING, sizes INT ARRAY, maker REF(Maker),
                    dealers REF(Maker) ARRAY, kind REF(#Class)));
    CREATE #Class Sealed (PROPERTIES (rating INT));
    CREATE #Class Bearing UNDER Part (PROPERTIES (width REAL));
    CREATE #Class Sealed_Bearing UNDER Bearing, Sealed;
    CREATE #Class Heavy UNDER Part;
    CREATE VIEW OF Heavy AS (SELECT * FROM Part WHERE mass > 10);
    CREATE EXTENT OF Maker (name, home, parent);
    CREATE EXTENT OF Part (serial, code, mass, price, stocked, made, seen, finish, colour, sizes,
                           maker, dealers, kind);
    CREATE EXTENT OF Bearing (serial, code, mass, price, width, maker);
    CREATE EXTENT OF Sealed_Bearing (code, width, rating);
    ALTER EXTENT OF Bearing DROP price;
    CREATE UNIQUE INDEX ON Part (code);
    CREATE INDEX ON Bearing (width);
    INSERT INTO Maker (oid, name, home, parent, iri)
    VALUES (1, 'Rollwell', 'http://example.org/rollwell', 2, 'urn:rollwell'),
           (2, 'Cogworks', NULL, NULL, NULL);
    INSERT INTO Part (oid, code, mass, price, stocked, made, seen, finish, colour[en], colour[fr],
                      sizes, maker, dealers, kind)
    VALUES (10, 'A', 0.1, 9.90, true, '2024-02-29', '2024-03-01 12:00', 'matt', 'red', 'rouge',
            ARRAY[3, 1], 1, ARRAY[2, 1], (SELECT #oid FROM #Class WHERE #name = 'Sealed'));
    INSERT INTO Bearing (code, mass, width, maker) VALUES ('B', 12, 7, 1), ('C', 3, 14, 2);
    INSERT INTO Sealed_Bearing (code, width, rating) VALUES ('D', 9, 67);
$$);

-- Probes
SET ontodb.namespace = 'http://example.org/parts#';
SELECT ontoql($$ SELECT *, iri, typeOf(p).#name FROM Item p ORDER BY oid $$);
SELECT ontoql($$ SELECT code, maker.parent.name, maker.iri FROM @P1-001 ORDER BY code $$);
SELECT ontoql($$ SELECT d.name, p.kind.#name FROM Part p, UNNEST(p.dealers) AS d ORDER BY 1 $$);
SELECT ontoql($$ SELECT count(*) FROM Pièce USING LANGUAGE fr $$);
SELECT ontoql($$ SELECT code FROM Heavy $$);
SELECT ontoql($$ SELECT c.#name, count(*) FROM #Class c, c AS i GROUP BY 1 ORDER BY 1 $$);
SELECT ontoql($$ SELECT p.#name, i.p FROM #Class c, ONLY(c) AS i, UNNEST(c.#properties) AS p
                 WHERE i.oid = 10 ORDER BY 1 $$);
SELECT * FROM ontodb.superclasses('Sealed_Bearing') ORDER BY id;
SELECT indexdef FROM pg_indexes WHERE schemaname = 'ontodb_data' ORDER BY 1;

-- Afterwards
SET ontodb.namespace = 'http://example.org/parts#';
SELECT ontoql($$
    CREATE #Class Needle_Bearing UNDER Bearing (PROPERTIES (needles INT));
    CREATE EXTENT OF Needle_Bearing (serial, code, mass, width, needles);
    INSERT INTO Needle_Bearing (code, mass, needles) VALUES ('E', 20, 30);
    ALTER EXTENT OF Sealed_Bearing ADD mass;
    UPDATE Part SET mass = 11 WHERE code = 'D';
    DELETE FROM Part WHERE code = 'C';
    INSERT INTO Bearing (code) VALUES ('C');
    DROP INDEX ON Bearing (width);
$$);
SELECT ontoql($$ SELECT code, serial FROM Heavy ORDER BY code $$);
SELECT refused($$ INSERT INTO Needle_Bearing (code) VALUES ('A') $$, '23505');
SELECT refused($$ INSERT INTO Bearing (oid) VALUES (1) $$, '23505');
SELECT refused($$ INSERT INTO Bearing (iri) VALUES ('urn:rollwell') $$, '23505');
SELECT refused($$ INSERT INTO Bearing (mass) VALUES (-1) $$, '23514');
SELECT refused($$ UPDATE Part SET maker = 10 WHERE code = 'B' $$, '23503');
SELECT refused($$ DELETE FROM Maker WHERE oid = 1 $$, '23503');
SELECT refused($$ DROP #Class Maker $$, '2BP01');
