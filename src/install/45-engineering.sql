-- The constructs of PLIB (OntoDB §4.4) as entities. src/catalog repeats the ids that C needs.

INSERT INTO ontodb.entities (id, name, is_reserved, parent, datatype_kind) VALUES
    (29, 'LevelType',           false, 14,   'LEVEL'),
    (30, 'IntMeasureType',      false, 23,   NULL),
    (31, 'RealMeasureType',     false, 24,   NULL),
    (32, 'DecimalMeasureType',  false, 25,   NULL),
    (33, 'IntCurrencyType',     false, 23,   NULL),
    (34, 'RealCurrencyType',    false, 24,   NULL),
    (35, 'DecimalCurrencyType', false, 25,   NULL),
    (36, 'ConditionProperty',   false, 13,   NULL),
    (37, 'DependentProperty',   false, 13,   NULL),
    (38, 'DerivedProperty',     false, 13,   NULL),
    (39, 'ViewClass',           false, 12,   NULL),
    (40, 'RepresentationClass', false, 12,   NULL),
    (41, 'Caseof',              false, NULL, NULL),
    (42, 'AprioriCaseof',       false, 41,   NULL),
    (43, 'AposterioriCaseof',   false, 41,   NULL),
    (44, 'PropertyMap',         false, NULL, NULL);

INSERT INTO ontodb.datatypes (id, kind, on_entity, item) VALUES
    (61, 'REF',   39,   NULL),
    (62, 'REF',   40,   NULL),
    (63, 'ARRAY', NULL, 62),
    (64, 'REF',   43,   NULL),
    (65, 'REF',   44,   NULL),
    (66, 'ARRAY', NULL, 65);

INSERT INTO ontodb.attributes VALUES
    (137, 12, 'representations', NULL, false, 63, false, 'ontodb.class_representations', NULL, NULL),
    (138, 12, 'extentTable',  NULL, false, 50, false, 'ontodb.class_extent_table', NULL, NULL),
    (142, 13, 'unit',         NULL, false, 50, false, 'ontodb.property_unit', NULL, NULL),
    (143, 13, 'currency',     NULL, false, 50, false, 'ontodb.property_currency', NULL, NULL),
    (154, 14, 'unit',         NULL, false, 50, true,  NULL, 'datatypes', 'unit'),
    (155, 14, 'currency',     NULL, false, 50, true,  NULL, 'datatypes', 'currency'),
    (156, 29, 'levels',       NULL, false, 52, true,  NULL, 'datatypes', 'levels'),
    (157, 29, 'ofDatatype',   NULL, false, 58, true,  NULL, 'datatypes', 'item'),
    (160, 37, 'dependsOn',    NULL, false, 60, true,  NULL, NULL, NULL),
    (161, 37, 'expression',   NULL, false, 50, true,  NULL, NULL, NULL),
    (162, 38, 'expression',   NULL, false, 50, true,  NULL, NULL, NULL),
    (163, 40, 'isViewOf',     NULL, false, 56, true,  NULL, NULL, NULL),
    (164, 40, 'viewClass',    NULL, false, 61, true,  NULL, NULL, NULL),
    (165, 40, 'viewProperty', NULL, false, 57, false, NULL, NULL, NULL),
    (170, 41, 'source',       NULL, false, 56, true,  NULL, NULL, NULL),
    (171, 41, 'target',       NULL, false, 56, true,  NULL, NULL, NULL),
    (172, 42, 'imports',      NULL, false, 60, true,  NULL, NULL, NULL),
    (173, 43, 'mappings',     NULL, false, 66, false, 'ontodb.case_of_mappings', NULL, NULL),
    (174, 44, 'caseOf',       NULL, false, 64, true,  NULL, NULL, NULL),
    (175, 44, 'source',       NULL, false, 57, true,  NULL, NULL, NULL),
    (176, 44, 'target',       NULL, false, 57, true,  NULL, NULL, NULL);

CREATE FUNCTION ontodb.class_representations(bigint) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_class_representations';

CREATE FUNCTION ontodb.class_extent_table(bigint) RETURNS text
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_class_extent_table';

CREATE FUNCTION ontodb.property_unit(bigint) RETURNS text
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_property_unit';

CREATE FUNCTION ontodb.property_currency(bigint) RETURNS text
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_property_currency';

CREATE FUNCTION ontodb.case_of_mappings(bigint) RETURNS bigint[]
    LANGUAGE c STABLE STRICT PARALLEL SAFE COST 10
    AS 'MODULE_PATHNAME', 'ontodb_case_of_mappings';
