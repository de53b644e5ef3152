-- Closes the counted days before $3 that last received events on or before $2.
WITH closing AS (
    UPDATE quipu.day SET closed = true
    WHERE repository = $1 AND NOT closed AND NOT dirty AND received <= $2 AND day < $3
    RETURNING day
), still_open AS (
    SELECT day FROM quipu.day WHERE repository = $1 AND NOT closed
    EXCEPT SELECT day FROM closing
), deleted AS (
    -- A day's first 30 s stay for as long as the day before may be recounted.
    DELETE FROM quipu.event_batch
    WHERE repository = $1
      AND day IN (SELECT day FROM closing UNION SELECT day + 1 FROM closing)
      AND day NOT IN (SELECT day FROM still_open)
      AND NOT (day_start AND day - 1 IN (SELECT day FROM still_open))
)
SELECT count(*) FROM closing
