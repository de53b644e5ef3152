-- requires: functions/describe functions/ratio
CREATE OR REPLACE VIEW stats.access_usage AS
SELECT r.repository, r.access, count(*) AS items,
       coalesce(sum(t.views), 0) AS views, coalesce(sum(t.downloads), 0) AS downloads,
       quipu.ratio(coalesce(sum(t.views), 0), count(*), 4) AS views_per_item,
       quipu.ratio(coalesce(sum(t.downloads), 0), count(*), 4) AS downloads_per_item
FROM quipu.item_reading r
LEFT JOIN quipu.item_total t ON t.repository = r.repository AND t.item_id = r.item_id
WHERE NOT r.deleted
GROUP BY r.repository, r.access;

SELECT quipu.describe('stats.access_usage',
    'All-time usage of the live items, by the access level that they have today.',
    'access', 'open, embargoed, restricted, metadata_only or unknown.',
    'items', 'Items of any type with that level, used or not.',
    'views_per_item', 'views / items.',
    'downloads_per_item', 'downloads / items.');
