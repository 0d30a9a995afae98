
-- The statements that define an ontology again. Elements go in the order in which they were made,
-- since a definition could then name only earlier ones; what may point forward is set afterwards.
-- A statement comes with the ontology whose namespace it needs, or NULL if any will do.

CREATE TYPE ontodb.script_line AS (ontology bigint, statement text);

CREATE VIEW ontodb.script_entity_roots WITH (security_invoker) AS
    WITH RECURSIVE roots (entity, root) AS (
        SELECT id, id FROM ontodb.entities WHERE parent IS NULL
        UNION ALL
        SELECT id, root FROM ontodb.entities JOIN roots ON parent = entity)
    TABLE roots;

-- The elements that need #script_key: those of a user's own entities, and the datatypes that are
-- more than the type in a declaration.
CREATE VIEW ontodb.script_keyed_elements WITH (security_invoker) AS
    WITH RECURSIVE types (id) AS (
        SELECT id FROM ontodb.datatypes
        WHERE id >= 1000
          AND (hash IS NULL
               OR id IN (SELECT element FROM ontodb.attribute_values WHERE attribute >= 1000)
               OR id IN (SELECT target FROM ontodb.referrals
                                JOIN ontodb.attributes AS a ON a.id = attribute
                         WHERE ontodb.script_kind(a.datatype) = 'ELEMENT')
               OR id IN (SELECT range FROM ontodb.properties JOIN ontodb.elements USING (id)
                         WHERE entity >= 1000))
        UNION
        SELECT item FROM ontodb.datatypes JOIN types USING (id) WHERE item IS NOT NULL)
    SELECT id, root FROM ontodb.elements JOIN ontodb.script_entity_roots USING (entity)
    WHERE root >= 1000 OR id IN (TABLE types);

CREATE FUNCTION ontodb.script_descriptor(c ontodb.concepts, language text) RETURNS text
    LANGUAGE plpgsql STABLE AS $$
DECLARE
    namespace text := (SELECT namespace FROM ontodb.ontologies WHERE id = c.ontology);
BEGIN
    RETURN NULLIF(concat_ws(', ',
        CASE WHEN c.iri IS DISTINCT FROM namespace || c.declared_name OR namespace !~ '[#/]$'
                  OR c.declared_name !~ '^\w+$'
             THEN '#iri = ' || quote_literal(c.iri) END,
        ontodb.script_attributes(c.id, 111, 120),
        -- A declaration would otherwise give it a name in the statement's language.
        CASE WHEN NOT EXISTS (SELECT FROM ontodb.attribute_values AS v
                              WHERE element = c.id AND attribute = 115 AND v.language = $2)
             THEN '#name[' || quote_literal($2) || '] = NULL' END), '');
END $$;

CREATE FUNCTION ontodb.script_classes() RETURNS SETOF ontodb.script_line LANGUAGE sql STABLE AS $$
    SELECT ontology, statement FROM (
        SELECT 1 AS stage, c.id, c.ontology, CASE
            WHEN c.declared_name IS NULL THEN
                format('INSERT INTO %s (#iri) VALUES (%L)', ontodb.script_entity(c.id), c.iri)
                || COALESCE(format(E';\nUPDATE %s SET ', ontodb.script_entity(c.id))
                            || ontodb.script_attributes(c.id, 111, 120)
                            || ' WHERE #iri = ' || quote_literal(c.iri), '')
            ELSE concat(
                'CREATE ', ontodb.script_entity(c.id), ' ', ontodb.script_quoted(c.declared_name),
                ' UNDER ' || (SELECT string_agg(ontodb.script_name(parent, ARRAY[c.ontology]), ', '
                                                ORDER BY ordinal)
                              FROM ontodb.parents
                              WHERE child = c.id AND kind = 0 AND parent BETWEEN 1000 AND c.id),
                (SELECT ' VIEW OF ' || string_agg(ontodb.script_name(int_value, ARRAY[c.ontology]),
                                                  ' IN ' ORDER BY attribute)
                 FROM ontodb.attribute_values WHERE element = c.id AND attribute IN (163, 164)),
                ' (DESCRIPTOR (' || ontodb.script_descriptor(c, NULL) || '))',
                (SELECT format(E';\nUPDATE #Property SET %s WHERE #scope = %s',
                               concat_ws(', ', '#iri = ' || quote_literal(p.iri),
                                         ontodb.script_attributes(p.id, 111, 120)),
                               ontodb.script_element(c.id))
                 FROM ontodb.attribute_values JOIN ontodb.concepts AS p ON p.id = int_value
                 WHERE element = c.id AND attribute = 165)) END AS statement
        FROM ontodb.concepts AS c
        WHERE NOT c.is_loaded AND NOT EXISTS (SELECT FROM ontodb.properties WHERE id = c.id)
        UNION ALL
        SELECT 2, c.id, c.ontology, format('ALTER #Class %s DESCRIPTOR (#directSuperclasses = ARRAY[%s])',
                   ontodb.script_name(c.id, ARRAY[c.ontology]),
                   string_agg(ontodb.script_element(parent), ', ' ORDER BY ordinal))
        FROM ontodb.concepts AS c JOIN ontodb.parents ON child = c.id AND kind = 0
        WHERE NOT c.is_loaded
          AND c.id IN (SELECT child FROM ontodb.parents WHERE kind = 0 AND parent > child)
        GROUP BY c.id
    ) AS lines ORDER BY stage, id
$$;

CREATE FUNCTION ontodb.script_datatype(t ontodb.datatypes) RETURNS text
    LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF t.multilingual OR t.on_entity IS NOT NULL THEN
        RAISE feature_not_supported USING
            MESSAGE = format('cannot export the datatype %s as an element', ontodb.script_type(t.id, 0)),
            DETAIL = 'Only a declaration can make it, but an attribute refers to it or describes it.';
    END IF;
    RETURN (SELECT format('INSERT INTO %s (%s) VALUES (%s)', ontodb.script_entity(t.id),
                          string_agg(name, ', '), string_agg(value, ', '))
            FROM (VALUES ('#script_key', t.id::text),
                         ('#onClass', CASE WHEN t.on_class < 1000 THEN '''Root'''
                                           ELSE ontodb.script_element(t.on_class) END),
                         ('#ofDatatype', ontodb.script_element(t.item)),
                         ('#labels', quote_literal(t.labels)), ('#levels', quote_literal(t.levels)),
                         ('#maxLength', t.max_length::text), ('#unit', quote_literal(t.unit)),
                         ('#currency', quote_literal(t.currency))) AS given (name, value)
            WHERE value IS NOT NULL);
END $$;

CREATE FUNCTION ontodb.script_formula(p ontodb.properties) RETURNS text LANGUAGE sql STABLE
    RETURN ontodb.script_expression((p).id, (p).formula,
                                    (SELECT text_value FROM ontodb.attribute_values
                                     WHERE element = (p).id AND attribute IN (161, 162)));

CREATE FUNCTION ontodb.script_member(p ontodb.properties, home bigint, language text) RETURNS text
    LANGUAGE sql STABLE AS $$
    SELECT concat(
        ontodb.script_quoted(c.declared_name), ' ', ontodb.script_type(p.range, home),
        CASE WHEN p.not_null THEN ' NOT NULL' END, CASE WHEN e.entity = 36 THEN ' CONDITION' END,
        (SELECT ' DEPENDS ON (' || ontodb.script_properties(p.scope, int_values) || ')'
         FROM ontodb.attribute_values WHERE element = p.id AND attribute = 160),
        ' DERIVED AS (' || ontodb.script_formula(p) || ')',
        ' CHECK (' || ontodb.script_expression(p.id, p.check_text, NULL) || ')',
        ' DESCRIPTOR (' || ontodb.script_descriptor(c, language) || ')',
        CASE WHEN c.ontology <> home
             THEN format(' DESCRIPTOR (#definedBy = %s)', ontodb.script_element(c.ontology)) END)
    FROM ontodb.concepts AS c JOIN ontodb.elements AS e USING (id) WHERE id = p.id
$$;

-- Properties that were declared together may name one another, so they stay in one statement.
CREATE FUNCTION ontodb.script_members(properties bigint[], language text)
    RETURNS SETOF ontodb.script_line LANGUAGE sql STABLE AS $$
    SELECT c.ontology,
           format(E'ALTER #Class %s ADD\n    %s%s', ontodb.script_name(c.id, ARRAY[c.ontology]),
                  string_agg(ontodb.script_member(p, c.ontology, language), E',\n    ' ORDER BY p.id),
                  E'\n    USING LANGUAGE ' || quote_literal(language))
    FROM ontodb.properties AS p JOIN ontodb.concepts AS c ON c.id = p.scope
    WHERE p.id = ANY (properties) GROUP BY c.id
$$;

-- A property of a user's entity, a case-of or a mapping.
CREATE FUNCTION ontodb.script_link(link bigint) RETURNS SETOF ontodb.script_line
    LANGUAGE sql STABLE AS $$
    SELECT c.ontology, format('CREATE %s %s (DESCRIPTOR (%s))%s', ontodb.script_entity(link),
               ontodb.script_quoted(c.declared_name),
               concat_ws(', ', '#scope = ' || ontodb.script_element(p.scope),
                         '#range = ' || ontodb.script_element(p.range),
                         '#definedBy = ' || ontodb.script_element(c.ontology),
                         ontodb.script_attributes(link, 160, 160),
                         '#expression = ' || quote_literal(ontodb.script_formula(p)),
                         ontodb.script_descriptor(c, p.formula_language)),
               ' USING LANGUAGE ' || quote_literal(p.formula_language))
    FROM ontodb.properties AS p JOIN ontodb.concepts AS c USING (id) WHERE id = link
    UNION ALL
    SELECT NULL, format('INSERT INTO %s (%s) VALUES (%s)', ontodb.script_entity(link),
               string_agg('#' || a.name, ', ' ORDER BY a.id),
               string_agg(ontodb.script_value(a.datatype, COALESCE(
                   int_value::text, ARRAY(SELECT p FROM unnest(int_values) AS p WHERE p < link)::text)),
                   ', ' ORDER BY a.id))
    FROM ontodb.attribute_values JOIN ontodb.attributes AS a ON a.id = attribute
    WHERE element = link AND attribute BETWEEN 170 AND 176 HAVING count(*) > 0
$$;

CREATE FUNCTION ontodb.script_properties_and_links() RETURNS SETOF ontodb.script_line
    LANGUAGE plpgsql STABLE AS $$
DECLARE
    item record;
    members bigint[] := '{}';
    members_scope bigint;
    members_language text;
BEGIN
    FOR item IN
        SELECT id, CASE WHEN entity < 1000 THEN scope END AS scope,
               COALESCE(check_language, formula_language) AS language
        FROM ontodb.properties JOIN ontodb.concepts USING (id) JOIN ontodb.elements USING (id)
        WHERE NOT is_loaded
          AND id NOT IN (SELECT int_value FROM ontodb.attribute_values WHERE attribute = 165)
        UNION ALL
        SELECT element, NULL, NULL FROM ontodb.attribute_values WHERE attribute IN (170, 174)
        ORDER BY id
    LOOP
        IF item.scope IS DISTINCT FROM members_scope OR item.language <> members_language THEN
            RETURN QUERY SELECT * FROM ontodb.script_members(members, members_language);
            members := '{}';
            members_language := NULL;
        END IF;
        members_scope := item.scope;
        IF item.scope IS NULL THEN
            RETURN QUERY SELECT * FROM ontodb.script_link(item.id);
        ELSE
            members := members || item.id;
            members_language := COALESCE(members_language, item.language);
        END IF;
    END LOOP;
    RETURN QUERY SELECT * FROM ontodb.script_members(members, members_language);
END $$;

CREATE FUNCTION ontodb.script_update(element bigint, assignments text) RETURNS text
    LANGUAGE sql STABLE STRICT
    RETURN format('UPDATE %s SET %s%s', ontodb.script_entity(element), assignments,
                  substr(ontodb.script_selector(element), length(ontodb.script_entity(element)) + 1));

CREATE FUNCTION ontodb.script_ontology() RETURNS SETOF ontodb.script_line
    LANGUAGE plpgsql STABLE AS $$
DECLARE
    home bigint := (SELECT min(ontology) FROM ontodb.concepts WHERE NOT is_loaded);
BEGIN
    RETURN QUERY
        SELECT NULL::bigint, concat('CREATE ENTITY ', ontodb.script_meta(e.name),
                                    ' UNDER ' || ontodb.script_meta(above.name))
        FROM ontodb.entities AS e LEFT JOIN ontodb.entities AS above ON above.id = e.parent
        WHERE e.id >= 1000 ORDER BY e.id;
    RETURN QUERY
        SELECT NULL::bigint, format('INSERT INTO %s (#namespace) SELECT %2$L WHERE NOT EXISTS '
                                    '(SELECT 1 FROM #Ontology WHERE #namespace = %2$L)',
                                    ontodb.script_entity(o.id), namespace)
        FROM ontodb.ontologies AS o
        WHERE (SELECT bool_and(is_loaded) FROM ontodb.concepts AS c WHERE c.ontology = o.id) IS NOT TRUE
        ORDER BY o.id;
    RETURN QUERY SELECT * FROM ontodb.script_classes();
    RETURN QUERY
        SELECT NULL::bigint, format('ALTER ENTITY %s ADD #script_key INT', ontodb.script_meta(name))
        FROM ontodb.entities WHERE id IN (SELECT root FROM ontodb.script_keyed_elements) ORDER BY id;
    RETURN QUERY
        SELECT NULL::bigint, CASE WHEN t.id IS NOT NULL THEN ontodb.script_datatype(t)
                                  ELSE format('INSERT INTO %s (#script_key) VALUES (%s)',
                                              ontodb.script_entity(k.id), k.id) END
        FROM ontodb.script_keyed_elements AS k LEFT JOIN ontodb.datatypes AS t ON t.id = k.id
        ORDER BY t.item IS NOT NULL, k.id;
    RETURN QUERY
        SELECT home, format('ALTER ENTITY %s ADD %s %s%s', ontodb.script_meta(e.name),
                            ontodb.script_meta(a.name), ontodb.script_type(a.datatype, COALESCE(home, 0)),
                            ' DERIVED BY ' || a.function_name)
        FROM ontodb.attributes AS a JOIN ontodb.entities AS e ON e.id = a.entity
        WHERE a.id >= 1000 ORDER BY a.id;
    RETURN QUERY SELECT * FROM ontodb.script_properties_and_links();
    RETURN QUERY
        SELECT NULL::bigint, ontodb.script_update(id, '#range = ' || ontodb.script_element(range))
        FROM ontodb.properties JOIN ontodb.elements USING (id)
        WHERE entity < 1000 AND range IN (SELECT k.id FROM ontodb.script_keyed_elements AS k)
        ORDER BY id;
    RETURN QUERY
        SELECT NULL::bigint, ontodb.script_update(element, ontodb.script_attributes(element, 172, 172))
        FROM ontodb.attribute_values WHERE attribute = 172 AND element < ANY (int_values)
        ORDER BY element;
    RETURN QUERY
        SELECT c.ontology, format('CREATE VIEW OF %s AS %s%s', ontodb.script_name(c.id, ARRAY[c.ontology]),
                                  ontodb.script_mentions(d.query, 'iri'),
                                  ' USING LANGUAGE ' || quote_literal(d.language))
        FROM ontodb.definitions AS d JOIN ontodb.concepts AS c ON c.id = d.class ORDER BY c.id;
END $$;

-- The values of the user's attributes: before the instances, whose checks may read them, but after
-- them if they refer to instances.
CREATE FUNCTION ontodb.script_user_attributes(to_instances boolean)
    RETURNS SETOF ontodb.script_line LANGUAGE sql STABLE AS $$
    SELECT NULL::bigint, ontodb.script_update(element, string_agg(
               ontodb.script_attributes(element, attribute, attribute), ', ' ORDER BY attribute))
    FROM (SELECT DISTINCT element, attribute FROM ontodb.attribute_values WHERE attribute >= 1000) AS v
         JOIN ontodb.attributes AS a ON a.id = attribute JOIN ontodb.datatypes AS t ON t.id = a.datatype
    WHERE (ontodb.script_kind(COALESCE(t.item, t.id)) = 'REF') = to_instances
    GROUP BY element ORDER BY element
$$;
