\echo Use "CREATE EXTENSION ontodb" to load this file. \quit

-- The schemas, and what every part of the catalog relies on.

CREATE SCHEMA ontodb;
CREATE SCHEMA ontodb_data;
GRANT USAGE ON SCHEMA ontodb, ontodb_data TO PUBLIC;

-- Never holds a row. Its privileges are the levels: SELECT is read, INSERT write, UPDATE define.
CREATE TABLE ontodb.access ();

-- Ids below 1000 are built in.
CREATE SEQUENCE ontodb.ids START 1000;
SELECT pg_catalog.pg_extension_config_dump('ontodb.ids', '');

-- One row, changed by every transaction that defines something. Only caches care, so no dump has it.
CREATE SEQUENCE ontodb.catalog_versions;
CREATE TABLE ontodb.catalog_version (version bigint NOT NULL);
INSERT INTO ontodb.catalog_version VALUES (0);

-- For statement triggers on catalog tables, so that caches notice a restore.
CREATE FUNCTION ontodb.catalog_touched() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'ontodb_catalog_touched';
REVOKE ALL ON FUNCTION ontodb.catalog_touched() FROM PUBLIC;

