SELECT item, title, views, downloads
FROM stats.item_packed
WHERE repository = $1 AND NOT deleted AND views + downloads > 0
ORDER BY downloads DESC, views DESC, item
LIMIT 100
