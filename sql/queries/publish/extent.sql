SELECT (SELECT count(*) FROM stats.item WHERE repository = $1 AND NOT deleted) AS items,
       min(first_day) AS first_day, max(last_day) AS last_day
FROM stats.period
WHERE repository = $1
