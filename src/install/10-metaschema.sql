-- The metaschema (OntoDB §6.4). src/catalog/tables.h numbers the columns of these tables.

-- A user's name hides any French name, and any name that is not reserved.
CREATE TABLE ontodb.entities (
    id bigint PRIMARY KEY,
    name text NOT NULL,
    french_name text,
    is_reserved boolean NOT NULL,
    parent bigint,
    datatype_kind text -- of the datatypes that are its instances
);

-- An attribute is computed by a function, kept in a column of a table, or else in attribute_values.
CREATE TABLE ontodb.attributes (
    id bigint PRIMARY KEY,
    entity bigint NOT NULL,
    name text NOT NULL,
    french_name text,
    is_reserved boolean NOT NULL,
    datatype bigint NOT NULL,
    is_writable boolean NOT NULL,
    function_name text,
    table_name text,
    column_name text
);

CREATE TABLE ontodb.elements (
    id bigint PRIMARY KEY,
    entity bigint NOT NULL
);
CREATE INDEX elements_by_entity ON ontodb.elements (entity, id);

-- A row has one value, in the column for the attribute's type. NULL is the absence of a row.
CREATE TABLE ontodb.attribute_values (
    element bigint,
    attribute bigint,
    language text COLLATE pg_catalog."C", -- '' unless the attribute is multilingual
    int_value bigint,
    text_value text,
    real_value double precision,
    decimal_value numeric,
    boolean_value boolean,
    date_value date,
    timestamp_value timestamp,
    int_values bigint[],
    text_values text[],
    real_values double precision[],
    decimal_values numeric[],
    boolean_values boolean[],
    date_values date[],
    timestamp_values timestamp[],
    PRIMARY KEY (element, attribute, language)
);
CREATE INDEX attribute_values_by_attribute ON ontodb.attribute_values (attribute, int_value);

-- Every reference in attribute_values, those in collections too, so that referrers can be found.
CREATE TABLE ontodb.referrals (
    element bigint,
    attribute bigint,
    target bigint, -- an element or an instance, as the attribute's type says
    PRIMARY KEY (element, attribute, target)
);
CREATE INDEX referrals_by_target ON ontodb.referrals (target, attribute);

