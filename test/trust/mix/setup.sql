-- The catalogue that the other scripts here work on. Extents share a table from the fourth on.
SELECT ontoql($$
    CREATE #Class Maker;
    CREATE #Class Part (PROPERTIES (maker REF(Maker), dealers REF(Maker) ARRAY, code INT, units INT));
    CREATE #Class Bolt UNDER Part;
    CREATE EXTENT OF Maker ();
    CREATE EXTENT OF Part (maker, dealers, code, units);
    CREATE EXTENT OF Bolt (maker, code, units);
    CREATE UNIQUE INDEX ON Part (code);
    INSERT INTO Part (oid, units) VALUES (101, 50), (102, 50);
    INSERT INTO Bolt (oid, units) VALUES (103, 50), (104, 50);
$$);

-- Only the errors that a race may rightly give are caught. Any other stops pgbench.
CREATE FUNCTION attempt(script text, VARIADIC expected text[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM ontoql_json(script);
EXCEPTION WHEN OTHERS THEN
    IF SQLSTATE <> ALL (expected) THEN RAISE; END IF;
END $$;

CREATE FUNCTION must_be(value anycompatible, expected anycompatible) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    ASSERT value = expected, format('%s is not %s', value, expected);
END $$;

CREATE VIEW total AS SELECT ontoql($$ SELECT sum(units) AS units FROM Part $$);
