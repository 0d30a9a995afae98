-- A tour of ontodb, for psql. `make demo` runs it; `make psql` then leaves you at the prompt.
CREATE EXTENSION ontodb;

-- 1. Define an ontology. An extent stores only the properties that a class's instances use.
SELECT count(*) AS statements FROM ontoql($$
    SET NAMESPACE 'http://example.org/bearings#';

    CREATE #Class Product (PROPERTIES (name STRING, maker STRING));
    CREATE #Class Rolling_Bearing (
        DESCRIPTOR (#name[fr] = 'Roulement')
        PROPERTIES (reference STRING DESCRIPTOR (#name[fr] = 'référence'),
                    width REAL UNIT 'mm' DESCRIPTOR (#name[fr] = 'largeur'),
                    mass REAL UNIT 'g' DESCRIPTOR (#name[fr] = 'masse'),
                    used_in REF(Product)));
    CREATE #Class Ball_Bearing UNDER Rolling_Bearing (
        DESCRIPTOR (#name[fr] = 'Roulement à billes') PROPERTIES (balls INT));
    CREATE #Class Roller_Bearing UNDER Rolling_Bearing (
        DESCRIPTOR (#name[fr] = 'Roulement à rouleaux'));

    CREATE EXTENT OF Product (name, maker);
    CREATE EXTENT OF Ball_Bearing (reference, width, mass, balls, used_in);
    CREATE EXTENT OF Roller_Bearing (reference, width, used_in);

    INSERT INTO Product (name, maker) VALUES ('Skateboard', 'Rollwell'), ('Gearbox', 'Cogworks');
    INSERT INTO Ball_Bearing (reference, width, mass, balls, used_in) VALUES
        ('608', 7, 12, 7, (SELECT oid FROM Product WHERE name = 'Skateboard')),
        ('6204', 14, 106, 8, (SELECT oid FROM Product WHERE name = 'Gearbox')),
        ('6305', 17, 230, 7, NULL);
    INSERT INTO Roller_Bearing (reference, width, used_in) VALUES
        ('NU205', 15, (SELECT oid FROM Product WHERE name = 'Gearbox'));
$$) AS script(command text, rows bigint);

-- 2. A class covers its subclasses, and a path follows references.
SELECT ontoql($$ SELECT reference, width, mass, used_in.name FROM Rolling_Bearing ORDER BY width $$);

-- 3. The same catalogue, asked in French.
SELECT ontoql($$ SELECT référence, masse FROM "Roulement à billes" WHERE largeur > $1
                 ORDER BY masse USING LANGUAGE fr $$, 10);

-- 4. The ontology is data too: from classes to their instances, and back.
SELECT ontoql($$ SELECT c.#name[en] AS class, count(*) AS instances
                 FROM #Class AS c, c AS i GROUP BY 1 ORDER BY 1 $$);
SELECT ontoql($$ SELECT b.reference, typeOf(b).#name[fr] AS classe
                 FROM Rolling_Bearing AS b ORDER BY 1 $$);

-- 5. Results join with ordinary tables.
CREATE TABLE stock (reference text, quantity int);
INSERT INTO stock VALUES ('608', 400), ('NU205', 12);
SELECT * FROM ontoql($$ SELECT reference, width FROM Rolling_Bearing $$)
    AS b(reference text, width float8) JOIN stock USING (reference) ORDER BY width;

-- 6. How a query runs. Roller bearings have no mass, so their table is not read.
SELECT ontodb.explain($$ SELECT reference FROM Rolling_Bearing WHERE mass < 100 $$);

-- 7. A supplier's own table, in inches and pounds, joins the catalogue. Nothing is copied.
CREATE TABLE supplier_parts (part_no text PRIMARY KEY, width float8, weight float8);
INSERT INTO supplier_parts VALUES ('R8', 0.25, 0.05), ('R16', 0.5, 0.2);
SELECT count(*) AS statements FROM ontoql($$
    CREATE #Class Supplier_Part (
        PROPERTIES (part_no STRING, width REAL UNIT 'in', weight REAL UNIT 'lb'));
    CREATE EXTENT OF Supplier_Part (part_no, width, weight) TABLE supplier_parts KEY part_no;
    CREATE #AposterioriCaseof Supplier_Part CASEOF Ball_Bearing
        (part_no MAP reference, width MAP width, weight MAP mass);
$$) AS script(command text, rows bigint);
SELECT ontoql($$ SELECT reference, width, mass FROM Ball_Bearing
                 WHERE mass < 0.1 UNIT 'kg' ORDER BY mass $$);
