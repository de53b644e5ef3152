-- Records the new solr_clock $2, and gives the batches to move. Their days, which they may leave
-- altogether, become dirty, as do the days before, which looked into them.
WITH batch AS (
    SELECT b.day, b.id
    FROM quipu.event_batch b JOIN quipu.day d USING (repository, day)
    WHERE repository = $1 AND b.source = 'solr' AND NOT d.closed
), dirtied AS (
    UPDATE quipu.day SET dirty = true
    WHERE repository = $1 AND NOT closed
      AND day IN (SELECT day FROM batch UNION SELECT day - 1 FROM batch)
), recorded AS (
    UPDATE quipu.repository SET solr_local_until = $2 WHERE repository = $1
)
SELECT day, id FROM batch ORDER BY day, id
