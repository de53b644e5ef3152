CREATE OR REPLACE VIEW stats.country_monthly AS
SELECT repository, date_trunc('month', day::timestamp)::date AS month, country,
       sum(views) AS views, sum(downloads) AS downloads
FROM quipu.day_country
GROUP BY 1, 2, 3;

SELECT quipu.describe('stats.country_monthly', 'Usage by month and country.',
    'country', 'ISO 3166 alpha-2; ZZ where it is unknown.');
