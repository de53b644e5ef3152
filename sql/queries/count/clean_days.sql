SELECT day, c.terms, c.resolution
FROM quipu.day d JOIN quipu.day_count c USING (repository, day)
WHERE repository = $1 AND NOT d.closed AND NOT d.dirty
