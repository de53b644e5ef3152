-- What psql runs after a backup's own statements, and only if they were all read.
DO $$
DECLARE
    name regclass;
BEGIN
    IF to_regclass('quipu.schema_version') IS NULL THEN
        RAISE 'this is not a backup of Quipu''s database; check the file''s name';
    END IF;
    IF (SELECT migration FROM quipu.schema_version)
            > current_setting('quipu.known_migration')::integer THEN
        RAISE 'a newer Quipu wrote this backup; upgrade Quipu';
    END IF;
    -- The private cluster has no autovacuum to do this.
    FOR name IN SELECT oid FROM pg_class
                WHERE relnamespace = 'quipu'::regnamespace AND relkind = 'r' LOOP
        EXECUTE format('ANALYZE %s', name);
    END LOOP;
END
$$;
COMMIT;
