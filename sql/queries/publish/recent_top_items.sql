SELECT item, title, views, downloads
FROM stats.recent_top_item
WHERE repository = $1
ORDER BY downloads DESC, views DESC, item
