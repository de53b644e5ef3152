WITH monthly AS MATERIALIZED (
    SELECT date_trunc('month', day::timestamp)::date AS month, family, ai, sum(hits) AS hits
    FROM stats.robot_daily
    WHERE repository = $1 AND verdict = 'robot_agent'
    GROUP BY 1, 2, 3
), placed AS (
    SELECT period, family, ai, sum(hits) AS hits,
           row_number() OVER (PARTITION BY period ORDER BY sum(hits) DESC, family, ai) AS place
    FROM stats.period p JOIN monthly ON month BETWEEN first_month AND last_day
    WHERE p.repository = $1
    GROUP BY period, family, ai
)
SELECT period, family, ai, hits FROM placed WHERE place <= 30 ORDER BY place
