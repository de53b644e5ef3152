-- The first and last day of each run of days from $2 to $3 for which repository $1 read nothing.
SELECT day + 1, next_day - 1
FROM (
    SELECT day, lead(day) OVER (ORDER BY day) AS next_day
    FROM (
        SELECT day FROM stats.traffic_daily
        WHERE repository = $1 AND day BETWEEN $2::date AND $3::date
        UNION SELECT $2::date - 1
        UNION SELECT $3::date + 1
    ) AS covered
) AS neighbours
WHERE next_day > day + 1
ORDER BY day
