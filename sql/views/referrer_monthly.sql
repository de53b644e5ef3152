CREATE OR REPLACE VIEW stats.referrer_monthly AS
SELECT repository, date_trunc('month', day::timestamp)::date AS month, referrer,
       sum(views) AS views, sum(downloads) AS downloads
FROM quipu.day_referrer
GROUP BY 1, 2, 3;

SELECT quipu.describe('stats.referrer_monthly', 'Usage by month and by where readers came from.',
    'referrer', 'Google, Google Scholar, ALICIA, RENATI, LA Referencia, BASE, OpenAIRE, '
        'AI assistants, social, internal, direct or other.');
