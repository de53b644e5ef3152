SELECT period, first_day, last_day
FROM stats.period
WHERE repository = $1
ORDER BY period <> 'all', period <> 'recent', period DESC
