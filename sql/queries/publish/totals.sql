SELECT views, downloads, unique_investigations, unique_requests
FROM stats.repository_total
WHERE repository = $1
