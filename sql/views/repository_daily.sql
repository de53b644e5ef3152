CREATE OR REPLACE VIEW stats.repository_daily AS
SELECT repository, day, views::bigint, downloads::bigint, unique_investigations::bigint,
       unique_requests::bigint
FROM quipu.day_count
WHERE views + downloads > 0;

SELECT quipu.describe('stats.repository_daily',
    'One row for each day with counted usage. traffic_daily shows every day that was collected.');
