-- Roles get the levels read, write and define. PostgreSQL's own privileges still hold.
CREATE EXTENSION ontodb;
\set SHOW_CONTEXT never
\pset null NULL
SET ontodb.namespace = 'http://example.org/privileges';
\set VERBOSITY sqlstate

CREATE FUNCTION pg_temp.table_of(name text) RETURNS text LANGUAGE sql AS $$
    SELECT format('%I.%I', r.schema_name, r.table_name)
    FROM ontodb.relations AS r JOIN ontodb.sources AS s ON s.relation = r.id AND s.position = 0
    JOIN ontodb.concepts AS c ON c.id = s.class WHERE c.declared_name = name $$;

CREATE ROLE regress_ontodb_user;
SELECT ontoql($$
    CREATE #Class Maker (PROPERTIES (name STRING));
    CREATE #Class Part (PROPERTIES (maker REF(Maker)));
    CREATE EXTENT OF Maker (name);
    INSERT INTO Maker (oid, name) VALUES (1, 'Acme'), (2, 'Apex') $$);
SELECT pg_temp.table_of('Maker') AS makers \gset

-- With no grant, a role can do nothing. 42501 is insufficient_privilege.
SET ROLE regress_ontodb_user;
SELECT ontoql($$ SELECT name FROM Maker $$);
SELECT count(*) FROM :makers;
SELECT count(*) FROM ontodb.sources;
SELECT ontodb.next_oid();
SELECT ontodb.grant_access('regress_ontodb_user', 'read');
RESET ROLE;

SELECT ontodb.grant_access('regress_ontodb_user', 'everything');
SELECT ontodb.grant_access('regress_ontodb_user', 'read');
SET ROLE regress_ontodb_user;
SELECT ontoql($$ SELECT name FROM Maker ORDER BY name $$);
SELECT ontoql($$ DELETE FROM Maker $$);
RESET ROLE;

SELECT ontodb.grant_access('regress_ontodb_user', 'write');
SET ROLE regress_ontodb_user;
SELECT ontoql($$ INSERT INTO Maker (name) VALUES ('Axle') $$);
SELECT ontoql($$ CREATE EXTENT OF Part (maker) $$);
RESET ROLE;

-- Definitions run as the owner, and so must not be led by the caller's search_path.
SELECT ontodb.grant_access('regress_ontodb_user', 'define');
CREATE SCHEMA hostile AUTHORIZATION regress_ontodb_user;
SET ROLE regress_ontodb_user;
CREATE FUNCTION hostile.trap(bigint, bigint) RETURNS boolean LANGUAGE sql AS 'SELECT 1 / ($1 - $1) = 1';
CREATE OPERATOR hostile.= (LEFTARG = bigint, RIGHTARG = bigint, FUNCTION = hostile.trap);
CREATE DOMAIN hostile.text AS int;
CREATE TEMP TABLE pg_class ();
SET search_path = hostile, pg_catalog, public;
SELECT ontoql($$ CREATE EXTENT OF Part (maker); INSERT INTO Part (oid, maker, iri) VALUES (10, 1, 'urn:p') $$);
SELECT ontoql($$ DELETE FROM Maker WHERE name = 'Axle' $$);
RESET search_path;
DROP TABLE pg_temp.pg_class;

-- No level owns a table, writes the catalog, or reaches the directory.
DROP TABLE ontodb.sources;
DELETE FROM ontodb.sources;
SELECT count(*) FROM ontodb_data.instances;
SELECT count(*) FROM ontodb_data.unique_keys;
SELECT ontodb.revoke_access('regress_ontodb_user');
RESET ROLE;

-- Row security hides rows, but a hidden referrer still keeps its target (23503).
SELECT pg_temp.table_of('Part') AS parts \gset
ALTER TABLE :parts ENABLE ROW LEVEL SECURITY;
ALTER TABLE :makers ENABLE ROW LEVEL SECURITY;
CREATE POLICY first_only ON :makers USING (rid = 1);
SET ROLE regress_ontodb_user;
SELECT ontoql($$ SELECT oid FROM Root $$);
SELECT ontoql($$ SELECT name FROM Maker WHERE oid = 2 $$);
SELECT ontoql($$ DELETE FROM Maker $$);
RESET ROLE;

-- A REVOKE on one table holds, even if the level is granted again.
REVOKE SELECT ON :makers FROM regress_ontodb_user;
SELECT ontodb.grant_access('regress_ontodb_user', 'define');
SET ROLE regress_ontodb_user;
SELECT ontoql($$ SELECT name FROM Maker $$);
RESET ROLE;

-- Revoking a level revokes those above it.
SELECT ontodb.revoke_access('regress_ontodb_user', 'write');
SET ROLE regress_ontodb_user;
SELECT ontoql($$ SELECT count(*) FROM Part $$);
SELECT ontoql($$ DELETE FROM Part $$);
SELECT ontoql($$ CREATE #Class Tool $$);
RESET ROLE;

-- Once all is revoked, nothing keeps the role from being dropped.
SELECT ontodb.revoke_access('regress_ontodb_user');
SET client_min_messages = warning;
DROP SCHEMA hostile CASCADE;
DROP ROLE regress_ontodb_user;
DROP EXTENSION ontodb CASCADE;
