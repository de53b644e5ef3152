-- requires: functions/country_code
CREATE OR REPLACE VIEW stats.item_country AS
SELECT t.repository, i.item, quipu.country_code(c.country) AS country, c.views::bigint,
       c.downloads::bigint
FROM quipu.item_total t
JOIN quipu.item i ON i.repository = t.repository AND i.id = t.item_id
CROSS JOIN LATERAL unnest(t.countries, t.country_views, t.country_downloads)
    AS c (country, views, downloads);

SELECT quipu.describe('stats.item_country', 'Each item''s usage of all time, by country.',
    'country', 'ISO 3166 alpha-2; ZZ where it is unknown.');
