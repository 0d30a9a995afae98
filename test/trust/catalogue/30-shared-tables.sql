-- A second ontology, whose extents share a table.
SET ontodb.dedicated_extents = 1;
SELECT ontoql($$
    SET NAMESPACE 'http://example.org/tools#';
    SET NAMESPACE parts = 'http://example.org/parts#';
    CREATE #Class Tool (PROPERTIES (label STRING, tag COUNTTYPE, maker REF(parts:Maker)));
    CREATE #Class Saw UNDER Tool (PROPERTIES (teeth INT));
    CREATE #Class Drill UNDER Tool (PROPERTIES (speed INT, chuck INT));
    CREATE EXTENT OF Tool (label, tag);
    INSERT INTO Tool (label) VALUES ('awl');
    CREATE EXTENT OF Saw (label, tag, maker, teeth);
    CREATE EXTENT OF Drill (label, speed, chuck);
    CREATE UNIQUE INDEX ON Tool (label);
    INSERT INTO Saw (label, maker, teeth) VALUES ('rip', 2, 24);
    INSERT INTO Drill (label, speed, chuck) VALUES ('pillar', 3000, 13);
    ALTER EXTENT OF Drill DROP chuck CASCADE;
$$);

-- Probes
SET ontodb.namespace = 'http://example.org/tools#';
SELECT ontoql($$ SELECT label, tag, maker.name, TREAT(t AS Saw).teeth, TREAT(t AS Drill).chuck
                 FROM Tool t ORDER BY label $$);
SELECT kind, count(*) FROM ontodb.relations GROUP BY kind ORDER BY kind;

-- Afterwards
SET ontodb.namespace = 'http://example.org/tools#';
SET ontodb.dedicated_extents = 1;
SELECT ontoql($$
    CREATE #Class Plane UNDER Tool (PROPERTIES (sole REAL));
    CREATE EXTENT OF Plane (label, tag, sole);
    INSERT INTO Plane (label, sole) VALUES ('jack', 35);
    ALTER EXTENT OF Drill ADD chuck;
    DROP #Class Saw CASCADE;
$$);
SELECT ontoql($$ SELECT label, tag, typeOf(t).#name, TREAT(t AS Drill).chuck FROM Tool t ORDER BY 1 $$);
SELECT refused($$ INSERT INTO Plane (label) VALUES ('awl') $$, '23505');
