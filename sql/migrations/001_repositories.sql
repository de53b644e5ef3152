-- Every table's key starts with the repository, so one database can hold a national network and
-- be distributed on that column. There are no foreign keys: they would halve the speed of COPY,
-- and each repository has one writer at a time.

CREATE SCHEMA IF NOT EXISTS quipu;
COMMENT ON SCHEMA quipu IS 'Quipu''s own tables. They change between versions: query stats instead.';
CREATE SCHEMA IF NOT EXISTS stats;
COMMENT ON SCHEMA stats IS 'Quipu''s public views. Later versions add to them and break none.';

-- One row: the last migration applied, and a hash of the functions and views.
CREATE TABLE quipu.schema_version (
    migration integer NOT NULL,
    definitions bigint NOT NULL
);
INSERT INTO quipu.schema_version VALUES (0, 0);

-- Stamps a changed row, so that publishing rewrites only what changed.
CREATE SEQUENCE quipu.revision;

-- A [repository] section as its collector last saw it.
CREATE TABLE quipu.repository (
    repository text COLLATE "C" PRIMARY KEY,
    name text NOT NULL,
    url text NOT NULL,
    platform text NOT NULL,
    timezone text NOT NULL,
    profile text NOT NULL,
    publisher text,
    platform_id text,
    today date NOT NULL,
    has_catalog boolean NOT NULL,
    behaviour boolean NOT NULL,
    strict_counter boolean NOT NULL,
    catalog_version bigint NOT NULL DEFAULT 0,
    -- What the stored events were collected with.
    key_fingerprint bigint,
    intake_settings jsonb,
    solr_local_until integer NOT NULL,
    -- What the open days were counted with.
    counted_rules bigint,
    counted_catalog bigint
);

CREATE TABLE quipu.run (
    repository text COLLATE "C" NOT NULL,
    id bigint GENERATED ALWAYS AS IDENTITY,
    command text NOT NULL,
    started timestamptz NOT NULL DEFAULT now(),
    finished timestamptz,
    status text NOT NULL DEFAULT 'running'
        CHECK (status IN ('running', 'ok', 'failed', 'interrupted')),
    message text,
    PRIMARY KEY (repository, id)
);
