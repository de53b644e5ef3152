SELECT item_id, item, uuid, deleted, record_revision, reading_revision, usage_revision
FROM stats.item_packed
WHERE repository = $1
ORDER BY item_id
