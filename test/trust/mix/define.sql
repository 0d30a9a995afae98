-- Classes come, take instances, change and go. Another client may have got there first.
\set new random(1, 6)
\set old random(1, 6)
SELECT attempt(format('CREATE #Class C%1$s UNDER Part (PROPERTIES (own%1$s INT)); CREATE EXTENT OF C%1$s (maker, units)', :new::int), '42710');
SELECT attempt(format('INSERT INTO C%s (maker, units) VALUES (%s, 0)', :new::int, :old::int), '42P01', '23503', '55000');
SELECT attempt(format('ALTER EXTENT OF C%1$s ADD own%1$s', :old::int), '42P01', '42710', '42701');
SELECT attempt(format('CREATE #Class D%s_%s UNDER C%1$s, Bolt', :new::int, :old::int), '42710', '42P01');
BEGIN;
SAVEPOINT undone;
SELECT ontoql_json('CREATE #Class Undone UNDER Part; CREATE EXTENT OF Undone (units); INSERT INTO Undone (units) VALUES (1)');
ROLLBACK TO undone;
SELECT attempt(format('DROP #Class C%s CASCADE', :old::int), '42P01');
COMMIT;
