-- Races between references, deletions and keys, and a transfer of units between two extents.
\set maker random(1, 5)
\set other random(1, 5)
\set code random(1, 8)
\set giver random(101, 102)
\set taker random(103, 104)
SELECT attempt(format('INSERT INTO Maker (oid) VALUES (%s)', :maker::int), '23505');
SELECT attempt(format('INSERT INTO Bolt (maker, code) VALUES (%s, %s)', :maker::int, :code::int), '23503', '23505');
SELECT attempt(format('INSERT INTO Part (dealers, code) VALUES (ARRAY[%s], %s)', :other::int, 9 - :code::int), '23503', '23505');
SELECT attempt(format('DELETE FROM Maker WHERE oid = %s', :other::int), '23503');
SELECT ontoql('DELETE FROM Part WHERE code < 9 AND code % 3 = $1 % 3', :maker::int);
BEGIN;
SELECT ontoql('UPDATE Part SET units = units - 1 WHERE oid = $1', :giver::int);
SELECT ontoql('UPDATE Part SET units = units + 1 WHERE oid = $1', :taker::int);
COMMIT;
