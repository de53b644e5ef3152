WITH monthly AS MATERIALIZED (SELECT * FROM stats.country_monthly WHERE repository = $1)
SELECT period, country, sum(views) AS views, sum(downloads) AS downloads
FROM stats.period p JOIN monthly ON month BETWEEN first_month AND last_day
WHERE p.repository = $1
GROUP BY period, country
ORDER BY sum(views + downloads) DESC, country COLLATE "C"
