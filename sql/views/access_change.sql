-- requires: functions/describe
CREATE OR REPLACE VIEW stats.access_change AS
SELECT c.repository, i.item, c.seen, c.access_before, c.access_after,
       c.embargo_end_before, c.embargo_end_after
FROM quipu.access_change c
JOIN quipu.item i ON i.repository = c.repository AND i.id = c.item_id
WHERE NOT i.deleted;

SELECT quipu.describe('stats.access_change',
    'Changes of access level or embargo end between one harvest and the next.',
    'seen', 'The day of the run that saw it.',
    'access_before', 'The access level until then.',
    'access_after', 'The access level from then.',
    'embargo_end_before', 'The embargo end until then.',
    'embargo_end_after', 'The embargo end that the record states from then.');
