SELECT status, count(*) AS items
FROM stats.embargo
WHERE repository = $1
GROUP BY status
ORDER BY items DESC, status
