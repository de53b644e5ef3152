-- A day's batches, then the first 30 s of the next. Large payloads are fetched one by one, so that
-- a huge day is never in memory whole.
SELECT day, id, (source = 'solr')::integer, other_lines,
       CASE WHEN length(payload) <= 65536 THEN payload END
FROM quipu.event_batch
WHERE repository = $1 AND day BETWEEN $2 AND $2::date + 1 AND (day = $2 OR day_start)
ORDER BY day, id
