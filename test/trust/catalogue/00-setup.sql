-- The extension, and what the other files use.
CREATE EXTENSION IF NOT EXISTS ontodb;

CREATE FUNCTION refused(query text, expected text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    PERFORM ontoql_json(query);
    RAISE EXCEPTION 'this was not refused: %', query;
EXCEPTION WHEN OTHERS THEN
    IF SQLSTATE <> expected THEN RAISE; END IF;
    RETURN SQLERRM;
END $$;

-- Probes
SELECT * FROM ontodb.class_chains ORDER BY chain, level, id;
SELECT * FROM ontodb_data.instances ORDER BY oid;

-- Afterwards
SELECT refused('CREATE #Class Homeless', '3F000');
