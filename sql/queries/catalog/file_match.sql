-- $1 repository. Pairs listed files with stored ones, one to one: by UUID, by old id, by sequence
-- or by name, in that order, and never where the two have different ids.
WITH stored AS (
    SELECT file.*, listing.position
    FROM changed_listing AS listing
    JOIN quipu.file ON file.repository = $1 AND file.item_id = listing.item_id
), stored_key AS (
    SELECT position, item_id, id, uuid, legacy_id, sequence, removed,
           unnest(ARRAY['1' || uuid, '2' || legacy_id, '3' || sequence || '/' || bundle,
                        '4' || bundle || '/' || name]) AS key
    FROM stored
), listed_key AS (
    SELECT position, ordinal, uuid, legacy_id, sequence,
           unnest(ARRAY['1' || uuid, '2' || legacy_id, '3' || sequence || '/' || bundle,
                        '4' || bundle || '/' || name]) AS key
    FROM staged_file
    WHERE position IN (SELECT position FROM stored)
), candidate AS (
    SELECT DISTINCT ON (position, listed.ordinal) stored.item_id, listed.ordinal, stored.id, key
    FROM listed_key AS listed
    JOIN stored_key AS stored USING (position, key)
    WHERE (listed.uuid <> stored.uuid) IS NOT TRUE
      AND (key < '2' OR (listed.legacy_id <> stored.legacy_id) IS NOT TRUE)
      AND (key < '4' OR (listed.sequence <> stored.sequence) IS NOT TRUE)
    ORDER BY position, listed.ordinal, key, stored.removed, stored.id
)
INSERT INTO matched_file (item_id, ordinal, id)
SELECT DISTINCT ON (item_id, id) item_id, ordinal, id
FROM candidate
ORDER BY item_id, id, key, ordinal
