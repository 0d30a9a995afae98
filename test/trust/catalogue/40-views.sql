-- SQL objects over ontoql(). A restore creates them before the catalog has any row.
SET ontodb.namespace = 'http://example.org/parts#';
CREATE VIEW bearings AS SELECT ontoql($$ SELECT code, width, maker.name FROM Bearing $$);
CREATE VIEW wide_bearings AS SELECT code FROM bearings WHERE width > 8;
CREATE VIEW masses AS
    SELECT * FROM ontoql($$ SELECT code, mass FROM Part WHERE mass > $1 $$, 1) AS p(code text, kg float8);
CREATE MATERIALIZED VIEW heavy_parts AS SELECT ontoql($$ SELECT code, mass FROM Heavy $$);
CREATE MATERIALIZED VIEW bearing_count AS SELECT count(*) FROM bearings;
CREATE FUNCTION part_count() RETURNS bigint SET ontodb.namespace FROM CURRENT
    RETURN (SELECT n FROM ontoql($$ SELECT count(*) FROM Part $$) AS p(n bigint));
CREATE TABLE stock (code text PRIMARY KEY, quantity int);
INSERT INTO stock VALUES ('A', 5), ('B', 7);
SET ontodb.language = 'fr';
CREATE VIEW pieces AS SELECT ontoql($$ SELECT colour FROM Pièce WHERE oid = 10 $$);

-- Probes
SELECT * FROM bearings ORDER BY code;
SELECT * FROM wide_bearings ORDER BY code;
SELECT * FROM masses LEFT JOIN stock USING (code) ORDER BY code;
SELECT * FROM heavy_parts, bearing_count, pieces, part_count();
SELECT pg_get_viewdef('bearings');

-- Afterwards
SELECT * FROM bearings ORDER BY code;
REFRESH MATERIALIZED VIEW heavy_parts;
SELECT * FROM heavy_parts ORDER BY code;
