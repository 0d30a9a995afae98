-- Access levels, and PostgreSQL's own privileges on a data table.
SELECT ontodb.grant_access('regress_trust_reader', 'read');
SELECT ontodb.grant_access('regress_trust_definer', 'define');
SELECT format('ontodb_data.e%s', id) AS makers FROM ontodb.concepts WHERE declared_name = 'Maker' \gset
ALTER TABLE :makers ENABLE ROW LEVEL SECURITY;
CREATE POLICY first_only ON :makers TO regress_trust_reader USING (rid = 1);
CREATE POLICY all_rows ON :makers TO regress_trust_definer USING (true);

-- Probes
SET ontodb.namespace = 'http://example.org/parts#';
SELECT oid::regclass::text, ARRAY(SELECT unnest(COALESCE(relacl, acldefault('r', relowner)))::text ORDER BY 1)
FROM pg_class WHERE relkind IN ('r', 'v') AND relnamespace::regnamespace::text LIKE 'ontodb%' ORDER BY 1;
SET ROLE regress_trust_reader;
SELECT ontoql($$ SELECT name FROM Maker $$);
SELECT refused($$ DELETE FROM Part $$, '42501');

-- Afterwards
SET ontodb.namespace = 'http://example.org/parts#';
SET ROLE regress_trust_definer;
SELECT ontoql($$ CREATE #Class Shop UNDER Maker; CREATE EXTENT OF Shop (name);
                 INSERT INTO Shop (name) VALUES ('Corner') $$);
SET ROLE regress_trust_reader;
SELECT ontoql($$ SELECT name FROM Maker ORDER BY name $$);
