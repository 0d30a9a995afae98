-- Annotating an engineering model with the concepts of ontologies: the OntoDB paper, §8.3.
-- Run it with psql in a database that has the extension.

-- 1. Two geological ontologies, made apart and then joined by an a posteriori case-of.
SELECT count(*) AS statements FROM ontoql_json($$
    SET NAMESPACE 'http://example.org/stratigraphy#';
    SET NAMESPACE strata = 'http://example.org/stratigraphy#';
    CREATE #Class Stratum (PROPERTIES (label STRING, top REAL UNIT 'ft'));
    CREATE EXTENT OF Stratum (label, top);
    INSERT INTO Stratum VALUES ('Upper sand', 5000), ('Lower shale', 7500);

    SET NAMESPACE 'http://example.org/geology#';
    CREATE #Class Geological_Object (PROPERTIES (name STRING, depth REAL UNIT 'm'));
    CREATE #Class Boundary UNDER Geological_Object;
    CREATE #Class Horizon UNDER Boundary;
    CREATE #Class Fault UNDER Boundary;
    CREATE EXTENT OF Horizon (name, depth);
    INSERT INTO Horizon VALUES ('Base of the seal', 1480);
    CREATE #AposterioriCaseof strata:Stratum CASEOF Geological_Object (label MAP name, top MAP depth);
$$);

-- 2. The metaschema knows nothing of engineering models or annotations, so it is extended.
SELECT count(*) AS statements FROM ontoql_json($$
    CREATE ENTITY #Model (#title STRING, #format STRING);
    CREATE ENTITY #ModelElement (#label STRING, #model REF(#Model));
    CREATE ENTITY #Surface UNDER #ModelElement (#triangles INT);
    CREATE ENTITY #Annotation (#element REF(#ModelElement), #concept REF(#Class), #study STRING);
$$);

-- 3. A model and its elements. Two studies interpret the second surface differently.
SELECT count(*) AS statements FROM ontoql_json($$
    INSERT INTO #Model (#title, #format) VALUES ('Storage site', 'RESQML');
    INSERT INTO #Surface (#label, #triangles, #model)
        SELECT s.label, s.triangles, m.#oid
        FROM #Model AS m, (VALUES ('surface_1', 42000), ('surface_2', 9000)) AS s(label, triangles);
    INSERT INTO #ModelElement (#label, #model) SELECT 'block_1', #oid FROM #Model;

    INSERT INTO #Annotation (#element, #concept, #study) VALUES
        ((SELECT #oid FROM #Surface WHERE #label = 'surface_1'), 'Horizon', 'seismic'),
        ((SELECT #oid FROM #Surface WHERE #label = 'surface_2'), 'Horizon', 'seismic'),
        ((SELECT #oid FROM #Surface WHERE #label = 'surface_2'), 'Fault', 'well logs'),
        ((SELECT #oid FROM #ModelElement WHERE #label = 'block_1'),
         'http://example.org/stratigraphy#Stratum', 'well logs');
$$);

-- 4. From a concept to the model: which elements show some kind of boundary?
SELECT ontoql($$
    SELECT a.#element.#model.#title, a.#element.#label, a.#concept.#name AS concept, a.#study
    FROM #Annotation AS a, #Class AS c
    WHERE c.#name = 'Boundary' AND a.#concept = ANY (c.#subclasses) ORDER BY 2, 3 $$);

-- Where do the studies disagree?
SELECT ontoql($$ SELECT #element.#label FROM #Annotation
                 GROUP BY 1 HAVING count(DISTINCT #concept) > 1 $$);

-- From the model to the data of both ontologies, in metres.
SELECT ontoql($$
    SELECT a.#element.#label, o.name, o.depth
    FROM #Annotation AS a JOIN Geological_Object AS o ON typeOf(o) = a.#concept ORDER BY 1, 3 $$);
