CREATE OR REPLACE VIEW stats.robot_daily AS
SELECT repository, day, verdict, rule, family, ai,
       CASE WHEN ai THEN 'AI crawlers'
            WHEN verdict = 'robot_behaviour' THEN 'disguised robots'
            ELSE 'other robots' END AS category,
       sum(hits)::bigint AS hits
FROM quipu.day_robot
GROUP BY repository, day, verdict, rule, family, ai;

SELECT quipu.describe('stats.robot_daily',
    'Hits removed as robots, by rule and agent family. They add up to the robot verdicts of '
        'stats.traffic_daily.',
    'verdict', 'robot_agent or robot_behaviour.',
    'rule', 'The list and its pattern, the built-in rule or the behaviour rule.',
    'family', 'The robot''s name, or its kind where it gives none.',
    'ai', 'Whether it is an AI crawler or fetcher.',
    'category', 'AI crawlers, other robots, or disguised robots (found by their behaviour).',
    'hits', 'Log lines or Solr documents.');
