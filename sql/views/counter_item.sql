-- requires: views/item
-- A value that COUNTER's schema would refuse is left out here, so that it cannot spoil a report.
CREATE OR REPLACE VIEW stats.counter_item AS
SELECT repository, item,
       coalesce(nullif(title, ''), item) AS title,
       CASE WHEN url ~ '^https?://[]A-Za-z0-9._~:/?#[@!$&''()*+,;=%-]+$' THEN url END AS uri,
       CASE WHEN doi ~ '^10\.[1-9][0-9]{2}[0-9.]*/\S+$' THEN doi END AS doi,
       ARRAY(SELECT translate(author, E'\t', ' ')
             FROM unnest(authors) WITH ORDINALITY AS listed (author, place)
             WHERE length(author) > 1
             GROUP BY 1 ORDER BY min(place) LIMIT 3) AS authors,
       issued
FROM stats.item
WHERE NOT deleted
UNION ALL
SELECT repository, item, item, NULL, NULL, '{}', NULL FROM stats.item WHERE deleted;

SELECT quipu.describe('stats.counter_item',
    'Each item as a COUNTER Item Report describes it. Reports are public, so a deleted item '
    'has only its identifier.',
    'title', 'Its title, or its identifier where it has none.',
    'uri', 'The address of its page, where that is a valid URI.',
    'doi', 'Its DOI, where that is well formed.',
    'authors', 'Its first three authors.',
    'issued', 'The date of issue; a year or month alone is its first day.');
