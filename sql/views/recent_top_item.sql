-- requires: views/period
CREATE OR REPLACE VIEW stats.recent_top_item AS
SELECT p.repository, top.*
FROM stats.period p
CROSS JOIN LATERAL (
    SELECT i.item, i.title, m.views, m.downloads
    FROM (SELECT item_id, sum(views) AS views, sum(downloads) AS downloads
          FROM quipu.item_month
          WHERE repository = p.repository AND month >= p.first_month
          GROUP BY item_id
          ORDER BY 3 DESC, 2 DESC) AS m
    -- Looked up in that order, so that only the first few are.
    CROSS JOIN LATERAL (
        SELECT item, title FROM quipu.item
        WHERE repository = p.repository AND id = m.item_id AND NOT deleted OFFSET 0) AS i
    ORDER BY m.downloads DESC, m.views DESC, i.item
    LIMIT 100
) AS top
WHERE p.period = 'recent';

SELECT quipu.describe('stats.recent_top_item',
    'The 100 most downloaded items of the last twelve months, deleted ones apart.',
    'title', 'Its title.');
