-- $1 repository, $2 whether names that are there stay. Of several names, the last read is taken.
WITH staged AS (
    SELECT collection, max(kind) AS kind, max(uuid) AS uuid,
           (array_agg(name ORDER BY ctid DESC) FILTER (WHERE name IS NOT NULL))[1] AS name
    FROM staged_collection
    GROUP BY collection
), merged AS (
    SELECT staged.collection, staged.kind, stored AS before,
           coalesce(CASE WHEN $2 THEN stored.name END, staged.name, stored.name) AS name,
           coalesce(staged.uuid, stored.uuid) AS uuid
    FROM staged
    LEFT JOIN quipu.collection AS stored
           ON stored.repository = $1 AND stored.collection = staged.collection
)
INSERT INTO quipu.collection (repository, collection, kind, name, uuid)
SELECT $1, collection, kind, name, uuid
FROM merged
WHERE (before).kind IS NULL OR (name, uuid) IS DISTINCT FROM ((before).name, (before).uuid)
ON CONFLICT (repository, collection) DO UPDATE SET name = excluded.name, uuid = excluded.uuid
