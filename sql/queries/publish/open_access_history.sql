-- Every day while there are few, and then the last of each month.
SELECT day, textual, open, share
FROM (SELECT *, count(*) OVER () AS days, lead(day) OVER (ORDER BY day) AS next_day
      FROM stats.open_access_history
      WHERE repository = $1 AND textual > 0) AS history
WHERE days <= 90 OR to_char(day, 'YYYY-MM') IS DISTINCT FROM to_char(next_day, 'YYYY-MM')
ORDER BY day
