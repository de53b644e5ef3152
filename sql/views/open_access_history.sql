-- requires: functions/describe functions/ratio
CREATE OR REPLACE VIEW stats.open_access_history AS
SELECT repository, day, textual, open, embargoed, restricted, metadata_only, unknown, unclassified,
       quipu.ratio(open, textual) AS share,
       CASE WHEN textual > 0 THEN 4 * open >= 3 * textual END AS passes
FROM quipu.access_snapshot
JOIN quipu.repository p USING (repository)
WHERE day <= p.today;

SELECT quipu.describe('stats.open_access_history',
    'stats.open_access as the last run of each day left it, up to today.',
    'textual', 'Items whose type is textual. The next five columns split them.',
    'open', 'Textual items in open access.',
    'embargoed', 'Textual items marked as embargoed, overdue or not.',
    'restricted', 'Textual items with restricted access.',
    'metadata_only', 'Textual items with no full text, or closed.',
    'unknown', 'Textual items whose record states no access level.',
    'unclassified', 'Items with no recognised type, which are outside the share.',
    'share', 'open / textual, from 0 to 1; NULL with no textual items.',
    'passes', 'Whether 4 x open >= 3 x textual; NULL with no textual items.');
