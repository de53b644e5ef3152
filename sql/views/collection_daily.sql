CREATE OR REPLACE VIEW stats.collection_daily AS
SELECT m.repository, c.collection COLLATE "C" AS collection, m.month, m.month + d.day - 1 AS day,
       sum(d.views) AS views, sum(d.downloads) AS downloads,
       sum(d.unique_investigations) AS unique_investigations,
       sum(d.unique_requests) AS unique_requests
FROM quipu.item_month m
JOIN quipu.item i ON i.repository = m.repository AND i.id = m.item_id
CROSS JOIN LATERAL unnest(i.collections) AS c (collection)
CROSS JOIN LATERAL unnest(m.days, m.day_views, m.day_downloads, m.day_unique_investigations,
                          m.day_unique_requests)
    AS d (day, views, downloads, unique_investigations, unique_requests)
GROUP BY 1, 2, 3, 4;

SELECT quipu.describe('stats.collection_daily',
    'collection_monthly by day. It is summed when read, so give a condition on the month.',
    'collection', 'Its handle; for OJS and Dataverse, its set.');
