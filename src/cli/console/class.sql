-- The page of the class whose id is $1.
WITH applicable AS (
    SELECT id, place FROM unnest(ontodb.class_properties($1)) WITH ORDINALITY AS p(id, place)
), referring AS (
    SELECT properties.id, scope
    FROM ontodb.datatypes AS reference
         LEFT JOIN ontodb.datatypes AS collection ON collection.item = reference.id
         JOIN ontodb.properties ON range IN (reference.id, collection.id)
    WHERE reference.on_class = $1 GROUP BY 1, 2
), described AS (
    SELECT id, iri, ontology, declared_name,
           COALESCE(texts ->> 'name', declared_name, iri) AS name,
           texts ->> 'definition' AS definition, texts ->> 'code' AS code
    FROM ontodb.concepts, LATERAL (
        SELECT json_object_agg(name, text_value) AS texts
        FROM ontodb.attribute_values JOIN ontodb.attributes ON attributes.id = attribute
        WHERE element = concepts.id AND is_reserved
              AND language IN ('', lower(current_setting('ontodb.language')))) AS own
    WHERE id = ANY (ARRAY(SELECT id FROM applicable UNION SELECT id FROM referring) || $1::bigint)
)
SELECT json_build_object(
    'id', id, 'name', name, 'declaredName', declared_name, 'iri', iri, 'code', code,
    'definition', definition,
    'namespace', (SELECT namespace FROM ontodb.ontologies WHERE ontologies.id = ontology),
    'query', (SELECT query FROM ontodb.definitions WHERE class = $1),
    'referrers', ARRAY(SELECT json_build_object('name', name, 'scope', scope)
                       FROM referring JOIN described USING (id) ORDER BY id),
    'properties', ARRAY(
        SELECT json_build_object(
            'id', p.id, 'name', name, 'definition', definition, 'scope', scope,
            'required', not_null, 'formula', formula, 'check', check_text,
            'stored', p.id = ANY (ontodb.class_used_properties($1)),
            'unit', COALESCE(ontodb.property_unit(p.id), ontodb.property_currency(p.id)),
            'collection', type.kind = 'ARRAY', 'levels', type.levels,
            'kind', item.kind, 'multilingual', item.multilingual OR type.multilingual,
            'labels', item.labels, 'target', item.on_class)
        FROM applicable JOIN described USING (id) JOIN ontodb.properties AS p USING (id)
             JOIN ontodb.datatypes AS type ON type.id = p.range
             JOIN ontodb.datatypes AS item ON item.id = COALESCE(type.item, type.id)
        ORDER BY place))
FROM described WHERE id = $1 AND NOT EXISTS (SELECT FROM ontodb.properties WHERE id = $1)
