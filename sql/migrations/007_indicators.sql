-- Finds the items that changed since they were last judged.
CREATE INDEX item_by_revision ON quipu.item (repository, revision);

-- What a repository's records were last judged with.
CREATE TABLE quipu.indicator_state (
    repository text COLLATE "C" PRIMARY KEY,
    -- A hash of the profile, the code lists and the version of the rules in C.
    rules bigint NOT NULL,
    -- The highest quipu.item.revision judged. A repository has one writer, so none can be missed.
    revision bigint NOT NULL,
    language text NOT NULL,
    embargo_months integer,
    patent_embargo_months integer,
    -- The formats of its records, and the sets in their headers.
    formats text[] NOT NULL DEFAULT '{}',
    sets text[] NOT NULL DEFAULT '{}',
    -- From stats.open_access, at the last update.
    textual bigint,
    open bigint,
    unclassified bigint
);

-- What an item's metadata means, read leniently.
CREATE TABLE quipu.item_reading (
    repository text COLLATE "C" NOT NULL,
    item_id integer NOT NULL,
    -- Renewed whenever a column that is published changes.
    revision bigint NOT NULL DEFAULT nextval('quipu.revision'),
    -- A normalised name: article, bachelorThesis, book, dataset...
    type text,
    -- COUNTER's Data_Type in an Item Report.
    counter_type text NOT NULL,
    textual boolean,
    access text NOT NULL,
    embargo_end date,
    issued date,
    deposited date,
    doi text,
    -- 'record', 'earlier_record' or 'observed': see stats.embargo.
    embargo_end_source text,
    -- A copy of quipu.item's, so that the indicators need no join.
    deleted boolean NOT NULL DEFAULT false,
    PRIMARY KEY (repository, item_id)
);
CREATE INDEX ON quipu.item_reading (repository)
WHERE access = 'embargoed' OR embargo_end IS NOT NULL;

-- A change of access level or embargo end between two harvests.
CREATE TABLE quipu.access_change (
    repository text COLLATE "C" NOT NULL,
    item_id integer NOT NULL,
    id bigint GENERATED ALWAYS AS IDENTITY,
    seen date NOT NULL,
    access_before text NOT NULL,
    access_after text NOT NULL,
    embargo_end_before date,
    embargo_end_after date,
    PRIMARY KEY (repository, item_id, id)
);

CREATE TABLE quipu.access_snapshot (
    repository text COLLATE "C" NOT NULL,
    day date NOT NULL,
    taken timestamptz NOT NULL DEFAULT now(),
    textual bigint NOT NULL,
    open bigint NOT NULL,
    embargoed bigint NOT NULL,
    restricted bigint NOT NULL,
    metadata_only bigint NOT NULL,
    unknown bigint NOT NULL,
    unclassified bigint NOT NULL,
    PRIMARY KEY (repository, day)
);

-- The criteria that a live record was judged on, by outcome.
CREATE TABLE quipu.item_judgement (
    repository text COLLATE "C" NOT NULL,
    item_id integer NOT NULL,
    format text NOT NULL,
    passed integer[] NOT NULL,
    failed integer[] NOT NULL,
    -- Its format can't show them.
    hidden integer[] NOT NULL,
    -- It is an example of what they ask for.
    supported integer[] NOT NULL,
    PRIMARY KEY (repository, item_id)
);

-- The sums of item_judgement.
CREATE TABLE quipu.criterion_tally (
    repository text COLLATE "C" NOT NULL,
    criterion integer NOT NULL,
    passed bigint NOT NULL,
    failed bigint NOT NULL,
    hidden bigint NOT NULL,
    supported bigint NOT NULL,
    -- The first few items that support it.
    examples text,
    PRIMARY KEY (repository, criterion)
);

-- One way in which a record can break the repository's profile.
CREATE TABLE quipu.metadata_rule (
    repository text COLLATE "C" NOT NULL,
    id integer NOT NULL,
    criterion integer,
    problem text NOT NULL,
    severity text NOT NULL,
    advice_es text NOT NULL,
    advice_en text NOT NULL,
    PRIMARY KEY (repository, id)
);

CREATE TABLE quipu.finding (
    repository text COLLATE "C" NOT NULL,
    item_id integer NOT NULL,
    rule integer NOT NULL,
    -- The suggestion is only another spelling of the value.
    safe boolean NOT NULL,
    field text NOT NULL,
    value text,
    suggestion text
);
CREATE INDEX ON quipu.finding (repository, item_id);

-- The checklist as of the last update. stats.checklist decides the tests that later steps of a run
-- can change, and applies the answers.
CREATE TABLE quipu.criterion (
    repository text COLLATE "C" NOT NULL,
    criterion integer NOT NULL,
    test text NOT NULL,
    title_es text NOT NULL,
    title_en text NOT NULL,
    result text NOT NULL,
    checked bigint,
    failing bigint,
    evidence_es text,
    evidence_en text,
    answer boolean,
    answer_evidence text,
    PRIMARY KEY (repository, criterion)
);
