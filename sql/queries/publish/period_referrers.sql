WITH monthly AS MATERIALIZED (SELECT * FROM stats.referrer_monthly WHERE repository = $1)
SELECT period, referrer, sum(views) AS views, sum(downloads) AS downloads
FROM stats.period p JOIN monthly ON month BETWEEN first_month AND last_day
WHERE p.repository = $1
GROUP BY period, referrer
ORDER BY sum(views + downloads) DESC, referrer COLLATE "C"
