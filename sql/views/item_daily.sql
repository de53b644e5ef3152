-- A condition on the item or on the month's days finds its rows by index: the days come from
-- day_count, and the month's arrays are read only for those.
CREATE OR REPLACE VIEW stats.item_daily AS
SELECT m.repository, i.item, d.day,
       m.day_views[place]::bigint AS views,
       m.day_downloads[place]::bigint AS downloads,
       m.day_unique_investigations[place]::bigint AS unique_investigations,
       m.day_unique_requests[place]::bigint AS unique_requests
FROM quipu.day_count d
JOIN quipu.item_month m
    ON m.repository = d.repository AND m.month = date_trunc('month', d.day::timestamp)::date
JOIN quipu.item i ON i.repository = m.repository AND i.id = m.item_id
CROSS JOIN LATERAL (SELECT array_position(m.days, d.day - m.month + 1) AS place) found
WHERE place IS NOT NULL;

SELECT quipu.describe('stats.item_daily',
    'One row for each item and day with counted usage. Every other figure is a sum of these.');
