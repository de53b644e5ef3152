CREATE OR REPLACE VIEW stats.repository_total AS
SELECT repository,
       coalesce(sum(d.views), 0) AS views,
       coalesce(sum(d.downloads), 0) AS downloads,
       coalesce(sum(d.unique_investigations), 0) AS unique_investigations,
       coalesce(sum(d.unique_requests), 0) AS unique_requests
FROM quipu.repository
LEFT JOIN quipu.day_count d USING (repository)
GROUP BY repository;

SELECT quipu.describe('stats.repository_total',
    'Each repository''s usage of all time, that of deleted items included.');
