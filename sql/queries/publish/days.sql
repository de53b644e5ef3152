SELECT day, views, downloads, unique_investigations, unique_requests
FROM stats.repository_daily
WHERE repository = $1
  AND day > (SELECT max(last_day) FROM stats.period WHERE repository = $1) - 90
ORDER BY day
