SELECT item, title, embargo_end, status, downloads_during, url
FROM stats.embargo
WHERE repository = $1 AND downloads_during > 0
ORDER BY status = 'released', downloads_during DESC, item
