-- A day's terms say what it asked for, unless events have come since it was counted.
SELECT day, CASE WHEN NOT d.dirty THEN c.terms END
FROM quipu.day d LEFT JOIN quipu.day_count c USING (repository, day)
WHERE repository = $1 AND NOT d.closed AND day = coalesce($2::date, day)
ORDER BY day
