SELECT to_char(month, 'YYYY-MM') AS month, views, downloads, unique_investigations, unique_requests
FROM stats.repository_monthly
WHERE repository = $1
ORDER BY 1
