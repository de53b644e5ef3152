-- requires: views/item_monthly
CREATE OR REPLACE VIEW stats.spike AS
WITH history AS (
    SELECT repository, item, month, views, downloads,
           coalesce(sum(views) OVER previous_year, 0) AS earlier_views,
           coalesce(sum(downloads) OVER previous_year, 0) AS earlier_downloads,
           age(month::timestamp, min(month) OVER whole_life) AS in_use_for
    FROM stats.item_monthly
    WINDOW whole_life AS (PARTITION BY repository, item ORDER BY month),
           previous_year AS (whole_life RANGE BETWEEN '12 months' PRECEDING AND '1 month' PRECEDING)
), usual AS (
    SELECT h.repository, h.item, h.month, h.views, h.downloads, span.months,
           h.earlier_views / greatest(span.months, 1) AS views_mean,
           h.earlier_downloads / greatest(span.months, 1) AS downloads_mean,
           greatest(span.months, 1) AS divisor, h.earlier_views, h.earlier_downloads
    FROM history h
    CROSS JOIN LATERAL (
        SELECT least(12, extract(year FROM h.in_use_for) * 12 + extract(month FROM h.in_use_for))
            ::integer AS months
    ) span
    -- In a repository's first month nothing has a history.
    WHERE h.month > (SELECT min(m.month) FROM quipu.item_month m WHERE m.repository = h.repository)
)
SELECT repository, item, month, views, downloads,
       round(views_mean, 1) AS usual_views, round(downloads_mean, 1) AS usual_downloads,
       months AS history_months
FROM usual
-- Multiplied out, so that a mean such as a third is compared exactly.
WHERE (views - 100) * divisor >= 3 * earlier_views
   OR (downloads - 100) * divisor >= 3 * earlier_downloads
   OR (views + downloads - 100) * divisor >= 3 * (earlier_views + earlier_downloads);

SELECT quipu.describe('stats.spike',
    'Item-months whose views, downloads or both together are at least 100 above three times their '
        'mean of the previous 12 months (COUNTER 7.12). For review: they stay in every figure.',
    'usual_views', 'Mean monthly views over history_months; a month without usage counts as 0.',
    'usual_downloads', 'Mean monthly downloads over history_months.',
    'history_months', 'The months since the item was first used, 12 at most.');
