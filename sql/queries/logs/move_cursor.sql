-- Saves the cursor $3. It replaces $2, which is NULL for a log that was not read before.
WITH replaced AS (
    DELETE FROM quipu.log_cursor WHERE repository = $1 AND chain = $2 AND chain <> $3
)
INSERT INTO quipu.log_cursor (repository, chain) VALUES ($1, $3)
ON CONFLICT DO NOTHING
