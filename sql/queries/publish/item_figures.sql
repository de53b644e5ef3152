SELECT item, uuid, title, url, type, to_char(issued, 'YYYY-MM-DD') AS issued, access,
       to_char(embargo_end, 'YYYY-MM-DD') AS embargo_end, to_json(authors), files,
       views, downloads, unique_investigations, unique_requests,
       months, month_views, month_downloads, month_unique_investigations, month_unique_requests,
       countries, country_views, country_downloads
FROM stats.item_packed
WHERE repository = $1 AND item_id = ANY ($2::integer[])
ORDER BY item_id
