SELECT item, i.title, m.views, m.downloads
FROM (SELECT item, sum(views) AS views, sum(downloads) AS downloads
      FROM stats.item_monthly
      WHERE repository = $1
        AND month >= (SELECT first_month FROM stats.period
                      WHERE repository = $1 AND period = 'recent')
      GROUP BY item) AS m
JOIN stats.item i USING (item)
WHERE i.repository = $1 AND NOT i.deleted
ORDER BY m.downloads DESC, m.views DESC, item
LIMIT 100
