
-- The statements that make extents and instances again, and the whole script.

CREATE VIEW ontodb.script_columns WITH (security_invoker) AS
    SELECT s.class, s.position, s.property, s.column_name, s.unit, s.refers_to, p.range, p.not_null,
           t.multilingual, t.item IS NOT NULL AS has_items,
           ontodb.script_kind(COALESCE(t.item, t.id)) AS kind,
           EXISTS (SELECT FROM ontodb.referrals WHERE element = p.id AND attribute = 160) AS has_contexts,
           EXISTS (SELECT FROM ontodb.needs WHERE needed = p.id) AS is_checked
    FROM ontodb.sources AS s JOIN ontodb.properties AS p ON p.id = s.property
         JOIN ontodb.datatypes AS t ON t.id = p.range
    WHERE NOT s.is_dropped;

-- A mapped column that refers to what comes later is added at the end, with those after it.
CREATE FUNCTION ontodb.script_extents(is_late boolean) RETURNS SETOF ontodb.script_line
    LANGUAGE sql STABLE AS $$
    SELECT c.ontology, concat(
        CASE WHEN is_late THEN 'ALTER' ELSE 'CREATE' END, ' EXTENT OF ',
        ontodb.script_name(c.id, ARRAY[c.ontology]), CASE WHEN is_late THEN ' ADD' END,
        ' (', list, ')',
        (SELECT format(' TABLE %s.%s KEY (%s)', ontodb.script_quoted(r.schema_name),
                       ontodb.script_quoted(r.table_name),
                       string_agg(ontodb.script_quoted(k.column_name), ', ' ORDER BY k.position))
         FROM ontodb.mapped_keys AS k JOIN ontodb.relations AS r ON r.id = k.relation
         WHERE k.relation = m.relation AND NOT is_late GROUP BY r.id))
    FROM ontodb.sources AS s JOIN ontodb.concepts AS c ON c.id = s.class
         LEFT JOIN ontodb.mapped_tables AS m ON m.class = c.id,
         LATERAL (SELECT string_agg(concat(
                      ontodb.script_properties(c.id, ARRAY[property]), ' UNIT ' || quote_literal(unit),
                      CASE WHEN m.tag IS NOT NULL THEN ' COLUMN ' || ontodb.script_quoted(column_name) END),
                      ', ' ORDER BY position) AS list
                  FROM (SELECT o.*, bool_or(m.tag IS NOT NULL AND o.kind = 'REF'
                                            AND COALESCE(target.tag > m.tag, NOT o.not_null))
                                    OVER (ORDER BY position) AS waits
                        FROM ontodb.script_columns AS o
                             LEFT JOIN ontodb.mapped_tables AS target ON target.class = o.refers_to
                        WHERE o.class = c.id) AS columns
                  WHERE waits = is_late) AS listed
    WHERE s.position = 0 AND NOT c.is_loaded AND (list IS NOT NULL OR NOT is_late)
    ORDER BY m.tag NULLS FIRST, c.id
$$;

-- A FROM clause for the rows of a stored extent.
CREATE FUNCTION ontodb.script_rows(class bigint) RETURNS text LANGUAGE sql STABLE
    RETURN (SELECT format('(SELECT * FROM %I.%I%s) AS stored', schema_name, table_name,
                          CASE WHEN starts_with(table_name, 's') THEN ' WHERE extent = ' || extent_number END)
            FROM ontodb.sources AS s JOIN ontodb.relations AS r ON r.id = s.relation
            WHERE s.class = $1 AND s.position = 0);

-- What an INSERT lists; how OntoQL reads it; and SQL that turns the text, as %s, into a value.
CREATE FUNCTION ontodb.script_fields(class bigint)
    RETURNS TABLE (property bigint, target text, source text, printer text)
    LANGUAGE plpgsql STABLE AS $$
DECLARE
    c ontodb.script_columns;
    languages text[];
    tag text;
BEGIN
    FOR c IN SELECT * FROM ontodb.script_columns AS o WHERE o.class = $1 ORDER BY position LOOP
        languages := '{NULL}';
        IF c.multilingual THEN
            EXECUTE format('SELECT ARRAY(SELECT DISTINCT jsonb_object_keys(%I) FROM %s ORDER BY 1)',
                           c.column_name, ontodb.script_rows($1)) INTO languages;
        END IF;
        property := c.property;
        printer := CASE WHEN c.has_contexts THEN format('ontodb.script_contexts(%s, %%s::jsonb)', property)
                        WHEN c.has_items THEN format('ontodb.script_value(%s, %%s)', c.range)
                        ELSE format('ontodb.script_scalar(%L, %%s)', c.kind) END;
        FOREACH tag IN ARRAY languages LOOP
            target := concat(ontodb.script_properties($1, ARRAY[property]), '[' || quote_literal(tag) || ']');
            source := concat('!', property, '[' || quote_literal(tag) || ']');
            RETURN NEXT;
        END LOOP;
    END LOOP;
END $$;

-- Each instance's oid, and the values of some of its properties with commas between them.
CREATE FUNCTION ontodb.script_values(class bigint, properties bigint[])
    RETURNS TABLE (oid bigint, given_iri text, list text) LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY EXECUTE (
        SELECT format('SELECT t.oid, stored.iri, %s FROM %s.ontoql(%L) AS t (oid bigint%s) '
                      'JOIN %s ON rid = t.oid ORDER BY t.oid',
                      COALESCE(string_agg(format(printer, 't.f' || place), ' || '', '' || ' ORDER BY place),
                               'NULL::text'),
                      (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'ontodb'),
                      format('SELECT oid%s FROM ONLY(!%s)', string_agg(', ' || source, '' ORDER BY place), $1),
                      string_agg(format(', f%s text', place), '' ORDER BY place), ontodb.script_rows($1))
        FROM ontodb.script_fields($1) WITH ORDINALITY AS f (property, target, source, printer, place)
        WHERE property = ANY (properties));
END $$;

CREATE FUNCTION ontodb.script_inserts(c ontodb.concepts, left_out bigint[], is_one_statement boolean)
    RETURNS SETOF ontodb.script_line LANGUAGE plpgsql AS $$
DECLARE
    rows_per_statement CONSTANT integer := 200;
    properties bigint[];
    targets text;
    has_iris boolean;
BEGIN
    SELECT array_agg(property), string_agg(target, ', ') INTO properties, targets
    FROM ontodb.script_fields(c.id) WHERE property <> ALL (left_out);
    EXECUTE format('SELECT EXISTS (SELECT FROM %s WHERE iri IS NOT NULL)', ontodb.script_rows(c.id))
        INTO has_iris;
    RETURN QUERY
        SELECT c.ontology, format(E'INSERT INTO %s (%s) VALUES\n    %s',
                   ontodb.script_name(c.id, ARRAY[c.ontology]),
                   concat_ws(', ', 'oid', CASE WHEN has_iris THEN 'iri' END, targets),
                   string_agg('(' || concat_ws(', ', oid, CASE WHEN has_iris THEN quote_nullable(given_iri) END,
                                               list) || ')', E',\n    ' ORDER BY place))
        FROM ontodb.script_values(c.id, properties) WITH ORDINALITY AS v (oid, given_iri, list, place),
             LATERAL (SELECT CASE WHEN is_one_statement THEN 0
                                  ELSE (place - 1) / rows_per_statement END) AS b (batch)
        GROUP BY batch ORDER BY batch;
END $$;

-- A reference that instances really make. One that is NOT NULL (2) must be there when its instance
-- is inserted, and one that a CHECK reads (1) had better be.
CREATE TYPE ontodb.script_reference AS (class bigint, property bigint, target bigint, urgency integer);

CREATE FUNCTION ontodb.script_references() RETURNS SETOF ontodb.script_reference
    LANGUAGE plpgsql AS $$
DECLARE
    c ontodb.script_columns;
    target bigint;
BEGIN
    FOR c IN SELECT * FROM ontodb.script_columns
             WHERE kind = 'REF' AND class NOT IN (SELECT class FROM ontodb.mapped_tables)
    LOOP
        FOR target IN EXECUTE format(
            'SELECT class FROM (SELECT DISTINCT (answer ->> ''class'')::bigint AS class '
            'FROM %s.ontoql_json($1) AS answer) AS found WHERE class IS NOT NULL',
            (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'ontodb'))
            USING format(CASE WHEN c.has_items
                THEN 'SELECT DISTINCT typeOf(t).#oid AS "class" FROM ONLY(!%s) AS i, UNNEST(i.!%s) AS t'
                ELSE 'SELECT DISTINCT typeOf(i.!%2$s).#oid AS "class" FROM ONLY(!%1$s) AS i' END,
                c.class, c.property)
        LOOP
            RETURN NEXT (c.class, c.property, target,
                         CASE WHEN c.not_null THEN 2 WHEN c.is_checked THEN 1 ELSE 0 END);
        END LOOP;
    END LOOP;
END $$;

-- Extents go in rounds, targets first. A cycle is broken at its least urgent references, which
-- are set once every instance is there.
CREATE FUNCTION ontodb.script_instances() RETURNS SETOF ontodb.script_line LANGUAGE plpgsql AS $$
DECLARE
    waiting bigint[] := ARRAY(SELECT class FROM ontodb.sources WHERE position = 0
                              EXCEPT SELECT class FROM ontodb.mapped_tables);
    open ontodb.script_reference[] := ARRAY(SELECT r FROM ontodb.script_references() AS r);
    postponed ontodb.script_reference[] := '{}';
    ready bigint[];
    step record;
BEGIN
    WHILE waiting <> '{}' LOOP
        open := ARRAY(SELECT r FROM unnest(open) AS r WHERE r.class IN (SELECT unnest(waiting))
                                                        AND r.target IN (SELECT unnest(waiting)));
        ready := ARRAY(SELECT unnest(waiting) EXCEPT SELECT class FROM unnest(open) WHERE target <> class);
        IF ready = '{}' THEN
            SELECT class, max(urgency) AS urgency INTO step FROM unnest(open) WHERE target <> class
            GROUP BY class ORDER BY 2, 1 LIMIT 1;
            IF step.urgency = 2 THEN
                RAISE feature_not_supported USING
                    MESSAGE = format('cannot export the instances of "%s"', ontodb.concept_label(step.class)),
                    DETAIL = 'Their NOT NULL references lead into a cycle through several classes.',
                    HINT = 'Use pg_dump.';
            END IF;
            ready := ARRAY[step.class];
        END IF;
        FOR step IN
            SELECT c AS concept, COALESCE(bool_or(r.target = c.id AND r.urgency > 0), false) AS is_one_statement,
                   COALESCE(array_agg(r) FILTER (WHERE r.target <> c.id OR r.urgency = 0), '{}') AS later
            FROM ontodb.concepts AS c LEFT JOIN unnest(open) AS r ON r.class = c.id
            WHERE c.id IN (SELECT unnest(ready)) GROUP BY c.id ORDER BY c.id
        LOOP
            RETURN QUERY SELECT * FROM ontodb.script_inserts(
                step.concept, ARRAY(SELECT property FROM unnest(step.later)), step.is_one_statement);
            postponed := postponed || step.later;
        END LOOP;
        waiting := ARRAY(SELECT unnest(waiting) EXCEPT SELECT unnest(ready));
    END LOOP;
    RETURN QUERY
        SELECT c.ontology, format('UPDATE ONLY(%s) SET %s = %s WHERE oid = %s', name, target, v.list, v.oid)
        FROM (SELECT DISTINCT class, property FROM unnest(postponed)) AS r
             JOIN ontodb.concepts AS c ON c.id = r.class,
             ontodb.script_name(c.id, ARRAY[c.ontology]) AS name,
             ontodb.script_properties(c.id, ARRAY[r.property]) AS target,
             ontodb.script_values(c.id, ARRAY[r.property]) AS v
        WHERE v.list <> 'NULL' ORDER BY c.id, r.property, v.oid;
END $$;

CREATE FUNCTION ontodb.script_lines() RETURNS SETOF ontodb.script_line LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY SELECT * FROM ontodb.script_ontology();
    RETURN QUERY SELECT * FROM ontodb.script_user_attributes(false);
    RETURN QUERY SELECT * FROM ontodb.script_extents(false);
    RETURN QUERY SELECT * FROM ontodb.script_instances();
    RETURN QUERY SELECT * FROM ontodb.script_extents(true);
    RETURN QUERY SELECT * FROM ontodb.script_user_attributes(true);
    RETURN QUERY
        SELECT c.ontology, format('CREATE %sINDEX ON %s (%s)', CASE WHEN is_unique THEN 'UNIQUE ' END,
                                  ontodb.script_name(c.id, ARRAY[c.ontology]),
                                  ontodb.script_properties(c.id, properties))
        FROM ontodb.indexes AS i JOIN ontodb.concepts AS c ON c.id = i.class ORDER BY i.id;
    RETURN QUERY
        SELECT NULL::bigint, format('SELECT ontodb.advance_count(#oid, %s) AS counter FROM %s',
                                    ontodb.last_count(property), ontodb.script_selector(property))
        FROM ontodb.script_columns WHERE kind = 'COUNTTYPE' GROUP BY property ORDER BY property;
    RETURN QUERY
        SELECT NULL::bigint, format('ALTER ENTITY %s DROP #script_key CASCADE', ontodb.script_meta(name))
        FROM ontodb.entities WHERE id IN (SELECT root FROM ontodb.script_keyed_elements) ORDER BY id;
END $$;

-- Its settings hold for all that it calls. As in pg_dump, rows that a policy hides are an error.
CREATE FUNCTION ontodb.export_script() RETURNS SETOF text LANGUAGE plpgsql
    SET search_path = pg_catalog, pg_temp SET row_security = off SET jit = off
    SET plan_cache_mode = force_generic_plan SET extra_float_digits = 1 SET DateStyle = 'ISO, YMD' AS $$
DECLARE
    line ontodb.script_line;
    current_ontology bigint;
BEGIN
    IF EXISTS (SELECT FROM ontodb.concepts WHERE is_loaded) THEN
        RAISE NOTICE 'the script leaves out loaded RDF; export that as RDF';
    END IF;
    RETURN NEXT 'SET LANGUAGE NONE;';
    FOR line IN SELECT * FROM ontodb.script_lines() LOOP
        IF line.ontology <> COALESCE(current_ontology, 0) THEN
            current_ontology := line.ontology;
            RETURN NEXT (SELECT format('SET NAMESPACE %L;', namespace) FROM ontodb.ontologies
                         WHERE id = current_ontology);
        END IF;
        RETURN NEXT line.statement || ';';
    END LOOP;
    RETURN NEXT 'SET LANGUAGE en;';
END $$;
COMMENT ON FUNCTION ontodb.export_script IS 'OntoQL that makes the ontologies and instances again';
