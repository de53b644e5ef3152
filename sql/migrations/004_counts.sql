-- A counted day. Counting replaces its rows in this table and the next four.
CREATE TABLE quipu.day_count (
    repository text COLLATE "C" NOT NULL,
    day date NOT NULL,
    views integer NOT NULL,
    downloads integer NOT NULL,
    unique_investigations integer NOT NULL,
    unique_requests integer NOT NULL,
    -- What the day adds to item_month and item_total, so that a recount can take it out again.
    tally bytea NOT NULL,
    -- The terms that it asked for, and a hash of what they resolved to: a harvest that changes
    -- that hash makes the day dirty.
    terms bytea NOT NULL,
    resolution bigint NOT NULL,
    PRIMARY KEY (repository, day)
);
ALTER TABLE quipu.day_count ALTER tally SET STORAGE EXTERNAL, ALTER terms SET STORAGE EXTERNAL;

CREATE TABLE quipu.day_traffic (
    repository text COLLATE "C" NOT NULL,
    day date NOT NULL,
    source text NOT NULL,
    verdict text NOT NULL,
    hits bigint NOT NULL,
    PRIMARY KEY (repository, day, source, verdict)
);

CREATE TABLE quipu.day_country (
    repository text COLLATE "C" NOT NULL,
    day date NOT NULL,
    country text COLLATE "C" NOT NULL,
    views integer NOT NULL,
    downloads integer NOT NULL,
    PRIMARY KEY (repository, day, country)
);

CREATE TABLE quipu.day_referrer (
    repository text COLLATE "C" NOT NULL,
    day date NOT NULL,
    referrer text NOT NULL,
    views integer NOT NULL,
    downloads integer NOT NULL,
    PRIMARY KEY (repository, day, referrer)
);

CREATE TABLE quipu.day_robot (
    repository text COLLATE "C" NOT NULL,
    day date NOT NULL,
    verdict text NOT NULL,
    rule text NOT NULL,
    family text NOT NULL,
    ai boolean NOT NULL,
    hits bigint NOT NULL
);
CREATE INDEX ON quipu.day_robot (repository, day);

-- An item's month, with its days, countries and files in parallel arrays: a tenth of the rows that
-- a row per item and day would take.
CREATE TABLE quipu.item_month (
    repository text COLLATE "C" NOT NULL,
    item_id integer NOT NULL,
    month date NOT NULL,
    views integer NOT NULL,
    downloads integer NOT NULL,
    unique_investigations integer NOT NULL,
    unique_requests integer NOT NULL,
    days integer[] NOT NULL, -- of the month, from 1
    day_views integer[] NOT NULL,
    day_downloads integer[] NOT NULL,
    day_unique_investigations integer[] NOT NULL,
    day_unique_requests integer[] NOT NULL,
    countries integer[] NOT NULL, -- see quipu.country_code
    country_views integer[] NOT NULL,
    country_downloads integer[] NOT NULL,
    files integer[] NOT NULL, -- their names, in quipu.term
    file_downloads integer[] NOT NULL,
    PRIMARY KEY (repository, item_id, month)
);
CREATE INDEX ON quipu.item_month (repository, month);

-- The sum of an item's months. A row stays, with zeros, when a recount takes all its usage away.
CREATE TABLE quipu.item_total (
    repository text COLLATE "C" NOT NULL,
    item_id integer NOT NULL,
    -- Renewed whenever any figure of the item changes.
    revision bigint NOT NULL DEFAULT nextval('quipu.revision'),
    views integer NOT NULL,
    downloads integer NOT NULL,
    unique_investigations integer NOT NULL,
    unique_requests integer NOT NULL,
    countries integer[] NOT NULL,
    country_views integer[] NOT NULL,
    country_downloads integer[] NOT NULL,
    files integer[] NOT NULL,
    file_downloads integer[] NOT NULL,
    PRIMARY KEY (repository, item_id)
);

-- Queries find these rows by their keys. Statistics on the rest would be the slow part of ANALYZE.
DO $$
DECLARE
    statement text;
BEGIN
    FOR statement IN
        SELECT format('ALTER TABLE %s ALTER %I SET STATISTICS 0', attrelid::regclass, attname)
        FROM pg_attribute
        WHERE attrelid IN ('quipu.item_month'::regclass, 'quipu.item_total'::regclass,
                           'quipu.term'::regclass)
          AND attnum > 0 AND attname NOT IN ('repository', 'id', 'item_id', 'month', 'revision')
    LOOP
        EXECUTE statement;
    END LOOP;
END
$$;

CREATE TABLE quipu.collection_month (
    repository text COLLATE "C" NOT NULL,
    month date NOT NULL,
    collection text COLLATE "C" NOT NULL,
    views bigint NOT NULL,
    downloads bigint NOT NULL,
    unique_investigations bigint NOT NULL,
    unique_requests bigint NOT NULL,
    PRIMARY KEY (repository, month, collection)
);

-- Months whose collection_month rows the next count rebuilds.
CREATE TABLE quipu.stale_month (
    repository text COLLATE "C" NOT NULL,
    month date NOT NULL,
    PRIMARY KEY (repository, month)
);

CREATE FUNCTION quipu.mark_months_of_moved_item() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO quipu.stale_month
    SELECT repository, month FROM quipu.item_month
    WHERE repository = NEW.repository AND item_id = NEW.id
    ON CONFLICT DO NOTHING;
    RETURN NULL;
END
$$;

CREATE TRIGGER item_moved AFTER UPDATE OF collections ON quipu.item
FOR EACH ROW WHEN (OLD.collections IS DISTINCT FROM NEW.collections)
EXECUTE FUNCTION quipu.mark_months_of_moved_item();
