SELECT access, items, views, downloads, views_per_item, downloads_per_item
FROM stats.access_usage
WHERE repository = $1
ORDER BY items DESC, access
