-- Page $4, of $3 entries, of the used items, collections or communities ($2) of repository $1.
-- Where $1 is NULL and there are several repositories, each entry names its own.
WITH used AS (
    SELECT coalesce(uuid, identifier) AS id, views, downloads,
           CASE WHEN $1::text IS NULL AND (SELECT count(*) > 1 FROM stats.repository)
                THEN repository END AS repository
    FROM stats.object_total
    -- The subquery keeps the planner from taking a new repository for an empty one.
    WHERE ($1 IS NULL OR repository = (SELECT $1)) AND kind = $2 AND views + downloads > 0
)
SELECT json_build_object(
    'currentPage', $4::bigint,
    'totalPages', (SELECT (count(*) + $3::integer - 1) / $3 FROM used),
    'limit', $3,
    'statistics', coalesce(json_strip_nulls(json_agg(page ORDER BY id, repository)), '[]'))
FROM (SELECT * FROM used ORDER BY id, repository LIMIT $3::integer OFFSET $3::integer * $4::bigint) AS page
