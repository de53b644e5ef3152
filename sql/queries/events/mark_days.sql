-- Records the batches $2 (JSON) of repository $1 as received on $3.
WITH arrived AS (
    SELECT day, bool_or(day_start) AS day_start, sum(lines) AS lines
    FROM json_to_recordset($2) AS batch (day date, day_start boolean, lines bigint)
    GROUP BY day
), days_before AS (
    -- A click just after midnight can make a double click of one just before.
    UPDATE quipu.day SET dirty = true
    WHERE repository = $1 AND NOT closed AND NOT dirty
      AND day IN (SELECT day - 1 FROM arrived WHERE day_start EXCEPT SELECT day FROM arrived)
), late AS (
    UPDATE quipu.day d SET late_lines = d.late_lines + a.lines
    FROM arrived a
    WHERE d.repository = $1 AND d.day = a.day AND d.closed
)
INSERT INTO quipu.day AS d (repository, day, received)
SELECT $1, day, $3 FROM arrived a
WHERE NOT EXISTS (SELECT FROM quipu.day WHERE repository = $1 AND day = a.day AND closed)
ON CONFLICT (repository, day) DO UPDATE SET dirty = true, received = excluded.received
