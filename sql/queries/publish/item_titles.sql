SELECT item, title, deleted
FROM stats.item_packed
WHERE repository = $1
ORDER BY item_id
