-- The built-in entities, datatypes and attributes. src/catalog/tables.h repeats the ids that C needs.

INSERT INTO ontodb.entities VALUES
    (10, 'Ontology',       'ontologie', true,  NULL, NULL),
    (11, 'Concept',        NULL,        true,  NULL, NULL),
    (12, 'Class',          'classe',    true,  11,   NULL),
    (13, 'Property',       'propriété', true,  11,   NULL),
    (14, 'Datatype',       NULL,        true,  NULL, NULL),
    (15, 'RefType',        NULL,        true,  14,   'REF'),
    (16, 'CollectionType', NULL,        true,  14,   'ARRAY'),
    (17, 'EnumType',       NULL,        true,  14,   'ENUM'),
    (18, 'PrimitiveType',  NULL,        true,  14,   NULL),
    (19, 'BooleanType',    NULL,        true,  18,   'BOOLEAN'),
    (20, 'StringType',     NULL,        true,  18,   'STRING'),
    (21, 'UriType',        NULL,        true,  20,   'URI'),
    (22, 'NumberType',     NULL,        true,  18,   NULL),
    (23, 'IntType',        NULL,        true,  22,   'INT'),
    (24, 'RealType',       NULL,        true,  22,   'REAL'),
    (25, 'DecimalType',    NULL,        false, 22,   'DECIMAL'),
    (26, 'CountType',      NULL,        false, 23,   'COUNTTYPE'),
    (27, 'DateType',       NULL,        false, 18,   'DATE'),
    (28, 'TimestampType',  NULL,        false, 18,   'TIMESTAMP');

-- These serve the built-in attributes alone, and are not elements of any ontology.
INSERT INTO ontodb.datatypes (id, kind, multilingual, on_entity, item) VALUES
    (50, 'STRING', false, NULL, NULL),
    (51, 'STRING', true,  NULL, NULL),
    (52, 'ARRAY',  false, NULL, 50),
    (53, 'ARRAY',  true,  NULL, 50),
    (54, 'INT',    false, NULL, NULL),
    (55, 'REF',    false, 10,   NULL),
    (56, 'REF',    false, 12,   NULL),
    (57, 'REF',    false, 13,   NULL),
    (58, 'REF',    false, 14,   NULL),
    (59, 'ARRAY',  false, NULL, 56),
    (60, 'ARRAY',  false, NULL, 57);

INSERT INTO ontodb.attributes VALUES
    (100, 10, 'namespace',  'espaceDeNoms', true, 50, true, NULL, 'ontologies', 'namespace'),
    (110, 11, 'iri',        NULL,           true, 50, true, NULL, 'concepts', 'iri'),
    (111, 11, 'code',       NULL,           true, 50, true, NULL, NULL, NULL),
    (112, 11, 'version',    NULL,           true, 50, true, NULL, NULL, NULL),
    (113, 11, 'revision',   'révision',     true, 50, true, NULL, NULL, NULL),
    (114, 11, 'definedBy',  'définiPar',    true, 55, true, NULL, 'concepts', 'ontology'),
    (115, 11, 'name',       'nom',          true, 51, true, NULL, NULL, NULL),
    (116, 11, 'shortName',  NULL,           true, 51, true, NULL, NULL, NULL),
    (117, 11, 'synonyms',   NULL,           true, 53, true, NULL, NULL, NULL),
    (118, 11, 'definition', 'définition',   true, 51, true, NULL, NULL, NULL),
    (119, 11, 'note',       NULL,           true, 51, true, NULL, NULL, NULL),
    (120, 11, 'remark',     'remarque',     true, 51, true, NULL, NULL, NULL),

    (130, 12, 'directSuperclasses', NULL, true, 59, true, 'ontodb.class_parents', NULL, NULL),
    (131, 12, 'superclasses', 'superClasses', true, 59, false, 'ontodb.class_ancestors', NULL, NULL),
    (132, 12, 'directSubclasses', NULL, true, 59, false, 'ontodb.class_children', NULL, NULL),
    (133, 12, 'subclasses', 'sousClasses', true, 59, false, 'ontodb.class_descendants', NULL, NULL),
    (134, 12, 'properties', 'propriétés', true, 60, false, 'ontodb.class_properties', NULL, NULL),
    (135, 12, 'scopeProperties', NULL, true, 60, false, 'ontodb.class_own_properties', NULL, NULL),
    (136, 12, 'usedProperties', NULL, true, 60, false, 'ontodb.class_used_properties', NULL, NULL),

    (140, 13, 'scope',      'domaine',   true,  56, true, NULL, 'properties', 'scope'),
    (141, 13, 'range',      'codomaine', true,  58, true, NULL, 'properties', 'range'),
    (150, 15, 'onClass',    NULL,        true,  56, true, NULL, 'datatypes', 'on_class'),
    (151, 16, 'ofDatatype', NULL,        true,  58, true, NULL, 'datatypes', 'item'),
    (152, 17, 'labels',     NULL,        false, 52, true, NULL, 'datatypes', 'labels'),
    (153, 20, 'maxLength',  NULL,        false, 54, true, NULL, 'datatypes', 'max_length');

-- Dumps hold the users' rows only, and caches learn when those are restored.
DO $$
DECLARE
    name text;
    filter text;
BEGIN
    FOR name, filter IN
        SELECT pg_catalog.unnest(ARRAY['entities', 'attributes', 'datatypes']), 'WHERE id >= 1000'
        UNION ALL
        SELECT pg_catalog.unnest(ARRAY['elements', 'attribute_values', 'referrals', 'ontologies',
            'concepts', 'properties', 'definitions', 'needs', 'names', 'parents', 'chains']), ''
    LOOP
        PERFORM pg_catalog.pg_extension_config_dump(
            pg_catalog.format('ontodb.%I', name)::pg_catalog.regclass, filter);
        EXECUTE pg_catalog.format(
            'CREATE TRIGGER touched AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON ontodb.%I '
            'EXECUTE FUNCTION ontodb.catalog_touched()', name);
    END LOOP;
END
$$;

