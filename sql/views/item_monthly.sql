CREATE OR REPLACE VIEW stats.item_monthly AS
SELECT m.repository, i.item, m.month, m.views::bigint, m.downloads::bigint,
       m.unique_investigations::bigint, m.unique_requests::bigint
FROM quipu.item_month m
JOIN quipu.item i ON i.repository = m.repository AND i.id = m.item_id;

SELECT quipu.describe('stats.item_monthly', 'One row for each item and month with counted usage.');
