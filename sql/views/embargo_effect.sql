-- requires: functions/describe
CREATE OR REPLACE VIEW stats.embargo_effect AS
SELECT p.repository, i.item, e.embargo_end,
       u.views_before, u.downloads_before, u.views_after, u.downloads_after,
       e.days_before, e.days_after,
       (SELECT (SELECT m.month + min(d.day) - 1 - e.embargo_end
                FROM unnest(m.days, m.day_downloads) AS d (day, downloads)
                WHERE d.downloads > 0 AND m.month + d.day - 1 >= e.embargo_end) AS wait
        FROM (SELECT * FROM quipu.item_month
              WHERE repository = p.repository AND item_id = i.id AND downloads > 0
                  AND month >= date_trunc('month', e.embargo_end::timestamp)::date
              -- The first month's downloads may all precede the end.
              ORDER BY month LIMIT 2) m
        ORDER BY wait LIMIT 1) AS days_to_first_download,
       i.title, i.url
FROM quipu.repository p
CROSS JOIN LATERAL (
    SELECT ends.*, covered.*
    FROM (SELECT embargo_end, array_agg(item_id) AS items
          FROM quipu.item_reading
          WHERE repository = p.repository AND NOT deleted AND embargo_end <= p.today
          GROUP BY embargo_end) ends
    CROSS JOIN LATERAL (
        SELECT count(DISTINCT day) FILTER (WHERE day < embargo_end) AS days_before,
               count(DISTINCT day) FILTER (WHERE day >= embargo_end) AS days_after
        FROM quipu.day_traffic
        WHERE repository = p.repository AND hits > 0
            AND day BETWEEN embargo_end - 90 AND embargo_end + 89
    ) covered
) e
CROSS JOIN LATERAL (
    SELECT id, item, title, url FROM quipu.item
    WHERE repository = p.repository AND id = ANY (e.items) OFFSET 0
) i
CROSS JOIN LATERAL (
    SELECT coalesce(sum(d.views) FILTER (WHERE distance < 0), 0) AS views_before,
           coalesce(sum(d.downloads) FILTER (WHERE distance < 0), 0) AS downloads_before,
           coalesce(sum(d.views) FILTER (WHERE distance >= 0), 0) AS views_after,
           coalesce(sum(d.downloads) FILTER (WHERE distance >= 0), 0) AS downloads_after
    FROM (SELECT month + unnest(days) - 1 - e.embargo_end AS distance,
                 unnest(day_views) AS views, unnest(day_downloads) AS downloads
          FROM quipu.item_month
          WHERE repository = p.repository AND item_id = i.id
              AND month BETWEEN e.embargo_end - 120 AND e.embargo_end + 89) d
    WHERE distance BETWEEN -90 AND 89
) u;

SELECT quipu.describe('stats.embargo_effect',
    'Usage around the embargo end of each item whose end has come. Before is the 90 days up to '
    'the day before it; after is that day and the 89 that follow.',
    'embargo_end', 'The first day of open access.',
    'views_before', 'Views in the 90 days before.',
    'downloads_before', 'Downloads in the 90 days before.',
    'views_after', 'Views in the 90 days after.',
    'downloads_after', 'Downloads in the 90 days after.',
    'days_before', 'How many of the days before have any collected traffic in the repository.',
    'days_after', 'How many of the days after have any.',
    'days_to_first_download', '0 for a download on the end day; NULL where none has followed.',
    'title', 'The item''s title.',
    'url', 'The item''s page.');
