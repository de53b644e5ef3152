-- Requests for items and files. Those that the other source superseded would count them twice.
WITH monthly AS MATERIALIZED (
    SELECT date_trunc('month', day::timestamp)::date AS month, verdict, sum(hits) AS hits
    FROM stats.traffic_daily
    WHERE repository = $1 AND verdict NOT IN ('rejected', 'not_usage', 'superseded')
    GROUP BY 1, 2
)
SELECT period, verdict, sum(hits) AS hits
FROM stats.period p JOIN monthly ON month BETWEEN first_month AND last_day
WHERE p.repository = $1
GROUP BY period, verdict
ORDER BY 3 DESC, verdict
