-- An extent gives a class instances, and says which of its properties they store.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
\pset null NULL
SET ontodb.namespace = 'http://example.org/extents';

SELECT ontoql($$
    CREATE #Class Part (PROPERTIES (mass REAL, colour STRING, serial COUNTTYPE));
    CREATE #Class Bolt UNDER Part (PROPERTIES (thread STRING));
    CREATE #Class Kit (PROPERTIES (main REF(Part), spares REF(Part) ARRAY));
    CREATE EXTENT OF Part (mass, serial);
    CREATE EXTENT OF Bolt (mass, thread, serial);
    CREATE EXTENT OF Kit (main, spares) $$);
SELECT ontoql($$ CREATE EXTENT OF Part (mass) $$);

-- Generated oids skip those that were given. A COUNTTYPE numbers itself across the extents.
SELECT ontoql($$
    INSERT INTO Part (oid, mass) VALUES (1, 10), (1000000002, 20);
    INSERT INTO Bolt (mass, thread) VALUES (1, 'M4'), (2, 'M6') $$);
SELECT ontoql($$ SELECT oid, serial, mass, colour FROM Part ORDER BY serial $$);

-- A property can be added to an extent, and dropped. Losing values takes CASCADE.
SELECT ontoql($$ ALTER EXTENT OF Bolt ADD colour; UPDATE Bolt SET colour = 'black' $$);
SELECT ontoql($$ ALTER EXTENT OF Bolt ADD colour $$);
SELECT ontoql($$ ALTER EXTENT OF Part DROP colour $$);
SELECT ontoql($$ ALTER EXTENT OF Bolt DROP colour $$);
SELECT ontoql($$ ALTER EXTENT OF Bolt DROP colour CASCADE $$);
SELECT ontoql($$ SELECT thread, colour FROM Bolt ORDER BY thread $$);

-- Dropping a property drops it from every extent.
SELECT ontoql($$ ALTER #Class Part DROP serial $$);
SELECT ontoql($$ ALTER #Class Part DROP serial CASCADE $$);
SELECT count(*) AS counters FROM pg_sequences WHERE schemaname = 'ontodb_data';

-- So does losing instances. References to them become NULL, or leave their collection.
SELECT ontoql($$ INSERT INTO Kit (main, spares) VALUES (1000000001, ARRAY[1000000002, 1000000003, 1]) $$);
SELECT ontoql($$ DROP EXTENT OF Bolt $$);
SELECT ontoql($$ DROP EXTENT OF Bolt CASCADE $$);
SELECT ontoql($$ SELECT main, spares FROM Kit $$);
SELECT oid FROM ontodb_data.instances ORDER BY oid;
SELECT ontoql($$ DROP EXTENT OF Bolt $$);

-- A definition is undone with its transaction.
BEGIN;
SELECT ontoql($$ DROP EXTENT OF Part CASCADE $$);
ROLLBACK;
SELECT ontoql($$ SELECT oid, mass FROM Part ORDER BY oid $$);

-- Without CASCADE, DROP EXTENSION destroys no instance.
\set VERBOSITY terse
DROP EXTENSION ontodb;

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
