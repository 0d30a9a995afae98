-- Past ontodb.dedicated_extents, the extents of an ontology share tables.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
\pset null NULL
SET ontodb.namespace = 'http://example.org/shared';
SET ontodb.dedicated_extents = 2;

-- Where each extent is stored. Tables are numbered in the order they were made.
CREATE VIEW layout AS
SELECT c.declared_name AS class, r.kind, dense_rank() OVER (ORDER BY r.id) AS table_number,
       string_agg(p.declared_name || CASE WHEN r.kind = 'shared' THEN ':' || s.column_name ELSE '' END
                  || CASE WHEN s.is_dropped THEN ' (dropped)' ELSE '' END,
                  ', ' ORDER BY s.position) AS properties
FROM ontodb.sources AS s
JOIN ontodb.relations AS r ON r.id = s.relation
JOIN ontodb.concepts AS c ON c.id = s.class
LEFT JOIN ontodb.concepts AS p ON p.id = s.property
GROUP BY c.id, r.id ORDER BY c.id;

SELECT ontoql($$
    CREATE #Class Part (PROPERTIES (mass REAL, price REAL));
    CREATE #Class Bolt UNDER Part (PROPERTIES (pitch REAL, head STRING));
    CREATE #Class Nut UNDER Part (PROPERTIES (bore REAL));
    CREATE #Class Pipe UNDER Part (PROPERTIES (span REAL, alloy STRING));
    CREATE #Class Shim UNDER Part (PROPERTIES (gap REAL));
    CREATE EXTENT OF Bolt (pitch, mass, head);
    CREATE EXTENT OF Nut (mass, bore);
    INSERT INTO Nut (oid, mass, bore) VALUES (1, 2, 6) $$);
TABLE layout;

-- The third extent starts a shared table. Bolt's empty table is folded into it;
-- Nut's stays, because other transactions can see its row. Siblings reuse each other's slots.
SELECT ontoql($$
    CREATE EXTENT OF Pipe (span, alloy, mass);
    CREATE EXTENT OF Shim (mass, gap);
    INSERT INTO Bolt (oid, mass, pitch, head) VALUES (2, 5, 1.25, 'hex');
    INSERT INTO Pipe (oid, mass, span, alloy) VALUES (3, 900, 2000, 'steel');
    INSERT INTO Shim (oid, mass, gap) VALUES (4, 1, 0.1) $$);
TABLE layout;
SELECT ontoql($$ SELECT oid, mass, TREAT(p AS Bolt).pitch, TREAT(p AS Pipe).span FROM Part AS p ORDER BY oid $$);

-- A property of an upper class keeps clear of the slots below it, so any subclass can take it.
SELECT ontoql($$ ALTER EXTENT OF Shim ADD price; ALTER EXTENT OF Pipe ADD price $$);

-- A dropped property leaves a tombstone, whose slot only that property takes again.
SELECT ontoql($$
    ALTER EXTENT OF Bolt DROP pitch CASCADE;
    ALTER #Class Bolt ADD torque REAL;
    ALTER EXTENT OF Bolt ADD torque $$);
TABLE layout;
SELECT ontoql($$ ALTER EXTENT OF Bolt ADD pitch $$);
SELECT ontoql($$ SELECT pitch, torque, head FROM Bolt $$);
SELECT ontoql($$ SELECT span FROM Pipe $$);

-- Under multiple inheritance two properties may want one slot. A new extent then takes another
-- table, and an existing one moves out with its rows.
SELECT ontoql($$
    CREATE #Class Stud UNDER Bolt, Pipe;
    CREATE #Class Sleeve UNDER Pipe, Shim;
    CREATE EXTENT OF Sleeve (span);
    CREATE EXTENT OF Stud (pitch, span);
    INSERT INTO Stud (oid, pitch, span) VALUES (5, 1.5, 80);
    INSERT INTO Sleeve (oid, span) VALUES (6, 40);
    ALTER EXTENT OF Sleeve ADD gap;
    UPDATE Sleeve SET gap = 0.5 $$);
TABLE layout;
SELECT ontoql($$ SELECT oid, span, TREAT(p AS Shim).gap FROM Pipe AS p ORDER BY oid $$);

-- Dropping an extent leaves its neighbours alone. A table goes with its last extent.
SELECT ontoql($$ DROP EXTENT OF Bolt CASCADE; DROP EXTENT OF Stud CASCADE $$);
SELECT ontoql($$ SELECT oid, mass FROM Part ORDER BY oid $$);
SELECT count(*) AS shared_tables FROM pg_tables WHERE schemaname = 'ontodb_data' AND tablename ~ '^s';

-- Rows written by the transaction that crosses the threshold are folded too.
SET ontodb.namespace = 'http://example.org/folded';
SELECT ontoql($$
    CREATE #Class Fruit (PROPERTIES (sugar INT));
    CREATE #Class Plum UNDER Fruit;
    CREATE #Class Pear UNDER Fruit;
    CREATE EXTENT OF Fruit (sugar);
    CREATE EXTENT OF Plum (sugar);
    INSERT INTO Plum (oid, sugar) VALUES (7, 10);
    CREATE EXTENT OF Pear (sugar) $$);
SELECT * FROM layout WHERE class IN ('Fruit', 'Plum', 'Pear');
SELECT ontoql($$ SELECT oid, sugar FROM Plum $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
