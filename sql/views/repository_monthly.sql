CREATE OR REPLACE VIEW stats.repository_monthly AS
SELECT repository, date_trunc('month', day::timestamp)::date AS month,
       sum(views) AS views, sum(downloads) AS downloads,
       sum(unique_investigations) AS unique_investigations, sum(unique_requests) AS unique_requests
FROM quipu.day_count
WHERE views + downloads > 0
GROUP BY 1, 2;

SELECT quipu.describe('stats.repository_monthly', 'One row for each month with counted usage.');
