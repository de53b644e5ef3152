SELECT author, count(*) AS items, sum(views) AS views, sum(downloads) AS downloads
FROM (SELECT unnest(authors) COLLATE "C" AS author, views, downloads
      FROM stats.item_packed
      WHERE repository = $1 AND NOT deleted) AS authorship
GROUP BY author
HAVING sum(views) + sum(downloads) > 0
ORDER BY downloads DESC, views DESC, author
LIMIT 100
