-- The Solr documents already read, as 8-byte hashes of their uids: one row for each day and
-- transaction. They outlast the day's events, so that an old export is still known.
CREATE TABLE quipu.solr_seen (
    repository text COLLATE "C" NOT NULL,
    -- The date in the document's own `time`, whatever solr_clock says; 1970-01-01 for rejected ones.
    day date NOT NULL,
    id bigint GENERATED ALWAYS AS IDENTITY,
    hashes bytea NOT NULL,
    PRIMARY KEY (repository, day, id)
);
ALTER TABLE quipu.solr_seen ALTER hashes SET STORAGE EXTERNAL;

-- How far each core has been read.
CREATE TABLE quipu.solr_core (
    repository text COLLATE "C" NOT NULL,
    -- Without credentials.
    url text COLLATE "C" NOT NULL,
    -- On Solr's own clock.
    read_until timestamptz NOT NULL,
    -- How many documents the core had before that time. More means that some arrived late.
    documents bigint NOT NULL,
    PRIMARY KEY (repository, url)
);

-- Exports that were read to their end.
CREATE TABLE quipu.solr_export (
    repository text COLLATE "C" NOT NULL,
    path_hash bigint NOT NULL,
    -- A hash of the file's size, inode and times.
    stamp bigint NOT NULL,
    PRIMARY KEY (repository, path_hash)
);
