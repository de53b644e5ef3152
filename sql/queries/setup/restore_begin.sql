-- What psql runs before a backup's own statements. The database is at this version's schema.
BEGIN;
SET client_min_messages = error;
SELECT set_config('quipu.known_migration', migration::text, true) FROM quipu.schema_version;
DROP SCHEMA stats, quipu CASCADE;
