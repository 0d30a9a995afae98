
-- Names, types, values and stored expressions as OntoQL text. All of it runs as the caller, so it
-- needs the read level. A script names things under LANGUAGE NONE, where only declared names and
-- codes count, and falls back on the IRI wherever a name could mean something else.

CREATE FUNCTION ontodb.script_quoted(name text) RETURNS text LANGUAGE sql IMMUTABLE STRICT
    RETURN '"' || replace(name, '"', '""') || '"';

CREATE FUNCTION ontodb.script_meta(name text) RETURNS text LANGUAGE sql IMMUTABLE STRICT
    RETURN '#' || CASE WHEN name COLLATE "C" ~ '^[A-Za-z_][A-Za-z0-9_]*$' THEN name
                       ELSE ontodb.script_quoted(name) END;

CREATE FUNCTION ontodb.script_entity(element bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT ontodb.script_meta(n.name)
            FROM ontodb.elements AS e JOIN ontodb.entities AS n ON n.id = e.entity
            WHERE e.id = element);
END $$;

-- What a person calls it in the current language.
CREATE FUNCTION ontodb.concept_label(concept bigint) RETURNS text LANGUAGE sql STABLE
    RETURN COALESCE(
        (SELECT text_value FROM ontodb.attribute_values
         WHERE element = concept AND attribute = 115
           AND language = lower(COALESCE(current_setting('ontodb.language', true), 'en'))),
        (SELECT COALESCE(declared_name, iri) FROM ontodb.concepts WHERE id = concept), 'Root');

-- `owners` are where the name is sought: an ontology for a class, scopes for a property.
CREATE FUNCTION ontodb.script_name(concept bigint, owners bigint[]) RETURNS text
    LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ontodb.script_quoted(COALESCE(
        (SELECT own.name FROM ontodb.names AS own
         WHERE own.element = concept AND own.kind = 'd' AND own.owner = ANY (owners)
           AND NOT EXISTS (SELECT FROM ontodb.names AS other
                           WHERE other.hash = own.hash AND other.owner = ANY (owners)
                             AND other.element <> concept)),
        (SELECT iri FROM ontodb.concepts WHERE id = concept), 'Root'));
END $$;

CREATE FUNCTION ontodb.script_properties(class bigint, properties bigint[]) RETURNS text
    LANGUAGE sql STABLE
    RETURN (SELECT string_agg(ontodb.script_name(p, class || ontodb.class_ancestors(class)), ', '
                              ORDER BY place)
            FROM unnest(properties) WITH ORDINALITY AS u (p, place));

CREATE FUNCTION ontodb.script_literals(items text[]) RETURNS text LANGUAGE sql IMMUTABLE STRICT
    RETURN (SELECT string_agg(quote_nullable(item), ', ' ORDER BY place)
            FROM unnest(items) WITH ORDINALITY AS u (item, place));

-- With ontology 0, classes are shown by their labels, for a person to read.
CREATE FUNCTION ontodb.script_type(datatype bigint, ontology bigint) RETURNS text
    LANGUAGE plpgsql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
DECLARE
    t ontodb.datatypes := (SELECT d FROM ontodb.datatypes AS d WHERE id = datatype);
BEGIN
    RETURN CASE WHEN t.multilingual THEN 'MULTILINGUAL ' ELSE '' END || CASE
        WHEN t.kind = 'ARRAY' THEN ontodb.script_type(t.item, ontology) || ' ARRAY'
        WHEN t.kind = 'LEVEL' THEN format('LEVEL (%s) OF %s', upper(array_to_string(t.levels, ', ')),
                                          ontodb.script_type(t.item, ontology))
        WHEN t.kind = 'ENUM' THEN format('ENUM (%s)', ontodb.script_literals(t.labels))
        WHEN t.on_entity IS NOT NULL THEN
            format('REF(%s)', (SELECT ontodb.script_meta(name) FROM ontodb.entities
                               WHERE id = t.on_entity))
        WHEN t.kind = 'REF' AND ontology = 0 THEN format('REF(%s)', ontodb.concept_label(t.on_class))
        WHEN t.kind = 'REF' THEN format('REF(%s)', ontodb.script_name(t.on_class, ARRAY[ontology]))
        WHEN t.kind = 'STRING' AND t.max_length IS NOT NULL THEN format('VARCHAR(%s)', t.max_length)
        ELSE concat(t.kind, ' UNIT ' || quote_literal(t.unit),
                    ' CURRENCY ' || quote_literal(t.currency)) END;
END $$;

-- Stored text has every class and property as " !oid ". `style` is bare, quoted, iri or label.
CREATE FUNCTION ontodb.script_mentions(stored text, style text) RETURNS text
    LANGUAGE sql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $f$
    SELECT string_agg(CASE WHEN m[2] IS NULL THEN m[1]
                           WHEN c.id IS NULL THEN 'Root'
                           WHEN style = 'label' THEN ontodb.concept_label(c.id)
                           WHEN style = 'bare' THEN c.declared_name
                           WHEN style = 'quoted' THEN ontodb.script_quoted(c.declared_name)
                           ELSE ' ' || ontodb.script_quoted(c.iri) || ' ' END, '' ORDER BY place)
    FROM regexp_matches(stored, $r$( !([0-9]+) |[Ee]'(?:[^'\\]|\\.|'')*'|'[^']*'|"[^"]*"$r$
             || $r$|--[^\n\r]*|/\*(?:[^*]|\*+[^*/])*\*+/|\$\$(?:[^$]|\$[^$])*\$\$|\w+|.)$r$, 'g')
         WITH ORDINALITY AS token (m, place)
         LEFT JOIN ontodb.concepts AS c ON c.id = m[2]::bigint
$f$;

-- The text as it was written if that still means the same; else with names that can mean no other.
CREATE FUNCTION ontodb.script_expression(dependent bigint, stored text, written text) RETURNS text
    LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT CASE
        WHEN stored ~* '\mselect\M' OR EXISTS (
            SELECT FROM ontodb.needs JOIN ontodb.concepts AS c ON c.id = needs.needed
            WHERE needs.dependent = $1
              AND (NOT EXISTS (SELECT FROM ontodb.properties WHERE id = c.id)
                   OR c.is_loaded
                   OR EXISTS (SELECT FROM ontodb.names
                              WHERE name = c.declared_name AND element <> c.id
                                AND owner IN (SELECT unnest(scope || ontodb.class_ancestors(scope))
                                              FROM ontodb.properties
                                              WHERE id IN (c.id, $1)))))
             OR stored ~ '\. !'
        THEN ontodb.script_mentions(stored, 'iri')
        WHEN written = ontodb.script_mentions(stored, 'bare') THEN written
        ELSE ontodb.script_mentions(stored, 'quoted') END
$$;

-- "#Entity WHERE ...", which finds the element in the new database. One that has nothing to be
-- known by carries its old oid in #script_key while the script runs.
CREATE FUNCTION ontodb.script_selector(element bigint) RETURNS text
    LANGUAGE plpgsql STABLE STRICT SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    RETURN ontodb.script_entity(element) || ' WHERE ' || COALESCE(
        (SELECT '#iri = ' || quote_literal(iri) FROM ontodb.concepts WHERE id = element),
        (SELECT '#namespace = ' || quote_literal(namespace) FROM ontodb.ontologies WHERE id = element),
        (SELECT string_agg(format('#%s = %s', a.name, ontodb.script_element(v.int_value)), ' AND '
                           ORDER BY a.id)
         FROM ontodb.attribute_values AS v JOIN ontodb.attributes AS a ON a.id = v.attribute
         WHERE v.element = script_selector.element AND a.id IN (170, 171, 174, 175, 176)),
        '#script_key = ' || element);
END $$;

CREATE FUNCTION ontodb.script_element(element bigint) RETURNS text LANGUAGE sql STABLE STRICT
    RETURN '(SELECT #oid FROM ' || ontodb.script_selector(element) || ')';

-- The oids of a mapped extent lie around this one, which depends on the order of definitions.
CREATE FUNCTION ontodb.mapped_origin(class_iri text) RETURNS bigint LANGUAGE sql STABLE STRICT
    RETURN (SELECT ontodb.key_oid(tag::integer, 0)
            FROM ontodb.mapped_tables JOIN ontodb.concepts ON id = class WHERE iri = class_iri);

CREATE FUNCTION ontodb.script_mapped_oid(oid bigint) RETURNS text LANGUAGE sql STABLE STRICT
    RETURN COALESCE(
        (SELECT format('ontodb.mapped_origin(%L) + %s', iri, oid - origin)
         FROM ontodb.mapped_tables JOIN ontodb.concepts ON id = class,
              ontodb.key_oid(tag::integer, 0) AS origin
         WHERE oid::numeric - origin BETWEEN -(1::bigint << 51) AND (1::bigint << 51) - 1),
        oid::text);

-- `kind` is that of a datatype, or ELEMENT for a reference to one; `value` is in SQL's text form.
CREATE FUNCTION ontodb.script_scalar(kind text, value text) RETURNS text LANGUAGE sql STABLE
    RETURN CASE WHEN value IS NULL THEN 'NULL'
                WHEN kind = 'ELEMENT' THEN ontodb.script_element(value::bigint)
                WHEN kind = 'REF' AND starts_with(value, '-')
                    THEN ontodb.script_mapped_oid(value::bigint)
                WHEN kind IN ('INT', 'COUNTTYPE', 'REF', 'REAL', 'DECIMAL')
                     AND value NOT IN ('NaN', 'Infinity', '-Infinity', '-0') THEN value
                ELSE quote_literal(value) END;

CREATE FUNCTION ontodb.script_kind(datatype bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT CASE WHEN on_entity IS NULL THEN kind ELSE 'ELEMENT' END
            FROM ontodb.datatypes WHERE id = datatype);
END $$;

CREATE FUNCTION ontodb.script_value(datatype bigint, value text) RETURNS text
    LANGUAGE plpgsql STABLE AS $$
DECLARE
    t ontodb.datatypes := (SELECT d FROM ontodb.datatypes AS d WHERE id = datatype);
    item_kind text := ontodb.script_kind(t.item);
BEGIN
    IF value IS NULL OR t.item IS NULL THEN
        RETURN ontodb.script_scalar(ontodb.script_kind(datatype), value);
    ELSIF t.kind = 'LEVEL' THEN
        RETURN (SELECT 'LEVEL(' || string_agg(level || ' = ' || ontodb.script_scalar(item_kind, item),
                                              ', ') || ')'
                FROM unnest(ARRAY['MIN', 'NOMINAL', 'TYPICAL', 'MAX'], value::text[]) AS u (level, item)
                WHERE item IS NOT NULL);
    ELSIF value <> '{}' AND (item_kind = 'ELEMENT' OR item_kind = 'REF' AND strpos(value, '-') > 0) THEN
        RETURN (SELECT 'ARRAY[' || string_agg(ontodb.script_scalar(item_kind, item), ', '
                                              ORDER BY place) || ']'
                FROM unnest(value::text[]) WITH ORDINALITY AS u (item, place));
    END IF;
    RETURN quote_literal(value);
END $$;

-- The values of a context-dependent property.
CREATE FUNCTION ontodb.script_contexts(property bigint, entries jsonb) RETURNS text
    LANGUAGE sql STABLE SET search_path = pg_catalog, pg_temp AS $$
    SELECT COALESCE('ARRAY[' || string_agg(format('(%s) AT (%s)',
               ontodb.script_value(p.range, entry ->> 'value'),
               (SELECT string_agg(ontodb.script_properties(p.scope, ARRAY[c.id]) || ' = '
                                  || ontodb.script_value(q.range, entry -> 'at' ->> c.declared_name),
                                  ', ' ORDER BY c.id)
                FROM ontodb.referrals AS r JOIN ontodb.concepts AS c ON c.id = r.target
                     JOIN ontodb.properties AS q ON q.id = c.id
                WHERE r.element = p.id AND r.attribute = 160)), ', ' ORDER BY place) || ']', 'NULL')
    FROM ontodb.properties AS p, jsonb_array_elements(entries) WITH ORDINALITY AS e (entry, place)
    WHERE p.id = property
$$;

-- "#a = 1, #b[fr] = 'x'", for the element's attributes whose ids are in a range.
CREATE FUNCTION ontodb.script_attributes(owner bigint, first bigint, last bigint) RETURNS text
    LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT string_agg(concat(
                ontodb.script_meta(a.name), '[' || quote_literal(NULLIF(v.language, '')) || ']', ' = ',
                ontodb.script_value(a.datatype, COALESCE(
                    text_value, int_value::text, real_value::text, decimal_value::text,
                    boolean_value::text, date_value::text, timestamp_value::text, int_values::text,
                    text_values::text, real_values::text, decimal_values::text, boolean_values::text,
                    date_values::text, timestamp_values::text))), ', ' ORDER BY a.id, v.language)
            FROM ontodb.attribute_values AS v JOIN ontodb.attributes AS a ON a.id = v.attribute
            WHERE v.element = owner AND v.attribute BETWEEN first AND last);
END $$;

CREATE FUNCTION ontodb.last_count(property bigint) RETURNS bigint
    LANGUAGE c STRICT AS 'MODULE_PATHNAME', 'ontodb_last_count';
CREATE FUNCTION ontodb.advance_count(property bigint, last bigint) RETURNS bigint
    LANGUAGE c STRICT AS 'MODULE_PATHNAME', 'ontodb_advance_count';
