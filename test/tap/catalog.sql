-- The chains against a plain recursive query, and the catalog's errors and tidiness.
BEGIN;
SELECT no_plan();
SET ontodb.namespace = 'urn:test#';

CREATE FUNCTION run(script text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM count(*) FROM ontoql_json(script);
END $$;

CREATE FUNCTION sqlstate_of(script text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM run(script);
    RETURN '00000';
EXCEPTION WHEN OTHERS THEN
    RETURN SQLSTATE;
END $$;

CREATE VIEW closure AS
    WITH RECURSIVE up (sub, super, steps) AS (
        SELECT child, child, 1 FROM ontodb.parents
        UNION
        SELECT sub, parent, steps + 1 FROM up JOIN ontodb.parents ON child = super WHERE parent <> 1)
    SELECT * FROM up;

CREATE FUNCTION chains_are_right(stage text) RETURNS SETOF text LANGUAGE sql AS $f$
    SELECT set_eq(
        $$ SELECT low.id, high.id AS super FROM ontodb.class_chains AS low
           JOIN ontodb.class_chains AS high ON high.chain = low.chain AND high.level <= low.level $$,
        $$ SELECT sub, super FROM closure $$, stage || ': chains hold exactly the subsumptions')
    UNION ALL SELECT set_eq(
        $$ SELECT id, level FROM ontodb.class_chains $$,
        $$ SELECT sub, max(steps) FROM closure GROUP BY sub $$, stage || ': a class has one level')
    UNION ALL SELECT bag_eq(
        $$ SELECT id, ontodb.class_lineage(id) FROM ontodb.subclasses('Root') $$,
        $$ SELECT DISTINCT sub, super FROM closure $$, stage || ': ancestors')
    UNION ALL SELECT bag_eq(
        $$ SELECT ontodb.class_family(id), id FROM ontodb.subclasses('Root') $$,
        $$ SELECT DISTINCT sub, super FROM closure $$, stage || ': descendants')
$f$;

-- Thirty stacked diamonds have 2^30 paths.
DO $$ BEGIN
    PERFORM run('CREATE #Class D0');
    PERFORM run(format('CREATE #Class L%1$s UNDER D%2$s; CREATE #Class R%1$s UNDER D%2$s;
                        CREATE #Class D%1$s UNDER L%1$s, R%1$s', i, i - 1))
    FROM generate_series(1, 30) AS i;
END $$;
SELECT chains_are_right('diamonds');
SELECT count(*) AS diamond_rows FROM ontodb.chains \gset
SELECT cmp_ok(:diamond_rows, '<', 3000, 'thirty diamonds need under 3,000 chain rows');

DO $$ BEGIN
    PERFORM run($q$ UPDATE #Class SET #directSuperclasses = #directSuperclasses
                    WHERE #name IN ('L3', 'R10', 'D20') $q$)
    FROM generate_series(1, 10);
END $$;
SELECT cmp_ok(count(*)::integer, '<=', :diamond_rows, 'repeated moves leave no garbage')
FROM ontodb.chains;
DO $$ BEGIN PERFORM run('DROP #Class D0 CASCADE'); END $$;

-- A random graph under random moves and drops. A parent has a lower number, so there is no cycle.
DO $$
DECLARE
    number integer;
    parents text;
BEGIN
    PERFORM setseed(0.25);
    FOR step IN 1..400 LOOP
        number := 100 + floor(random() * 60);
        SELECT string_agg(id::text, ', ') INTO parents
        FROM (SELECT id FROM ontodb.subclasses('Root') WHERE name < 'C' || number
              ORDER BY random() LIMIT floor(random() * 4)) AS chosen;
        parents := coalesce('ARRAY[' || parents || ']', 'NULL');
        PERFORM run(format(CASE
            WHEN NOT EXISTS (SELECT FROM ontodb.subclasses('Root') WHERE name = 'C' || number)
                THEN $q$ INSERT INTO #Class (#name, #directSuperclasses) VALUES ('C%s', %s) $q$
            WHEN random() < 0.05 THEN 'DROP #Class C%s CASCADE'
            ELSE $q$ UPDATE #Class SET #directSuperclasses = %2$s WHERE #name = 'C%1$s' $q$
        END, number, parents));
    END LOOP;
END $$;
SELECT cmp_ok(count(*)::integer, '>', 100, 'the random graph is not trivial') FROM closure;
SELECT chains_are_right('random graph');

DO $$ BEGIN PERFORM run($q$
    CREATE #Class A (DESCRIPTOR (#code = '1') PROPERTIES (p INT, q INT CHECK (q > p)));
    CREATE #Class B UNDER A (PROPERTIES (r REF(A) ARRAY));
    CREATE #Class Twin (DESCRIPTOR (#code = '2'));
    CREATE #Class Other (DESCRIPTOR (#name = 'Twin') PROPERTIES (size INT, SIZE INT));
    CREATE ENTITY #Tag (#on REF(#Class) ARRAY);
    INSERT INTO #Tag (#on) VALUES (ARRAY(SELECT #oid FROM #Class WHERE #name = 'B'));
$q$); END $$;
SELECT is(sqlstate_of(script), expected, script) FROM (VALUES
    ('CREATE #Class C UNDER Missing', '42P01'),
    ('CREATE #Class C UNDER !999999', '42P01'),
    ('CREATE #Class C UNDER Twin', '42P09'),
    ('CREATE #Class A', '42710'),
    ('CREATE #Class Root', '42710'),
    ($$ CREATE #Class C (DESCRIPTOR (#iri = 'urn:test#A')) $$, '42710'),
    ($$ CREATE #Class C (DESCRIPTOR (#iri = 'not an iri')) $$, '22023'),
    ($$ CREATE #Class C (DESCRIPTOR (#code = 'x', #code = 'y')) $$, '42701'),
    ($$ CREATE #Class C (PROPERTIES (e ENUM ('a', 'a'))) $$, '42710'),
    ('CREATE #Missing C', '42704'),
    ('CREATE #Tag C', '42809'),
    ('ALTER #Class A ADD p INT', '42701'),
    ('ALTER #Class A DROP r', '42703'),
    ('ALTER #Class A DROP p', '2BP01'),
    ($$ UPDATE #Property SET #scope = 'Root' WHERE #name = 'r' $$, '0A000'),
    ('SELECT Size FROM Other', '42702'),
    ('SELECT #missing FROM #Class', '42703'),
    ('DROP #Class A', '2BP01'),
    ('DROP #Class B', '2BP01'),
    ($$ INSERT INTO #Class (#note) VALUES ('nameless') $$, '23502'),
    ('INSERT INTO #NumberType DEFAULT VALUES', '42809'),
    ('INSERT INTO #Tag (#on) VALUES (ARRAY[999999])', '23503'),
    ($$ UPDATE #Class SET #directSuperclasses = ARRAY[#oid] WHERE #name = 'A' $$, '42P17'),
    ($$ UPDATE #Class SET #directSuperclasses = #subclasses WHERE #name = 'A' $$, '42P17'),
    ($$ UPDATE #RefType SET #onClass = 'B' $$, '0A000')
) AS cases (script, expected);

DO $$ BEGIN PERFORM run($q$
    DROP ENTITY #Tag CASCADE; DELETE FROM #Class; DELETE FROM #Datatype; DELETE FROM #Ontology
$q$); END $$;
SELECT is_empty('TABLE ontodb.' || name, 'dropping everything empties ' || name)
FROM unnest(ARRAY['elements', 'attribute_values', 'referrals', 'ontologies', 'concepts',
                  'properties', 'needs', 'names', 'parents', 'chains']) AS name;

CREATE ROLE regress_catalog_nobody;
SET ROLE regress_catalog_nobody;
SELECT throws_ok('SELECT ontodb.' || call, '42501', NULL, call || ' needs the read level')
FROM unnest(ARRAY[$$subclasses('Root')$$, $$superclasses('Root')$$, $$is_subclass('a', 'b')$$,
                  $$least_common_ancestors('a', 'b')$$, 'class_is_under(1, 1)', 'class_family(1)',
                  'class_lineage(1)', 'class_children(1)', 'class_used_properties(1)']) AS call;
RESET ROLE;

SELECT * FROM finish();
ROLLBACK;
