-- Texts that events and counts refer to by number: what was asked for, and files' names.
CREATE TABLE quipu.term (
    repository text COLLATE "C" NOT NULL,
    id integer NOT NULL,
    text text NOT NULL,
    PRIMARY KEY (repository, id)
);

-- One row for each run of a source's events within a day; docs/storage.md has the format. A row
-- per event would take five times the space and most of a night's time.
CREATE TABLE quipu.event_batch (
    repository text COLLATE "C" NOT NULL,
    day date NOT NULL,
    id bigint GENERATED ALWAYS AS IDENTITY,
    source text NOT NULL CHECK (source IN ('logs', 'solr')),
    -- The day's first 30 s are kept apart, as the day before needs them for its double clicks.
    day_start boolean NOT NULL,
    events integer NOT NULL,
    -- Lines that left only evidence.
    other_lines integer NOT NULL,
    payload bytea NOT NULL,
    PRIMARY KEY (repository, day, id)
);
ALTER TABLE quipu.event_batch ALTER payload SET STORAGE EXTERNAL;

-- Every day that has received a line.
CREATE TABLE quipu.day (
    repository text COLLATE "C" NOT NULL,
    day date NOT NULL,
    received date NOT NULL,
    dirty boolean NOT NULL DEFAULT true,
    closed boolean NOT NULL DEFAULT false,
    -- Lines that came after it was closed, and were not counted.
    late_lines bigint NOT NULL DEFAULT 0,
    PRIMARY KEY (repository, day)
);

CREATE TABLE quipu.rejected (
    repository text COLLATE "C" NOT NULL,
    source text NOT NULL,
    hits bigint NOT NULL,
    PRIMARY KEY (repository, source)
);
