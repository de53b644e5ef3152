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
    PRIMARY KEY (repository, item_id)
);
