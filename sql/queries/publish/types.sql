SELECT type, count(*) AS items, sum(views) AS views, sum(downloads) AS downloads
FROM stats.item_packed
WHERE repository = $1 AND NOT deleted
GROUP BY type
ORDER BY 4 DESC, 3 DESC, type COLLATE "C"
