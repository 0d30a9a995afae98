-- Everything that the class tree shows. $1 is whether the server is writable.
WITH settings AS (
    SELECT lower(current_setting('ontodb.language')) AS language,
           current_setting('ontodb.namespace') AS namespace
), attribute AS (
    SELECT min(id) FILTER (WHERE name = 'name') AS name, min(id) FILTER (WHERE name = 'code') AS code
    FROM ontodb.attributes WHERE is_reserved
), texts AS (
    SELECT element,
           min(text_value) FILTER (WHERE v.language = settings.language) AS name,
           min(text_value) FILTER (WHERE v.attribute = attribute.code) AS code
    FROM ontodb.attribute_values AS v, attribute, settings
    WHERE v.attribute IN (attribute.name, attribute.code) GROUP BY element
), classes AS (
    SELECT child AS id, array_agg(parent ORDER BY ordinal) AS parents
    FROM ontodb.parents WHERE NOT EXISTS (SELECT FROM ontodb.properties WHERE id = child)
    GROUP BY child
)
SELECT json_build_object(
    'database', current_database(),
    'writable', $1::boolean,
    'language', settings.language,
    'namespace', settings.namespace,
    'namespaces', ARRAY(SELECT namespace FROM ontodb.ontologies ORDER BY id),
    'languages', ARRAY(SELECT DISTINCT language FROM ontodb.attribute_values
                       WHERE language <> '' ORDER BY 1),
    'classes', ARRAY(SELECT json_build_array(id, COALESCE(name, declared_name, iri), code, parents)
                     FROM classes JOIN ontodb.concepts USING (id) LEFT JOIN texts ON element = id))
FROM settings
