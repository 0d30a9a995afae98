-- A row for each way in which the catalog, the directory and the data tables disagree.
CREATE FUNCTION pg_temp.pairs(query text) RETURNS TABLE (a bigint, b bigint)
    LANGUAGE plpgsql AS 'BEGIN RETURN QUERY EXECUTE query; END';

WITH RECURSIVE
tables AS MATERIALIZED (
    SELECT id, to_regclass(format('%I.%I', schema_name, table_name)) AS name,
           table_name LIKE 's%' AS is_shared
    FROM ontodb.relations WHERE schema_name = 'ontodb_data'),
sources AS MATERIALIZED (
    SELECT s.*, t.name,
           CASE WHEN is_shared THEN format('extent = %s', extent_number) ELSE 'true' END AS filter
    FROM ontodb.sources AS s JOIN tables AS t ON t.id = s.relation WHERE NOT is_dropped),
stored AS (
    SELECT p.a AS oid, p.b AS class FROM tables,
    pg_temp.pairs(format('SELECT rid, %s::bigint FROM %s',
                         CASE WHEN is_shared THEN 'class'
                              ELSE (SELECT min(class)::text FROM sources WHERE relation = id) END,
                         name)) AS p),
reference_sources AS MATERIALIZED (
    SELECT s.* FROM sources AS s
    JOIN ontodb.properties AS p ON p.id = s.property
    JOIN ontodb.datatypes AS d ON d.id = p.range
    LEFT JOIN ontodb.datatypes AS item ON item.id = d.item
    WHERE COALESCE(item.on_class, d.on_class) IS NOT NULL),
above(sub, super) AS (
    SELECT child, child FROM ontodb.parents
    UNION -- a property at the top has no row there
    SELECT id, id FROM ontodb.properties WHERE id IN (SELECT member FROM ontodb.chains)
    UNION
    SELECT sub, parent FROM above JOIN ontodb.parents ON child = super WHERE parent >= 1000),
chained AS (
    SELECT DISTINCT low.member AS sub, high.member AS super
    FROM ontodb.chains AS low JOIN ontodb.chains AS high USING (chain)
    WHERE high.level <= low.level)
SELECT 'the directory and the tables differ', oid::text
FROM (SELECT oid, class, count(*) AS copies FROM stored GROUP BY 1, 2) AS s
FULL JOIN ontodb_data.instances AS i USING (oid, class) WHERE copies IS DISTINCT FROM 1 OR i.oid IS NULL
UNION ALL
SELECT 'an instance has no extent', oid::text FROM ontodb_data.instances
WHERE class NOT IN (SELECT class FROM ontodb.sources)
UNION ALL
SELECT 'a table is not in the catalog', oid::regclass::text FROM pg_class
WHERE relnamespace = 'ontodb_data'::regnamespace AND relkind = 'r' AND relname ~ '^[es][0-9]+$'
  AND oid NOT IN (SELECT name FROM tables)
UNION ALL
SELECT 'a source has no column', class::text FROM sources
WHERE NOT EXISTS (SELECT FROM pg_attribute WHERE attrelid = name AND attname = column_name)
UNION ALL
SELECT 'a reference dangles', p.a::text FROM reference_sources,
    pg_temp.pairs(format('SELECT rid, unnest(ARRAY[%I]) FROM %s WHERE %s',
                         column_name, name, filter)) AS p
WHERE p.b > 0 AND p.b NOT IN (SELECT oid FROM ontodb_data.instances)
UNION ALL
SELECT 'a unique key has no instance', oid::text FROM ontodb_data.unique_keys
WHERE oid NOT IN (SELECT oid FROM ontodb_data.instances)
UNION ALL
SELECT 'the chains and the parents differ', format('%s under %s', sub, super)
FROM above FULL JOIN chained USING (sub, super) WHERE above.sub IS NULL OR chained.sub IS NULL;
