-- requires: functions/describe functions/ratio
CREATE OR REPLACE VIEW stats.open_access AS
SELECT p.repository, p.today AS as_of,
       c.textual, c.open, c.embargoed, c.restricted, c.metadata_only, c.unknown, c.unclassified,
       quipu.ratio(c.open, c.textual) AS share,
       CASE WHEN c.textual > 0 THEN 4 * c.open >= 3 * c.textual END AS passes,
       greatest(0, (3 * c.textual + 3) / 4 - c.open) AS needed,
       quipu.ratio(c.open + c.overdue, c.textual) AS share_if_released
FROM quipu.repository p
CROSS JOIN LATERAL (
    SELECT count(*) FILTER (WHERE textual) AS textual,
           count(*) FILTER (WHERE textual AND access = 'open') AS open,
           count(*) FILTER (WHERE textual AND access = 'embargoed') AS embargoed,
           count(*) FILTER (WHERE textual AND access = 'restricted') AS restricted,
           count(*) FILTER (WHERE textual AND access = 'metadata_only') AS metadata_only,
           count(*) FILTER (WHERE textual AND access = 'unknown') AS unknown,
           count(*) FILTER (WHERE textual IS NULL) AS unclassified,
           count(*) FILTER (WHERE textual AND access = 'embargoed' AND embargo_end <= p.today)
               AS overdue
    FROM quipu.item_reading
    WHERE repository = p.repository AND NOT deleted
) c;

SELECT quipu.describe('stats.open_access',
    'The share of textual items in open access, against the 75% of ALICIA''s criterion 7.',
    'as_of', 'The day that indicators are judged on.',
    'textual', 'Items whose type is textual. The next five columns split them.',
    'open', 'Textual items in open access.',
    'embargoed', 'Textual items marked as embargoed, overdue or not.',
    'restricted', 'Textual items with restricted access.',
    'metadata_only', 'Textual items with no full text, or closed.',
    'unknown', 'Textual items whose record states no access level.',
    'unclassified', 'Items with no recognised type, which are outside the share.',
    'share', 'open / textual, from 0 to 1; NULL with no textual items.',
    'passes', 'Whether 4 x open >= 3 x textual; NULL with no textual items.',
    'needed', 'The fewest items to open in order to pass.',
    'share_if_released', 'The share if overdue embargoes were lifted.');
