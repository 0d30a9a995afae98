-- Units, levels, contexts, derivations, points of view, case-of, and existing tables as extents.
CREATE SCHEMA erp;
CREATE TABLE erp.vendors (id int PRIMARY KEY, name text);
CREATE TABLE erp.seals (part_no text PRIMARY KEY, weight float8, vendor int REFERENCES erp.vendors);
INSERT INTO erp.vendors VALUES (1, 'Sealworks');
INSERT INTO erp.seals VALUES ('V1', 2, 1), ('V2', 0.5, NULL);
CREATE FUNCTION erp.is_listed(bigint) RETURNS boolean LANGUAGE sql STABLE AS 'SELECT $1 > 0';
SELECT count(*) FROM ontoql_json($$
    SET NAMESPACE 'http://example.org/seals#';
    CREATE #Class Seal (PROPERTIES (
        reference STRING, mass REAL UNIT 'kg', price DECIMAL CURRENCY 'EUR',
        temperature LEVEL (MIN, MAX) OF REAL UNIT 'degC',
        speed INT UNIT 'rpm' CONDITION, life REAL UNIT 'h' DEPENDS ON (speed),
        wear REAL DEPENDS ON (speed) DERIVED AS (speed / 100 UNIT 'rpm'),
        pair_mass REAL UNIT 'g' DERIVED AS (2 * mass)));
    CREATE EXTENT OF Seal (reference, mass UNIT 'g', price, temperature, life);
    INSERT INTO Seal VALUES ('S1', 0.25, 3.5, LEVEL(MIN = -20, MAX = 120), 900 AT (speed = 1000));

    CREATE #ViewClass Outline;
    CREATE #RepresentationClass Seal_Outline VIEW OF Seal IN Outline (PROPERTIES (file URI));
    CREATE EXTENT OF Seal_Outline (file);
    INSERT INTO Seal_Outline (view_of, file) SELECT oid, 's1.dxf' FROM Seal;

    CREATE #Class Gasket CASEOF Seal IMPORTS (reference, mass);
    CREATE EXTENT OF Gasket (reference, mass);
    INSERT INTO Gasket VALUES ('G1', 30 UNIT 'g');

    CREATE #Class Vendor (PROPERTIES (name STRING));
    CREATE #Class Vendor_Seal (PROPERTIES (part_no STRING, weight REAL UNIT 'lb', vendor REF(Vendor)));
    CREATE EXTENT OF Vendor (name) TABLE erp.vendors KEY id;
    CREATE EXTENT OF Vendor_Seal (part_no, weight, vendor) TABLE erp.seals KEY part_no;
    CREATE #AposterioriCaseof Vendor_Seal CASEOF Seal (part_no MAP reference, weight MAP mass);
    INSERT INTO Seal_Outline (view_of, file) SELECT oid, 'v1.dxf' FROM Seal WHERE reference = 'V1';

    ALTER ENTITY #ViewClass ADD #isListed BOOLEAN DERIVED BY erp.is_listed
$$);

-- Probes
SET ontodb.namespace = 'http://example.org/seals#';
SELECT ontoql($$ SELECT * FROM Seal ORDER BY reference $$);
SELECT ontoql($$ SELECT reference, temperature.max, life AT (speed = 1000), wear AT (speed = 500),
                        REPRESENTATION(s, Outline).file
                 FROM Seal AS s WHERE mass > 100 UNIT 'g' ORDER BY reference $$);
SELECT ontoql($$ SELECT oid, part_no, vendor.name FROM Vendor_Seal ORDER BY part_no $$);
SELECT ontoql($$ SELECT #name, #isListed FROM #ViewClass $$);
SELECT ontoql($$ SELECT #source.#name, #target.#unit FROM #PropertyMap ORDER BY #oid $$);
SELECT ontoql($$ SELECT #name, #expression FROM #DerivedProperty $$);

-- Afterwards
SET ontodb.namespace = 'http://example.org/seals#';
SELECT refused($$ UPDATE ONLY(Seal) SET temperature.max = -30 $$, '23514');
SELECT refused($$ SELECT mass + price FROM Seal $$, '42804');
SELECT refused($$ ALTER #Class Seal DROP speed $$, '2BP01');
SELECT refused($$ SELECT price FROM Gasket $$, '42703');
ALTER TABLE erp.seals RENAME weight TO pounds;
SELECT ontoql($$ UPDATE Seal SET mass = 3 UNIT 'lb' WHERE reference = 'V2' RETURNING mass $$);
SELECT * FROM erp.seals ORDER BY part_no;
SELECT ontoql($$ DELETE FROM Seal_Outline; DROP #AposterioriCaseof Vendor_Seal CASEOF Seal $$);
SELECT ontoql($$ SELECT reference, pair_mass FROM Seal ORDER BY reference $$);
