-- Definitions commit and roll back like any other change.
CREATE EXTENSION ontodb;
SELECT ontoql($$ SET NAMESPACE 'http://example.org/parts#'; CREATE #Class Part $$);

BEGIN;
SELECT ontoql($$ CREATE #Class Bolt UNDER Part; CREATE ENTITY #Review $$);
SELECT name FROM ontodb.subclasses('Part');
ROLLBACK;
SELECT name FROM ontodb.subclasses('Part');
SELECT ontoql($$ SELECT #oid FROM #Review $$);

-- Rolling back to a savepoint undoes only what came after it.
BEGIN;
SELECT ontoql($$ CREATE #Class Nut UNDER Part $$);
SAVEPOINT before_changes;
SELECT ontoql($$ DROP #Class Nut; CREATE #Class Washer UNDER Part $$);
SELECT name FROM ontodb.subclasses('Part');
ROLLBACK TO before_changes;
SELECT ontoql($$ CREATE #Class Washer UNDER Nut $$);
COMMIT;
SELECT name FROM ontodb.superclasses('Washer');

-- A script that fails leaves nothing behind.
SELECT ontoql($$
    CREATE #Class Rivet UNDER Part;
    CREATE #Class Nut;
$$);
SELECT name FROM ontodb.subclasses('Part');

BEGIN READ ONLY;
SELECT ontoql($$ CREATE #Class Rivet $$);
ROLLBACK;

-- A new installation remembers nothing of the old one.
DROP EXTENSION ontodb;
CREATE EXTENSION ontodb;
SELECT name FROM ontodb.subclasses('Part');

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
