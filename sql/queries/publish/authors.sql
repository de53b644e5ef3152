-- A name that a record repeats counts once.
SELECT author, count(*) AS items, sum(views) AS views, sum(downloads) AS downloads
FROM stats.item_packed CROSS JOIN LATERAL unnest(authors) WITH ORDINALITY AS a (author, place)
WHERE repository = $1 AND NOT deleted AND array_position(authors, author) = place
GROUP BY author
HAVING sum(views + downloads) > 0
ORDER BY 4 DESC, 3 DESC, author COLLATE "C"
LIMIT 100
