-- SPARQL's operators, functions, casts and aggregates over terms. NULL is an expression error.

-- Each row is a signature, with the functions that have it. The C function is ontodb_<name>.
DO $$
DECLARE
    declared record;
BEGIN
    FOR declared IN
        SELECT name, pg_catalog.replace(arguments, 'term', 'ontodb.term') AS arguments,
            pg_catalog.replace(result, 'term', 'ontodb.term') AS result, traits
        FROM (VALUES
            ('term', 'boolean', 'IMMUTABLE STRICT', '{term_truth, term_is_iri, term_is_blank,
                term_is_literal, term_is_numeric, term_as_boolean}'::text[]),
            ('term, term', 'boolean', 'IMMUTABLE STRICT', '{term_equal, term_unequal, term_less,
                term_at_most, term_greater, term_at_least, term_strstarts, term_strends,
                term_contains, term_langmatches}'),
            ('term', 'term', 'IMMUTABLE STRICT', '{term_plus, term_minus, term_abs, term_round,
                term_ceil, term_floor, term_str, term_lang, term_datatype, term_strlen, term_ucase,
                term_lcase, term_encode_for_uri, term_year, term_month, term_day, term_hours,
                term_minutes, term_seconds, term_timezone, term_tz, term_md5, term_sha1,
                term_sha256, term_sha384, term_sha512}'),
            ('term', 'term', 'IMMUTABLE STRICT', '{xsd_string, xsd_boolean, xsd_date_time, xsd_date,
                xsd_double, xsd_float, xsd_decimal, xsd_integer, xsd_long, xsd_int, xsd_short,
                xsd_byte, xsd_unsigned_long, xsd_unsigned_int, xsd_unsigned_short,
                xsd_unsigned_byte, xsd_non_negative_integer, xsd_positive_integer,
                xsd_non_positive_integer, xsd_negative_integer}'),
            ('term, term', 'term', 'IMMUTABLE STRICT', '{term_add, term_subtract, term_multiply,
                term_divide, term_strdt, term_strlang, term_strbefore, term_strafter, term_substr,
                term_smaller, term_larger, term_sample_step}'),
            ('term, term, term', 'term', 'IMMUTABLE STRICT', '{term_substr}'),
            ('term[]', 'term', 'IMMUTABLE STRICT', '{term_concat}'),
            ('term, base text', 'term', 'IMMUTABLE STRICT', '{term_iri}'),
            ('term, term', 'boolean', 'IMMUTABLE STRICT COST 5', '{term_regex}'),
            ('term, term, term', 'boolean', 'IMMUTABLE STRICT COST 5', '{term_regex}'),
            ('term, term, term', 'term', 'IMMUTABLE STRICT COST 10', '{term_replace}'),
            ('term, term, term, term', 'term', 'IMMUTABLE STRICT COST 10', '{term_replace}'),
            ('', 'term', 'VOLATILE', '{term_rand, term_uuid, term_struuid}'),
            ('', 'term', 'STABLE', '{term_now}'),
            ('term', 'bytea', 'IMMUTABLE STRICT', '{term_order}'),
            ('term', 'bigint', 'IMMUTABLE STRICT', '{term_as_bigint}'),
            ('term', 'float8', 'IMMUTABLE STRICT', '{term_as_float8}'),
            ('term', 'numeric', 'IMMUTABLE STRICT', '{term_as_numeric}'),
            ('term', 'date', 'IMMUTABLE STRICT', '{term_as_date}'),
            ('term', 'timestamp', 'IMMUTABLE STRICT', '{term_as_timestamp}'),
            ('text', 'term', 'IMMUTABLE STRICT', '{to_iri_term, to_blank_term}'),
            ('text, datatype text', 'term', 'IMMUTABLE STRICT', '{to_typed_term}'),
            ('internal, term', 'internal', 'IMMUTABLE', '{term_sum_step}'),
            ('internal, term, term', 'internal', 'IMMUTABLE', '{term_group_concat_step}'),
            ('internal, internal', 'internal', 'IMMUTABLE', '{term_sum_combine}'),
            ('internal', 'bytea', 'IMMUTABLE STRICT', '{term_sum_serialize}'),
            ('bytea, internal', 'internal', 'IMMUTABLE STRICT', '{term_sum_deserialize}'),
            ('internal', 'term', 'IMMUTABLE', '{term_sum_final, term_avg_final,
                term_group_concat_final}')
        ) signature (arguments, result, traits, names), pg_catalog.unnest(names) name
    LOOP
        EXECUTE pg_catalog.format(
            'CREATE FUNCTION ontodb.%1$s(%2$s) RETURNS %3$s LANGUAGE c %4$s PARALLEL SAFE
                AS ''MODULE_PATHNAME'', ''ontodb_%1$s''',
            declared.name, declared.arguments, declared.result, declared.traits);
    END LOOP;

    FOR declared IN
        SELECT pg_catalog.unnest('{boolean, integer, bigint, float8, numeric, text, date, timestamp,
            timestamptz}'::text[]) AS type
    LOOP
        EXECUTE pg_catalog.format(
            'CREATE FUNCTION ontodb.to_term(%1$s) RETURNS ontodb.term
                LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE
                AS ''MODULE_PATHNAME'', ''ontodb_%1$s_to_term''', declared.type);
    END LOOP;
END $$;

CREATE FUNCTION ontodb.to_term(text, language text) RETURNS ontodb.term
    LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE AS 'MODULE_PATHNAME', 'ontodb_to_language_term';

CREATE AGGREGATE ontodb.term_sum(ontodb.term) (
    SFUNC = ontodb.term_sum_step, STYPE = internal, SSPACE = 96, FINALFUNC = ontodb.term_sum_final,
    COMBINEFUNC = ontodb.term_sum_combine, SERIALFUNC = ontodb.term_sum_serialize,
    DESERIALFUNC = ontodb.term_sum_deserialize, PARALLEL = SAFE
);
CREATE AGGREGATE ontodb.term_avg(ontodb.term) (
    SFUNC = ontodb.term_sum_step, STYPE = internal, SSPACE = 96, FINALFUNC = ontodb.term_avg_final,
    COMBINEFUNC = ontodb.term_sum_combine, SERIALFUNC = ontodb.term_sum_serialize,
    DESERIALFUNC = ontodb.term_sum_deserialize, PARALLEL = SAFE
);
CREATE AGGREGATE ontodb.term_min(ontodb.term) (
    SFUNC = ontodb.term_smaller, STYPE = ontodb.term, COMBINEFUNC = ontodb.term_smaller,
    PARALLEL = SAFE
);
CREATE AGGREGATE ontodb.term_max(ontodb.term) (
    SFUNC = ontodb.term_larger, STYPE = ontodb.term, COMBINEFUNC = ontodb.term_larger,
    PARALLEL = SAFE
);
CREATE AGGREGATE ontodb.term_sample(ontodb.term) (
    SFUNC = ontodb.term_sample_step, STYPE = ontodb.term, COMBINEFUNC = ontodb.term_sample_step,
    PARALLEL = SAFE
);
CREATE AGGREGATE ontodb.term_group_concat(ontodb.term, separator ontodb.term) (
    SFUNC = ontodb.term_group_concat_step, STYPE = internal,
    FINALFUNC = ontodb.term_group_concat_final, PARALLEL = SAFE
);
