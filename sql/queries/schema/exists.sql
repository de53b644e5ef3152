-- By a scan of the catalog, which sees what another process has just committed; to_regclass may not.
SELECT count(*)
FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE n.nspname = 'stats' AND c.relname = 'schema_version'
