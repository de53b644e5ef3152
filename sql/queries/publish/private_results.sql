SELECT result, count(*) AS criteria
FROM stats.checklist
WHERE repository = $1
GROUP BY result
ORDER BY result <> 'pass', result <> 'fail', result
