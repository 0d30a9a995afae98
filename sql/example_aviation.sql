-- Runs examples/aviation/patterns.sql, and shows its answers.
CREATE EXTENSION ontodb;
\set ECHO none
\getenv root PG_ABS_SRCDIR
\i :root/examples/aviation/patterns.sql
\set ECHO all
SET client_min_messages = warning;
DROP EXTENSION ontodb CASCADE;
