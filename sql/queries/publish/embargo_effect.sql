SELECT cohort, items, views_before, downloads_before, views_after, downloads_after
FROM stats.embargo_effect_summary
WHERE repository = $1
ORDER BY cohort DESC
