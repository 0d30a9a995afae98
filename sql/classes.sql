-- Defining classes and properties, and asking the ontology about them.
CREATE EXTENSION ontodb;

-- A class lives in a namespace. The first class there makes the ontology.
SELECT ontoql($$ CREATE #Class Bearing $$);
SELECT ontoql($$ SET NAMESPACE 'http://example.org/parts' $$);
SELECT ontoql($$
    CREATE #Class Product (PROPERTIES (name STRING));
    CREATE #Class Bearing (
        DESCRIPTOR (#code = 'B1', #definition = 'Lets a shaft turn')
        PROPERTIES (mass REAL, used_in REF(Product)));
    CREATE #Class Sealed (PROPERTIES (seal ENUM ('rubber', 'metal')));
    CREATE #Class "Ball Bearing" UNDER Bearing, Sealed (PROPERTIES (balls INT ARRAY));
$$);
SELECT ontoql($$ SELECT #namespace FROM #Ontology $$);
SELECT ontoql($$ SELECT #name, #code, #iri, #definition FROM #Class ORDER BY #oid $$);

-- Inherited properties come first.
SELECT ontoql($$
    SELECT p.#name, p.#scope.#name AS declared_on
    FROM #Class AS c, UNNEST(c.#properties) AS p WHERE c.#name = 'Ball Bearing' $$);

-- ALTER adds and drops properties, and changes the description.
SELECT ontoql($$
    ALTER #Class Bearing ADD width REAL DESCRIPTOR (#note = 'in mm');
    ALTER #Class "Ball Bearing" DROP balls;
    ALTER #Class Bearing DESCRIPTOR (#definition = NULL, #version = '002');
    CREATE EXTENT OF "Ball Bearing" (width, seal);
$$);
SELECT ontoql($$
    SELECT #name, #version, #definition, cardinality(#properties) AS applicable,
           cardinality(#scopeProperties) AS declared, cardinality(#usedProperties) AS used
    FROM #Class ORDER BY #oid $$);

-- A name can be declared again only under another code, which then tells the IRIs apart.
SELECT ontoql($$ CREATE #Class Bearing $$);
SELECT ontoql($$ CREATE #Class Bearing (DESCRIPTOR (#code = 'B1')) $$);
SELECT ontoql($$ ALTER #Class Bearing ADD mass INT $$);
SELECT ontoql($$ CREATE #Class Bearing (DESCRIPTOR (#code = 'B2')) $$);
SELECT ontoql($$ UPDATE #Class SET #code = 'B1' WHERE #code = 'B2' $$);

-- Renaming keeps the IRI.
SELECT ontoql($$ UPDATE #Class SET #name = 'Compass bearing' WHERE #code = 'B2' $$);
SELECT ontoql($$ SELECT #name, #iri FROM #Class WHERE #code = 'B2' $$);

-- A property can move, or change its type, until something relies on it.
SELECT ontoql($$ UPDATE #Property SET #scope = 'Product' WHERE #name = 'mass' $$);
SELECT ontoql($$ SELECT mass FROM Product $$);
SELECT ontoql($$ UPDATE #Property SET #scope = 'Product' WHERE #name = 'width' $$);
SELECT ontoql($$ CREATE UNIQUE INDEX ON Product (mass) $$);
SELECT ontoql($$ UPDATE #Property SET #scope = 'Sealed' WHERE #name = 'mass' $$);

-- The instances of a defined class are computed, so nothing can refer to them as such.
SELECT ontoql($$ CREATE #Class Wide; CREATE VIEW OF Wide AS (SELECT oid FROM @B1 WHERE width > 9) $$);
SELECT ontoql($$ ALTER #Class Product ADD widest REF(Wide) $$);
SELECT ontoql($$ CREATE VIEW OF Product AS (SELECT oid FROM @B1) $$);
SELECT ontoql($$ CREATE VIEW OF "Ball Bearing" AS (SELECT oid FROM Product) $$);

SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
