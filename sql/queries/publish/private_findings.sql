-- Limited before it is sorted, as there can be millions.
SELECT item, criterion, field, problem, value, suggestion, url
FROM (SELECT * FROM stats.finding WHERE repository = $1 LIMIT 10000) AS findings
ORDER BY item, criterion, field, problem, value
