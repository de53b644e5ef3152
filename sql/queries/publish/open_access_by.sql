SELECT dimension, key, name, textual, open, share
FROM stats.open_access_by
WHERE repository = $1 AND textual > 0
ORDER BY dimension, textual DESC, key COLLATE "C"
