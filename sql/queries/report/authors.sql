-- Each author, with the whole usage of each of their items, once even where a record repeats the
-- name. The parameters are those of items.sql.
SELECT repository, author, count(*), sum(u.views) AS views, sum(u.downloads) AS downloads,
       sum(u.unique_investigations), sum(u.unique_requests)
FROM (
    SELECT repository, item, sum(views) AS views, sum(downloads) AS downloads,
           sum(unique_investigations) AS unique_investigations,
           sum(unique_requests) AS unique_requests
    FROM stats.item_monthly
    WHERE ($1::text IS NULL OR repository = $1) AND month BETWEEN $2 AND $3
    GROUP BY repository, item
) AS u
JOIN stats.item i USING (repository, item)
CROSS JOIN LATERAL (SELECT DISTINCT unnest(i.authors) AS author) AS authors
WHERE $1 IS NULL OR i.repository = $1
GROUP BY repository, author
ORDER BY downloads DESC, views DESC, repository, author
