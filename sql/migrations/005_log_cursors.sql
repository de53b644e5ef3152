-- What has been read of a repository's logs. Every value is a keyed hash: no name and no text.

-- Four bytes for each line ever read, by the hour on the line. They outlive the events, as a log
-- may be given again at any time.
CREATE TABLE quipu.log_print (
    repository text COLLATE "C" NOT NULL,
    hour integer NOT NULL,
    id bigint GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME quipu.log_print_id),
    -- The length of a line among these that was read before its newline came, and may yet grow.
    open_length integer,
    prints bytea NOT NULL,
    PRIMARY KEY (repository, hour, id)
);
ALTER TABLE quipu.log_print ALTER prints SET STORAGE EXTERNAL;

-- Where the reading of each log stopped: a hash of all its lines up to there.
CREATE TABLE quipu.log_cursor (
    repository text COLLATE "C" NOT NULL,
    chain bigint NOT NULL,
    PRIMARY KEY (repository, chain)
);

-- The files that were read to their end. This only saves time: a file that is missing here is read
-- again, and its lines are known by their prints.
CREATE TABLE quipu.log_file (
    repository text COLLATE "C" NOT NULL,
    signature bigint NOT NULL,
    -- Its last line is half written.
    waiting boolean NOT NULL,
    PRIMARY KEY (repository, signature)
);
