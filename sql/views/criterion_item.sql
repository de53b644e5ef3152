-- requires: functions/describe
CREATE OR REPLACE VIEW stats.criterion_item AS
SELECT j.repository, unnest(j.supported) AS criterion, i.item, i.title, i.url
FROM quipu.item_judgement j
JOIN quipu.item i ON i.repository = j.repository AND i.id = j.item_id
WHERE j.supported <> '{}';

SELECT quipu.describe('stats.criterion_item',
    'The items that support the criteria which ask for a list: 67 to 69 in ALICIA 2.1.',
    'criterion', 'Its number in stats.checklist.',
    'title', 'The item''s title.',
    'url', 'The item''s page.');
