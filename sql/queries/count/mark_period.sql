-- Makes the open days from $2 to $3 dirty, and counts the closed ones.
WITH dirtied AS (
    UPDATE quipu.day SET dirty = true WHERE repository = $1 AND day BETWEEN $2 AND $3 AND NOT closed
)
SELECT count(*) FROM quipu.day WHERE repository = $1 AND day BETWEEN $2 AND $3 AND closed
