-- requires: functions/describe functions/ratio
CREATE OR REPLACE VIEW stats.open_access_by AS
SELECT p.repository, s.dimension, s.key, coalesce(c.name, s.key) AS name,
       s.textual, s.open, s.embargoed, s.restricted, s.metadata_only, s.unknown, s.unclassified,
       quipu.ratio(s.open, s.textual) AS share
FROM quipu.repository p
CROSS JOIN LATERAL (
    SELECT dimension, key,
           coalesce(sum(items) FILTER (WHERE textual), 0)::bigint AS textual,
           coalesce(sum(items) FILTER (WHERE textual AND access = 'open'), 0)::bigint AS open,
           coalesce(sum(items) FILTER (WHERE textual AND access = 'embargoed'), 0)::bigint
               AS embargoed,
           coalesce(sum(items) FILTER (WHERE textual AND access = 'restricted'), 0)::bigint
               AS restricted,
           coalesce(sum(items) FILTER (WHERE textual AND access = 'metadata_only'), 0)::bigint
               AS metadata_only,
           coalesce(sum(items) FILTER (WHERE textual AND access = 'unknown'), 0)::bigint AS unknown,
           coalesce(sum(items) FILTER (WHERE textual IS NULL), 0)::bigint AS unclassified
    FROM (
        SELECT 'type' AS dimension, type AS key, textual, access, count(*) AS items
        FROM quipu.item_reading WHERE repository = p.repository AND NOT deleted
        GROUP BY type, textual, access
        UNION ALL
        SELECT 'year', date_part('year', issued)::text, textual, access, count(*)
        FROM quipu.item_reading WHERE repository = p.repository AND NOT deleted
        GROUP BY date_part('year', issued), textual, access
        UNION ALL
        SELECT 'collection', unnest(i.collections), r.textual, r.access, count(*)
        FROM quipu.item_reading r
        JOIN quipu.item i ON i.repository = r.repository AND i.id = r.item_id
        WHERE r.repository = p.repository AND NOT r.deleted
        GROUP BY i.collections, r.textual, r.access
    ) parts
    GROUP BY dimension, key
) s
LEFT JOIN quipu.collection c
    ON s.dimension = 'collection' AND c.repository = p.repository AND c.collection = s.key;

SELECT quipu.describe('stats.open_access_by',
    'The open-access share by collection or community, by type and by year of issue.',
    'dimension', 'collection, type or year.',
    'key', 'The collection''s handle, the type or the year; NULL for items that have none.',
    'name', 'The collection''s name; otherwise the key.',
    'textual', 'Items whose type is textual. The next five columns split them.',
    'open', 'Textual items in open access.',
    'embargoed', 'Textual items marked as embargoed, overdue or not.',
    'restricted', 'Textual items with restricted access.',
    'metadata_only', 'Textual items with no full text, or closed.',
    'unknown', 'Textual items whose record states no access level.',
    'unclassified', 'Items with no recognised type, which are outside the share.',
    'share', 'open / textual, from 0 to 1; NULL with no textual items.');
