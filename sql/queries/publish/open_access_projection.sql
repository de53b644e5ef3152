SELECT to_char(month, 'YYYY-MM') AS month, ending, textual, open, share
FROM stats.open_access_projection
WHERE repository = $1
ORDER BY 1
