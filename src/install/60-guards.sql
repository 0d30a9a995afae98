-- Refusing plain SQL that would make the catalog untrue.

CREATE FUNCTION ontodb.refuse_write() RETURNS trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'ontodb_refuse_write';

CREATE TRIGGER ontodb_refuse BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE
    ON ontodb_data.instances EXECUTE FUNCTION ontodb.refuse_write();
CREATE TRIGGER ontodb_refuse BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE
    ON ontodb_data.unique_keys EXECUTE FUNCTION ontodb.refuse_write();

CREATE FUNCTION ontodb.guard_ddl() RETURNS event_trigger
    LANGUAGE c AS 'MODULE_PATHNAME', 'ontodb_guard_ddl';

CREATE EVENT TRIGGER ontodb_guard ON ddl_command_start EXECUTE FUNCTION ontodb.guard_ddl();
