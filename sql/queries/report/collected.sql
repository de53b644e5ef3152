-- The first and last days read, for repository $1 or, where that is NULL, for each.
SELECT repository, min(day), max(day)
FROM stats.traffic_daily
WHERE ($1::text IS NULL OR repository = $1) AND day IS NOT NULL
GROUP BY repository
ORDER BY repository
