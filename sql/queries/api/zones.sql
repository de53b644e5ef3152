-- The time zones of the repositories that have an item, collection or community ($2) with one of
-- the ids in the JSON array $3.
SELECT DISTINCT r.timezone
FROM jsonb_array_elements_text($3::jsonb) AS asked (id)
JOIN stats.repository r ON $1::text IS NULL OR r.repository = $1
CROSS JOIN LATERAL (
    SELECT FROM stats.object_total
    WHERE repository = r.repository AND kind = $2
        AND (identifier = asked.id OR uuid = lower(asked.id))
    LIMIT 1
) AS o
