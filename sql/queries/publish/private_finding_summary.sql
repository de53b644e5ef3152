SELECT criterion, field, problem, CASE $2 WHEN 'es' THEN advice_es ELSE advice_en END AS advice,
       findings
FROM stats.finding_summary
WHERE repository = $1
ORDER BY findings DESC, field, problem, advice
