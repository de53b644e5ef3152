-- Each item used in the months $2 to $3, in repository $1 or, where that is NULL, in all.
SELECT repository, item, i.title, i.type, i.access,
       u.views, u.downloads, u.unique_investigations, u.unique_requests, i.url
FROM (
    SELECT repository, item, sum(views) AS views, sum(downloads) AS downloads,
           sum(unique_investigations) AS unique_investigations,
           sum(unique_requests) AS unique_requests
    FROM stats.item_monthly
    WHERE ($1::text IS NULL OR repository = $1) AND month BETWEEN $2 AND $3
    GROUP BY repository, item
) AS u
JOIN stats.item i USING (repository, item)
WHERE $1 IS NULL OR i.repository = $1
ORDER BY u.downloads DESC, u.views DESC, repository, item
