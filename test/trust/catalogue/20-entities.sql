-- A user's entities, and a user's attributes on the built-in ones.
SELECT ontoql($$
    SET NAMESPACE 'http://example.org/parts#';
    ALTER ENTITY #Class ADD ATTRIBUTE #steward STRING;
    UPDATE #Class SET #steward = 'purchasing' WHERE #name = 'Maker';
    CREATE ENTITY #Restriction UNDER #Class (#onProperty REF(#Property));
    INSERT INTO #Restriction (#name, #onProperty, #steward) VALUES ('Rated', 'rating', 'design');
    CREATE ENTITY #Review (#number COUNTTYPE, #about REF(#Class), #sample REF(Part),
                           #scores REAL ARRAY, #summary MULTILINGUAL STRING);
    INSERT INTO #Review (#about, #sample, #scores, #summary[fr])
    VALUES ('Rated', 10, ARRAY[1.5, 2], 'Trop lourd');
$$);

-- Probes
SET ontodb.namespace = 'http://example.org/parts#';
SELECT ontoql($$ SELECT #oid, #name, #steward, #superclasses FROM #Class ORDER BY #oid $$);
SELECT ontoql($$ SELECT #name, #onProperty.#scope.#name AS scope FROM #Restriction $$);
SELECT ontoql($$ SELECT #number, #about.#name, #sample.code, #scores, #summary[fr] FROM #Review $$);

-- Afterwards
SET ontodb.namespace = 'http://example.org/parts#';
SELECT ontoql($$
    CREATE ENTITY #Audit UNDER #Review (#passed BOOLEAN);
    INSERT INTO #Audit (#about, #passed) VALUES ('Maker', true);
$$);
SELECT ontoql($$ SELECT #number, #about.#steward FROM #Review ORDER BY #number $$);
SELECT refused($$ DELETE FROM Part WHERE oid = 10 $$, '23503');
