-- What the last publish wrote for a repository: the evidence that its figures are public.
CREATE TABLE quipu.publication (
    repository text COLLATE "C" PRIMARY KEY,
    published timestamptz NOT NULL,
    items integer NOT NULL,
    url text,
    -- A random number for each of the latest publishes, newest first: see reports/site/stamps.h.
    tokens bigint[] NOT NULL DEFAULT '{}'
);
