SELECT r.counted_rules,
       r.counted_catalog IS DISTINCT FROM r.catalog_version,
       EXISTS (SELECT FROM quipu.day WHERE repository = $1 AND NOT closed),
       EXISTS (SELECT FROM quipu.day WHERE repository = $1 AND dirty),
       t.views, t.downloads
FROM quipu.repository r JOIN stats.repository_total t USING (repository)
WHERE repository = $1
