-- requires: functions/describe functions/ratio views/embargo_effect
CREATE OR REPLACE VIEW stats.embargo_effect_summary AS
SELECT p.repository, c.cohort, c.items,
       quipu.ratio(30 * c.views_before, c.days_before, 4) AS views_before,
       quipu.ratio(30 * c.downloads_before, c.days_before, 4) AS downloads_before,
       quipu.ratio(30 * c.views_after, c.days_after, 4) AS views_after,
       quipu.ratio(30 * c.downloads_after, c.days_after, 4) AS downloads_after
FROM quipu.repository p
CROSS JOIN LATERAL (
    WITH ended AS (
        SELECT embargo_end, count(*) AS items,
               sum(days_before) AS days_before, sum(days_after) AS days_after,
               sum(views_before) AS views_before, sum(downloads_before) AS downloads_before,
               sum(views_after) AS views_after, sum(downloads_after) AS downloads_after
        FROM stats.embargo_effect
        WHERE repository = p.repository AND days_before > 0 AND days_after > 0
        GROUP BY embargo_end
    ), period AS (
        SELECT min(day) AS first_day, max(day) AS last_day
        FROM quipu.day_traffic
        WHERE repository = p.repository AND day BETWEEN (SELECT min(embargo_end) - 90 FROM ended)
                                                    AND (SELECT max(embargo_end) + 89 FROM ended)
    ), controls AS (
        SELECT r.item_id
        FROM quipu.item_reading r
        WHERE r.repository = p.repository AND NOT r.deleted
            AND r.access = 'open' AND r.embargo_end IS NULL
            AND coalesce(r.deposited, '-infinity') <= (SELECT first_day FROM period)
            AND r.item_id NOT IN (SELECT item_id FROM quipu.access_change
                                  WHERE repository = p.repository)
        -- A fixed sample keeps the view quick in a large repository.
        ORDER BY hashint4(r.item_id) LIMIT 2000
    ), control_days AS MATERIALIZED (
        SELECT day, sum(views) AS views, sum(downloads) AS downloads
        FROM (SELECT month + unnest(days) - 1 AS day,
                     unnest(day_views) AS views, unnest(day_downloads) AS downloads
              FROM quipu.item_month
              WHERE repository = p.repository
                  AND item_id = ANY (ARRAY(SELECT item_id FROM controls))
                  AND month BETWEEN (SELECT first_day - 30 FROM period)
                                AND (SELECT last_day FROM period)) d
        GROUP BY day
    )
    SELECT 'embargo_ended' AS cohort, sum(items)::bigint AS items,
           sum(days_before) AS days_before, sum(days_after) AS days_after,
           sum(views_before) AS views_before, sum(downloads_before) AS downloads_before,
           sum(views_after) AS views_after, sum(downloads_after) AS downloads_after
    FROM ended
    UNION ALL
    -- Each ended embargo's dates are laid over the whole control group.
    SELECT 'always_open', n.items,
           n.items * (SELECT sum(days_before) FROM ended),
           n.items * (SELECT sum(days_after) FROM ended), u.*
    FROM (SELECT count(*) AS items FROM controls) n
    CROSS JOIN (
        SELECT coalesce(sum(e.items * d.views) FILTER (WHERE d.day < e.embargo_end), 0),
               coalesce(sum(e.items * d.downloads) FILTER (WHERE d.day < e.embargo_end), 0),
               coalesce(sum(e.items * d.views) FILTER (WHERE d.day >= e.embargo_end), 0),
               coalesce(sum(e.items * d.downloads) FILTER (WHERE d.day >= e.embargo_end), 0)
        FROM ended e
        JOIN control_days d ON d.day BETWEEN e.embargo_end - 90 AND e.embargo_end + 89
    ) u
) c
WHERE c.items > 0;

SELECT quipu.describe('stats.embargo_effect_summary',
    'Usage before and after embargo ends, beside items that were open throughout, over the same '
    'dates. Figures are per item and per 30 days with collected traffic.',
    'cohort', 'embargo_ended: the items of stats.embargo_effect with traffic collected on both '
              'sides. always_open: open items with no embargo and no change of access, deposited '
              'before those dates; a fixed sample of 2,000 where there are more.',
    'items', 'How many items the figures rest on.',
    'views_before', 'Views per item and 30 days, before the ends.',
    'downloads_before', 'Downloads per item and 30 days, before the ends.',
    'views_after', 'Views per item and 30 days, after the ends.',
    'downloads_after', 'Downloads per item and 30 days, after the ends.');
