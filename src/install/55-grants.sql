-- Giving roles the levels read, write and define.

CREATE FUNCTION ontodb.grant_access(role regrole, level text) RETURNS void
    LANGUAGE c VOLATILE AS 'MODULE_PATHNAME', 'ontodb_grant_access';
COMMENT ON FUNCTION ontodb.grant_access IS 'gives a role a level of access and those below it';

CREATE FUNCTION ontodb.revoke_access(role regrole, level text DEFAULT 'read') RETURNS void
    LANGUAGE c VOLATILE AS 'MODULE_PATHNAME', 'ontodb_revoke_access';
COMMENT ON FUNCTION ontodb.revoke_access IS 'takes from a role a level of access and those above it';
