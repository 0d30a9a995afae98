-- Integrating suppliers' catalogues: the three scenarios of the OntoDB paper, §8.2.
-- One supplier is French and metric; the other is American, and uses inches and pounds.
-- Run it with psql in a database that has the extension.

-- The buyer publishes a shared ontology.
SELECT count(*) AS statements FROM ontoql_json($$
    SET NAMESPACE 'http://example.org/shared#';
    CREATE #Class Bearing (
        DESCRIPTOR (#name[fr] = 'Roulement')
        PROPERTIES (reference STRING DESCRIPTOR (#name[fr] = 'référence'),
                    width REAL UNIT 'mm' DESCRIPTOR (#name[fr] = 'largeur'),
                    mass REAL UNIT 'kg' DESCRIPTOR (#name[fr] = 'masse')));
    CREATE #Class Ball_Bearing UNDER Bearing (DESCRIPTOR (#name[fr] = 'Roulement_à_billes'));
    CREATE #Class Roller_Bearing UNDER Bearing;
    CREATE #Class Needle_Bearing UNDER Bearing (DESCRIPTOR (#name[fr] = 'Roulement_à_aiguilles'));
    SET NAMESPACE shared = 'http://example.org/shared#';
$$);

-- 1. FragmentOnto. Each supplier takes a fragment of the shared ontology and adds nothing. It
-- chooses only which properties it stores, and in which units.
BEGIN;
SELECT count(*) AS statements FROM ontoql_json($$
    SET LANGUAGE fr;
    CREATE EXTENT OF Roulement_à_billes (référence, masse UNIT 'g');
    INSERT INTO Roulement_à_billes (référence, masse) VALUES ('FR-6204', 106 UNIT 'g');

    SET LANGUAGE en;
    CREATE EXTENT OF Roller_Bearing (reference, width UNIT 'in', mass UNIT 'lb');
    INSERT INTO Roller_Bearing VALUES ('US-R12', 0.5 UNIT 'in', 0.25 UNIT 'lb');
$$);
SELECT ontoql($$ SELECT reference, width, mass FROM Bearing ORDER BY mass $$);
ROLLBACK;

-- 2. ExtendOnto. Each supplier has an ontology of its own. A local class is a case of its smallest
-- subsuming shared class, imports what it needs, and adds the rest. Instances stay as they are.
SELECT count(*) AS statements FROM ontoql_json($$
    SET NAMESPACE 'http://example.fr/catalogue#';
    SET LANGUAGE fr;
    CREATE #Class Roulement_étanche CASEOF shared:Roulement_à_billes IMPORTS (référence, masse) (
        DESCRIPTOR (#name[en] = 'Sealed bearing')
        PROPERTIES (joint STRING DESCRIPTOR (#name[en] = 'seal')));
    CREATE EXTENT OF Roulement_étanche (référence, masse UNIT 'g', joint);
    INSERT INTO Roulement_étanche VALUES ('FR-6204', 106 UNIT 'g', 'nitrile'),
                                         ('FR-6305', 230 UNIT 'g', 'silicone');

    SET NAMESPACE 'http://example.com/catalog#';
    SET LANGUAGE en;
    CREATE #Class Tapered_Roller CASEOF shared:Roller_Bearing IMPORTS (reference, width, mass) (
        PROPERTIES (taper REAL UNIT 'degree'));
    CREATE EXTENT OF Tapered_Roller (reference, width UNIT 'in', mass UNIT 'lb', taper);
    INSERT INTO Tapered_Roller VALUES ('US-T7', 0.75 UNIT 'in', 0.5 UNIT 'lb', 12);

    SET NAMESPACE 'http://example.org/shared#';
    SET NAMESPACE fr = 'http://example.fr/catalogue#';
    SET NAMESPACE us = 'http://example.com/catalog#';
$$);

-- The shared hierarchy has grown, and the suppliers' own properties are still there.
SELECT ontoql($$
    SELECT reference, typeOf(b).#name[en] AS class, mass,
           TREAT(b AS fr:"Sealed bearing").seal, TREAT(b AS us:Tapered_Roller).taper
    FROM Bearing AS b ORDER BY mass $$);

-- 3. ProjOnto. The shared ontology is not extended: each instance is projected onto the properties
-- of its smallest subsuming shared class. Here two more catalogues were made with no thought of the
-- shared ontology, one of them in a plain table, so they are mapped after the fact.
CREATE TABLE us_needles (part_no text PRIMARY KEY, width_in float8, weight_lb float8, finish text);
INSERT INTO us_needles VALUES ('US-N1', 0.25, 0.1, 'zinc'), ('US-N2', 0.5, 0.25, 'black');
SELECT count(*) AS statements FROM ontoql_json($$
    CREATE #Class us:Needle (PROPERTIES (
        part_no STRING, width REAL UNIT 'in', weight REAL UNIT 'lb', finish STRING));
    CREATE EXTENT OF us:Needle (part_no, width, weight, finish)
        TABLE us_needles (part_no, width_in, weight_lb, finish) KEY part_no;
    CREATE #AposterioriCaseof us:Needle CASEOF Needle_Bearing
        (part_no MAP reference, width MAP width, weight MAP mass);

    SET LANGUAGE fr;
    CREATE #Class fr:Douille (PROPERTIES (code STRING, poids REAL UNIT 'g', graisse STRING));
    CREATE EXTENT OF fr:Douille (code, poids, graisse);
    INSERT INTO fr:Douille VALUES ('FR-HK08', 3, 'lithium');
    CREATE #AposterioriCaseof fr:Douille CASEOF Roulement_à_aiguilles
        (code MAP référence, poids MAP masse);
    SET LANGUAGE en;
$$);

-- The projection: shared properties only, in the shared units, and NULL where none is mapped.
SELECT ontoql($$ SELECT reference, width, mass FROM Needle_Bearing ORDER BY mass $$);

-- Every supplier's instances, each counted in its smallest shared class.
SELECT ontoql($$
    SELECT c.#target.#name[en] AS shared_class, count(*) AS instances
    FROM #Caseof AS c, Bearing AS b WHERE typeOf(b) = c.#source GROUP BY 1 ORDER BY 1 $$);

-- One question to all four catalogues, in either language and any unit.
SELECT ontoql($$ SELECT reference FROM Bearing WHERE mass < 0.3 UNIT 'lb' ORDER BY 1 $$);
SELECT ontoql($$ SELECT référence FROM Roulement WHERE masse > 200 UNIT 'g' ORDER BY 1
                 USING LANGUAGE fr $$);
