SELECT item, title, embargo_end, status, term, url
FROM stats.embargo
WHERE repository = $1 AND status <> 'released'
ORDER BY status = 'active', embargo_end NULLS FIRST, item
