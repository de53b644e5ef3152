-- The days $2 are those that the catalog's changes touch.
WITH dirtied AS (
    UPDATE quipu.day SET dirty = true WHERE repository = $1 AND day = ANY ($2)
)
UPDATE quipu.repository SET counted_catalog = catalog_version WHERE repository = $1
