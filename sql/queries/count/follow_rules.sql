WITH dirtied AS (
    UPDATE quipu.day SET dirty = true WHERE repository = $1 AND NOT closed
)
UPDATE quipu.repository SET counted_rules = $2 WHERE repository = $1
