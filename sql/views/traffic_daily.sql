CREATE OR REPLACE VIEW stats.traffic_daily AS
SELECT repository, day, source, verdict, hits FROM quipu.day_traffic
UNION ALL
SELECT repository, NULL, source, 'rejected', hits FROM quipu.rejected;

SELECT quipu.describe('stats.traffic_daily',
    'The ledger: one verdict for every line read. Its counted hits are views plus downloads.',
    'day', 'The day, in the repository''s time zone; NULL for rejected lines.',
    'source', 'logs or solr.',
    'verdict', 'rejected, not_usage, superseded, excluded, robot_agent, unresolved, '
        'robot_behaviour, double_click or counted.',
    'hits', 'Log lines or Solr documents.');
